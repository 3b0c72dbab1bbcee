package tandem.generator.java;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import tandem.pipe.BatchWriter;
import tandem.pipe.Generator;
import tandem.pipe.Kind;
import tandem.pipe.Segment;
import tandem.pipe.Watch;
import tandem.pipe.Window;
import tandem.pipe.Words;
import tandem.pipe.failure.Failure;
import tandem.workload.Barrier;
import tandem.workload.Condition;
import tandem.workload.Flag;
import tandem.workload.Lock;

/** Turns a workload's calls into references. One of its threads runs at a time. */
final class SimulatedHost extends Host {
  /** A thread that computes this long reports it, so that it cannot keep others from running. */
  private static final long LONGEST_SILENCE_INSTRUCTIONS = 1 << 22;

  private final Generator generator;
  private final Fibers fibers;
  private final AddressSpace addresses = new AddressSpace();
  private final @Nullable WatchedArrays arrays;
  private final Map<Long, Deque<double[]>> mailboxes = new HashMap<>();
  private int current;
  private int pins;

  /** The running thread's writer. */
  BatchWriter writer;

  /** Only in a profiled run. */
  @Nullable JavaTrails trails;

  SimulatedHost(Generator generator, Fibers.Factory factory) {
    this.generator = generator;
    Watch watch = generator.watch();
    arrays = watch == null ? null : new WatchedArrays(watch);
    writer = generator.writer(0);
    fibers = factory.create(this::next);
  }

  Fibers fibers() {
    return fibers;
  }

  /** Gives a thread its code. It runs when the simulator starts it. */
  void start(int thread, Runnable body) {
    fibers.add(
        thread,
        () -> {
          guard(thread, body);
          writer.event(Kind.EXIT, 0, 0, 0);
        });
  }

  /** Writes a record, waits if it must, and returns the reply. */
  long event(Kind kind, long address, int operand, long value) {
    waitIf(writer.event(kind, address, operand, value));
    return writer.reply();
  }

  void loop() {
    if (writer.instructions >= LONGEST_SILENCE_INSTRUCTIONS) {
      breakSilence();
    }
  }

  /** Notes entry to (1) or exit from (-1) code in which the JVM makes other threads wait. */
  void pin(int change) {
    pins += change;
  }

  /** The running thread is about to change a file, or start a process. */
  void escape() {
    Watch watch = generator.watch();
    if (watch != null) {
      watch.escape(current);
    }
    awaitTurn();
    if (watch != null) {
      watch.changesHost();
    }
  }

  /** Waits, if it can, until simulated time reaches the running thread. */
  void awaitTurn() {
    if (pins == 0) {
      event(Kind.SYSTEM_CALL, 0, 0, 0);
    }
  }

  @Override
  void allocated(Cells array) {
    if (arrays != null) {
      arrays.add(array);
    }
  }

  @Override
  boolean orders(Cells array, long address, int tag) {
    return arrays != null && arrays.order(array, address, tag);
  }

  @Override
  long loaded(long base, long address, int sizeBytes, long latest) {
    return writer.wantsValues() ? writer.loaded(base, address, 0, sizeBytes, latest) : latest;
  }

  @Override
  void stored(long address, int sizeBytes, long before, long after) {
    if (writer.wantsValues()) {
      writer.stored(address, sizeBytes, before, after);
    }
  }

  @Override
  boolean tryPlain(long record) {
    return writer.tryPlain(record);
  }

  @Override
  void access(long address, int tag) {
    if (writer.access(address, tag)) {
      suspend();
    }
  }

  @Override
  void atomic(long address, int sizeBytes, Segment segment) {
    waitIf(writer.access(Kind.ATOMIC, address, sizeBytes, segment));
  }

  @Override
  int tag(boolean write, int sizeBytes, Segment segment) {
    return Words.tag(write, sizeBytes, segment, generator.terms().order());
  }

