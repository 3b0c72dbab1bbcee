package tandem.generator.guest;

import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import tandem.generator.guest.elf.ElfReader;
import tandem.generator.guest.linux.Binary;
import tandem.generator.guest.linux.Launch;
import tandem.pipe.Detail;
import tandem.pipe.Generator;
import tandem.pipe.GeneratorChannel;
import tandem.pipe.Hello;
import tandem.pipe.Kind;
import tandem.pipe.Order;
import tandem.pipe.Program;
import tandem.pipe.Reference;
import tandem.pipe.Reply;
import tandem.pipe.Segment;
import tandem.pipe.Terms;
import tandem.pipe.Window;

/** Runs a program of one thread against a channel that grants everything, and keeps its records. */
public final class Solo implements GeneratorChannel {
  static final int INTERPRETED = Integer.MAX_VALUE;

  /** A different price for each group, in their order. */
  public static final List<Integer> PRICES = List.of(1, 3, 70, 4, 5, 600, 2, 6, 7, 9);

  public record Seen(
      Kind kind,
      long address,
      int operand,
      Segment segment,
      boolean ordered,
      long cycles,
      long instructions) {}

  public final List<Seen> records = new ArrayList<>();
  final ByteArrayOutputStream output;
  private final long answer;

  private final Window window = Window.of(1024);
  private boolean waiting;
  private boolean halted;
  private int unread;

  /** Every completion carries {@code answer}. */
  public Solo(Program program, Order order, Detail detail, List<Integer> prices, long answer) {
    this(program, new ByteArrayOutputStream(), order, detail, prices, answer);
  }

  Solo(byte[] elf, int hotRuns, Order order, boolean fetches, List<Integer> prices) {
    this(
        elf,
        new ByteArrayOutputStream(),
        hotRuns,
        order,
        fetches ? Detail.FETCHES : Detail.REFERENCES,
        prices);
  }

  private Solo(
      byte[] elf,
      ByteArrayOutputStream output,
      int hotRuns,
      Order order,
      Detail detail,
      List<Integer> prices) {
    this(program(elf, hotRuns, output), output, order, detail, prices, 0);
  }

  private Solo(
      Program program,
      ByteArrayOutputStream output,
      Order order,
      Detail detail,
      List<Integer> prices,
      long answer) {
    this.output = output;
    this.answer = answer;
    try (program) {
      program.start(
          new Generator(
              this,
              program.hello(),
              new Terms(window, order, prices, 1_000_000_000, detail, "", "")));
      program.run();
    }
  }

  Solo(byte[] elf, int hotRuns) {
    this(elf, hotRuns, Order.SYNC, false, PRICES);
  }

  static Program program(byte[] elf, int hotRuns, ByteArrayOutputStream output) {
    PrintStream out = new PrintStream(output);
    Launch launch =
        new Launch(
            List.of(),
            List.of(),
            Path.of(""),
            List.of(),
            InputStream.nullInputStream(),
            false,
            out,
            out,
            null);
    Binary binary = new Binary("tiny", ElfReader.read("tiny", elf), null);
    return new GuestProgram(
        Hello.of("tiny"), List.of(new GuestProgram.Job(binary, launch)), hotRuns);
  }

  @Override
  public void send(int thread, long[] words, int count) {
    if (waiting || ++unread > window.batches(0)) {
      throw new AssertionError("a blocked thread sent a batch");
    }
    Reference r = new Reference();
    for (int at = 0; at < count; ) {
      at = r.read(words, at);
      records.add(
          new Seen(r.kind, r.address, r.operand, r.segment, r.ordered, r.cycles, r.instructions));
    }
    waiting = r.ordered;
    halted = r.kind == Kind.HALT || r.kind == Kind.EXIT || records.size() > 200_000;
  }

  @Override
  public boolean receive(Reply into) {
    into.completion = waiting;
    into.value = waiting ? answer : window.batches(0) / 2;
    unread = waiting ? 0 : unread - window.batches(0) / 2;
    waiting = false;
    return !halted;
  }
}
