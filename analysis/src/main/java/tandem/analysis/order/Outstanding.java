package tandem.analysis.order;

import java.util.Arrays;
import tandem.pipe.Window;

/**
 * The {@link Footprint}s of the accesses that threads have made and simulated time has not yet
 * passed. The windows bound how many there are.
 *
 * <p>They lie in a log, chained by granule, reads apart from writes so that a read never has to
 * look through other reads. One that time has passed is unlinked when it is next met, and is
 * dropped when the log fills. Most chains are all one thread's, which their heads say, so that this
 * thread need not follow them.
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

  private static final long SEVERAL = -1L << Integer.SIZE;

  /** For each thread, how far simulated time has come through its stream. */
  private final long[] reached = new long[Window.MAX_THREADS];

  private long[] log = new long[FIRST_ENTRIES * ENTRY_WORDS];

  /** For each chain: its first entry, and above that its thread plus one, or {@link #SEVERAL}. */
  private long[] heads = new long[4 * FIRST_ENTRIES];

  private int end = ENTRY_WORDS;

  /** The entries from here on are the running thread's, and may be merged with its next. */
  private int firstOpen = ENTRY_WORDS;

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

  /** Keeps the accesses that are added next apart from those so far. */
  void separate() {
    firstOpen = end;
  }

  /** Adds accesses that lie before position {@code until}. */
  void add(int thread, long key, long mask, long until) {
    long stamp = until << THREAD_BITS | thread;
    int first = (int) heads[chain(key)];
    if (first >= firstOpen && log[first + KEY] == key) {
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
    long owner = heads[chain] >> Integer.SIZE;
    // One test for no owner and for this one, since the host could not predict which it is.
    return owner * (owner - thread - 1) == 0 ? 0 : follow(chain, thread, key, mask);
  }

  private long follow(int chain, int thread, long key, long mask) {
    long words = 0;
    long owner = 0;
    int first = 0;
    int previous = 0;
    for (int entry = (int) heads[chain]; entry != 0; entry = (int) log[entry + NEXT]) {
      long stamp = log[entry + STAMP];
      if (!hasPassed(stamp)) {
        first = previous == 0 ? entry : first;
        previous = entry;
        owner = withThread(owner, thread(stamp));
        if (thread(stamp) != thread) {
          words |= Footprint.overlap(key, mask, log[entry + KEY], log[entry + MASK]);
        }
      } else {
        log[previous + NEXT] = log[entry + NEXT];
      }
    }
    heads[chain] = owner | first;
    return words;
  }

  /** The upper half of a head, once its chain has an entry of a thread's too. */
  private static long withThread(long head, int thread) {
    long own = (long) (thread + 1) << Integer.SIZE;
    return head == 0 || (head & SEVERAL) == own ? own : SEVERAL;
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
    separate();
    if (kept > log.length / 4) {
      log = Arrays.copyOf(log, 2 * log.length);
      heads = new long[2 * heads.length];
    } else {
      Arrays.fill(heads, 0);
    }
    for (int entry = ENTRY_WORDS; entry < end; entry += ENTRY_WORDS) {
      link(entry);
    }
  }

  private void link(int entry) {
    int chain = chain(log[entry + KEY]);
    log[entry + NEXT] = (int) heads[chain];
    heads[chain] = withThread(heads[chain], thread(log[entry + STAMP])) | entry;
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
