package tandem.network;

import tandem.extension.Bandwidth;
import tandem.extension.Network;
import tandem.memory.Parts;

/**
 * Wormhole routing. A message's head takes a hop's time over each link, and its body follows at the
 * links' bandwidth. While the head waits for a link, the body stands still and keeps the links that
 * it lies across.
 */
final class Wormhole implements Network {
  private static final int USUAL_BYTES = 64;

  /** The routes of a larger machine would not stay in the host's caches. */
  private static final int MOST_NODES_WITH_KEPT_ROUTES = 64;

  private final int nodes;
  private final Topology topology;
  private final Bandwidth bandwidth;
  private final long hopCycles;
  private final Bookings links;

  /** For each pair of nodes, a route's length and then its links; or room for just one route. */
  private final int[] routes;

  private final int routeStride;
  private final long[] entered = new long[Topology.MAX_HOPS];

  Wormhole(Parts parts, Topology topology) {

    this.topology = topology;
    nodes = parts.nodes();
    bandwidth = parts.machine().bandwidth("network.bandwidth");
    hopCycles = parts.machine().cycles("network.hop");
    links = Bookings.of(parts.scheduler(), topology.links(), bandwidth.cycles(USUAL_BYTES));
    int keptPairs = nodes <= MOST_NODES_WITH_KEPT_ROUTES ? nodes * nodes : 0;
    int longest = 0;
    for (int pair = 0; pair < keptPairs; pair++) {
      longest = Math.max(longest, topology.hops(pair / nodes, pair % nodes));
    }
    routeStride = keptPairs == 0 ? 0 : 1 + longest;
    routes = new int[Math.max(1 + Topology.MAX_HOPS, keptPairs * routeStride)];
    for (int pair = 0; pair < keptPairs; pair++) {
      findRoute(pair / nodes, pair % nodes);
    }
  }

  @Override
  public long send(int from, int to, int bytes, long time) {
    if (routeStride == 0) {
      findRoute(from, to);
    }
    int route = route(from, to);
    int hops = routes[route];
    long length = bandwidth.cycles(bytes);
    long head = time;
    for (int hop = 0; hop < hops; hop++) {
      long start = links.reserve(routes[route + 1 + hop], head, length);
      entered[hop] = start;
      if (start != head) {
        standStill(route, hop, start, length);
      }
      head = start + hopCycles;
    }
    return head + length;
  }

  @Override
  public long latency(int from, int to, int bytes) {
    int hops = routeStride == 0 ? topology.hops(from, to) : routes[route(from, to)];
    return hops * hopCycles + bandwidth.cycles(bytes);
  }

  private int route(int from, int to) {
    return (from * nodes + to) * routeStride;
  }

  private void findRoute(int from, int to) {
    routes[route(from, to)] = topology.route(from, to, routes, route(from, to) + 1);
  }

  /** The head could not enter a link until {@code start}, so the tail leaves earlier ones late. */
  private void standStill(int route, int blocked, long start, long length) {
    long behind = length - hopCycles;
    for (int hop = blocked - 1; hop >= 0 && behind > 0; hop--) {
      links.hold(routes[route + 1 + hop], entered[hop], start + behind);
      behind -= hopCycles;
    }
  }
}
