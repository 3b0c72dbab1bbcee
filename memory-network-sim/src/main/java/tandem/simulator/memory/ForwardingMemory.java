package tandem.simulator.memory;

import org.jspecify.annotations.Nullable;
import tandem.simulator.time.Lookahead;
import tandem.simulator.time.Stall;

/** A memory system that stands before another. It sees every access unless it offers a fast way. */
public abstract class ForwardingMemory implements MemorySystem {
  protected final MemorySystem memory;

  protected ForwardingMemory(MemorySystem memory) {
    this.memory = memory;
  }

  @Override
  public long place(int processor, long address, long sizeBytes, int home, long time, Stall stall) {
    return memory.place(processor, address, sizeBytes, home, time, stall);
  }

  @Override
  public @Nullable Lookahead lookahead() {
    return null;
  }

  @Override
  public boolean fetches() {
    return memory.fetches();
  }

  @Override
  public boolean spinsLocally() {
    return memory.spinsLocally();
  }
}
