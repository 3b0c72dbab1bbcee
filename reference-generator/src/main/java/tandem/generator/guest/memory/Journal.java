package tandem.generator.guest.memory;

import java.util.Arrays;

/** What some stores have overwritten, so that they can be undone. */
public final class Journal {
  private static final int ENTRY_WORDS = 3;

  private long[] entries = new long[64 * ENTRY_WORDS];
  private int end;

  /** An aligned store is replacing the lowest bytes of a value. */
  public void add(long address, int sizeBytes, long before) {
    if (end == entries.length) {
      entries = Arrays.copyOf(entries, 2 * end);
    }
    entries[end++] = address;
    entries[end++] = sizeBytes;
    entries[end++] = before;
  }

  public void clear() {
    end = 0;
  }

  /** Undoes the stores, the latest first, but for any whose page has been taken away since. */
  public void undo(Memory memory) {
    while (end > 0) {
      end -= ENTRY_WORDS;
      if (memory.allows(entries[end], (int) entries[end + 1], true)) {
        memory.store(entries[end], (int) entries[end + 1], entries[end + 2]);
      }
    }
  }
}
