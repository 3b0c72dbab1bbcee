package tandem.pipe.channel;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tandem.pipe.BeginAgain;
import tandem.pipe.CodeMap;
import tandem.pipe.OrderCheck;
import tandem.pipe.SharedLibrary;
import tandem.pipe.SimulatorChannel;
import tandem.pipe.StaleBytes;
import tandem.pipe.StaleReads;
import tandem.pipe.Window;

/** Sorts arriving batches by thread, and sends completions and credits, on every transport. */
abstract class SimulatorEnd implements SimulatorChannel {
  /** One thread's batches that have arrived and have not been taken. */
  private static final class Backlog {
    final int[] lengths;

    /** For each, the reply that it presumes, or 0. */
    final long[] presumed;

    int first;
    int size;
    int window;
    int takenSinceCredit;
    long latestReply;

    /** The words of its stream before the batch taken last, and up to that batch's end. */
    long batchStart;

    long batchEnd;

    /** How far time has come through the stream, if the generator has yet to hear of it; or 0. */
    long untold;

    /** Those of the batch taken last. */
    final long[] marks;

    Backlog(int batches, int window, int markWords) {
      this.window = window;
      lengths = new int[batches];
      presumed = new long[batches];
      marks = new long[markWords];
    }
  }

  private record Started(Link link, BatchSlots slots, Window window) {}

  private final long[] message = new long[Link.MAX_WORDS];
  private final @Nullable Backlog[] backlogs = new Backlog[Window.MAX_THREADS];
  private final int[] untoldThreads = new int[Window.MAX_THREADS];
  private int untoldCount;
  private boolean audited;
  private List<SharedLibrary> libraries = List.of();
  private StaleReads staleReads = StaleReads.NONE;
  private CodeMap code = CodeMap.EMPTY;
  private @Nullable Started started;

  final void begin(Link link, BatchSlots slots, Window window, boolean audited) {
    started = new Started(link, slots, window);
    this.audited = audited;
    Arrays.fill(backlogs, null);
    untoldCount = 0;
  }

  @Override
  public final int take(int thread, long[] into) {
    Started run = started();
    Backlog backlog = backlog(thread);
    while (true) {
      while (backlog.size == 0) {
        receive(run);
      }
      int count = backlog.lengths[backlog.first];
      long presumed = backlog.presumed[backlog.first];
      boolean stands = presumed == 0 || presumed == backlog.latestReply;
      if (stands) {
        run.slots.get(thread, backlog.first, into, count);
        if (run.window.marked()) {
          run.slots.getMarks(thread, backlog.first, backlog.marks, count);
        }
      }
      release(run, thread, backlog);
      if (stands) {
        return count;
      }
    }
  }

  @Override
  public final void complete(int thread, long value) {
    Backlog backlog = backlog(thread);
    backlog.window = started().window.firstBatches(thread);
    backlog.takenSinceCredit = 0;
    backlog.latestReply = value;
    message[0] = Messages.header(Messages.COMPLETION, thread, 0);
    message[1] = value;
    started().link.write(message, addProgress(2));
  }

  @Override
  public final void reach(int thread, int words) {
    Backlog backlog = backlog(thread);
    if (audited && backlog.batchStart + words > 0) {
      if (backlog.untold == 0) {
        untoldThreads[untoldCount++] = thread;
      }
      backlog.untold = backlog.batchStart + words;
    }
  }

  @Override
  public final @Nullable OrderCheck verdict() {
    if (!audited) {
      return null;
    }
    Started run = started();
    message[0] = Messages.header(Messages.QUESTION, 0, 0);
    run.link.write(message, 1);
    do {
      receive(run);
    } while (Messages.type(message[0]) != Messages.VERDICT);
    OrderCheck verdict = Handshake.receiveVerdict(run.link);
    libraries = Handshake.receiveLibraries(run.link);
    staleReads = Handshake.receiveStaleReads(run.link);
    code = run.window.marked() ? Handshake.receiveCode(run.link) : CodeMap.EMPTY;
    return verdict;
  }

  @Override
  public final StaleReads staleReads() {
    return staleReads;
  }

  @Override
  public final void stale(StaleBytes bytes) {
    message[0] = Messages.header(Messages.STALE, 0, 0);
    message[1] = bytes.mask;
    System.arraycopy(bytes.words, 0, message, 2, bytes.words.length);
    started().link.write(message, 2 + bytes.words.length);
  }

  @Override
  public final BeginAgain mustOrder(long address, long sizeBytes) {
    Link link = started().link;
    link.write(new long[] {Messages.header(Messages.MUST_ORDER, 0, 0), address, sizeBytes}, 3);
    do {
      link.read(message);
    } while (Messages.type(message[0]) != Messages.AGAIN);
    return new BeginAgain();
  }

  @Override
  public final long[] marks(int thread) {
    return backlog(thread).marks;
  }

  @Override
  public final CodeMap code() {
    return code;
  }

  @Override
  public final List<SharedLibrary> libraries() {
    return libraries;
  }

  /**
   * Frees the slot of a thread's first batch. One that is dropped still has its place in the
   * stream.
   */
  private void release(Started run, int thread, Backlog backlog) {
    backlog.batchStart = backlog.batchEnd;
    backlog.batchEnd += backlog.lengths[backlog.first];
    backlog.first = backlog.first + 1 == backlog.lengths.length ? 0 : backlog.first + 1;
    backlog.size--;
    if (++backlog.takenSinceCredit == backlog.window / 2) {
      backlog.takenSinceCredit = 0;
      backlog.window = run.window.grown(thread, backlog.window);
      message[0] = Messages.header(Messages.CREDIT, thread, 0);
      reach(thread, 0);
      run.link.write(message, addProgress(1));
    }
  }

  /** Appends to a reply what the generator has not heard, and returns the reply's new length. */
  private int addProgress(int length) {
    int end = length;
    while (untoldCount > 0) {
      int thread = untoldThreads[--untoldCount];
      Backlog backlog = backlog(thread);
      message[end++] = Messages.progress(thread, backlog.untold);
      backlog.untold = 0;
    }
    return end;
  }

  private void receive(Started run) {
    int length = run.link.read(message);
    long header = message[0];
    if (Messages.type(header) == Messages.AGAIN) {
      throw new BeginAgain();
    }
    if (Messages.type(header) == Messages.VERDICT) {
      return;
    }
    int thread = Messages.thread(header);
    int count = Messages.count(header);
    Backlog backlog = backlog(thread);
    boolean small = Messages.type(header) == Messages.SMALL_BATCH;
    int end = small ? 1 + count : 1;
    if (!(small || Messages.type(header) == Messages.LARGE_BATCH)
        || (length != end && length != end + 1)
        || count <= 0
        || count > run.window.batchWords()
        || backlog.size == backlog.lengths.length) {
      throw Messages.damaged(header);
    }
    int slot = (backlog.first + backlog.size++) % backlog.lengths.length;
    backlog.lengths[slot] = count;
    backlog.presumed[slot] = length == end ? 0 : message[end];
    if (small) {
      run.slots.put(thread, slot, message, 1, count);
    }
  }

  private Backlog backlog(int thread) {
    Backlog backlog = backlogs[thread];
    if (backlog == null) {
      Window window = started().window;
      backlog =
          new Backlog(
              window.batches(thread),
              window.firstBatches(thread),
              window.marked() ? window.batchWords() : 0);
      backlogs[thread] = backlog;
    }
    return backlog;
  }

  private Started started() {
    if (started == null) {
      throw new IllegalStateException("the run has not started");
    }
    return started;
  }
}
