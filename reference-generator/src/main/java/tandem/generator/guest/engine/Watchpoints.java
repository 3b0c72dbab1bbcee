package tandem.generator.guest.engine;

import org.jspecify.annotations.Nullable;
import tandem.generator.guest.memory.Memory;
import tandem.pipe.Watch;

/**
 * The words whose plain loads and stores must wait for the simulator: those that a {@link Watch}
 * names, and those that an atomic instruction lately used, since a plain access to one is most
 * likely a relaxed atomic. The interpreter and translated code both ask here.
 */
final class Watchpoints {
  private static final int ATOMIC_WORDS = 1024;

  private final Memory memory;
  private final @Nullable Watch watch;
  private final boolean thorough;
  private final long[] atomicWords = new long[ATOMIC_WORDS];

  Watchpoints(Memory memory, @Nullable Watch watch) {
    this.memory = memory;
    this.watch = watch;
    thorough = watch != null && watch.thorough();
    if (watch != null) {
      memory.watchWhere(watch::orders);
      watch.onNewAddress(memory::watch);
    }
  }

  /** An atomic instruction has used an address, which is mapped. */
  void atomic(long address) {
    atomicWords[slot(address)] = address;
    memory.watch(address);
  }

  /** Whether an access, which is allowed, must wait because of its address. */
  boolean cover(long address, int sizeBytes) {
    return (thorough || memory.isWatched(address, sizeBytes))
        && (atomicWords[slot(address)] == address
            || (watch != null && watch.orders(address, sizeBytes)));
  }

  /** Whether an access waits because the watch has seen it or its like race. */
  boolean race(long pc, long address, int sizeBytes) {
    return watch != null && (watch.orders(address, sizeBytes) || watch.ordersAllAt(pc));
  }

  /** Whether every access of the instruction at a pc must wait. */
  boolean coverAllAt(long pc) {
    return watch != null && watch.ordersAllAt(pc);
  }

  /** Whether an access that is about to be issued must wait; if so, the watch hears of it. */
  boolean order(long pc, long address, int sizeBytes, boolean write) {
    boolean ordered = cover(address, sizeBytes) || coverAllAt(pc);
    if (ordered && watch != null) {
      watch.ordered(pc, address, sizeBytes, write);
    }
    return ordered;
  }

  private static int slot(long address) {
    return (int) (address >>> 2 ^ address >>> 12) & (ATOMIC_WORDS - 1);
  }
}
