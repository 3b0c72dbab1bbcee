package tandem.simulator;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import tandem.pipe.OrderCheck;
import tandem.pipe.SimulatorChannel;
import tandem.pipe.StaleBytes;
import tandem.pipe.failure.Failure;

/** The channel as a running simulation uses it. Each batch is a chance to stop. */
final class Intake {
  private final SimulatorChannel channel;
  private final Supplier<@Nullable Failure> stop;
  private final @Nullable Gate gate;
  private long completions;
  private @Nullable OrderCheck verdict;

  Intake(SimulatorChannel channel, Supplier<@Nullable Failure> stop, @Nullable Gate gate) {
    this.channel = channel;
    this.stop = stop;
    this.gate = gate;
  }

  int take(int thread, long[] into) {
    Failure reason = stop.get();
    if (reason != null) {
      throw reason;
    }
    int count = channel.take(thread, into);
    if (gate != null) {
      gate.took(into, count);
    }
    return count;
  }

  long[] marks(int thread) {
    return channel.marks(thread);
  }

  /** What the records must pass, if only a stretch of the run is wanted. */
  @Nullable Gate gate() {
    return gate;
  }

  void complete(int thread, long value) {
    completions++;
    channel.complete(thread, value);
  }

  void stale(StaleBytes bytes) {
    channel.stale(bytes);
  }

  void reach(int thread, int words) {
    channel.reach(thread, words);
  }

  /** There is nothing more to simulate. The generator may yet want to begin again. */
  void settle() {
    verdict = channel.verdict();
  }

  @Nullable OrderCheck verdict() {
    return verdict;
  }

  long completions() {
    return completions - channel.presumed();
  }
}
