package tandem.simulator.cache;

import tandem.pipe.Words;
import tandem.simulator.time.Lookahead;
import tandem.simulator.time.SimThread;

/**
 * Takes a thread through its hits in one {@link Cache}, by that cache's guesses, and back again.
 */
public final class HitRunner {
  private static final long CYCLES = (long) Words.MAX_CYCLES << Words.CYCLES_SHIFT;

  private final Cache cache;

  /** For each hit of the present run, the second word of its slot before it. */
  private final long[] earlierUses = new long[Lookahead.MAX_RUN];

  /** In a run: when its latest hit was issued, doubled. */
  private long latestUse;

  /** In a run: the sum of its records, each masked by {@link SimThread#COUNTS}. */
  private long counts;

  /** In a run: how many of its records are wide. */
  private int wideHits;

  public HitRunner(Cache cache) {
    this.cache = cache;
  }

  /** {@link Lookahead#run}. */
  public void run(SimThread thread, Lookahead by) {
    long[] words = thread.words;
    int start = thread.position;
    int end = thread.runLimit();
    latestUse = (thread.clock - cache.hitCycles) << Words.CYCLES_SHIFT;
    counts = 0;
    wideHits = 0;
    int at = start;
    do {
      at = runGuessedHits(words, at, end);
      if (at < end && !Words.isPlain(words[at])) {
        at = runMixedHits(words, at, end);
      }
    } while (at < end && guessesAgain(words, at, end));
    int hits = at - start - wideHits;
    long endClock = (latestUse >> Words.CYCLES_SHIFT) + cache.hitCycles;
    thread.ranThrough(by, at, hits, endClock, counts, cache.hitCycles);
  }

  /** {@link Lookahead#undo}. */
  public void undo(long word, int position) {
    cache.slots[cache.search(Words.address(word) >>> cache.lineShift) + 1] =
        earlierUses[position & (Lookahead.MAX_RUN - 1)];
  }

  /**
   * Nearly every reference of a simulation passes through this loop alone. It stands apart so that
   * the compiler can keep all that it needs in registers.
   */
  private int runGuessedHits(long[] words, int from, int end) {
    long[] known = cache.guesses;
    long[] cells = cache.slots;
    long[] log = earlierUses;
    long mask = cache.lineMask | Words.LONG | Words.ORDERED | Words.WRITE;
    long scatter = cache.multiplier;
    long use = latestUse;
    long hit = cache.hitCycles << Words.CYCLES_SHIFT;
    long sum = counts;
    int at = from;
    for (; at < end; at++) {
      long word = words[at];
      long key = word & mask;
      long left = known[(int) ((key * scatter) >>> Cache.HASH_SHIFT) & (known.length - 1)] - key;
      if ((left & ~Cache.HIT) != 0) {
        break;
      }
      int second = ((int) left >>> 1) + 1;
      log[at & (Lookahead.MAX_RUN - 1)] = cells[second];
      use += (word & CYCLES) + hit;
      cells[second] = use;
      sum += word & SimThread.COUNTS;
    }
    latestUse = use;
    counts = sum;
    return at;
  }

  /**
   * The same for a stream with {@linkplain Words#isWide wide} records, which is a little slower.
   */
  private int runMixedHits(long[] words, int from, int end) {
    long use = latestUse;
    long sum = counts;
    int at = from;
    for (int next; at < end; at = next) {
      long word = words[at];
      next = at + 1;
      if (!Words.isPlain(word)) {
        if (next == end || !isWideWithinLine(word, words[next])) {
          break;
        }
        word = Words.shortened(word, words[next++]);
      }
      long left =
          cache.guesses[cache.hash(word & cache.lineMask)]
              - (word & (cache.lineMask | Words.WRITE));
      if ((left & ~Cache.HIT) != 0) {
        break;
      }
      int second = ((int) left >>> 1) + 1;
      earlierUses[at & (Lookahead.MAX_RUN - 1)] = cache.slots[second];
      use += (word & CYCLES) + (cache.hitCycles << Words.CYCLES_SHIFT);
      cache.slots[second] = use;
      sum += word & SimThread.COUNTS;
      wideHits += next - at - 1;
    }
    latestUse = use;
    counts = sum;
    return at;
  }

  /** Whether the record at which a run has stopped hits after all, and now has a guess. */
  private boolean guessesAgain(long[] words, int at, int end) {
    long word = words[at];
    if (!Words.isPlain(word)) {
      if (at + 1 == end || !isWideWithinLine(word, words[at + 1])) {
        return false;
      }
      word = Words.shortened(word, words[at + 1]);
    }
    int slot = cache.guessAgain(Words.address(word) >>> cache.lineShift, (word & Words.WRITE) != 0);
    return slot != Cache.ABSENT && (2L * slot & ~Cache.HIT) == 0;
  }

  private boolean isWideWithinLine(long header, long address) {
    long last = address + Words.wideSize(header) - 1;
    return Words.isWide(header)
        && (address ^ last) >>> cache.lineShift == 0
        && address >>> Words.ADDRESS_BITS == 0;
  }
}
