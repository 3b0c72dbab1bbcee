package tandem.simulator.network;

/**
 * The channels from each node to each other, as numbers in one array: the sender's port, the links,
 * and the receiver's port. A small machine's routes are all kept, and a large one's are worked out
 * when they are wanted.
 */
final class Routes {
  /** The most channels on any route. */
  static final int MAX_CHANNELS = Topology.MAX_HOPS + 2;

  /** The routes of a larger machine would not stay in the host's caches. */
  private static final int MOST_NODES_WITH_KEPT_ROUTES = 64;

  private final int nodes;
  private final Topology topology;

  /** One if a route has a port at each end, and none if a node can use all its links at once. */
  private final int ports;

  private final int firstPort;

  /** For each pair of nodes, a route's length and then its channels; or room for one route. */
  private final int[] routes;

  private final int stride;

  Routes(Topology topology, int nodes, boolean withPorts) {
    this.topology = topology;
    this.nodes = nodes;
    ports = withPorts ? 1 : 0;
    firstPort = topology.links();
    int keptPairs = nodes <= MOST_NODES_WITH_KEPT_ROUTES ? nodes * nodes : 0;
    int longest = 0;
    for (int pair = 0; pair < keptPairs; pair++) {
      longest = Math.max(longest, topology.hops(pair / nodes, pair % nodes));
    }
    stride = keptPairs == 0 ? 0 : 1 + longest + 2 * ports;
    routes = new int[Math.max(1 + MAX_CHANNELS, keptPairs * stride)];
    for (int pair = 0; pair < keptPairs; pair++) {
      workOut(pair / nodes, pair % nodes);
    }
  }

  /** One more than the highest channel number. */
  int channels() {
    return firstPort + 2 * nodes;
  }

  /** A route's number, which holds until the next call. */
  int find(int from, int to) {
    if (stride == 0) {
      workOut(from, to);
    }
    return number(from, to);
  }

  int length(int route) {
    return routes[route];
  }

  int channel(int route, int index) {
    return routes[place(route, index)];
  }

  /** The array in which a route's channels lie. */
  int[] all() {
    return routes;
  }

  /** Where one of them lies there. */
  int place(int route, int index) {
    return route + 1 + index;
  }

  boolean isPort(int channel) {
    return channel >= firstPort;
  }

  int hops(int from, int to) {
    return stride == 0 ? topology.hops(from, to) : routes[number(from, to)] - 2 * ports;
  }

  private int number(int from, int to) {
    return (from * nodes + to) * stride;
  }

  private void workOut(int from, int to) {
    int route = number(from, to);
    int hops = topology.route(from, to, routes, route + 1 + ports);
    routes[route] = hops + 2 * ports;
    if (ports == 1) {
      routes[route + 1] = firstPort + 2 * from;
      routes[route + 2 + hops] = firstPort + 2 * to + 1;
    }
  }
}
