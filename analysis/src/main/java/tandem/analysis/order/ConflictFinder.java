package tandem.analysis.order;

import tandem.pipe.Awaited;
import tandem.pipe.Kind;
import tandem.pipe.Reference;
import tandem.pipe.Window;
import tandem.pipe.Words;

/**
 * Finds each access that conflicts with one which another thread has made, and which simulated time
 * has not yet passed. Two accesses conflict if they share a byte and one of them writes.
 *
 * <p>If there is none, every two conflicting accesses took effect in the order of simulated time,
 * so the program read what it would have read had every access waited. A program that synchronizes
 * only in ways that the simulator hears of has none, because time passes a release before it grants
 * an acquisition. This needs no knowledge of the machine or of the program's code.
 */
final class ConflictFinder {
  /** Hears of conflicts, and of the records that are not accesses. */
  interface Listener {
    /**
     * The running thread has met another's access.
     *
     * @param key that of the running thread's {@link Footprint}
     * @param words where in its granule the conflict lies
     * @param since the footprint's first position in the thread's stream
     */
    void conflict(long key, long words, long since);

    void event(Reference record);
  }

  /** One thread's stream. */
  private static final class Stream {
    long position;
    boolean exiting;

    /** The ordered access that ended its last batch. It takes effect when it completes. */
    long heldAddress;

    int heldBytes;
    boolean heldWrite;

    void hold(Kind kind, long address, int sizeBytes) {
      heldAddress = address;
      heldBytes = sizeBytes;
      heldWrite = kind != Kind.READ;
    }
  }

  private final Listener listener;
  private final Outstanding outstanding = new Outstanding();
  private final Gatherer gatherer = new Gatherer(this::judge);
  private final Leads leads = new Leads();
  private final Stream[] streams = new Stream[Window.MAX_THREADS];
  private final Reference record = new Reference();
  private final Footprint.Sink take = this::take;
  private final Footprint.Sink test = this::test;
  private int thread;
  private Stream running;

  /** The position of the record in hand. */
  private long here;

  /** The threads that have started and whose end simulated time has not passed. */
  private int liveThreads;

  ConflictFinder(Listener listener) {
    this.listener = listener;
    for (int i = 0; i < streams.length; i++) {
      streams[i] = new Stream();
    }
    running = streams[0];
  }

  int thread() {
    return thread;
  }

  /** Whether the running thread's accesses can meet no other's. */
  boolean isAlone() {
    return liveThreads <= 1;
  }

  /** The program starts with so many threads. */
  void begin(int threads) {
    liveThreads = threads;
  }

  void resume(int next, boolean completed) {
    thread = next;
    running = streams[next];
    here = running.position;
    outstanding.separate();
    leads.resume(next, completed);
    if (completed) {
      outstanding.reach(next, here);
      if (running.heldBytes != 0 && !isAlone()) {
        Footprint.split(running.heldAddress, running.heldBytes, running.heldWrite, test);
      }
      running.heldBytes = 0;
    }
  }

  /**
   * An ordered access has taken effect unless it is the last record, and the thread {@code waits}.
   */
  void read(long[] words, int count, boolean waits) {
    long start = running.position;
    for (int at = 0; at < count; ) {
      int end =
          isAlone() ? skipPlain(words, at, count) : gatherer.takePlain(words, at, count, start);
      leads.addShort(thread, words, at, end);
      if (end == count) {
        break;
      }
      if (Words.kind(words[end]) == Kind.FETCH.ordinal() && (words[end] & Words.LONG) != 0) {
        at = end + 2;
        continue;
      }
      here = start + end;
      at = record.read(words, end);
      leads.add(thread, record.cycles);
      readOther(start + at, waits && at == count);
    }
    running.position = start + count;
  }

  void pause() {
    gatherer.drain(running.position);
  }

  /** A thread has undone an ordered record and all that followed, and waits for it instead. */
  void withdraw(int which, Awaited awaited) {
    outstanding.withdraw(which, awaited.end - 1);
    streams[which].position = awaited.end;
    streams[which].hold(awaited.kind, awaited.address, awaited.sizeBytes);
  }

  void reach(int which, long position) {
    outstanding.reach(which, position);
    if (streams[which].exiting && position == streams[which].position) {
      streams[which].exiting = false;
      liveThreads--;
    }
  }

  /** How far the running thread's stream has come. */
  long position() {
    return running.position;
  }

  /** About how much of the run a conflict could now put wrong. */
  double doubt() {
    return leads.share(which -> outstanding.reached(which) < streams[which].position);
  }

  /** Leaves the run so far out of {@link #doubt}. */
  void beginRegion() {
    leads.clear();
  }

  /** How far each thread's stream has come. */
  long[] positions() {
    long[] positions = new long[streams.length];
    for (int i = 0; i < positions.length; i++) {
      positions[i] = streams[i].position;
    }
    return positions;
  }

  /** Whether simulated time has passed all of those. */
  boolean hasPassed(long[] positions) {
    for (int i = 0; i < positions.length; i++) {
      if (outstanding.reached(i) < positions[i]) {
        return false;
      }
    }
    return true;
  }

  private void readOther(long end, boolean awaited) {
    switch (record.kind) {
      case READ, WRITE, ATOMIC -> {
        boolean write = record.kind != Kind.READ;
        if (record.ordered && awaited) {
          running.hold(record.kind, record.address, record.operand);
        } else if (record.ordered && !isAlone()) {
          // It may be a release, and it may be withdrawn.
          separate(here);
          Footprint.split(record.address, record.operand, write, take);
          separate(end);
        } else if (!isAlone()) {
          Footprint.split(record.address, record.operand, write, take);
        }
      }
      case FETCH, DESCRIBE, COMPUTE -> {}
      default -> {
        // It may be a release, and so time may pass what came before it and not what follows.
        separate(here);
        liveThreads += record.kind == Kind.CREATE ? 1 : 0;
        running.exiting = record.kind == Kind.EXIT;
        listener.event(record);
      }
    }
  }

  /** Keeps the accesses before a position from being merged with those after it. */
  private void separate(long position) {
    gatherer.drain(position);
    outstanding.separate();
  }

  private static int skipPlain(long[] words, int at, int count) {
    int next = at;
    while (next < count && Words.isPlain(words[next])) {
      next++;
    }
    return next;
  }

  private void take(long key, long mask) {
    gatherer.take(key, mask, here);
  }

  private void test(long key, long mask) {
    test(key, mask, here);
  }

  private void test(long key, long mask, long since) {
    long words = outstanding.conflicts(thread, key, mask);
    if (words != 0) {
      listener.conflict(key, words, since);
    }
  }

  private void judge(long key, long mask, long since, long until) {
    test(key, mask, since);
    outstanding.add(thread, key, mask, until);
  }
}
