package tandem.simulator.time;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;
import tandem.pipe.Reference;
import tandem.pipe.Window;
import tandem.pipe.failure.Failure;
import tandem.simulator.statistics.Statistics;
import tandem.simulator.statistics.Time;

/**
 * Owns simulated time. Each thread has at most one event to come: its next record, a {@link Step},
 * or its waking. Events happen in order of time, and then of thread number.
 */
public final class Scheduler implements Timeline {
  /** How threads share a processor. With {@code migrate}, a free one takes another's thread. */
  public record Policy(long quantumCycles, long switchCycles, boolean migrate) {}

  private record Timer(long time, long number, Runnable action) {}

  private final int processorCount;
  private final Statistics statistics;
  private final Processors processors;
  private final EventTree events = new EventTree();
  private final @Nullable SimThread[] threads = new SimThread[Window.MAX_THREADS];
  private final PriorityQueue<Timer> timers =
      new PriorityQueue<>(Comparator.comparingLong(Timer::time).thenComparingLong(Timer::number));
  private final Step sleep = this::sleep;
  private Runnable beforeReading = () -> {};
  private long timersSet;
  private long timerKey = EventTree.NEVER;
  private long nowKey;
  private int live;
  private boolean overlaps;

  public Scheduler(int processorCount, Policy policy, Statistics statistics) {
    this.processorCount = processorCount;
    this.statistics = statistics;
    processors = new Processors(processorCount, statistics, policy, this::schedule);
  }

  /** Advances time to the next event of a running thread, or returns null if there can be none. */
  public @Nullable SimThread next() {
    while (true) {
      long key = events.first();
      if (timerKey <= key) {
        if (timerKey == EventTree.NEVER || live == 0) {
          return null;
        }
        runTimer();
        continue;
      }
      nowKey = key;
      SimThread thread = thread(EventTree.thread(key));
      if (thread.state == SimThread.State.RUNNING) {
        thread.settledBy = key;
        thread.heldUpCycles = 0;
        return thread;
      }
      admit(thread);
    }
  }

  /** Ends a thread's event: lets it run through its hits, and books its next event. */
  public void resume(SimThread thread, @Nullable Lookahead lookahead) {
    thread.commitHits();
    if (lookahead != null && thread.streaming() && !thread.unseen) {
      lookahead.run(thread);
      if (thread.clock > thread.horizon) {
        thread.takeBack(EventTree.key(thread.horizon, 0));
      }
    }
    schedule(thread);
  }

  /** For out-of-order cores: an event does not wait for the cycles before its record. */
  public void overlapRecords() {
    overlaps = true;
  }

  /** Makes a thread, which does nothing until it is woken. */
  public SimThread spawn(int id, int batchWords) {
    int processor = id % processorCount;
    SimThread thread = new SimThread(id, batchWords, processor, statistics.account(processor));
    thread.clock = now();
    thread.absence = now();
    threads[id] = thread;
    events.makeRoomFor(id);
    live++;
    return thread;
  }

  /** Has a thread run a step at time 0. */
  public void boot(SimThread thread, Step step) {
    thread.wakeStep = step;
    schedule(thread);
  }

  public int liveCount() {
    return live;
  }

  public void exit(SimThread thread) {
    live--;
    thread.activity = Time.IDLE;
    leave(thread, SimThread.State.EXITED);
  }

  /** Keeps the running thread at its activity until a time, and then runs a step. */
  public void proceed(SimThread thread, long time, Step step) {
    thread.spendUntil(time);
    thread.step = step;
  }

  /** Keeps the running thread at its activity until a time. It then waits until it is woken. */
  public void park(SimThread thread, long time) {
    proceed(thread, time, sleep);
  }

  /**
   * Has a thread run a step at a time, or as soon after as it has parked and got its processor
   * again. This replaces an earlier wake that has not begun, which is how a timeout is cancelled.
   */
  public void wake(SimThread thread, long time, Step step) {
    // Strictly later than now: lookahead relies on keys that only grow.
    thread.wakeTime = Math.max(time, now() + 1);
    thread.wakeStep = step;
    thread.polling = false;
    thread.wokenBy = nowKey;
    thread.heldUpCycles = 0;
    if (thread.state == SimThread.State.PARKED) {
      schedule(thread);
    }
  }

  /** Sends a thread at the end of its quantum to the back of the queue, to go on with a step. */
  public void preempt(SimThread thread, Step step) {
    thread.wakeStep = step;
    leave(thread, SimThread.State.READY);
  }

  /** From now, counts all of the running thread's time as one category; with null, as usual. */
  public void setErrand(SimThread thread, @Nullable Time errand) {
    thread.errand = errand;
    thread.account = processors.account(thread);
  }

  /** Says whether a thread only polls, and so cannot end a deadlock although it has events. */
  public void setPolling(SimThread thread, boolean polling) {
    thread.polling = polling;
  }

  /** Whether every thread only polls or waits to be woken. */
  public boolean hopeless() {
    return timers.isEmpty() && liveThreads().stream().allMatch(t -> t.polling || t.isBlocked());
  }

