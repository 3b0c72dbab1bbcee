package tandem.pipe;

import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * The words on which threads have open {@link Presumptions}, and those that are worth presuming on.
 *
 * <p>A thread that runs past a lock or an ordered access presumes that no other thread comes to
 * that word before it in simulated time. While that is open no other may presume on the word. One
 * that waits instead, and completes first, proves it wrong.
 *
 * <p>Words share the slots of a table, which can only make a thread wait when it need not.
 */
final class Claims {
  static final int NOBODY = -1;

  private static final int SLOT_BITS = 13;

  /** An access is presumed once one thread has used its word so often in a row. */
  private static final int LEAST_STREAK = 4;

  /** That doubles each time that it has proved wrong. */
  private static final int MOST_DOUBLINGS = 12;

  private static final class Slot {
    int claimant = NOBODY;

    /** That of the claimant's latest presumption here. */
    long number;

    int user = NOBODY;
    int streak;
    int mistakes;
  }

  private final @Nullable Slot[] slots = new Slot[1 << SLOT_BITS];
  private final IntFunction<BatchWriter> writers;

  private boolean any;

  Claims(IntFunction<BatchWriter> writers) {
    this.writers = writers;
  }

  /** Notes an ordered access, and returns whether its word seems to be the thread's alone. */
  boolean use(int thread, long address) {
    Slot slot = slot(address);
    slot.streak =
        slot.user == thread ? Math.min(slot.streak + 1, LEAST_STREAK << MOST_DOUBLINGS) : 0;
    slot.user = thread;
    return slot.streak >= LEAST_STREAK << slot.mistakes;
  }

  /**
   * Claims a word for a presumption of some number, unless another thread has. Returns whether it
   * did.
   */
  boolean claim(int thread, long address, long number) {
    if (rival(thread, address) != NOBODY) {
      return false;
    }
    Slot slot = slot(address);
    any = true;
    slot.claimant = thread;
    slot.number = number;
    return true;
  }

  /** Whether there has ever been a claim. */
  boolean any() {
    return any;
  }

  /** The other thread that may have an open presumption on a word, or {@link #NOBODY}. */
  int rival(int thread, long address) {
    Slot slot = slot(address);
    if (slot.claimant == thread || slot.claimant == NOBODY) {
      return NOBODY;
    }
    Presumptions theirs = writers.apply(slot.claimant).presumptions;
    return theirs.areOpen() && theirs.confirmed() <= slot.number ? slot.claimant : NOBODY;
  }

  void provedWrong(long address) {
    Slot slot = slot(address);
    slot.mistakes = Math.min(MOST_DOUBLINGS, slot.mistakes + 1);
  }

  static long word(long address) {
    return address & -Long.BYTES;
  }

  private Slot slot(long address) {
    int index = (int) ((word(address) * 0x9e3779b97f4a7c15L) >>> (Long.SIZE - SLOT_BITS));
    Slot slot = slots[index];
    if (slot == null) {
      slot = new Slot();
      slots[index] = slot;
    }
    return slot;
  }
}
