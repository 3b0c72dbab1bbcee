package tandem.analysis.causes;

import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import tandem.pipe.Kind;
import tandem.pipe.Marks;
import tandem.pipe.Reference;
import tandem.pipe.Window;
import tandem.pipe.Words;
import tandem.simulator.memory.Parts;
import tandem.simulator.statistics.Time;
import tandem.simulator.time.SimThread;

/** Follows each thread through its records, and enters its work and its waits in the ledger. */
final class Threads {
  /** The records in which a thread waits for others to make progress. */
  private static final Set<Kind> RESTS =
      EnumSet.of(
          Kind.BARRIER,
          Kind.CONDITION_WAIT,
          Kind.FLAG_WAIT,
          Kind.SEMAPHORE_WAIT,
          Kind.FUTEX_WAIT,
          Kind.RECEIVE,
          Kind.JOIN,
          Kind.WAIT_FOR_END,
          Kind.SLEEP,
          Kind.EXIT);

  /** Where a thread stands. */
  static final class Course {
    final SimThread thread;

    /** That of its latest record. */
    int node;

    /** That of the work before that record. */
    int workNode;

    /** The locks that it holds, by address, in the order in which it took them. */
    private final Map<Long, Loss.Key> held = new LinkedHashMap<>();

    private long[] marks = new long[0];
    private boolean active;
    private long restingSince;
    private long latestAtomic;
    private boolean onFutexLock;
    private boolean atBarrier;

    /** The errand that it is on, where that began, and when. */
    private @Nullable Time errand;

    private int errandNode;
    private long errandSince;

    private Course(SimThread thread) {
      this.thread = thread;
    }

    /** That of the outermost lock that it holds. */
    Loss.@Nullable Key lock() {
      return held.isEmpty() ? null : held.values().iterator().next();
    }
  }

  Runnable beforePhaseChange = () -> {};

  private final Ledger ledger;
  private final Heap heap;
  private final Parts parts;

  /** Whether the cores themselves say what each record has taken. */
  private final boolean outOfOrder;

  private final @Nullable Course[] courses = new Course[Window.MAX_THREADS];
  private final Reference record = new Reference();

  /** For each futex that is used as a lock may be, the thread that waited on it last. */
  private final Map<Long, Integer> futexWaiters = new HashMap<>();

  private final Set<Long> futexLocks = new HashSet<>();
  private @Nullable Course current;
  private long countingSince;
  private long allRestingSince;
  private int lastToRest;

  Threads(Parts parts, Ledger ledger, Heap heap) {
    this.parts = parts;
    this.ledger = ledger;
    this.heap = heap;
    outOfOrder = parts.outOfOrder();
  }

  /** The thread whose event is being simulated; none in a trace that has one global order. */
  @Nullable Course current() {
    return current;
  }

  void countFrom(long time) {
    countingSince = time;
  }

  void took(SimThread thread, long[] marks) {
    course(thread).marks = marks;
  }

  void event(SimThread thread) {
    Course course = course(thread);
    current = course;
    if (thread.step != null || thread.position == thread.limit) {
      return;
    }
    long mark = thread.position < course.marks.length ? course.marks[thread.position] : 0;
    course.node = Marks.record(mark);
    course.workNode = Marks.work(mark);
    long word = thread.words[thread.position];
    if ((word & Words.LONG) == 0) {
      work(course, Marks.work(mark), Words.cycles(word), Words.instructions(word));
    } else {
      record.read(thread.words, thread.position);
      work(course, Marks.work(mark), record.cycles, record.instructions);
      issuing(course, thread.clock + record.cycles);
    }
  }

  /** What {@link #event} and {@link Causes#hit} would do for each of some records. */
  void hits(SimThread thread, int from, int to, long clock, long hitCycles) {
    if (!parts.statistics().counting()) {
      return;
    }
    long[] words = thread.words;
    long[] marks = course(thread).marks;
    long uncounted = Math.max(0, countingSince - clock);
    boolean ownTime = thread.errand == null;
    long allCycles = 0;
    Site site = null;
    for (int at = from; at < to; at += Words.length(words[at])) {
      long mark = at < marks.length ? marks[at] : 0;
      site = ledger.site(Marks.work(mark));
      site.instructions += Words.instructions(words[at]);
      if (ownTime) {
        long cycles = Words.cycles(words[at]);
        cycles -= Math.min(cycles, uncounted);
        uncounted = 0;
        ledger.workAt(site, cycles);
        site = ledger.site(Marks.record(mark));
        ledger.workAt(site, hitCycles);
        allCycles += cycles + hitCycles;
      }
    }
    if (site != null && ownTime) {
      ledger.phases.worked(thread.processor, site.node, allCycles);
    }
  }

