package tandem.analysis.sharing;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tandem.simulator.collections.LongMap;

/** Every {@link Unit} that has been touched. */
final class Units {
  /** Neighbours are kept together, in leaves of this many bits of a unit's number. */
  private static final int LEAF_SHIFT = 6;

  private final int unitShift;
  private final LongMap<@Nullable Unit[]> leaves = new LongMap<>();
  private final List<Unit> all = new ArrayList<>();

  Units(int unitShift) {
    this.unitShift = unitShift;
  }

  /** In the order of their first use. */
  List<Unit> all() {
    return all;
  }

  /** The one that holds an address. */
  Unit at(long address) {
    long number = address >>> unitShift;
    @Nullable Unit[] leaf =
        leaves.computeIfAbsent(number >>> LEAF_SHIFT, unused -> new Unit[1 << LEAF_SHIFT]);
    Unit unit = leaf[(int) number & (leaf.length - 1)];
    if (unit == null) {
      unit = new Unit(number << unitShift, unitShift);
      leaf[(int) number & (leaf.length - 1)] = unit;
      all.add(unit);
    }
    return unit;
  }
}