  @Override
  long allocate(String name, long sizeBytes, Segment segment) {
    long address = addresses.allocate(current, segment, sizeBytes);
    waitIf(writer.name(address, sizeBytes, segment, name));
    return address;
  }

  @Override
  void place(long address, long sizeBytes, int processor) {
    event(Kind.PLACE, address, processor % processors(), sizeBytes);
  }

  @Override
  public int processors() {
    return generator.terms().processors();
  }

  @Override
  public int id() {
    return current;
  }

  @Override
  public Lock lock(String name) {
    return new SimulatedSync.SimulatedLock(this, word(name), name);
  }

  @Override
  public Barrier barrier(String name, int parties) {
    requireParties(name, parties);
    long address = word(name);
    return () -> event(Kind.BARRIER, address, parties, 0);
  }

  @Override
  public Flag flag(String name) {
    return new SimulatedSync.SimulatedFlag(this, word(name));
  }

  @Override
  public Condition condition(String name, Lock lock) {
    return new SimulatedSync.SimulatedCondition(
        this, word(name), (SimulatedSync.SimulatedLock) lock);
  }

  @Override
  public void send(int thread, double... values) {
    long mailbox = mailbox(current, thread);
    mailboxes.computeIfAbsent(mailbox, unused -> new ArrayDeque<>()).add(values.clone());
    event(Kind.SEND, mailbox, thread, (long) values.length * Double.BYTES);
  }

  @Override
  public double[] receive(int thread) {
    long mailbox = mailbox(thread, current);
    event(Kind.RECEIVE, mailbox, thread, 0);
    return Objects.requireNonNull(mailboxes.get(mailbox)).remove();
  }

  @Override
  public void create(Runnable body) {
    int thread = (int) event(Kind.CREATE, 0, 0, 0);
    if (thread < 0) {
      throw Failure.workload(
          "the workload has more than " + Window.MAX_THREADS + " threads at once.");
    }
    start(thread, body);
  }

  @Override
  public void waitForEnd() {
    event(Kind.WAIT_FOR_END, 0, 0, 0);
  }

  @Override
  public void beginRegion() {
    event(Kind.REGION_BEGIN, 0, 0, 0);
  }

  @Override
  public void endRegion() {
    event(Kind.REGION_END, 0, 0, 0);
  }

  @Override
  public void compute(long cycles) {
    if (cycles < 0 || cycles > 1L << 44) {
      throw new IllegalArgumentException("cannot compute for " + cycles + " cycles");
    }
    writer.cycles += cycles;
    if (trails != null) {
      trails.computed(cycles);
    }
  }

  @Override
  public long clock() {
    return event(Kind.CLOCK, 0, 0, 0);
  }

  @Override
  public void print(String line) {
    event(Kind.SYSTEM_CALL, 0, 0, 0);
    System.out.println(line);
  }

  private void guard(int thread, Runnable body) {
    try {
      Crash.guard(thread, body);
    } catch (Failure failure) {
      // It may have run ahead of the store that would have saved it, which a watch must see.
      if (generator.watch() != null) {
        awaitTurn();
      }
      throw failure;
    }
  }

  private long word(String name) {
    return allocate(name, Long.BYTES, Segment.SHARED);
  }

  private int next() {
    int thread = generator.next();
    if (thread != Generator.NONE) {
      current = thread;
      writer = generator.writer(thread);
      if (trails != null) {
        trails.switchTo(thread);
      }
    }
    return thread;
  }

  private void breakSilence() {
    if (pins == 0) {
      waitIf(writer.compute() || (writer.count > 0 && writer.send()));
    }
  }

  private void waitIf(boolean blocked) {
    if (blocked) {
      suspend();
    }
  }

  private void suspend() {
    if (pins != 0) {
      throw new IllegalStateException(
          "simulated data cannot be used inside synchronized code or a static initializer;"
              + " use a Lock from the Context");
    }
    fibers.suspend();
  }
}
