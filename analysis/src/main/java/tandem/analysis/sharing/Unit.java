package tandem.analysis.sharing;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import tandem.analysis.causes.Cause;
import tandem.analysis.causes.Datum;

/**
 * One line or page, as infinite caches under an invalidation protocol would pass it round. So its
 * pattern comes from the program's accesses, and not from the machine's protocol.
 *
 * <p>A processor that touches the unit after another has written it makes a <i>transfer</i>. The
 * transfer is <i>true</i> if, before the next such write, the processor touches a byte that another
 * has written since its last true one. These are the essential misses of Dubois and others.
 */
final class Unit {
  /** The stall of the accesses to one datum. */
  record Part(Datum datum, long stallCycles) {}

  private static final int NOBODY = -1;
  private static final int WRITER_BITS = 10;

  final long address;
  int users;
  long transfers;
  long trueTransfers;

  /** Kept once it has had enough false transfers to be worth a picture. */
  @Nullable ByteUse bytes;

  /** Why it last passed between processors, if it has. */
  Cause latestSharing = Cause.CONFLICT;

  private final byte unitShift;
  private long version;
  private short writer = NOBODY;
  private boolean copied;
  private boolean written;
  private long handovers;

  // A write's stamp is its version and its processor. Few units need a stamp for each byte.

  /** In a unit of up to 64 bytes, a bit for each that the present version has written. */
  private long fresh;

  /** The stamp of all its other bytes, unless those differ. */
  private long commonStamp;

  private @Nullable Writes writes;

  // Nearly every unit holds one datum.
  private @Nullable Datum datum;
  private long stallCycles;
  private @Nullable Map<Datum, Long> otherStalls;

  Unit(long address, int unitShift) {
    this.address = address;
    this.unitShift = (byte) unitShift;
  }

  /**
   * Follows an access that lies within the unit, and tallies it if {@code counting}. Returns why it
   * would have stalled, if it did: because of sharing, or else for the cause that is given.
   */
  Cause touch(Copies copy, boolean write, int offset, int size, boolean counting, Cause ownCause) {
    if (counting && !copy.has(Copies.USED)) {
      copy.set(Copies.USED, true);
      users++;
    }
    boolean transfer = copy.version() != version;
    if (transfer) {
      copy.set(Copies.WASTED, copy.has(Copies.IN_DOUBT));
      copy.setVersion(version);
      copy.set(Copies.IN_DOUBT, counting);
      transfers += counting ? 1 : 0;
      copied = true;
    }
    if (copy.needed() != version && isNew(copy.processor, offset, size, copy.needed())) {
      copy.setNeeded(version);
      trueTransfers += copy.has(Copies.IN_DOUBT) ? 1 : 0;
      copy.set(Copies.IN_DOUBT, false);
    }
    Cause cause = ownCause;
    if (transfer && written) {
      // Whether this copy is of use is not known yet, so it is judged by the one before.
      cause =
          copy.has(Copies.WASTED) && copy.has(Copies.IN_DOUBT)
              ? Cause.FALSE_SHARING
              : Cause.TRUE_SHARING;
    } else if (write && copied && users > 1 && cause == Cause.CONFLICT) {
      // The write must take the line from those that have copied it.
      cause = transfers > 2 * trueTransfers ? Cause.FALSE_SHARING : Cause.TRUE_SHARING;
    }
    if (write) {
      write(copy, counting);
      stampBytes(offset, size);
    }
    return cause;
  }

  /** Whether a read by a copy's processor would change nothing. */
  boolean isQuiet(Copies copy, boolean counting) {
    return copy.needed() == version && bytes == null && (!counting || copy.has(Copies.USED));
  }

  /**
   * Follows a write to a quiet unit if that only adds to the present version. Returns whether it
   * did.
   */
  boolean rewrite(int processor, long at, int size, boolean counting) {
    if (writer != processor || copied) {
      return false;
    }
    written |= counting;
    stampBytes((int) (at - address), size);
    return true;
  }

