package tandem.pipe;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class BatchWriterTest {
  private final List<String> received = new ArrayList<>();
  private final Deque<Boolean> replies = new ArrayDeque<>();
  private long cycles;
  private long instructions;
  private int batches;

  private Generator generator(Order order) {
    GeneratorChannel channel =
        new GeneratorChannel() {
          @Override
          public void send(int thread, long[] words, int count) {
            batches++;
            Reference reference = new Reference();
            for (int at = 0; at < count; ) {
              at = reference.read(words, at);
              assertTrue(!reference.ordered || at == count, "an ordered record ends its batch");
              cycles += reference.cycles;
              instructions += reference.instructions;
              if (reference.kind != Kind.COMPUTE) {
                received.add(
                    describe(
                        reference.kind,
                        reference.address,
                        reference.operand,
                        reference.segment,
                        cycles,
                        instructions));
              }
            }
          }

          @Override
          public boolean receive(Reply into) {
            into.completion = Boolean.TRUE.equals(replies.peek());
            into.value = into.completion ? 0 : 2;
            return replies.poll() != null;
          }
        };
    Generator generator =
        new Generator(
            channel,
            Hello.of("test"),
            new Terms(new Window(1, 512, 4), order, List.of(), 1, Detail.REFERENCES, "", ""));
    generator.next();
    return generator;
  }

  private static String describe(Object... fields) {
    return Arrays.toString(fields);
  }

  @ParameterizedTest
  @EnumSource(names = {"ALL", "SHARED", "SYNC"})
  void anyAccessReadsBackWithTheTimeBeforeIt(Order order) {
    Generator generator = generator(order);
    BatchWriter writer = generator.writer(0);
    Random random = new Random(1);
    List<String> sent = new ArrayList<>();
    long allCycles = 0;
    long allInstructions = 0;
    for (int i = 0; i < 20_000; i++) {
      Kind kind = List.of(Kind.READ, Kind.WRITE, Kind.ATOMIC, Kind.FETCH).get(random.nextInt(4));
      long address = (random.nextLong() >>> random.nextInt(64)) << random.nextInt(4);
      int size = random.nextBoolean() ? 1 << random.nextInt(4) : 1 + random.nextInt(100);
      Segment segment = Segment.values()[random.nextInt(4)];
      writer.cycles = random.nextLong() >>> (24 + random.nextInt(40));
      writer.instructions = random.nextInt(200);
      allCycles += writer.cycles;
      allInstructions += writer.instructions;
      sent.add(describe(kind, address, size, segment, allCycles, allInstructions));
      if (writer.access(kind, address, size, segment)) {
        replies.add(true);
        assertEquals(0, generator.next());
      }
    }
    sent.add(describe(Kind.EXIT, 0, 0, Segment.SHARED, allCycles, allInstructions));
    writer.event(Kind.EXIT, 0, 0, 0);

    assertEquals(sent, received);
  }

  @Test
  void aThreadRunsAWindowAheadAndThenHalfAWindowForEachCredit() {
    Generator generator = generator(Order.SYNC);
    Runnable runUntilBlocked =
        () -> {
          while (!generator.writer(0).blocked()) {
            generator.writer(0).access(Kind.READ, 0, 8, Segment.SHARED);
          }
        };

    runUntilBlocked.run();
    assertEquals(4, batches);
    assertEquals(Generator.NONE, generator.next());
    replies.add(false);
    assertEquals(0, generator.next());
    runUntilBlocked.run();
    assertEquals(6, batches);
  }
}
