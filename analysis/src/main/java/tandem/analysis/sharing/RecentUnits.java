package tandem.analysis.sharing;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import tandem.analysis.causes.Cause;

/**
 * The units that one processor has used lately, in a direct-mapped table. Most hits need no more
 * than this, which is small enough for the host's cache.
 *
 * <p>An entry has the unit's stamp in the processor's {@link IdealCache}, and says whether the unit
 * is <i>quiet</i>: whether a read of it would change nothing else.
 */
final class RecentUnits {
  private static final int ENTRY_BITS = 10;

  /** A little more than one entry for each unit, in 32 bits of fraction, so that strides spread. */
  private static final long SPACING = 0x104f1bbcdL;

  private static final long QUIET = 1;

  private final Copies copies;
  private final int unitShift;
  private final Units units;
  private final IdealCache cache;

  /** For each entry: twice its unit's number, plus one if that is quiet; and then the stamp. */
  private final long[] words = new long[2 << ENTRY_BITS];

  private final @Nullable Unit[] held = new Unit[1 << ENTRY_BITS];

  RecentUnits(int processor, int unitShift, Units units, IdealCache cache) {
    copies = new Copies(processor);
    this.unitShift = unitShift;
    this.units = units;
    this.cache = cache;
  }

  /** Follows a hit if its unit is quiet and it begins no new version. Returns whether it did. */
  boolean touchQuietly(long address, int size, boolean write, boolean counting) {
    long number = address >>> unitShift;
    int entry = entry(number);
    if (words[2 * entry] != 2 * number + QUIET
        || (write
            && !Objects.requireNonNull(held[entry])
                .rewrite(copies.processor, address, size, counting))) {
      return false;
    }
    words[2 * entry + 1] = cache.use(words[2 * entry + 1]);
    return true;
  }

  /** The unit that holds an address. It has an entry until the next call. */
  Unit fetch(long address) {
    long number = address >>> unitShift;
    int entry = entry(number);
    Unit old = held[entry];
    if (old != null && words[2 * entry] >>> 1 == number) {
      copies.seek(number);
      return old;
    }
    // Once the ideal cache has let a line go, any stamp that it has had says so.
    if (old != null && cache.holds(words[2 * entry + 1])) {
      copies.seek(words[2 * entry] >>> 1);
      copies.setStamp(words[2 * entry + 1]);
    }
    Unit unit = units.at(address);
    copies.seek(number);
    held[entry] = unit;
    words[2 * entry] = 2 * number;
    words[2 * entry + 1] = copies.stamp();
    return unit;
  }

  /** {@link Unit#touch}, for the unit that was fetched last. */
  Cause touch(Unit unit, boolean write, int offset, int size, boolean counting) {
    int stamp = 2 * entry(unit.address >>> unitShift) + 1;
    long used = words[stamp];
    Cause own =
        used == IdealCache.NEVER
            ? Cause.LATENCY
            : cache.holds(used) ? Cause.CONFLICT : Cause.CAPACITY;
    words[stamp] = cache.use(used);
    copies.setStamp(words[stamp]);
    Cause cause = unit.touch(copies, write, offset, size, counting, own);
    words[stamp - 1] = (words[stamp - 1] & ~QUIET) | (unit.isQuiet(copies, counting) ? QUIET : 0);
    return cause;
  }

  /** The unit that holds an address may no longer be quiet. */
  void disturb(long address) {
    words[2 * entry(address >>> unitShift)] &= ~QUIET;
  }

  void clearTally() {
    copies.clearFlags();
    disturbAll();
  }

  void disturbAll() {
    for (int at = 0; at < words.length; at += 2) {
      words[at] &= ~QUIET;
    }
  }

  private static int entry(long number) {
    return (int) ((number * SPACING) >>> Integer.SIZE) & ((1 << ENTRY_BITS) - 1);
  }
}
