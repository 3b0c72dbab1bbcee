package tandem.simulator.cache;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import tandem.extension.Protocol.State;
import tandem.extension.Replacement;
import tandem.pipe.Words;
import tandem.pipe.failure.Failure;

/**
 * A set-associative array of lines, replaced by LRU or by a policy, with invalid ways first.
 *
 * <p>A line's place in the LRU order is the time of its last use. That same time tells whether a
 * processor that has run ahead has used the line in what is still the future.
 *
 * <p>A slot is two words, so that a set of four is about one line of the host's: a tag, and twice
 * that time.
 *
 * <pre>
 *           63              27  26            3  2-1       0
 * a tag:   | address bits 39-3 | address bits 63-40 | state | read-only |
 *           63              24  23-22  21-2   1       0
 * a guess: | address bits 39-0 |  0   | slot | 0 | writable |
 * </pre>
 *
 * Searching a set ends at a way that the host cannot predict, so a hit goes by a hash table of
 * guesses. A guess may be missing, but is never wrong. It is laid out so that one subtraction tells
 * whether a short record hits: a write borrows from bit 1 unless the line is writable.
 */
public final class Cache {
  public static final int ABSENT = -1;

  private static final int SLOT_WORDS = 2;
  private static final int STATE_BITS = 3;
  private static final int STATE_MASK = (1 << STATE_BITS) - 1;
  private static final long HIGH_ADDRESS = ((1L << Words.ADDRESS_SHIFT) - 1) << STATE_BITS;

  /** By a tag's lowest bits. Only M may be written, so the other even places are never used. */
  private static final State[] STATES = {
    State.M, State.I, State.I, State.S, State.I, State.E, State.I, State.O
  };

  private static final long EMPTY = ~STATE_MASK | bits(State.I);
  private static final long NEVER = -1;

  /** Marks an arrival, and makes it later than any time. */
  private static final long PREFETCHED = 1L << 62;

  /** What may be left of a guess when a record that hits has been subtracted from it. */
  static final long HIT = Words.ORDERED - 3;

  /** It leaves a bit that is not in {@link #HIT}, whatever is subtracted. */
  private static final long NO_GUESS = 3;

  private static final int GUESSES_PER_LINE = 4;

  /**
   * The guesses from one line to the next. Neighbours share a line of the host's cache, and the
   * fraction keeps apart the lines of a stride that is a power of two.
   */
  private static final double SPACING = 1.0193;

  static final int HASH_SHIFT = 48;
  private static final int MOST_GUESSES = 1 << 16;

  private final int sets;
  private final int setWords;
  final int lineShift;
  final long hitCycles;
  final long[] slots;

  /** It is tiny until somebody looks for hits. */
  long[] guesses = {NO_GUESS, NO_GUESS};

  /** The line that a run of hits last found missing, until a line is put. Else -1. */
  private long missing = -1;

  /** The bits of a record that give its line. */
  final long lineMask;

  final long multiplier;

  private final int frameShift;
  private final @Nullable Replacement policy;

  /** For each slot, when its line arrives. It is kept only once somebody says. */
  private long @Nullable [] arrivals;

  public Cache(Geometry geometry) {
    this(geometry, null);
  }

  /** A cache with a policy must hear of each use through {@link #touch}. */
  Cache(Geometry geometry, @Nullable Replacement policy) {
    this.policy = policy;
    frameShift = geometry.frameShift();
    sets = geometry.sets();
    setWords = SLOT_WORDS * geometry.ways();
    lineShift = geometry.lineShift();
    hitCycles = geometry.latencyCycles();
    // A power of two lets a mask stand in for the checks of an index.
    slots = new long[Integer.highestOneBit(2 * SLOT_WORDS * geometry.lines() - 1)];
    for (int slot = 0; slot < slots.length; slot += SLOT_WORDS) {
      slots[slot] = EMPTY;
      use(slot, NEVER);
    }
    lineMask = -1L << (Words.ADDRESS_SHIFT + lineShift);
    multiplier = (long) Math.scalb(SPACING, HASH_SHIFT - Words.ADDRESS_SHIFT - lineShift) | 1;
  }

  /** The slot that holds a line, or {@link #ABSENT}. */
  public int find(long line) {
    return line == missing && line >= 0 ? ABSENT : search(line);
  }

  int search(long line) {
    long key = key(line);
    int first = firstSlot(line);
    int slot = first;
    do {
      if ((slots[slot] & ~STATE_MASK) == key && slots[slot] != EMPTY) {
        return slot;
      }
      slot += SLOT_WORDS;
    } while (slot - first != setWords);
    return ABSENT;
  }

  /** The slot that a line would replace. */
  public int victim(long line) {
    int first = firstSlot(line);
    int oldest = first;
    long oldestUse = slots[first + 1];
    for (int slot = first + SLOT_WORDS; slot - first != setWords; slot += SLOT_WORDS) {
      long lead = slots[slot + 1] - oldestUse;
      long older = lead >> 63;
      oldestUse += lead & older;
      oldest += (slot - oldest) & (int) older;
    }
    return policy == null || oldestUse < 0 ? oldest : chosen(policy, first);
  }

