package tandem.simulator.coherence;

/**
 * For each line that is cached anywhere: the caches that have it, and the one that owns it. It is a
 * cursor, which {@link #seek} moves.
 *
 * <p>It is one hash table for all the homes, with linear probing. A line leaves it with its last
 * copy, so its size follows the caches and not the program's data. An entry is the line and one
 * more word, with a bit for each processor of one group of 32. Sharers from several groups spill
 * over.
 *
 * <pre>
 *    63     47-43    42-32     31-0
 * |    0    | group | owner + 1 | sharers             |
 * | spilled |   0   | owner + 1 | a {@link SharerSets} number |
 * </pre>
 */
final class Directory {
  static final int NOBODY = -1;

  private static final long FREE = -1;
  private static final int ENTRY_WORDS = 2;

  /** So many neighbouring lines have neighbouring entries, which the host fetches together. */
  private static final int RUN_SHIFT = 3;

  /** A probe steps over a whole run. An odd step comes to every entry. */
  private static final int STEP_WORDS = 9 * ENTRY_WORDS;

  /** Modulo 2^32. */
  private static final int INVERSE_OF_NINE = 0x38e38e39;

  private static final int OWNER_SHIFT = 32;
  private static final int GROUP_SHIFT = 43;
  private static final long SHARERS = 0xffffffffL;
  private static final long OWNER = (1L << GROUP_SHIFT) - (1L << OWNER_SHIFT);
  private static final long SPILLED = Long.MIN_VALUE;

  /** Up to this many entries, short probes are worth more than the host's cache that they take. */
  private static final int MOST_SPARSE_ENTRIES = 1 << 15;

  private final SharerSets spilled;
  private long[] entries = {};
  private int hashShift;
  private int room;
  private int at;

  Directory(int processors) {
    spilled = new SharerSets(processors);
    resize(256);
  }

  /** Moves to a line's entry, which is made if the line is cached nowhere. */
  void seek(long line) {
    if (room == 0) {
      resize(2 * entries.length / ENTRY_WORDS);
    }
    at = probe(line);
    if (entries[at] == FREE) {
      entries[at] = line;
      room--;
    }
  }

  /** Notes that a processor has let go of a line, which moves the cursor. */
  void forget(long line, int processor) {
    at = probe(line);
    remove(processor);
    if (entries[at] == line && !shared()) {
      delete();
    }
  }

  /** Whether a processor is known to have a line. This moves the cursor. */
  boolean has(long line, int processor) {
    at = probe(line);
    return nextSharer(processor) == processor;
  }

  int owner() {
    return (int) ((entries[at + 1] & OWNER) >>> OWNER_SHIFT) - 1;
  }

  void setOwner(int processor) {
    entries[at + 1] = (entries[at + 1] & ~OWNER) | (long) (processor + 1) << OWNER_SHIFT;
  }

  void add(int processor) {
    long holders = entries[at + 1];
    if (holders >>> GROUP_SHIFT == group(processor)) {
      entries[at + 1] = holders | bit(processor);
    } else if (shared()) {
      spilled.add(spill(), processor);
    } else {
      entries[at + 1] = (long) group(processor) << GROUP_SHIFT | bit(processor);
    }
  }

  /** Also ends its ownership. */
  void remove(int processor) {
    long holders = entries[at + 1];
    // All ones if it is the owner, without a branch that the host could not predict.
    long owns = (((holders & OWNER) ^ ((long) (processor + 1) << OWNER_SHIFT)) - 1) >> 63;
    holders &= ~(OWNER & owns);
    if (holders >>> GROUP_SHIFT == group(processor)) {
      holders &= ~bit(processor);
    } else if (holders < 0 && spilled.removeLast((int) holders, processor)) {
      holders = 0;
    }
    entries[at + 1] = holders;
  }

  /** Whether any cache has the line. */
  boolean shared() {
    return (entries[at + 1] & (SPILLED | SHARERS)) != 0;
  }

  /** The first sharer from {@code processor} upwards, or {@link #NOBODY}. */
  int nextSharer(int processor) {
    long holders = entries[at + 1];
    if (holders < 0) {
      return spilled.next((int) holders, processor);
    }
    int first = (int) (holders >>> GROUP_SHIFT) * Integer.SIZE;
    long later =
        holders & SHARERS & (-1L << Math.min(Integer.SIZE, Math.max(0, processor - first)));
    return later == 0 ? NOBODY : first + Long.numberOfTrailingZeros(later);
  }

  private static int group(int processor) {
    return processor >>> 5;
  }

  private static long bit(int processor) {
    return 1L << (processor & (Integer.SIZE - 1));
  }

  /** The entry's set, which is made if it has none. */
  private int spill() {
    long holders = entries[at + 1];
    if (holders >= 0) {
      int set = spilled.create((int) (holders >>> GROUP_SHIFT), (int) holders);
      entries[at + 1] = SPILLED | (holders & OWNER) | set;
    }
    return (int) entries[at + 1];
  }

  private int probe(long line) {
    int slot = firstSlot(line);
    while (entries[slot] != line && entries[slot] != FREE) {
      slot = wrap(slot + STEP_WORDS);
    }
    return slot;
  }

  /** Closes the gap, by moving back each later entry that a probe could no longer reach. */
  private void delete() {
    int gap = at;
    for (int slot = wrap(gap + STEP_WORDS); entries[slot] != FREE; slot = wrap(slot + STEP_WORDS)) {
      if (distance(firstSlot(entries[slot]), slot) >= distance(gap, slot)) {
        entries[gap] = entries[slot];
        entries[gap + 1] = entries[slot + 1];
        gap = slot;
      }
    }
    entries[gap] = FREE;
    entries[gap + 1] = 0;
    room++;
  }

  private void resize(int size) {
    long[] old = entries;
    entries = new long[size * ENTRY_WORDS];
    hashShift = Long.numberOfLeadingZeros(size - 1);
    room = size <= MOST_SPARSE_ENTRIES ? size * 2 / 7 : size / 3;
    for (int slot = 0; slot < entries.length; slot += ENTRY_WORDS) {
      entries[slot] = FREE;
    }
    for (int slot = 0; slot < old.length; slot += ENTRY_WORDS) {
      if (old[slot] != FREE) {
        System.arraycopy(old, slot, entries, probe(old[slot]), ENTRY_WORDS);
        room--;
      }
    }
  }

  private int firstSlot(long line) {
    long run = ((line >>> RUN_SHIFT) * 0x9e3779b97f4a7c15L) >>> hashShift;
    return wrap((int) (run + (line & ((1 << RUN_SHIFT) - 1))) * ENTRY_WORDS);
  }

  /** In proportion to the steps that a probe takes from one slot to another. */
  private int distance(int from, int to) {
    return wrap((to - from) * INVERSE_OF_NINE);
  }

  private int wrap(int slot) {
    return slot & (entries.length - 1);
  }
}
