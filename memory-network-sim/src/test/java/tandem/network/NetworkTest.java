package tandem.network;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tandem.extension.Network;
import tandem.machine.Machine;
import tandem.memory.Parts;
import tandem.simulator.Script;
import tandem.statistics.Statistics;
import tandem.time.Scheduler;

class NetworkTest {
  private Scheduler scheduler;

  /** At numa's parameters a link moves 16 bytes a cycle, and a hop takes 4. */
  private Network network(String base, int nodes, String... keys) {
    Machine machine = Script.machine(base, nodes, keys);
    Statistics statistics = new Statistics(nodes);
    scheduler = new Scheduler(nodes, new Scheduler.Policy(1, 0, false), statistics);
    Parts parts = new Parts(machine, nodes, scheduler, statistics, false, false, List.of());
    Map<String, Function<Parts, Network>> kinds = Networks.builtIn();
    return kinds
        .get(machine.choice("network.kind", kinds.keySet().toArray(String[]::new)))
        .apply(parts);
  }

  private static int hops(String kind, int columns, int rows, int from, int to) {
    int across = Math.abs(from % columns - to % columns);
    int down = Math.abs(from / columns - to / columns);
    return switch (kind) {
      case "cube" -> Integer.toBinaryString(from ^ to).replace("0", "").length();
      case "mesh" -> across + down;
      case "torus" -> Math.min(across, columns - across) + Math.min(down, rows - down);
      default -> 1;
    };
  }

  @ParameterizedTest
  @CsvSource({
    "bus,8,1,1",
    "full,9,1,1",
    "cube,32,1,1",
    "cube,19,1,1",
    "mesh,32,8,4",
    "mesh,19,5,4",
    "mesh,81,9,9",
    "torus,16,4,4",
    "torus,81,9,9"
  })
  void aMessageAloneTakesItsHopsAndItsLength(String kind, int nodes, int columns, int rows) {
    Network network = network("numa", nodes, "network.kind=" + kind);
    long time = 0;
    for (int pair = 0; pair < nodes * nodes; pair++) {
      int from = pair / nodes;
      int to = pair % nodes;
      if (from != to) {
        scheduler.advanceTo(time += 1000);
        long expected = 4L * hops(kind, columns, rows, from, to) + 5;
        assertEquals(expected, network.send(from, to, 72, time) - time);
        assertEquals(expected, network.latency(from, to, 72));
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"bus, 1", "full, 128", "cube, 16", "mesh, 8", "torus, 16"})
  void uniformLoadSaturatesBelowTheBisectionBound(String kind, int linksAcross) {
    // Of the 15 other nodes 8 lie across the cut; on a bus every message crosses it.
    double bound = linksAcross / 4.0 / (kind.equals("bus") ? 1 : 8.0 / 15);

    double light = deliveredPerCycle(kind, bound / 10);
    double heavy = deliveredPerCycle(kind, 2 * bound);

    assertEquals(bound / 10, light, bound / 100, "a light load gets through");
    assertTrue(heavy <= bound && heavy > bound / 4, heavy + " of " + bound);
  }

  private double deliveredPerCycle(String kind, double offeredPerCycle) {
    Network network = network("numa", 16, "network.kind=" + kind);
    Random random = new Random(5);
    int messages = 20_000;
    long last = 0;
    for (int i = 0; i < messages; i++) {
      long time = (long) (i / offeredPerCycle);
      scheduler.advanceTo(time);
      int from = random.nextInt(16);
      last = Math.max(last, network.send(from, (from + 1 + random.nextInt(15)) % 16, 64, time));
    }
    return (double) messages / last;
  }

  @Test
  void aBlockedWormKeepsTheLinksBehindIt() {
    // A row of four, 10 cycles a message and no time a hop.
    Network network = network("numa", 4, "network.columns=4", "network.hop=0");

    assertEquals(10, network.send(2, 3, 160, 0));
    assertEquals(20, network.send(0, 3, 160, 0));
    assertEquals(30, network.send(0, 1, 160, 0));
  }

  @ParameterizedTest
  @CsvSource({
    "full, 16, 200",
    "full, 32, 100",
    "cube, 32, 1600",
    "mesh, 16, 3200",
    "mesh, 32, 6400"
  })
  void theDerivedGapIsThePapers(String topology, int nodes, long gapNanos) {
    // The paper has 3.2/p, 1.6 and 0.8 times the columns, in microseconds.
    Network network = network("logp", nodes, "processor.clock=1GHz", "logp.topology=" + topology);

    assertEquals(1600, network.send(0, 1, 8, 0));
    assertEquals(1600 + gapNanos, network.send(0, 2, 8, 0));
  }

  @ParameterizedTest
  @CsvSource({"all, 252", "like, 224"})
  void theGapHoldsBetweenAReceiveAndASendOnlyIfAsked(String between, long replyArrives) {
    // The receive begins at 102 and is over at 104.
    Network network =
        network(
            "logp",
            2,
            "logp.latency=100",
            "logp.overhead=2",
            "logp.gap=46",
            "logp.gap_between=" + between);

    assertEquals(104, network.send(0, 1, 8, 0));
    assertEquals(replyArrives, network.send(1, 0, 8, 120));
  }

  @ParameterizedTest
  @ValueSource(ints = {6, 40, 200})
  void bothFormsOfBookingsTakeTheFirstGapThatFits(int longest) {
    network("numa", 1);
    Random random = new Random(longest);
    List<Bookings> forms = List.of(new Calendars(scheduler, 3), new CycleMap(scheduler, 3));
    List<BitSet> resources = List.of(new BitSet(), new BitSet(), new BitSet());
    int now = 0;
    for (int i = 0; i < 20_000; i++) {
      int resource = i % 3;
      BitSet taken = resources.get(resource);
      scheduler.advanceTo(now += resource == 0 ? random.nextInt(longest + longest / 4) : 0);
      int time = now + random.nextInt(random.nextInt(50) == 0 ? 5000 : 150);
      int cycles = 1 + random.nextInt(longest);
      int start = time;
      if (random.nextInt(10) == 0) {
        forms.forEach(form -> form.hold(resource, time, time + cycles));
      } else {
        while (!taken.get(start, start + cycles).isEmpty()) {
          start++;
        }
        for (Bookings form : forms) {
          assertEquals(start, form.reserve(resource, time, cycles));
        }
      }
      taken.set(start, start + cycles);
    }
  }
}
