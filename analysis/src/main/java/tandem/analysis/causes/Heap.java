package tandem.analysis.causes;

import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import tandem.simulator.collections.LongMap;
import tandem.simulator.statistics.Regions;

/** Tells allocations apart by their call stacks, which the names of their regions leave out. */
final class Heap {
  private static final String PREFIX = "heap from ";

  private static final int RECENT_SHIFT = 16;

  /** It holds until the regions change. */
  private record Found(Regions.Region region, Datum datum, long changes) {}

  private final @Nullable Found[] recent = new Found[1 << 12];
  private final Regions regions;
  private final LongMap<Datum> byAddress = new LongMap<>();
  private final Map<Datum, Datum> known = new HashMap<>();

  Heap(Regions regions) {
    this.regions = regions;
  }

  Set<Datum> data() {
    return known.keySet();
  }

  /** A region is being named at a node. */
  void name(long address, String name, int node) {
    byAddress.put(address, intern(new Datum(name, name.startsWith(PREFIX) ? node : 0)));
  }

  /** Equal data are the same object. */
  Datum at(long address) {
    int slot =
        (int) (((address >>> RECENT_SHIFT) * 0x9e3779b97f4a7c15L) >>> Integer.SIZE)
            & (recent.length - 1);
    Found found = recent[slot];
    if (found != null
        && found.changes == regions.changes()
        && Long.compareUnsigned(address - found.region.address(), found.region.sizeBytes()) < 0) {
      return found.datum;
    }
    Regions.Region region = regions.at(address);
    if (region == null) {
      return Datum.NONE;
    }
    Datum datum = byAddress.get(region.address());
    if (datum == null || !datum.region().equals(region.name())) {
      datum = intern(new Datum(region.name(), 0));
      byAddress.put(region.address(), datum);
    }
    recent[slot] = new Found(region, datum, regions.changes());
    return datum;
  }

  private Datum intern(Datum datum) {
    return known.computeIfAbsent(datum, added -> added);
  }
}
