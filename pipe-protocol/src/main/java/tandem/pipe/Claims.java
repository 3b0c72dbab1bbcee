package tandem.pipe;

import org.jspecify.annotations.Nullable;

/**
 * The words on which threads have open {@link Presumptions}.
 *
 * <p>A thread that runs past a lock or an ordered access presumes that no other thread comes to
 * that word before it in simulated time. While that is open no other may presume on the word. One
 * that waits instead, and completes first, proves it wrong.
 *
 * <p>Words share the slots of a table, which can only make a thread wait when it need not.
 */
final class Claims {
  private static final int SLOT_BITS = 15;

  /**
   * For each slot, whose its latest claim is, and the number of that presumption. A run that claims
   * nothing has no slots.
   */
  private @Nullable BatchWriter[] claimants = {};

  private long[] numbers = {};

  static long word(long address) {
    return address & -Long.BYTES;
  }

  static int hash(long key, int bits) {
    return (int) ((key * 0x9e3779b97f4a7c15L) >>> (Long.SIZE - bits));
  }

  /** Claims a word for a thread's next presumption, and returns true, unless it has a rival. */
  boolean claim(BatchWriter claimant, long address) {
    if (!any()) {
      claimants = new BatchWriter[1 << SLOT_BITS];
      numbers = new long[claimants.length];
    }
    if (rival(claimant, address) != null) {
      return false;
    }
    claimants[slot(address)] = claimant;
    numbers[slot(address)] = claimant.presumptions.made();
    return true;
  }

  /** Whether there has ever been a claim. */
  boolean any() {
    return claimants.length > 0;
  }

  /**
   * The other thread that may have an open presumption on a word. Only if there are {@link #any}.
   */
  @Nullable BatchWriter rival(BatchWriter asker, long address) {
    BatchWriter other = claimants[slot(address)];
    boolean open =
        other != null
            && other != asker
            && other.presumptions.areOpen()
            && other.presumptions.confirmed() <= numbers[slot(address)];
    return open ? other : null;
  }

  private static int slot(long address) {
    return hash(word(address), SLOT_BITS);
  }
}