  /** A thread's synchronization record is complete. */
  void done(SimThread thread, long issued) {
    Course course = course(thread);
    Reference done = thread.reference;
    if (done.kind == Kind.ERRAND) {
      changeErrand(course);
    } else if (thread.errand == null) {
      waited(course, done, counted(issued, thread.clock));
    }
    if (thread.errand != null && thread.errand != Time.LOCK) {
      rest(course, thread.clock);
    } else if (!course.active && done.kind != Kind.EXIT) {
      wake(course, done.kind == Kind.JOIN);
    }
  }

  private Course course(SimThread thread) {
    Course course = courses[thread.id];
    if (course == null || !course.thread.equals(thread)) {
      course = new Course(thread);
      courses[thread.id] = course;
      wake(course, false);
    }
    return course;
  }

  private void work(Course course, int node, long cycles, long instructions) {
    if (parts.statistics().counting()) {
      SimThread thread = course.thread;
      Site site = ledger.site(node);
      site.instructions += instructions;
      if (thread.errand == null && !outOfOrder) {
        ledger.work(thread.processor, site, counted(thread.clock, thread.clock + cycles));
      }
    }
  }

  private void issuing(Course course, long now) {
    switch (record.kind) {
      case NAME -> heap.name(record.address, record.name, course.node);
      case ATOMIC -> course.latestAtomic = record.address;
      case BARRIER -> course.atBarrier = true;
      case FUTEX_WAIT -> course.onFutexLock = isLock(course);
      case FUTEX_WAKE -> {
        if (record.operand > 1) {
          futexLocks.remove(record.address);
          futexWaiters.remove(record.address);
        }
      }
      default -> {}
    }
    if (RESTS.contains(record.kind) && !course.onFutexLock && course.errand != Time.LOCK) {
      rest(course, now);
    }
  }

  /** A futex is a lock if several threads wait on it straight after an atomic on its word. */
  private boolean isLock(Course course) {
    if (course.errand != null || record.operand != 0 || course.latestAtomic != record.address) {
      return false;
    }
    Integer earlier = futexWaiters.put(record.address, course.thread.id);
    if (earlier != null && earlier != course.thread.id) {
      futexLocks.add(record.address);
    }
    return futexLocks.contains(record.address);
  }

  private void waited(Course course, Reference done, long cycles) {
    Loss.Key lock = null;
    boolean taken = course.onFutexLock;
    switch (done.kind) {
      case LOCK, READ_LOCK, TRY_LOCK -> {
        lock = new Loss.Key(Cause.LOCK, course.node, heap.at(done.address), 0);
        taken = course.thread.reply > 0;
        if (taken) {
          course.held.put(done.address, lock);
        }
      }
      case UNLOCK -> lock = course.held.remove(done.address);
      case CONDITION_WAIT -> course.held.remove(done.value);
      default ->
          lock = taken ? new Loss.Key(Cause.LOCK, course.node, heap.at(done.address), 0) : null;
    }
    course.onFutexLock = false;
    if (parts.statistics().counting()) {
      ledger.site(course.node).waitCycles += cycles;
      if (lock != null) {
        ledger.lose(course.thread.processor, lock, cycles).count += taken ? 1 : 0;
      } else if (course.active) {
        // Such as making a thread, or signalling one.
        ledger.phases.blame(ledger.site(course.node), cycles);
        ledger.phases.worked(course.thread.processor, course.node, cycles);
      }
    }
  }

  /** A worker that waits to be in a team waits on no line of the program's. */
  private void changeErrand(Course course) {
    SimThread thread = course.thread;
    long cycles = counted(course.errandSince, thread.clock);
    if (parts.statistics().counting() && course.errand != null && course.errand != Time.IDLE) {
      ledger.site(course.errandNode).waitCycles += cycles;
      if (course.errand == Time.LOCK) {
        Loss.Key key = new Loss.Key(Cause.LOCK, course.errandNode, Datum.NONE, 0);
        ledger.lose(thread.processor, key, cycles).count++;
      }
    }
    course.errandNode = thread.errand == course.errand ? course.errandNode : course.node;
    course.errand = thread.errand;
    course.errandSince = thread.clock;
  }

  private void rest(Course course, long now) {
    if (course.active) {
      beforePhaseChange.run();
      course.active = false;
      course.restingSince = now;
      ledger.phases.rest(now, course.node);
      if (ledger.phases.active() == 0) {
        allRestingSince = now;
        lastToRest = course.node;
      }
    }
  }

  private void wake(Course course, boolean joined) {
    beforePhaseChange.run();
    long now = parts.scheduler().now();
    if (course.atBarrier
        && course.restingSince <= allRestingSince
        && parts.statistics().counting()) {
      Loss loss = ledger.loss(new Loss.Key(Cause.BARRIER, lastToRest, Datum.NONE, 0));
      long cycles = counted(allRestingSince, now);
      loss.count++;
      loss.cycles += cycles;
      loss.savedCycles += (double) cycles / parts.nodes();
    }
    course.atBarrier = false;
    course.active = true;
    ledger.phases.wake(course.thread.processor, now, joined);
  }

  private long counted(long from, long to) {
    return Math.max(0, to - Math.max(from, countingSince));
  }
}
