package tandem.simulator.network;

import java.util.Arrays;
import tandem.extension.Bandwidth;
import tandem.extension.Network;
import tandem.simulator.machine.Machine;
import tandem.simulator.memory.Parts;
import tandem.simulator.time.Bookings;

/**
 * Wormhole routing. A message leaves by its node's port, its head takes a hop's time over each
 * link, and it enters by the other node's port. Its body follows at the links' bandwidth, and
 * stands still while the head waits, in the channels that it lies across.
 *
 * <p>In a plain network a worm has each channel to itself from its head's entry to its tail's exit.
 * With virtual channels (Dally, 1992) others can pass a worm that waits, until every virtual
 * channel has one waiting. So a worm stands in the way only when it has waited for as long as that
 * many others of its length take.
 */
final class Wormhole implements Network {
  private static final int USUAL_BYTES = 64;

  private final Routes routes;
  private final Bandwidth bandwidth;
  private final long hopCycles;
  private final int virtualChannels;
  private final Bookings channels;

  /** For each channel of the present route, when the head enters it and when the tail has left. */
  private final long[] entered = new long[Routes.MAX_CHANNELS];

  private final long[] left = new long[Routes.MAX_CHANNELS];

  Wormhole(Parts parts, Topology topology) {
    Machine machine = parts.machine();
    boolean ports = machine.choice("network.ports", "one", "all").equals("one");
    routes = new Routes(topology, parts.nodes(), ports);
    bandwidth = machine.bandwidth("network.bandwidth");
    hopCycles = machine.cycles("network.hop");
    virtualChannels = machine.integer("network.virtual_channels", 1, 64);
    channels = Bookings.of(parts.scheduler(), routes.channels(), bandwidth.cycles(USUAL_BYTES));
  }

  @Override
  public long send(int from, int to, int bytes, long time) {
    int route = routes.find(from, to);
    long length = bandwidth.cycles(bytes);
    long head =
        virtualChannels == 1 ? sendPlain(route, length, time) : sendPassing(route, length, time);
    return head + length;
  }

  @Override
  public long latency(int from, int to, int bytes) {
    return routes.hops(from, to) * hopCycles + bandwidth.cycles(bytes);
  }

  /** Returns when the head arrives. */
  private long sendPassing(int route, long length, long time) {
    long bufferedCycles = (virtualChannels - 1) * length;
    int count = routes.length(route);
    int first = routes.place(route, 0);
    long head = time;
    for (int i = 0; i < count; ) {
      int channel = routes.channel(route, i);
      long start = channels.reserve(channel, head, length);
      entered[i] = start;
      if (start - head > bufferedCycles) {
        standStill(route, i, start - bufferedCycles, length);
      }
      head = start + crossing(channel);
      // Only the last of the channels that follow can be a port.
      int clash =
          channels.reserveWhileFree(
                  routes.all(), first + i + 1, first + count, head, hopCycles, length)
              - first;
      if (clash == count && i + 1 < count) {
        return head + (count - i - 2) * hopCycles + crossing(routes.channel(route, count - 1));
      }
      for (i++; i < clash; i++, head += hopCycles) {
        entered[i] = head;
      }
    }
    return head;
  }

  /** The head waits at a channel until a time, so the tail leaves the earlier ones late. */
  private void standStill(int route, int blocked, long until, long length) {
    long behind = length;
    for (int i = blocked - 1; i >= 0; i--) {
      int channel = routes.channel(route, i);
      behind -= crossing(channel);
      if (behind <= 0) {
        return;
      }
      channels.hold(channel, entered[i], until + behind);
    }
  }

  /** Finds the earliest passage that disturbs no earlier message. Returns when the head arrives. */
  private long sendPlain(int route, long length, long time) {
    int count = routes.length(route);
    Arrays.fill(entered, 0, count, time);
    long head;
    do {
      head = time;
      for (int i = 0; i < count; i++) {
        int channel = routes.channel(route, i);
        entered[i] = channels.firstFree(channel, Math.max(head, entered[i]), length);
        head = entered[i] + crossing(channel);
      }
    } while (length > 0 && !hasToItself(route, length));
    for (int i = 0; length > 0 && i < count; i++) {
      channels.hold(routes.channel(route, i), entered[i], left[i]);
    }
    return head;
  }

  /** Works out when the tail leaves each channel, and puts off any entry that would then clash. */
  private boolean hasToItself(int route, long length) {
    int count = routes.length(route);
    for (int i = count - 1; i >= 0; i--) {
      left[i] = entered[i] + length;
      long behind = length;
      for (int ahead = i + 1; ahead < count && behind > 0; ahead++) {
        behind -= crossing(routes.channel(route, ahead - 1));
        left[i] = Math.max(left[i], entered[ahead] + behind);
      }
      boolean stands = left[i] > entered[i] + length;
      long free =
          stands ? channels.freeFrom(routes.channel(route, i), entered[i], left[i]) : entered[i];
      if (free != entered[i]) {
        entered[i] = free;
        return false;
      }
    }
    return true;
  }

  /** The head's time from entering a channel to reaching the next. */
  private long crossing(int channel) {
    return routes.isPort(channel) ? 0 : hopCycles;
  }
}
