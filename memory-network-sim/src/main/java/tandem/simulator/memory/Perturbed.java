package tandem.simulator.memory;

import org.jspecify.annotations.Nullable;
import tandem.simulator.time.Lookahead;
import tandem.simulator.time.Stall;

/**
 * Delays each access that uses the network by a few seeded random cycles. Runs with different seeds
 * show how much of a difference between two results is only the luck of timing.
 */
public final class Perturbed extends ForwardingMemory {
  private final Jitter jitter;

  public Perturbed(MemorySystem memory, Jitter jitter) {
    super(memory);
    this.jitter = jitter;
  }

  @Override
  public long access(int processor, Access access, long address, int size, long time, Stall stall) {
    long latencyBefore = stall.latency;
    long done = memory.access(processor, access, address, size, time, stall);
    int delay = stall.latency == latencyBefore ? 0 : jitter.next();
    stall.latency += delay;
    return done + delay;
  }

  @Override
  public @Nullable Lookahead lookahead() {
    return memory.lookahead();
  }

  @Override
  public @Nullable FirstLevel firstLevel(int processor) {
    return memory.firstLevel(processor);
  }
}
