package tandem.analysis.sharing;

/**
 * What each processor knows of one unit: a hash table with a row for each that has touched it. A
 * row is three words, and is named by the index of the first. A {@link Unit} extends this only to
 * spare the host a step through memory.
 */
abstract class Sharers {
  /** It has used the unit since the tally began. */
  static final long USED = 1;

  /** It has fetched its copy, and has so far used nothing new in it. */
  static final long IN_DOUBT = 2;

  /** Its copy before this one was of no use to it. */
  static final long WASTED = 4;

  private static final int ROW_WORDS = 3;

  /** The low bits of a row's first word are its processor plus one, and of its second, flags. */
  private static final int LOW_BITS = 11;

  private static final long LOW = (1 << LOW_BITS) - 1;

  private long[] words = new long[ROW_WORDS];
  private int count;

  /** The processor's row, which is made if it has none. */
  int row(int processor) {
    int row = find(processor + 1);
    if (row >= 0 && words[row] != 0) {
      return row;
    }
    // A table of one or two rows may fill up; most units never need more.
    if (row < 0 || (count >= 2 && 4 * (count + 1) > words.length)) {
      grow();
      row = find(processor + 1);
    }
    count++;
    words[row] = processor + 1L;
    return row;
  }

  /** The version of the processor's copy. */
  long copy(int row) {
    return words[row] >>> LOW_BITS;
  }

  void setCopy(int row, long version) {
    words[row] = version << LOW_BITS | (words[row] & LOW);
  }

  /** The version that the processor would have if it fetched only when it needed a new value. */
  long needed(int row) {
    return words[row + 1] >>> LOW_BITS;
  }

  void setNeeded(int row, long version) {
    words[row + 1] = version << LOW_BITS | (words[row + 1] & LOW);
  }

  /** Its stamp in the processor's {@link IdealCache}. */
  long stamp(int row) {
    return words[row + 2];
  }

  void setStamp(int row, long stamp) {
    words[row + 2] = stamp;
  }

  boolean has(int row, long flag) {
    return (words[row + 1] & flag) != 0;
  }

  void set(int row, long flag, boolean on) {
    words[row + 1] = on ? words[row + 1] | flag : words[row + 1] & ~flag;
  }

  void clearFlags() {
    for (int row = 0; row < words.length; row += ROW_WORDS) {
      set(row, LOW, false);
    }
  }

  /** The key's row, or the free one where it belongs, or -1 if the table is full. */
  private int find(long key) {
    int mask = words.length / ROW_WORDS - 1;
    int start = (int) ((key * 0x9e3779b97f4a7c15L) >>> 40);
    for (int tried = 0; tried <= mask; tried++) {
      int row = ROW_WORDS * ((start + tried) & mask);
      if (words[row] == 0 || (words[row] & LOW) == key) {
        return row;
      }
    }
    return -1;
  }

  private void grow() {
    long[] old = words;
    words = new long[2 * old.length];
    for (int from = 0; from < old.length; from += ROW_WORDS) {
      if (old[from] != 0) {
        System.arraycopy(old, from, words, find(old[from] & LOW), ROW_WORDS);
      }
    }
  }
}
