package tandem.simulator.time;

/**
 * Bookings as a bit for each cycle, for hardware whose transfers take a few. Booking a free stretch
 * takes no branch that depends on what else is booked.
 *
 * <p>The near future lies in a ring of 64-cycle cells, each marked with the time that it is for, so
 * the past needs no clearing. The cells of one time lie side by side, so that a message's way over
 * neighbouring links touches few lines of the host's cache. The ring grows to hold what is booked,
 * up to a limit; a long queue for one line can book further ahead, in {@link FarCells}.
 */
final class CycleMap implements Bookings {
  private static final int CELL_SHIFT = 6;
  private static final int CELL_CYCLES = 1 << CELL_SHIFT;
  private static final int CELL_WORDS = 2;
  private static final int LEAST_CELLS = 16;

  /** A larger ring would cost more in misses of the host's cache than {@link FarCells} do. */
  private static final int MOST_WORDS = 1 << 16;

  private final Timeline timeline;
  private final int resources;
  private final FarCells far;

  /** For each cell, its time divided by 64, and then its bits. The length is a power of two. */
  private long[] cells;

  /** The ring holds the times from the first up to the second. Both begin cells. */
  private long nearFrom;

  private long nearUntil;

  CycleMap(Timeline timeline, int resources) {
    this.timeline = timeline;
    this.resources = Math.max(1, resources);
    far = new FarCells(this.resources);
    cells = new long[Integer.highestOneBit(2 * LEAST_CELLS * CELL_WORDS * this.resources - 1)];
  }

  @Override
  public long reserve(int resource, long time, long cycles) {
    return isNear(time, time, cycles) && takeIfFree(resource, time, (1L << cycles) - 1)
        ? time
        : search(resource, time, cycles);
  }

  @Override
  public int reserveWhileFree(
      int[] chain, int from, int to, long time, long stepCycles, long cycles) {
    int next = from;
    if (isNear(time, time + (to - from) * stepCycles, cycles)) {
      long run = (1L << cycles) - 1;
      for (long start = time; next < to && takeIfFree(chain[next], start, run); next++) {
        start += stepCycles;
      }
    }
    return next;
  }

  @Override
  public void hold(int resource, long from, long until) {
    if (until > nearUntil) {
      moveOn(until);
    }
    for (long time = Math.max(from, nearFrom); time < until; time = nextCell(time)) {
      if (time < nearUntil) {
        add(resource, time >>> CELL_SHIFT, span(time, until));
      } else {
        far.add(resource, time >>> CELL_SHIFT, span(time, until));
      }
    }
  }

  @Override
  public long firstFree(int resource, long time, long cycles) {
    if (cycles == 0) {
      return time;
    }
    long start = firstGap(resource, time, (int) Math.min(cycles, CELL_CYCLES));
    for (long free = start + CELL_CYCLES; free < start + cycles; ) {
      long clash = bits(resource, free >>> CELL_SHIFT) & span(free, start + cycles);
      if (clash == 0) {
        free = nextCell(free);
      } else {
        start = firstGap(resource, nextCell(free) - Long.numberOfLeadingZeros(clash), CELL_CYCLES);
        free = start + CELL_CYCLES;
      }
    }
    return start;
  }

  @Override
  public long freeFrom(int resource, long from, long until) {
    long free = from;
    for (long time = from; time < until; time = nextCell(time)) {
      long taken = bits(resource, time >>> CELL_SHIFT) & span(time, until);
      free = taken == 0 ? free : nextCell(time) - Long.numberOfLeadingZeros(taken);
    }
    return free;
  }

  /** Whether stretches that start between two times are shorter than a cell, and in the ring. */
  private boolean isNear(long first, long last, long cycles) {
    return ((first - nearFrom) | (nearUntil - CELL_CYCLES - last) | (CELL_CYCLES - 1 - cycles))
        >= 0;
  }

