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

  private long[] entries = {};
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
    entries[end++] = record(address, sizeBytes);
    entries[end++] = before;
  }

  /** Adds the stores among some records, given {@link #beside} each what it overwrote. */
  public void add(long[] words, int from, int to, long[] overwritten) {
    makeRoom(2 * (to - from));
    long[] log = entries;
    int next = end;
    for (int at = from; at < to; at++) {
      long word = words[at];
      // A load is written too, and then written over: the host could not predict a branch.
      log[next + 1] = overwritten[at];
      log[next] = word;
      next += ENTRY_WORDS * ((int) word & Words.WRITE);
      if ((word & Words.LONG) != 0) {
        int stored = Words.kind(word) == Kind.WRITE.ordinal() ? Words.wideSize(word) / Long.BYTES : 0;
        for (int i = 0; i < stored; i++, next += ENTRY_WORDS) {
          log[next] = record(words[at + 1] + (long) Long.BYTES * i, Long.BYTES);
          log[next + 1] = overwritten[at + beside(i, words.length)];
        }
        at += Words.length(word) - 1;
      }
    }
    end = next;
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

  private static long record(long address, int sizeBytes) {
    return address << Words.ADDRESS_SHIFT | Words.tag(true, sizeBytes, Segment.TEXT, Order.SYNC);
  }

  private void makeRoom(int stores) {
    if (end + ENTRY_WORDS * stores > entries.length) {
      int dropped = ENTRY_WORDS * (int) (oldest - base);
      end -= dropped;
      int wanted = 2 * (end + ENTRY_WORDS * stores);
      long[] roomy = wanted > entries.length ? new long[wanted + wanted / 2] : entries;
      System.arraycopy(entries, dropped, roomy, 0, end);
      entries = roomy;
      base = oldest;
    }
  }
}
