package tandem.simulator.network;

import tandem.extension.Site;

/**
 * A 2-D mesh, or a torus if its edges wrap round. Nodes are numbered along the rows. A message goes
 * along its row and then its column, the shorter way, and upwards in number on a tie.
 */
final class Grid implements Topology {
  private final int columns;
  private final int rows;
  private final boolean wraps;
  private final int[] columnOf;
  private final int[] rowOf;

  Grid(Site site, boolean wraps) {
    this.wraps = wraps;
    int asked = site.settings().integer("network.columns", 0, MAX_HOPS);
    columns = asked > 0 ? Math.min(asked, site.nodes()) : squarest(site.nodes());
    rows = (site.nodes() + columns - 1) / columns;
    columnOf = new int[site.nodes()];
    rowOf = new int[site.nodes()];
    for (int node = 0; node < site.nodes(); node++) {
      columnOf[node] = node % columns;
      rowOf[node] = node / columns;
    }
  }

  /** A square; or, for an odd power of two, twice as many columns as rows. */
  private static int squarest(int nodes) {
    return Integer.bitCount(nodes) == 1
        ? 1 << ((Integer.numberOfTrailingZeros(nodes) + 1) / 2)
        : (int) Math.ceil(Math.sqrt(nodes));
  }

  @Override
  public int links() {
    return 4 * columns * rows;
  }

  @Override
  public int route(int from, int to, int[] links, int first) {
    // The links of one direction along a row or a column have neighbouring numbers.
    int turn = walk(columnOf[from], columnOf[to], columns, rowOf[from] * columns, links, first);
    int base = 2 * columns * rows + columnOf[to] * rows;
    return walk(rowOf[from], rowOf[to], rows, base, links, turn) - first;
  }

  @Override
  public int hops(int from, int to) {
    return Math.abs(steps(columnOf[from], columnOf[to], columns))
        + Math.abs(steps(rowOf[from], rowOf[to], rows));
  }

  @Override
  public int bisection() {
    // With two nodes in a ring, ties send every message the same way.
    return (wraps && Math.max(rows, columns) > 2 ? 4 : 2) * Math.min(rows, columns);
  }

  /** Adds the links along one dimension, whose link upwards from place i is {@code base + i}. */
  private int walk(int from, int to, int length, int base, int[] links, int first) {
    int steps = steps(from, to, length);
    int way = base + (steps >>> 31) * columns * rows;
    int step = steps >> 31 | 1;
    int end = first + Math.abs(steps);
    int at = from;
    for (int next = first; next != end; next++) {
      links[next] = way + at;
      at += step;
      if (wraps) {
        at = at == length ? 0 : at < 0 ? length - 1 : at;
      }
    }
    return end;
  }

  private int steps(int from, int to, int length) {
    if (!wraps) {
      return to - from;
    }
    int forward = (to - from + length) % length;
    return 2 * forward <= length ? forward : forward - length;
  }
}
