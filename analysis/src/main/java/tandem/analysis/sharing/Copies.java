package tandem.analysis.sharing;

import java.util.ArrayList;
import java.util.List;
import tandem.simulator.collections.LongMap;

/**
 * What one processor knows of each unit that it has touched. It is a cursor, which {@link #seek}
 * moves. The rows of neighbouring units lie together, since a processor mostly uses them together.
 */
final class Copies {
  /** It has used the unit since the tally began. */
  static final long USED = 1;

  /** It has fetched its copy, and has so far used nothing new in it. */
  static final long IN_DOUBT = 2;

  /** Its copy before this one was of no use to it. */
  static final long WASTED = 4;

  private static final int LEAF_SHIFT = 4;

  // The words of a row. The lowest bits of the second are its flags.
  private static final int VERSION = 0;
  private static final int NEEDED = 1;
  private static final int STAMP = 2;
  private static final int ROW_WORDS = 3;
  private static final int FLAG_BITS = 3;
  private static final long FLAGS = (1 << FLAG_BITS) - 1;

  final int processor;

  private final LongMap<long[]> leaves = new LongMap<>();
  private final List<long[]> all = new ArrayList<>();
  private long[] leaf = {};
  private int row;

  Copies(int processor) {
    this.processor = processor;
  }

  /** Moves to the row of a unit, by its number. */
  void seek(long number) {
    long[] found = leaves.get(number >>> LEAF_SHIFT);
    if (found == null) {
      found = new long[ROW_WORDS << LEAF_SHIFT];
      leaves.put(number >>> LEAF_SHIFT, found);
      all.add(found);
    }
    leaf = found;
    row = ROW_WORDS * ((int) number & ((1 << LEAF_SHIFT) - 1));
  }

  /** The version of its copy. */
  long version() {
    return leaf[row + VERSION];
  }

  void setVersion(long version) {
    leaf[row + VERSION] = version;
  }

  /** The version that it would have if it fetched only when it needed a new value. */
  long needed() {
    return leaf[row + NEEDED] >>> FLAG_BITS;
  }

  void setNeeded(long version) {
    leaf[row + NEEDED] = version << FLAG_BITS | (leaf[row + NEEDED] & FLAGS);
  }

  /** The unit's stamp in the processor's {@link IdealCache}. */
  long stamp() {
    return leaf[row + STAMP];
  }

  void setStamp(long stamp) {
    leaf[row + STAMP] = stamp;
  }

  boolean has(long flag) {
    return (leaf[row + NEEDED] & flag) != 0;
  }

  void set(long flag, boolean on) {
    leaf[row + NEEDED] = on ? leaf[row + NEEDED] | flag : leaf[row + NEEDED] & ~flag;
  }

  /** In every row. */
  void clearFlags() {
    for (long[] rows : all) {
      for (int at = NEEDED; at < rows.length; at += ROW_WORDS) {
        rows[at] &= ~FLAGS;
      }
    }
  }
}
