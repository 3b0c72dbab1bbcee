package tandem.simulator.time;

import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.PriorityQueue;

/**
 * The cells of a {@link CycleMap} that lie beyond its ring, in groups of neighbouring resources.
 */
final class FarCells {
  /** Takes the bits of a resource's cell. */
  interface Sink {
    void add(int resource, long number, long bits);
  }

  private static final int GROUP = 8;

  private final int groups;
  private final Map<Long, long[]> cells = new HashMap<>();
  private final PriorityQueue<Long> keys = new PriorityQueue<>();

  FarCells(int resources) {
    groups = (resources + GROUP - 1) / GROUP;
  }

  long bits(int resource, long number) {
    long[] group = cells.get(key(resource, number));
    return group == null ? 0 : group[resource % GROUP];
  }

  void add(int resource, long number, long bits) {
    long[] group =
        cells.computeIfAbsent(
            key(resource, number),
            key -> {
              keys.add(key);
              return new long[GROUP];
            });
    group[resource % GROUP] |= bits;
  }

  /** Removes the cells before number {@code end}, and hands over those from {@code first} on. */
  void removeBefore(long end, long first, Sink sink) {
    while (!keys.isEmpty() && keys.element() / groups < end) {
      long key = keys.remove();
      long[] group = Objects.requireNonNull(cells.remove(key));
      for (int i = 0; i < GROUP; i++) {
        if (group[i] != 0 && key / groups >= first) {
          sink.add((int) (key % groups) * GROUP + i, key / groups, group[i]);
        }
      }
    }
  }

  private long key(int resource, long number) {
    return number * groups + resource / GROUP;
  }
}