  public long line(int slot) {
    long tag = slots[slot];
    long low = (tag & lineMask) >>> Words.ADDRESS_SHIFT;
    return (low | (tag & HIGH_ADDRESS) << (Words.ADDRESS_BITS - STATE_BITS)) >>> lineShift;
  }

  public State state(int slot) {
    return STATES[(int) slots[slot] & STATE_MASK];
  }

  public long lastUse(int slot) {
    return slots[slot + 1] >> Words.CYCLES_SHIFT;
  }

  public void use(int slot, long time) {
    slots[slot + 1] = time << Words.CYCLES_SHIFT;
  }

  /** A {@link #use} that the policy hears of. */
  public void touch(int slot, long time, boolean filled) {
    use(slot, time);
    if (policy != null) {
      policy.touch(slot / setWords, slot % setWords / SLOT_WORDS, filled);
    }
  }

  /** When a slot's line is there, which for a miss that is under way is still to come. */
  public long arrival(int slot) {
    return arrivals == null ? 0 : arrivals[slot / SLOT_WORDS] & ~PREFETCHED;
  }

  public void arrive(int slot, long time, boolean prefetched) {
    if (arrivals == null) {
      arrivals = new long[slots.length / SLOT_WORDS];
    }
    arrivals[slot / SLOT_WORDS] = time | (prefetched ? PREFETCHED : 0);
  }

  /** Whether a slot's line was prefetched, and this is its first use. */
  public boolean claimPrefetched(int slot) {
    long arrival = arrival(slot);
    if (arrivals == null || arrivals[slot / SLOT_WORDS] == arrival) {
      return false;
    }
    arrivals[slot / SLOT_WORDS] = arrival;
    return true;
  }

  /**
   * Uses a line if it is there by a time and fit for the access, and if nobody need hear of that.
   * Returns whether it did.
   */
  public boolean hits(long line, boolean write, long time) {
    long key = key(line);
    long left = guesses[hash(key)] - key - (write ? Words.WRITE : 0);
    int slot =
        ((left & ~HIT) | (key & ~lineMask)) == 0 ? (int) left >>> 1 : guessAgain(line, write);
    if (slot == ABSENT || (arrivals != null && arrivals[slot >>> 1] > time)) {
      return false;
    }
    use(slot, time);
    return true;
  }

  public void put(int slot, long line, State state) {
    guesses[hash(slots[slot] & lineMask)] = NO_GUESS;
    slots[slot] = key(line) | bits(state);
    missing = -1;
    guess(slot);
  }

  public void drop(int slot) {
    guesses[hash(slots[slot] & lineMask)] = NO_GUESS;
    slots[slot] = EMPTY;
    use(slot, NEVER);
  }

  /** The slot of a line that is fit for an access, or {@link #ABSENT}. */
  int guessAgain(long line, boolean write) {
    int slot = search(line);
    if (slot == ABSENT) {
      missing = line;
      return ABSENT;
    }
    if (guesses.length == 2) {
      int lines = sets * setWords / SLOT_WORDS;
      guesses = new long[Math.min(MOST_GUESSES, GUESSES_PER_LINE * Integer.highestOneBit(lines))];
      Arrays.fill(guesses, NO_GUESS);
    }
    guess(slot);
    return write && (slots[slot] & 1) != 0 ? ABSENT : slot;
  }

  /** A line has a guess only if its address and its slot fit in one. */
  private void guess(int slot) {
    long tag = slots[slot];
    if (((tag & ~lineMask & ~STATE_MASK) | ((2L * slot) & ~HIT)) == 0) {
      guesses[hash(tag & lineMask)] = (tag & lineMask) | (2L * slot) | (~tag & 1);
    }
  }

  /** A line's tag, but for its state. */
  private long key(long line) {
    long address = line << lineShift;
    return (address << Words.ADDRESS_SHIFT) | ((address >>> Words.ADDRESS_BITS) << STATE_BITS);
  }

  private static int bits(State state) {
    // Three bits for each of I, S, E, O and M, from the right.
    return (0b000_111_101_011_001 >> (STATE_BITS * state.ordinal())) & STATE_MASK;
  }

  private int firstSlot(long line) {
    boolean powerOfTwo = (sets & (sets - 1)) == 0;
    long index = frameShift == 0 ? line : Geometry.inFrame(line, frameShift);
    return setWords * (int) (powerOfTwo ? index & (sets - 1) : index % sets);
  }

  private int chosen(Replacement chooser, int first) {
    int way = chooser.victim(first / setWords);
    if (way < 0 || way >= setWords / SLOT_WORDS) {
      throw Failure.input(
          "a replacement policy chose way " + way + ", which the cache does not have.");
    }
    return first + SLOT_WORDS * way;
  }

  int hash(long key) {
    return (int) ((key * multiplier) >>> HASH_SHIFT) & (guesses.length - 1);
  }
}
