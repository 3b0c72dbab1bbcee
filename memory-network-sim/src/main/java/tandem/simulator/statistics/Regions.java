package tandem.simulator.statistics;

import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The names that the program has given to its memory. A later name replaces those it overlaps. */
public final class Regions {
  public record Region(String name, long address, long sizeBytes) {}

  private final TreeMap<Long, Region> byAddress = new TreeMap<>(Long::compareUnsigned);
  private @Nullable Region latest;
  private long changes;

  public void name(long address, long sizeBytes, String name) {
    if (sizeBytes > 0 && Long.compareUnsigned(address, address + sizeBytes) < 0) {
      byAddress.subMap(address, address + sizeBytes).clear();
      byAddress.put(address, new Region(name, address, sizeBytes));
      latest = null;
      changes++;
    }
  }

  /** How many names have been given. */
  public long changes() {
    return changes;
  }

  public @Nullable Region at(long address) {
    if (latest == null || Long.compareUnsigned(address - latest.address, latest.sizeBytes) >= 0) {
      Map.Entry<Long, Region> below = byAddress.floorEntry(address);
      if (below == null || address - below.getKey() >= below.getValue().sizeBytes) {
        return null;
      }
      latest = below.getValue();
    }
    return latest;
  }

  /** The name of the region that holds an address, for grouping. */
  public String nameOf(long address) {
    Region region = at(address);
    return region == null ? "(unnamed)" : region.name;
  }

  /** An address as a person would know it: 'queue lock', 'table'+64 or 0x1f00. */
  public String describe(long address) {
    Region region = at(address);
    if (region == null) {
      return "0x" + Long.toHexString(address);
    }
    return "'"
        + region.name
        + "'"
        + (address == region.address ? "" : "+" + (address - region.address));
  }
}
