package tandem.cli.runtime;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayOutputStream;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tandem.cli.InProcess;
import tandem.pipe.Order;
import tandem.pipe.failure.Failure;
import tandem.simulator.machine.Machine;
import tandem.simulator.statistics.Result;

@Timeout(value = 20, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class TranslatedFaultsTest {
  @Test
  void translatedCodeFaultsWhereverItJumps(@TempDir Path folder) {
    Built built = Built.of(folder, Toolchain.STATIC_RISCV, "wild.c");

    String sentence = assertThrows(Failure.class, () -> built.run("pram")).getMessage();

    assertTrue(sentence.contains("it jumped to 0x8000000000000000, which is not code"), sentence);
  }

  @Test
  void aReservedRoundingModeLosesNoReference(@TempDir Path folder) {
    Built built = Built.of(folder, Toolchain.STATIC_RISCV, "reserved.c");
    Machine machine = Machine.load("pram");
    ByteArrayOutputStream output = new ByteArrayOutputStream();

    Result translated = InProcess.run(built.program(output), machine, Order.SYNC);

    assertEquals("20000", Built.text(output).strip());
    assertEquals(InProcess.run(built.program(output), machine, Order.ALL), translated);
  }

  @ParameterizedTest
  @ValueSource(strings = {"STATIC_RISCV", "GCC"})
  void accessesThatShareALookupActAsIfEachHadItsOwn(Toolchain toolchain, @TempDir Path folder) {
    Built built = Built.of(folder, toolchain, "neighbours.c", "-O2");
    Machine machine = Machine.load("numa");
    ByteArrayOutputStream expected = new ByteArrayOutputStream();
    ByteArrayOutputStream output = new ByteArrayOutputStream();

    Result interpreted = InProcess.run(built.program(expected), machine, Order.ALL);

    assertEquals(interpreted, InProcess.run(built.program(output), machine, Order.SYNC));
    assertEquals(Built.text(expected), Built.text(output));
  }
}
