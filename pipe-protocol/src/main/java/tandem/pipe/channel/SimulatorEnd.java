package tandem.pipe.channel;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tandem.pipe.BeginAgain;
import tandem.pipe.CodeMap;
import tandem.pipe.OrderCheck;
import tandem.pipe.Progress;
import tandem.pipe.SharedLibrary;
import tandem.pipe.SimulatorChannel;
import tandem.pipe.StaleBytes;
import tandem.pipe.StaleReads;
import tandem.pipe.Window;

/** Sorts arriving batches by thread, and sends completions and credits, on every transport. */
abstract class SimulatorEnd implements SimulatorChannel {
  private record Started(Link link, BatchSlots slots, Window window) {}

  private final long[] message = new long[Link.MAX_WORDS];
  private final @Nullable Backlog[] backlogs = new Backlog[Window.MAX_THREADS];
  private final int[] untoldThreads = new int[Window.MAX_THREADS];
  private int untoldCount;

  /** How many threads have yet to follow a completion with a batch. */
  private int unanswered;

  private long presumed;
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
    unanswered = 0;
    presumed = 0;
  }

  @Override
  public final int take(int thread, long[] into) {
    Backlog backlog = backlog(thread);
    int count;
    do {
      while (backlog.isEmpty()) {
        receive(started());
      }
      count = backlog.take(into);
      if (backlog.owesCredit) {
        backlog.owesCredit = false;
        note(thread, backlog.pieceStart, true);
        reply(Messages.CREDIT, thread, backlog.credit);
      }
    } while (count == 0);
    return count;
  }

  @Override
  public final void complete(int thread, long value) {
    Backlog backlog = backlog(thread);
    if (backlog.isAtCut()) {
      // What the generator does on hearing of an earlier completion may include a retraction.
      while (unanswered > 0) {
        receive(started());
      }
      if (backlog.passCut(value)) {
        presumed++;
        note(thread, backlog.pieceEnd, true);
        return;
      }
    }
    unanswered += backlog.unanswered ? 0 : 1;
    backlog.restart();
    reply(Messages.COMPLETION, thread, value);
  }

  @Override
  public final long presumed() {
    return presumed;
  }

  @Override
  public final void reach(int thread, int words) {
    note(thread, backlog(thread).pieceStart + words, false);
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

  /** Keeps how far time has come through a thread's stream, for the next reply to any thread. */
  private void note(int thread, long position, boolean complete) {
    Backlog backlog = backlog(thread);
    if (position > 0) {
      if (backlog.untold == 0) {
        untoldThreads[untoldCount++] = thread;
      }
      backlog.untold = Progress.of(thread, position, complete);
    }
  }

  private void reply(int type, int thread, long value) {
    message[0] = Messages.header(type, thread, 0);
    message[1] = value;
    int end = 2;
    while (untoldCount > 0) {
      Backlog backlog = backlog(untoldThreads[--untoldCount]);
      message[end++] = backlog.untold;
      backlog.untold = 0;
    }
    started().link.write(message, end);
  }

  private void receive(Started run) {
    int length = run.link.read(message);
    long header = message[0];
    switch (Messages.type(header)) {
      case Messages.SMALL_BATCH, Messages.LARGE_BATCH -> {
        Backlog backlog = backlog(Messages.thread(header));
        if (backlog.unanswered && (header & Messages.FIRST) != 0) {
          backlog.unanswered = false;
          unanswered--;
        }
        if (!backlog.unanswered) {
          backlog.add(message, length);
        }
      }
      case Messages.RETRACTION -> {
        if (!backlog(Messages.thread(header)).retract(message[1])) {
          throw Messages.damaged(header);
        }
      }
      case Messages.AGAIN -> throw new BeginAgain();
      case Messages.VERDICT -> {}
      default -> throw Messages.damaged(header);
    }
  }

  private Backlog backlog(int thread) {
    Backlog backlog = backlogs[thread];
    if (backlog == null) {
      backlog = new Backlog(thread, started().window, started().slots);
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
