package tandem.analysis.order;

import java.util.Arrays;
import tandem.pipe.Window;

/**
 * The {@link Footprint}s of the accesses that threads have made and simulated time has not yet
 * passed. The windows bound how many there are.
 *
 * <p>They lie in a log, chained by granule, reads apart from writes so that a read never has to
 * look through other reads. One that time has passed is unlinked when it is next met, and is
 * dropped when the log fills.
 */
final class Outstanding {
  private static final int THREAD_BITS = Integer.numberOfTrailingZeros(Window.MAX_THREADS);
  private static final int FIRST_ENTRIES = 1 << 13;

  // The words of an entry. Entry 0 is not used, so that 0 ends a chain.
  private static final int KEY = 0;
  private static final int MASK = 1;
  private static final int STAMP = 2;
  private static final int NEXT = 3;
  private static final int ENTRY_WORDS = 4;

  /** For each thread, how far simulated time has come through its stream. */
  private final long[] reached = new long[Window.MAX_THREADS];

  private long[] log = new long[FIRST_ENTRIES * ENTRY_WORDS];
  private int[] heads = new int[4 * FIRST_ENTRIES];
  private int end = ENTRY_WORDS;

  long reached(int thread) {
    return reached[thread];
  }

  void reach(int thread, long position) {
    reached[thread] = Math.max(reached[thread], position);
  }

  /** The words of its granule in which a footprint conflicts with those of other threads. */
  long conflicts(int thread, long key, long mask) {
    int reads = bucket(key);
    long words = search(reads | Footprint.WRITE, thread, key, mask);
    return (key & Footprint.WRITE) == 0 ? words : words | search(reads, thread, key, mask);
  }

  /**
   * Adds accesses that lie before position {@code until}. They may be merged with the thread's
   * others after position {@code apart}, which no synchronization follows.
   */
  void add(int thread, long key, long mask, long apart, long until) {
    long stamp = until << THREAD_BITS | thread;
    int first = heads[chain(key)];
    if (first != 0
        && log[first + KEY] == key
        && thread(log[first + STAMP]) == thread
        && log[first + STAMP] >>> THREAD_BITS > apart) {
      log[first + MASK] |= mask;
      log[first + STAMP] = stamp;
      return;
    }
    if (end == log.length) {
      compact();
    }
    log[end + KEY] = key;
    log[end + MASK] = mask;
    log[end + STAMP] = stamp;
    link(end);
    end += ENTRY_WORDS;
  }

  /** Forgets a thread's accesses after a position, where it synchronized. */
  void withdraw(int thread, long position) {
    for (int entry = end - ENTRY_WORDS; entry > 0; entry -= ENTRY_WORDS) {
      if (thread(log[entry + STAMP]) == thread) {
        if (log[entry + STAMP] >>> THREAD_BITS <= position) {
          return;
        }
        log[entry + MASK] = 0;
        log[entry + STAMP] = position << THREAD_BITS | thread;
      }
    }
  }

  private long search(int chain, int thread, long key, long mask) {
    long words = 0;
    int previous = 0;
    for (int entry = heads[chain]; entry != 0; entry = (int) log[entry + NEXT]) {
      long stamp = log[entry + STAMP];
      if (!hasPassed(stamp)) {
        previous = entry;
        if (thread(stamp) != thread) {
          words |= Footprint.overlap(key, mask, log[entry + KEY], log[entry + MASK]);
        }
      } else if (previous == 0) {
        heads[chain] = (int) log[entry + NEXT];
      } else {
        log[previous + NEXT] = log[entry + NEXT];
      }
    }
    return words;
  }

  private void compact() {
    int kept = ENTRY_WORDS;
    for (int entry = ENTRY_WORDS; entry < end; entry += ENTRY_WORDS) {
      if (!hasPassed(log[entry + STAMP])) {
        System.arraycopy(log, entry, log, kept, ENTRY_WORDS);
        kept += ENTRY_WORDS;
      }
    }
    end = kept;
    if (kept > log.length / 4) {
      log = Arrays.copyOf(log, 2 * log.length);
      heads = new int[2 * heads.length];
    } else {
      Arrays.fill(heads, 0);
    }
    for (int entry = ENTRY_WORDS; entry < end; entry += ENTRY_WORDS) {
      link(entry);
    }
  }

  private void link(int entry) {
    int chain = chain(log[entry + KEY]);
    log[entry + NEXT] = heads[chain];
    heads[chain] = entry;
  }

  private boolean hasPassed(long stamp) {
    return stamp >>> THREAD_BITS <= reached[thread(stamp)];
  }

  private int chain(long key) {
    return bucket(key) | ((int) key & Footprint.WRITE);
  }

  /** The chain of a granule's reads. Neighbours share a line of the host's cache. */
  private int bucket(long key) {
    long granule = Footprint.granule(key);
    int scattered = (int) (((granule >>> 3) * 0x9e3779b97f4a7c15L) >>> 36);
    return (scattered << 4 | ((int) granule & 7) << 1) & (heads.length - 1);
  }

  private static int thread(long stamp) {
    return (int) stamp & (Window.MAX_THREADS - 1);
  }
}
