package tandem.analysis.order;

import java.util.Arrays;
import java.util.function.IntPredicate;
import tandem.pipe.Window;
import tandem.pipe.Words;

/**
 * Estimates how many cycles each thread has run ahead of simulated time, which bounds how late it
 * can see another's store. It counts only the cycles between references, and samples those.
 */
final class Leads {
  private final long[] cycles = new long[Window.MAX_THREADS];

  /** The cycles at the start of each thread's last turn, and of the one before that. */
  private final long[] lastTurn = new long[Window.MAX_THREADS];

  private final long[] earlierTurn = new long[Window.MAX_THREADS];
  private int random = 1;

  /** A window holds two turns that began with credit, and a completion empties it. */
  void resume(int thread, boolean completed) {
    earlierTurn[thread] = completed ? cycles[thread] : lastTurn[thread];
    lastTurn[thread] = cycles[thread];
  }

  void add(int thread, long more) {
    cycles[thread] += more;
  }

  /**
   * Adds some short and wide records, by one that is picked so that no loop's period hides the
   * others.
   */
  void addShort(int thread, long[] words, int from, int to) {
    if (from < to) {
      random = random * 1_664_525 + 1_013_904_223;
      int at = from + (int) (((random >>> 8) * (long) (to - from)) >>> 24);
      // The time of a wide record is all in the first of its two words.
      long sample = at > from && Words.isWide(words[at - 1]) ? 0 : words[at];
      cycles[thread] += (Words.cycles(sample) + 1L) * (to - from);
    }
  }

  /** Forgets the run so far. */
  void clear() {
    Arrays.fill(cycles, 0);
    Arrays.fill(lastTurn, 0);
    Arrays.fill(earlierTurn, 0);
  }

  /** The longest lead among the threads that have one, as a part of the longest thread's run. */
  double share(IntPredicate isAhead) {
    long lead = 0;
    long length = 1;
    for (int thread = 0; thread < cycles.length; thread++) {
      length = Math.max(length, cycles[thread]);
      lead = isAhead.test(thread) ? Math.max(lead, cycles[thread] - earlierTurn[thread]) : lead;
    }
    return (double) lead / (double) length;
  }
}
