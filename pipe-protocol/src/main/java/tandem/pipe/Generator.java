package tandem.pipe;

import org.jspecify.annotations.Nullable;

/**
 * The generator's half of LIDE's five steps.
 *
 * <ol>
 *   <li>The {@link Program} runs the thread that {@link #next} names until it has to wait.
 *   <li>Its {@link BatchWriter} sends its references, each with the cycles since the last.
 *   <li>The simulator advances time.
 *   <li>It replies, and {@link #next} names the thread that the reply sets free.
 *   <li>Back to 1.
 * </ol>
 *
 * A reply is read only when no thread can run. What runs next therefore depends on the sequence of
 * replies alone, and never on which side is faster.
 */
public final class Generator {
  /** What {@link #next} returns when there is no thread to run. */
  public static final int NONE = -1;

  /** Sees everything that crosses the channel, as a recorder must. */
  public interface Observer {
    void sent(int thread, long[] words, int count);

    void completed(int thread, long value);
  }

  private final GeneratorChannel channel;

  private final int firstThreads;
  private final long[] batch;
  private final @Nullable BatchWriter[] writers = new BatchWriter[Window.MAX_THREADS];
  final Referee referee;
  final Reply reply = new Reply();
  private final @Nullable CallTree calls;
  private Terms terms;
  private @Nullable Watch watch;
  private Detail detail;
  private int started;
  private @Nullable FastForward fastForward;

  public Generator(GeneratorChannel channel, Hello hello, Terms terms) {
    this.channel = channel;
    referee = new Referee(channel);
    this.terms = terms;
    this.firstThreads = hello.threads();
    this.detail = terms.detail();
    batch =
        new long
            [Integer.highestOneBit(2 * terms.window().batchWords() - 1) + Window.SLACK_WORDS / 2];
    calls = terms.window().marked() ? new CallTree() : null;
    if (calls != null) {
      channel.explainMarks(calls::toMap);
    }
  }

  /** In a profiled run, the tree whose nodes the program is to {@link BatchWriter#mark} with. */
  public @Nullable CallTree calls() {
    return calls;
  }

  public Terms terms() {
    return terms;
  }

  /** Whether the machine or an observer wants instruction fetches. */
  public boolean fetches() {
    return detail != Detail.REFERENCES;
  }

  /** Whether either wants the blocks described. */
  public boolean describes() {
    return detail == Detail.BLOCKS;
  }

  /** Sets the observer. Call it before the program starts. */
  public void observe(Observer observer, Detail wanted) {
    referee.observer = observer;
    detail = wanted.compareTo(detail) > 0 ? wanted : detail;
  }

  /** Sets the watch, which decides what is ordered beyond {@link Order#SYNC}. Call it first. */
  public void watch(Watch watch) {
    this.watch = watch;
    terms = terms.with(Order.SYNC);
  }

  /** Sets the auditor, and the watch that it orders with unless the program brings its own. */
  public void audit(Auditor auditor, @Nullable Watch watch) {
    referee.auditor = auditor;
    this.watch = watch;
    channel.audit(auditor);
  }

  /** Lets the program fast-forward, through so many instructions if any. Call it first. */
  public void fastForward(long skip) {
    fastForward = new FastForward(skip, terms.window());
  }

  public @Nullable FastForward fastForward() {
    return fastForward;
  }

  public @Nullable Watch watch() {
    return watch;
  }

  /**
   * The array in which every thread's writer packs its batches. Only the running thread has one
   * unsent. Its length is a power of two that no count reaches, and half the slack besides.
   */
  public long[] batch() {
    return batch;
  }

  public BatchWriter writer(int thread) {
    BatchWriter writer = writers[thread];
    if (writer == null) {
      writer = new BatchWriter(this, thread);
      writers[thread] = writer;
    }
    return writer;
  }

  /** Returns the next thread to run, waiting for replies until one is free, or {@link #NONE}. */
  public int next() {
    Auditor auditor = referee.auditor;
    if (auditor == null) {
      return nextFree();
    }
    auditor.paused();
    int thread = auditor.abandons() ? NONE : nextFree();
    if (thread != NONE) {
      auditor.resumed(thread, reply.completion);
    }
    return auditor.abandons() ? NONE : thread;
  }

  private int nextFree() {
    if (started < firstThreads) {
      writer(started).complete(0);
      return started++;
    }
    while (channel.receive(reply)) {
      for (int i = 0; i < reply.progressCount; i++) {
        referee.hear(writer(Progress.thread(reply.progress[i])), reply.progress[i]);
      }
      BatchWriter writer = writer(reply.thread);
      if (reply.completion) {
        referee.completing(writer, reply.value);
        writer.complete(reply.value);
        return reply.thread;
      }
      writer.credit((int) reply.value);
      if (!writer.blocked()) {
        return reply.thread;
      }
    }
    return NONE;
  }

  /** Whether threads may presume replies. A watch that follows every access could not undo that. */
  boolean presumes() {
    return channel.presumes()
        && terms.timed()
        && (fastForward == null || !fastForward.isOn())
        && !terms.stale()
        && terms.order() == Order.SYNC
        && (watch == null || !(watch.thorough() || watch.wantsSites()));
  }

  boolean readsStale(long source, long address) {
    return referee.auditor == null || referee.auditor.readsStale(source, address);
  }

  void mark(int thread, long[] marks, int count) {
    channel.mark(thread, marks, count);
  }
}