  /**
   * Books a stretch that {@link #isNear}, given a bit for each of its cycles, unless it clashes.
   */
  private boolean takeIfFree(int resource, long time, long run) {
    long[] ring = cells;
    long number = time >>> CELL_SHIFT;
    int at = place(resource, number);
    int second = (at + 1) & (ring.length - 1);
    long bits = ring[second] & (((ring[at] ^ number) - 1) >> 63);
    long wanted = run << time;
    long overrun = run >>> 1 >>> ~time;
    if ((bits & wanted) != 0 || (overrun != 0 && !addIfFree(resource, number + 1, overrun))) {
      return false;
    }
    ring[at] = number;
    ring[second] = bits | wanted;
    return true;
  }

  private boolean addIfFree(int resource, long number, long wanted) {
    if ((nearBits(resource, number) & wanted) != 0) {
      return false;
    }
    add(resource, number, wanted);
    return true;
  }

  private long search(int resource, long time, long cycles) {
    // Most often the gap is just after the booking in the way.
    long after =
        time + Long.numberOfTrailingZeros(~(nearBits(resource, time >>> CELL_SHIFT) >>> time));
    if (cycles > 0
        && isNear(time, after, cycles)
        && takeIfFree(resource, after, (1L << cycles) - 1)) {
      return after;
    }
    if (time + CELL_CYCLES > nearUntil) {
      moveOn(time + CELL_CYCLES);
    }
    long start = firstFree(resource, time, cycles);
    hold(resource, start, start + cycles);
    return start;
  }

  /** The first free stretch of up to a cell's length. It tries all the starts in a cell at once. */
  private long firstGap(int resource, long time, int cycles) {
    long allowed = -1L << time;
    long following = ~bits(resource, time >>> CELL_SHIFT);
    for (long number = time >>> CELL_SHIFT; ; number++) {
      // A bit stays set while the next `known` cycles from it are free.
      long starts = following;
      following = ~bits(resource, number + 1);
      long later = following;
      for (int known = 1; known < cycles; known *= 2) {
        int step = Math.min(known, cycles - known);
        starts &= (starts >>> step) | (later << (CELL_CYCLES - step));
        later &= later >>> step;
      }
      if ((starts & allowed) != 0) {
        return (number << CELL_SHIFT) + Long.numberOfTrailingZeros(starts & allowed);
      }
      allowed = -1;
    }
  }

  private long bits(int resource, long number) {
    return number << CELL_SHIFT < nearUntil
        ? nearBits(resource, number)
        : far.bits(resource, number);
  }

  private long nearBits(int resource, long number) {
    int at = place(resource, number);
    return cells[at + 1] & (((cells[at] ^ number) - 1) >> 63);
  }

  private void add(int resource, long number, long bits) {
    int at = place(resource, number);
    cells[at + 1] = nearBits(resource, number) | bits;
    cells[at] = number;
  }

  /** Lets go of the past, and grows until a time is well within the ring if it can. */
  private void moveOn(long wanted) {
    nearFrom = timeline.now() & -CELL_CYCLES;
    while (wanted - nearFrom > nearCycles() / 2 && cells.length < MOST_WORDS) {
      grow();
    }
    nearUntil = nearFrom + nearCycles();
    far.removeBefore(nearUntil >>> CELL_SHIFT, nearFrom >>> CELL_SHIFT, this::add);
  }

  private void grow() {
    long[] old = cells;
    cells = new long[2 * old.length];
    for (long number = nearFrom >>> CELL_SHIFT; number < nearUntil >>> CELL_SHIFT; number++) {
      for (int resource = 0; resource < resources; resource++) {
        int at = place(resource, number);
        System.arraycopy(old, at & (old.length - 1), cells, at, CELL_WORDS);
      }
    }
  }

  private long nearCycles() {
    return (long) (cells.length / CELL_WORDS / resources) << CELL_SHIFT;
  }

  private int place(int resource, long number) {
    return CELL_WORDS * ((int) number * resources + resource) & (cells.length - 1);
  }

  private static long nextCell(long time) {
    return (time | (CELL_CYCLES - 1)) + 1;
  }

  /** The bits, in the cell of {@code from}, of the cycles from there to {@code until}. */
  private static long span(long from, long until) {
    return (-1L << from) & (until >= nextCell(from) ? -1 : (1L << until) - 1);
  }
}
