package tandem.memory;

import tandem.collections.LongMap;
import tandem.statistics.Regions;

/** Which node's memory holds each page. A page's home is settled when it is first used. */
public final class Homes {
  private static final int LEAF_SHIFT = 10;
  private static final int LEAF_MASK = (1 << LEAF_SHIFT) - 1;

  private final int nodes;
  private final int pageShift;
  private final String placement;
  private final Regions regions;

  /**
   * For each run of pages, their homes plus one. It is small enough to stay in the host's caches.
   */
  private final LongMap<short[]> leaves = new LongMap<>();

  public Homes(Parts parts, int leastPageBytes) {
    nodes = parts.nodes();
    pageShift = parts.machine().log2Bytes("page.size", leastPageBytes, 1 << 30);
    placement = parts.machine().choice("memory.placement", "first-touch", "interleave", "block");
    regions = parts.statistics().regions();
  }

  public int pageShift() {
    return pageShift;
  }

  public int of(long address, int asker) {
    long page = address >>> pageShift;
    short[] leaf = leaves.get(page >>> LEAF_SHIFT);
    int known = leaf == null ? 0 : leaf[(int) page & LEAF_MASK];
    return known == 0 ? settle(page, place(address, asker)) : known - 1;
  }

  private int settle(long page, int home) {
    short[] leaf =
        leaves.computeIfAbsent(page >>> LEAF_SHIFT, unused -> new short[1 << LEAF_SHIFT]);
    leaf[(int) page & LEAF_MASK] = (short) (1 + home);
    return home;
  }

  private int place(long address, int asker) {
    if (placement.equals("first-touch")) {
      return asker;
    }
    long page = address >>> pageShift;
    Regions.Region region = placement.equals("block") ? regions.at(address) : null;
    if (region == null) {
      return (int) (page % nodes);
    }
    long first = region.address() >>> pageShift;
    long pages = ((region.address() + region.sizeBytes() - 1) >>> pageShift) - first + 1;
    return (int) ((page - first) * nodes / pages);
  }
}
