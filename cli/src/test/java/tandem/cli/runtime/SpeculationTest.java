package tandem.cli.runtime;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.ByteArrayOutputStream;
import java.nio.file.Path;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tandem.analysis.order.AuditedProgram;
import tandem.cli.InProcess;
import tandem.pipe.Order;
import tandem.pipe.Program;
import tandem.simulator.machine.Machine;
import tandem.simulator.statistics.Result;
import tandem.trace.file.TraceFile;
import tandem.trace.replay.Recorder;
import tandem.trace.replay.Replayer;
import tandem.trace.replay.Synchronization;

/**
 * Running past locks and atomics changes nothing. The oracle is a run in which every access waits.
 */
@Timeout(value = 100, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class SpeculationTest {
  @TempDir static Path folder;

  @ParameterizedTest
  @CsvSource({
    "eager.c, STATIC_RISCV, numa, 8",
    "eager.c, STATIC_RISCV, smp, 3",
    "eager.c, GCC, numa, 8",
    "eager.c, GCC, desktop, 8",
    "claims.c, STATIC_RISCV, numa, 8",
    "claims.c, GCC, smp, 5",
    "claims.c, GCC, desktop, 8"
  })
  void resultAndOutputAreThoseOfWaiting(
      String source, Toolchain toolchain, String name, int processors) {
    Built built = Built.of(folder, toolchain, source, "-lm");
    Machine machine = Machine.load(name).withProcessors(processors);
    ByteArrayOutputStream expected = new ByteArrayOutputStream();
    Result waited = InProcess.run(built.program(expected), machine, Order.ALL);
    ByteArrayOutputStream output = new ByteArrayOutputStream();
    Program audited =
        new AuditedProgram(
            built.program(output),
            () -> {
              throw new AssertionError("a run that was undone was taken for a race");
            },
            AuditedProgram.Surroundings.NONE);

    assertEquals(waited, InProcess.run(audited, machine, Order.SYNC));
    assertEquals(Built.text(expected), Built.text(output));
  }

  @ParameterizedTest
  @ValueSource(strings = {"eager.c", "claims.c"})
  void aTraceHasAllThatStoodAndNothingThatWasUndone(String source) {
    Built built = Built.of(folder, Toolchain.STATIC_RISCV, source, "-lm");
    Path trace = folder.resolve(source + ".trace");

    Result recorded =
        Built.run(
            new Recorder(built.program(new ByteArrayOutputStream()), trace, note -> {}), "numa");

    try (TraceFile file = TraceFile.open(trace)) {
      assertEquals(
          recorded, Built.run(new Replayer(file, Synchronization.ARBITRATE, note -> {}), "numa"));
    }
  }
}
