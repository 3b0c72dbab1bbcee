package tandem.pipe;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tandem.pipe.channel.InlineChannel;

/**
 * Threads draw tickets from shared counters, and run past each draw if they may. The test plays a
 * simulator that takes them in any order, and draws the tickets itself as it completes each record.
 */
class PresumptionsTest {
  private static final int THREADS = 3;
  private static final int DRAWS = 3000;

  /** After each draw it reads from addresses that tell its ticket. */
  private static final class Drawers implements Program {
    private record Draw(int counter, long ticket) {}

    private final long[] counters;
    private final List<List<Draw>> draws = new ArrayList<>();
    private final int[] readsLeft = new int[THREADS];
    private final boolean[] waiting = new boolean[THREADS];

    /** By a presumption's number and thread, how many draws came before it. */
    private final Map<Long, Integer> presumedAt = new HashMap<>();

    private Generator generator;
    int undone;

    Drawers(int counters) {
      this.counters = new long[counters];
    }

    @Override
    public Hello hello() {
      return new Hello("drawers", THREADS, false, THREADS, null);
    }

    @Override
    public void start(Generator started) {
      generator = started;
      IntStream.range(0, THREADS).forEach(thread -> draws.add(new ArrayList<>()));
    }

    @Override
    public void run() {
      for (int thread; (thread = generator.next()) != Generator.NONE; ) {
        while (!generator.writer(thread).blocked()) {
          step(thread, generator.writer(thread));
        }
      }
    }

    private void step(int thread, BatchWriter out) {
      List<Draw> own = draws.get(thread);
      long latest = own.isEmpty() ? 0 : own.get(own.size() - 1).ticket;
      int counter = counterAfter(thread, own.size(), latest, counters.length);
      if (waiting[thread]) {
        waiting[thread] = false;
        own.add(new Draw(counter, counters[counter]++));
        readsLeft[thread] = 1 + own.size() % 40;
      } else if (readsLeft[thread] == 2 && latest % 50 == 0 && out.presumptions.areOpen()) {
        out.pause();
      } else if (readsLeft[thread] > 0) {
        readsLeft[thread]--;
        out.access(Kind.READ, 8 * latest, 8, Segment.SHARED);
      } else {
        out.presumptions.onWithdrawal(() -> undo(thread, out.presumptions));
        out.presume(8L * counter, 0);
        long made = out.presumptions.made();
        out.access(Kind.ATOMIC, 8L * counter, 8, Segment.SHARED);
        if (out.presumptions.made() > made) {
          presumedAt.put(made * THREADS + thread, own.size());
        }
        waiting[thread] = true;
      }
    }

    private void undo(int thread, Presumptions presumptions) {
      List<Draw> own = draws.get(thread);
      while (own.size() > presumedAt.get(presumptions.made() * THREADS + thread)) {
        counters[own.remove(own.size() - 1).counter]--;
        undone++;
      }
      waiting[thread] = true;
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 30, 1000})
  void eachThreadGoesOnWithTheTicketThatTheSimulatorsOrderGivesIt(int counterCount) {
    Drawers program = new Drawers(counterCount);
    InlineChannel channel = new InlineChannel(program);
    channel.start(
        new Terms(
            new Window(THREADS, 512, 8), Order.SYNC, List.of(), 1, Detail.REFERENCES, "", ""));
    Random random = new Random(counterCount);
    long[] counters = new long[counterCount];
    long[] tickets = new long[THREADS];
    int[] drawn = new int[THREADS];
    boolean[] awaited = new boolean[THREADS];
    long[] words = new long[512];
    Reference record = new Reference();

    while (drawn[0] < DRAWS) {
      int thread = random.nextInt(THREADS);
      int counter = counterAfter(thread, drawn[thread], tickets[thread], counterCount);
      if (awaited[thread]) {
        tickets[thread] = counters[counter]++;
        drawn[thread]++;
        awaited[thread] = false;
        channel.complete(thread, 0);
        continue;
      }
      for (int at = 0, count = channel.take(thread, words); at < count; ) {
        assertFalse(awaited[thread], "an ordered record ends its piece");
        at = record.read(words, at);
        awaited[thread] = record.ordered;
        assertEquals(8 * (record.ordered ? counter : tickets[thread]), record.address);
      }
    }

    assertTrue(channel.presumed() > DRAWS / 10 && program.undone > 0);
  }

  private static int counterAfter(int thread, int draws, long ticket, int counters) {
    return new SplittableRandom(Objects.hash(thread, draws, ticket)).nextInt(counters);
  }
}
