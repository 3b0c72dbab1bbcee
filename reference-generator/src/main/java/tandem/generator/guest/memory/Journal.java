package tandem.generator.guest.memory;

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

  /** The number of the next store. */
  public long next() {
    return base + end / ENTRY_WORDS;
  }

  /** An aligned store is about to change a word. */
  void add(long address, int sizeBytes, long before) {
    makeRoom(1);
    entries[end++] = address << Words.ADDRESS_SHIFT | Words.tag(true, sizeBytes, Segment.TEXT, Order.SYNC);
    entries[end++] = before;
  }

  /** Adds the short stores among some records, given beside each what it overwrote. */
  public void add(long[] words, int from, int to, long[] overwritten) {
    makeRoom(to - from);
    long[] log = entries;
    int next = end;
    for (int at = from; at < to; at++) {
      long word = words[at];
      // A load is written too, and then written over: the host could not predict a branch.
      log[next + 1] = overwritten[at];
      log[next] = word;
      next += ENTRY_WORDS * ((int) word & Words.WRITE);
      if ((word & Words.LONG) != 0) {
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
