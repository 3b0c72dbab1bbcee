package tandem.analysis.sharing;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import tandem.pipe.channel.InlineChannel;
import tandem.simulator.Method;
import tandem.simulator.Simulation;
import tandem.simulator.machine.Machine;
import tandem.simulator.memory.Probe;
import tandem.simulator.statistics.Result;
import tandem.trace.file.TraceFile;
import tandem.trace.formats.Traces;
import tandem.trace.replay.Replayer;
import tandem.trace.replay.Synchronization;

/** Runs a text trace under a probe. */
public final class Replays {
  private Replays() {}

  public static Result run(Path folder, String records, Machine machine, Probe probe)
      throws IOException {
    return run(folder, records, machine, Method.standard().withProbes(List.of(probe)));
  }

  static Result run(Path folder, String records, Machine machine, Method method)
      throws IOException {
    Path text = Files.writeString(folder.resolve("trace"), "tandem-trace 1\n" + records);
    try (TraceFile trace = new Traces(null, note -> {}).openFile(List.of(text.toString()))) {
      return new Simulation(machine.withProcessors(trace.processors()), method)
          .run(new InlineChannel(new Replayer(trace, Synchronization.ARBITRATE, note -> {})));
    }
  }
}