  @SuppressWarnings("ReferenceEquality") // Data are interned.
  void addStall(Datum stalled, long cycles) {
    if (datum == null || datum == stalled) {
      datum = stalled;
      stallCycles += cycles;
    } else {
      otherStalls = otherStalls == null ? new LinkedHashMap<>(2) : otherStalls;
      otherStalls.merge(stalled, cycles, Long::sum);
    }
  }

  /** None, unless it has been used while counting. */
  List<Part> parts() {
    if (otherStalls == null || datum == null) {
      return datum == null ? List.of() : List.of(new Part(datum, stallCycles));
    }
    List<Part> parts = new ArrayList<>(List.of(new Part(datum, stallCycles)));
    otherStalls.forEach((other, cycles) -> parts.add(new Part(other, cycles)));
    return parts;
  }

  long stallCycles() {
    return stallCycles
        + (otherStalls == null
            ? 0
            : otherStalls.values().stream().mapToLong(cycles -> cycles).sum());
  }

  void clearStalls() {
    datum = null;
    stallCycles = 0;
    otherStalls = null;
  }

  /**
   * Forgets its tally, but not who has which values. Its {@link Copies} must forget their flags.
   */
  void clearTally() {
    users = 0;
    transfers = 0;
    trueTransfers = 0;
    handovers = 0;
    bytes = null;
    written = false;
  }

  Pattern pattern() {
    if (users <= 1) {
      return Pattern.PRIVATE;
    }
    if (!written) {
      return Pattern.READ_ONLY;
    }
    if (transfers > 2 * trueTransfers) {
      return Pattern.FALSELY_SHARED;
    }
    return 2 * handovers > trueTransfers ? Pattern.MIGRATORY : Pattern.PRODUCER_CONSUMER;
  }

  private void write(Copies copy, boolean counting) {
    int processor = copy.processor;
    written |= counting;
    if (writer == processor && !copied) {
      return;
    }
    boolean upToDate = copy.needed() == version;
    handovers += counting && upToDate && writer != NOBODY && writer != processor ? 1 : 0;
    settleFresh();
    writer = (short) processor;
    copied = false;
    copy.setVersion(++version);
    if (upToDate) {
      copy.setNeeded(version);
    }
  }

  private boolean isNew(int processor, int offset, int size, long since) {
    for (int at = offset; at < offset + size; at++) {
      long older = writes == null ? commonStamp : writes.stampAt(at);
      if (isNew((fresh >>> at & 1) != 0 ? presentStamp() : older, processor, since)) {
        return true;
      }
    }
    return false;
  }

  private static boolean isNew(long stamp, int processor, long since) {
    return stamp >>> WRITER_BITS > since && (stamp & ((1 << WRITER_BITS) - 1)) != processor;
  }

  private void stampBytes(int offset, int size) {
    if (1 << unitShift <= Long.SIZE) {
      fresh |= mask(offset, size);
    } else {
      writes().stamp(offset, size, presentStamp());
    }
  }

  /** The present version is over, so its bytes take its stamp. */
  private void settleFresh() {
    if (Long.bitCount(fresh) == 1 << unitShift) {
      commonStamp = presentStamp();
      writes = null;
      fresh = 0;
    }
    while (fresh != 0) {
      int offset = Long.numberOfTrailingZeros(fresh);
      int size = Long.numberOfTrailingZeros(~(fresh >>> offset));
      writes().stamp(offset, size, presentStamp());
      fresh &= ~mask(offset, size);
    }
  }

  private Writes writes() {
    writes = writes == null ? new Writes(unitShift, commonStamp) : writes;
    return writes;
  }

  private long presentStamp() {
    return version << WRITER_BITS | writer;
  }

  private static long mask(int offset, int size) {
    return -1L >>> -size << offset;
  }
}