  public List<SimThread> liveThreads() {
    List<SimThread> found = new ArrayList<>();
    for (int id = 0; found.size() < live; id++) {
      SimThread thread = threads[id];
      if (thread != null && thread.state != SimThread.State.EXITED) {
        found.add(thread);
      }
    }
    return found;
  }

  public void rewindAll() {
    for (int processor = 0; processor < processorCount; processor++) {
      rewind(processor);
    }
  }

  /** Whether a thread's reference that is issued at a time comes before the present event. */
  public boolean hasPassed(long time, SimThread thread) {
    return EventTree.key(time, thread.id) < nowKey;
  }

  /** Names what is to run before each {@link #read}. */
  public void beforeReading(Runnable action) {
    beforeReading = action;
  }

  /** Reads every processor's account as of now. */
  public Statistics.Reading read(long idealCycles) {
    rewindAll();
    beforeReading.run();
    return new Statistics.Reading(now(), idealCycles, processors.accountsAt(now()));
  }

  /** Moves time on for a run that has no threads of its own, and so never calls {@link #next}. */
  public void advanceTo(long time) {
    while (timerKey <= EventTree.key(time, 0)) {
      runTimer();
    }
    nowKey = EventTree.key(time, 0);
  }

  @Override
  public long now() {
    return EventTree.time(nowKey);
  }

  @Override
  public void rewind(int processor) {
    SimThread thread = processors.running(processor);
    if (thread != null && thread.takeBack(nowKey)) {
      schedule(thread);
    }
  }

  @Override
  public void at(long time, Runnable action) {
    timers.add(new Timer(Math.max(time, now() + 1), timersSet++, action));
    timerKey = key(timers.element().time, 0);
  }

  @Override
  public void steal(int processor, long cycles) {
    rewind(processor);
    SimThread thread = processors.running(processor);
    if (thread == null) {
      return;
    }
    long overlap = Math.max(0, thread.clock - now());
    if (overlap == 0 || thread.stallEnd != thread.clock) {
      thread.stall.clear();
      thread.stallRemainder = Time.MEMORY;
    }
    long extra = Math.max(0, cycles - overlap);
    thread.account.charge(Time.PROTOCOL, extra);
    thread.stall.protocol += extra;
    thread.lag += extra;
    thread.clock += extra;
    thread.stallEnd = thread.clock;
    thread.commitHits();
    schedule(thread);
  }

  /** Names the event being simulated, for {@link #holdUp}. */
  public long event() {
    return nowKey;
  }

  /**
   * A message that an earlier event sent will be late. The thread that waits for it goes on that
   * much later: one that the event woke at a receiving processor, or else the event's own, if that
   * is stalled until the message comes. The delays of one wait overlap.
   */
  public void holdUp(long event, IntPredicate receives, long promisedAt, long lateCycles) {
    if (lateCycles <= 0) {
      return;
    }
    for (SimThread thread : liveThreads()) {
      if (thread.woken()
          && thread.wokenBy == event
          && thread.wakeTime >= promisedAt
          && receives.test(thread.processor)) {
        thread.wakeTime += thread.holdUp(lateCycles);
        schedule(thread);
        return;
      }
    }
    SimThread sender = threads[EventTree.thread(event)];
    if (sender != null && sender.settledBy == event && sender.state == SimThread.State.RUNNING) {
      rewind(sender.processor);
      if (sender.clock == sender.stallEnd && sender.clock >= promisedAt) {
        sender.prolongStall(sender.holdUp(lateCycles));
        schedule(sender);
      }
    }
  }

  private void runTimer() {
    Timer timer = timers.remove();
    nowKey = timerKey;
    timerKey = timers.isEmpty() ? EventTree.NEVER : key(timers.element().time, 0);
    timer.action.run();
  }

  private void admit(SimThread thread) {
    SimThread ahead = processors.admit(thread, now());
    if (ahead != null) {
      schedule(thread);
      // It ran ahead believing that nobody wanted its processor.
      rewind(ahead.processor);
    }
  }

  private void sleep(SimThread thread) {
    leave(thread, SimThread.State.PARKED);
  }

  private void leave(SimThread thread, SimThread.State state) {
    thread.state = state;
    thread.commitHits();
    thread.wakeTime = Math.max(thread.wakeTime, now());
    processors.release(thread);
  }

  private void schedule(SimThread thread) {
    long key = EventTree.NEVER;
    if (thread.state == SimThread.State.RUNNING) {
      boolean hasRecord = thread.step == null && thread.position < thread.limit;
      long elapsed =
          overlaps
              ? -thread.lead
              : hasRecord ? Reference.cyclesBefore(thread.words, thread.position) : 0;
      key = key(thread.clock + elapsed, thread.id);
    } else if (thread.state == SimThread.State.PARKED && thread.woken()) {
      key = key(thread.wakeTime, thread.id);
    }
    events.set(thread.id, key);
  }

  private static long key(long time, int thread) {
    if (Long.compareUnsigned(time, EventTree.END_OF_TIME) >= 0) {
      throw Failure.workload("simulated time has passed its limit of 2^51 cycles.");
    }
    return EventTree.key(time, thread);
  }

  private SimThread thread(int id) {
    SimThread thread = threads[id];
    if (thread == null) {
      throw new IllegalStateException("thread " + id + " has an event and does not exist");
    }
    return thread;
  }
}
