package tandem.analysis.order;

import java.util.Arrays;
import tandem.pipe.Kind;
import tandem.pipe.Words;

/**
 * Merges the running thread's accesses into {@link Footprint}s, in a small direct-mapped table, so
 * that nearly every access costs only a few instructions. Positions count the words of the thread's
 * stream.
 *
 * <p>A slot is tagged with a footprint's key, or with the {@link #SHAPE} of a short record, which
 * becomes a key only as it leaves.
 */
final class Gatherer {
  /** Receives what leaves the table. */
  interface Outlet {
    /** The accesses lie from position {@code since} up to, but not at, {@code until}. */
    void accept(long key, long mask, long since, long until);
  }

  private static final int WORD_SHIFT = Words.ADDRESS_SHIFT + Footprint.WORD_SHIFT;

  /**
   * What short records share if they differ only in their word of a granule. It includes the bits
   * that mark other records, so those match no slot.
   */
  private static final long SHAPE =
      -1L << (Words.ADDRESS_SHIFT + Footprint.GRANULE_SHIFT)
          | 3L << Words.ADDRESS_SHIFT
          | Words.LONG
          | Words.ORDERED
          | 3L << Words.SIZE_SHIFT
          | Words.WRITE;

  private static final int SLOT_BITS = 11;
  private static final int SLOTS = 1 << SLOT_BITS;
  private static final long EMPTY = -1;

  /** For each slot, its tag and then its mask. */
  private final long[] table = new long[2 * SLOTS];

  private final long[] since = new long[SLOTS];
  private final int[] used = new int[SLOTS];
  private final Outlet outlet;
  private int usedCount;

  Gatherer(Outlet outlet) {
    this.outlet = outlet;
    Arrays.fill(table, EMPTY);
  }

  /**
   * Takes the plain short records, and most wide ones, from {@code at}, and returns the index of
   * the first other.
   *
   * @param start the position of the batch's first word
   */
  int takePlain(long[] words, int at, int count, long start) {
    int next = at;
    while ((next = takeKnown(words, next, count)) < count) {
      long word = words[next];
      if (Words.isPlain(word)) {
        take(word & SHAPE, 1L << (word >>> WORD_SHIFT), start + next);
        next++;
      } else if (Words.isWide(word) && takeWide(word, words[next + 1], start + next)) {
        next += 2;
      } else {
        break;
      }
    }
    return next;
  }

  /** Takes a wide record if it is whole words of one granule, and returns whether it is. */
  private boolean takeWide(long header, long address, long position) {
    int size = Words.wideSize(header);
    if (((address | size) & (Integer.BYTES - 1)) != 0
        || (address ^ (address + size - 1)) >>> Footprint.GRANULE_SHIFT != 0) {
      return false;
    }
    long mask = -1L >>> -(size >>> Footprint.WORD_SHIFT) << (address >>> Footprint.WORD_SHIFT);
    take(
        Footprint.key(
            address,
            Integer.BYTES,
            Words.kind(header) == Kind.WRITE.ordinal() ? Footprint.WRITE : 0),
        mask,
        position);
    return true;
  }

  /** The hot path: it calls nothing, so that all it needs stays in registers. */
  private int takeKnown(long[] words, int at, int count) {
    long[] known = table;
    for (int next = at; next < count; next++) {
      long word = words[next];
      // The masks change no index, and show the JIT that it needs no check.
      int tag = 2 * slot(word & SHAPE) & (known.length - 1);
      int second = (tag + 1) & (known.length - 1);
      long mask = known[second];
      if (known[tag] != (word & SHAPE)) {
        return next;
      }
      known[second] = mask | 1L << (word >>> WORD_SHIFT);
    }
    return count;
  }

  void take(long tag, long mask, long position) {
    int slot = slot(tag);
    if (table[2 * slot] != tag) {
      if (table[2 * slot] == EMPTY) {
        used[usedCount++] = slot;
      } else {
        evict(slot, position + 1);
      }
      table[2 * slot] = tag;
      table[2 * slot + 1] = 0;
      since[slot] = position;
    }
    table[2 * slot + 1] |= mask;
  }

  /** Empties the table. Every access in it lies before the position. */
  void drain(long until) {
    for (int i = 0; i < usedCount; i++) {
      evict(used[i], until);
      table[2 * used[i]] = EMPTY;
    }
    usedCount = 0;
  }

  private void evict(int slot, long until) {
    long key = table[2 * slot];
    long mask = table[2 * slot + 1];
    if (!Footprint.isKey(key)) {
      int sizeBytes = Words.size(key);
      mask |= sizeBytes == Long.BYTES ? mask << 1 : 0;
      key =
          Footprint.key(
              Words.address(key), Math.min(sizeBytes, Integer.BYTES), (int) key & Words.WRITE);
    }
    outlet.accept(key, mask, since[slot], until);
  }

  private static int slot(long tag) {
    return (int) ((tag * 0x9e3779b97f4a7c15L) >>> (Long.SIZE - SLOT_BITS));
  }
}
