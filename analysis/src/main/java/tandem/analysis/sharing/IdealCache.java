package tandem.analysis.sharing;

/**
 * A fully associative LRU cache, whose hits tell conflict misses from those of capacity.
 *
 * <p>Each use gets the next stamp, which the caller keeps with the line. The cache holds the lines
 * whose latest stamps are the newest, and a ring of bits says which stamps are still some line's
 * latest. A line that has lain unused for a whole turn of the ring is dropped.
 */
final class IdealCache {
  /** The stamp of a line that has not been used. */
  static final long NEVER = 0;

  private static final int RING = 1 << 16;

  private final int capacity;
  private final long[] latest = new long[RING / Long.SIZE];
  private long oldest = 1;
  private long newest;
  private int size;

  IdealCache(int capacity) {
    this.capacity = capacity;
  }

  boolean holds(long stamp) {
    return stamp >= oldest;
  }

  /** Uses the line that has a stamp, and returns its new one. */
  long use(long stamp) {
    if (holds(stamp)) {
      latest[word(stamp)] ^= 1L << stamp;
    } else {
      makeRoom();
    }
    long next = ++newest;
    if ((next & (Long.SIZE - 1)) == 0) {
      reuseWord(next);
    }
    latest[word(next)] |= 1L << next;
    return next;
  }

  private void makeRoom() {
    if (size < capacity) {
      size++;
      return;
    }
    while (latest[word(oldest)] == 0) {
      oldest = (oldest | (Long.SIZE - 1)) + 1;
    }
    long bits = latest[word(oldest)];
    latest[word(oldest)] = bits & (bits - 1);
    oldest = (oldest & -Long.SIZE) + Long.numberOfTrailingZeros(bits) + 1;
  }

  /** Drops the lines whose stamps are a turn of the ring before those that come next. */
  private void reuseWord(long next) {
    size -= Long.bitCount(latest[word(next)]);
    latest[word(next)] = 0;
    oldest = Math.max(oldest, next - RING + Long.SIZE);
  }

  private static int word(long stamp) {
    return ((int) stamp & (RING - 1)) / Long.SIZE;
  }
}
