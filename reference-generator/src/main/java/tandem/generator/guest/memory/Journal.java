package tandem.generator.guest.memory;

import tandem.pipe.Kind;
import tandem.pipe.Order;
import tandem.pipe.Segment;
import tandem.pipe.Words;

/**
 * What a thread's latest stores have overwritten, so that they can be undone. They are numbered in
 * order, and each is kept as its short record and the whole word of memory as it was.
 */
public final class Journal {
  private static final int ENTRY_WORDS = 2;

  /** Its length is a power of two, so that a mask can stand in for the check of an index. */
  private long[] entries = new long[ENTRY_WORDS];

  private int end;

  /** The number of the first entry, and of the first that may still be undone. */
  private long base;

  private long oldest;

  /**
   * How far beyond a store's position in a batch one of the up to four words that it overwrote is
   * kept, in an array of twice the batch's length.
   */
  public static int beside(int word, int batchLength) {
    return word % 2 + word / 2 * batchLength;
  }

  /** The number of the next store. */
  public long next() {
    return base + end / ENTRY_WORDS;
  }

  /** An aligned store is about to change a word. */
  void add(long address, int sizeBytes, long before) {
    makeRoom(1);
    entries[end++] =
        address << Words.ADDRESS_SHIFT | Words.tag(true, sizeBytes, Segment.TEXT, Order.SYNC);
    entries[end++] = before;
  }

  /** Adds the stores among some records, given {@link #beside} each what it overwrote. */
  public void add(long[] words, int from, int to, long[] overwritten) {
    makeRoom(2 * (to - from));
    for (int at = addShort(words, from, to, overwritten); at < to; ) {
      long word = words[at];
      int stored = Words.kind(word) == Kind.WRITE.ordinal() ? Words.wideSize(word) / Long.BYTES : 0;
      for (int i = 0; i < stored; i++) {
        add(
            words[at + 1] + (long) Long.BYTES * i,
            Long.BYTES,
            overwritten[at + beside(i, words.length)]);
      }
      at = addShort(words, at + Words.length(word), to, overwritten);
    }
  }

  /** The stores before a number stand for good. */
  public void keepFrom(long number) {
    oldest = number;
  }

  /** Undoes the stores from a number on, but for any whose page has been taken away since. */
  public void undoFrom(long number, Memory memory) {
    while (next() > number) {
      end -= ENTRY_WORDS;
      long address = Words.address(entries[end]);
      int sizeBytes = Words.size(entries[end]);
      if (memory.allows(address, sizeBytes, true)) {
        memory.store(address, sizeBytes, entries[end + 1] >>> (Byte.SIZE * address));
      }
    }
  }

  /** Adds the stores up to the first long record, and returns its position. */
  private int addShort(long[] words, int from, int to, long[] overwritten) {
    long[] log = entries;
    int next = end;
    int at = from;
    for (; at < to && (words[at] & Words.LONG) == 0; at++) {
      long word = words[at];
      // A load is written too, and then written over: the host could not predict a branch.
      log[next & (log.length - 1)] = word;
      log[(next + 1) & (log.length - 1)] = overwritten[at];
      next += ENTRY_WORDS * ((int) word & Words.WRITE);
    }
    end = next;
    return at;
  }

  private void makeRoom(int stores) {
    if (end + ENTRY_WORDS * stores > entries.length) {
      int dropped = ENTRY_WORDS * (int) (oldest - base);
      end -= dropped;
      int wanted = 2 * (end + ENTRY_WORDS * stores);
      long[] roomy =
          wanted > entries.length ? new long[Integer.highestOneBit(2 * wanted - 1)] : entries;
      System.arraycopy(entries, dropped, roomy, 0, end);
      entries = roomy;
      base = oldest;
    }
  }
}
