package tandem.generator.guest.engine;

import java.util.List;

/** Hot blocks, translated together into one JVM method. */
abstract class Region {
  /**
   * A statement before which translated code may stop, or with an index of -1 a block's start.
   *
   * @param manner that of the statement, if it is an access
   * @param distance from its {@linkplain Neighbours leader}, or 0
   * @param uncounted the words that have been written and are not in the region's count
   * @param elapsed the block's time since its last record, as the {@link Port} keeps time
   * @param first whether the block has written no record yet, so that earlier time adds to that
   */
  record Place(
      Block block,
      int index,
      int step,
      Manner manner,
      int distance,
      int uncounted,
      int elapsed,
      boolean first) {
    /** Whether the interpreter has since found that the access needs a slower manner. */
    boolean isOutdated() {
      return index >= 0
          && (block.manners[index].compareTo(manner) > 0 || !block.staysInPage(index, distance));
    }
  }

  /** After so many stops that are owed to outdated manners, it is translated again. */
  private static final int MAX_NEEDLESS_STOPS = 200;

  /** HotSpot compiles a method at the first multiple of 128 calls after 200. */
  private static final int PRIMING_RUNS = 260;

  List<Block> blocks = List.of();
  List<Place> places = List.of();

  /** The address of each entry. */
  long[] pcs = {};

  /** The number of the place where it has just stopped, or -1. */
  int stoppedAt = -1;

  private int needlessStops;

  /**
   * Runs from an entry until control leaves the region or the batch is full, and returns the next
   * pc. If it stops within a block, it sets {@link #stoppedAt} instead.
   */
  abstract long run(Hart hart, int entry);

  /**
   * Enters it with a full batch, which does nothing, until the JVM wants to compile it. The JVM's
   * interpreter is some ten times slower on it than ours is on its blocks.
   */
  final void prime(Hart hart) {
    hart.port.limit = 0;
    for (int i = 0; i < PRIMING_RUNS; i++) {
      run(hart, 0);
    }
  }

  /** Where it has just stopped. */
  final Place stop() {
    Place place = places.get(stoppedAt);
    stoppedAt = -1;
    if (place.isOutdated() && ++needlessStops == MAX_NEEDLESS_STOPS) {
      drop();
    }
    return place;
  }

  /** Gives its blocks back to the interpreter. */
  final void drop() {
    blocks.forEach(block -> block.leave(this));
  }
}
