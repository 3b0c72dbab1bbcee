package tandem.sync;

import java.util.ArrayList;
import java.util.List;
import tandem.collections.LongMap;
import tandem.failure.Failure;
import tandem.protocol.Kind;
import tandem.protocol.Reference;
import tandem.protocol.Window;
import tandem.statistics.Regions;
import tandem.statistics.Time;
import tandem.time.Scheduler;
import tandem.time.SimThread;
import tandem.time.Step;

/** What each synchronization record means, on every machine. {@link SyncTraffic} has the costs. */
public final class Synchronization {
  private final Scheduler scheduler;
  private final SyncTraffic traffic;
  private final Regions regions;
  private final Step done;
  private final Signals signals;
  private final Families families;
  private final LongMap<LockState> locks = new LongMap<>();
  private final LongMap<List<SimThread>> barriers = new LongMap<>();

  /** Every record that this performs ends, at its completion time, in the step {@code done}. */
  public Synchronization(
      Scheduler scheduler, SyncTraffic traffic, Regions regions, Window window, Step done) {
    this.scheduler = scheduler;
    this.traffic = traffic;
    this.regions = regions;
    this.done = done;
    signals = new Signals(scheduler, traffic, done);
    families = new Families(scheduler, traffic, window.batchWords(), done);
  }

  /** Starts the threads that run from the beginning. */
  public void boot(int threads, Step first) {
    families.boot(threads, first);
  }

  /** The latest ideal clock of any thread so far. */
  public long idealClock() {
    return scheduler.liveThreads().stream()
        .mapToLong(SimThread::idealClock)
        .reduce(families.latestIdealExit(), Math::max);
  }

  /** Performs a thread's current reference, which is not an access, a name or a region's edge. */
  public void perform(SimThread thread) {
    Reference reference = thread.reference;
    thread.reply = 0;
    thread.activity = activity(reference.kind);
    switch (reference.kind) {
      case LOCK, READ_LOCK -> traffic.lock(thread, lock(reference.address), done);
      case TRY_LOCK -> tryLock(thread, lock(reference.address));
      case UNLOCK -> scheduler.proceed(thread, unlock(thread, reference.address), done);
      case BARRIER -> barrier(thread);
      case CONDITION_WAIT -> signals.awaitCondition(thread, unlock(thread, reference.value));
      case CONDITION_SIGNAL -> signals.signal(thread);
      case FLAG_SET -> signals.setFlag(thread);
      case FLAG_WAIT -> signals.awaitFlag(thread);
      case SEMAPHORE_INIT -> signals.initSemaphore(thread);
      case SEMAPHORE_POST -> signals.post(thread);
      case SEMAPHORE_WAIT -> signals.awaitSemaphore(thread);
      case FUTEX_WAIT -> signals.awaitFutex(thread);
      case FUTEX_WAKE -> signals.wakeFutex(thread);
      case TIMEOUT -> signals.limitNextWait(thread);
      case CREATE -> families.create(thread);
      case JOIN, WAIT_FOR_END -> families.join(thread);
      case EXIT -> families.exit(thread);
      case SLEEP -> sleep(thread);
      case CLOCK -> {
        thread.reply = thread.clock;
        done.run(thread);
      }
      case SYSTEM_CALL -> done.run(thread);
      default -> throw new IllegalArgumentException(reference.kind + " is not synchronization");
    }
  }

  /** The error for a run in which no thread can go on. */
  public Failure deadlock() {
    return Deadlock.describe(scheduler.liveThreads(), this::awaited);
  }

  private static Time activity(Kind kind) {
    return switch (kind) {
      case BARRIER, FLAG_SET, FLAG_WAIT -> Time.BARRIER;
      case CREATE, JOIN, WAIT_FOR_END, EXIT, SLEEP -> Time.IDLE;
      default -> Time.LOCK;
    };
  }

  private LockState lock(long address) {
    return locks.computeIfAbsent(address, LockState::new);
  }

  private void tryLock(SimThread thread, LockState lock) {
    if (thread.reference.value > 0 && !lock.admits(thread)) {
      traffic.lock(thread, lock, done);
      return;
    }
    long tried = traffic.release(thread, lock.address, thread.clock);
    if (lock.admits(thread)) {
      lock.take(thread);
    }
    scheduler.proceed(thread, traffic.acquire(thread, lock.address, tried), done);
  }

  private long unlock(SimThread thread, long address) {
    LockState lock = lock(address);
    if (!lock.giveUp(thread)) {
      throw Failure.workload(
          "thread %d releases the lock %s, which nobody holds."
              .formatted(thread.id, regions.describe(address)));
    }
    return traffic.unlock(thread, lock);
  }

  private void barrier(SimThread thread) {
    Reference reference = thread.reference;
    List<SimThread> arrived = barriers.computeIfAbsent(reference.address, a -> new ArrayList<>());
    int parties = arrived.isEmpty() ? reference.operand : arrived.get(0).reference.operand;
    if (reference.operand == 0) {
      throw Failure.workload(
          "thread %d waits at the barrier %s for no threads."
              .formatted(thread.id, regions.describe(reference.address)));
    }
    if (parties != reference.operand) {
      throw Failure.workload(
          "thread %d waits at the barrier %s for %d threads, and others wait for %d."
              .formatted(
                  thread.id, regions.describe(reference.address), reference.operand, parties));
    }
    thread.account.barriers++;
    arrived.add(thread);
    if (arrived.size() == parties) {
      thread.reply = 1;
      for (SimThread other : arrived) {
        thread.idealWait(other.idealClock());
      }
      for (SimThread other : arrived) {
        other.idealWait(thread.idealClock());
      }
      arrived.clear();
    }
    traffic.barrier(thread, reference.address, parties, done);
  }

  private void sleep(SimThread thread) {
    long cycles = Signals.bounded(thread.reference.value);
    thread.idealWait(thread.idealClock() + cycles);
    scheduler.wake(thread, thread.clock + cycles, done);
    scheduler.park(thread, thread.clock);
  }

  private String awaited(SimThread thread) {
    Reference reference = thread.reference;
    String object = regions.describe(reference.address);
    return switch (reference.kind) {
      case LOCK, READ_LOCK, TRY_LOCK -> "the lock " + object + ", " + obstacle(thread);
      case BARRIER ->
          "the barrier %s, which %d of %d have reached"
              .formatted(
                  object,
                  barriers.computeIfAbsent(reference.address, a -> List.of()).size(),
                  reference.operand);
      case CONDITION_WAIT -> "the condition " + object;
      case FLAG_WAIT -> "the flag " + object;
      case SEMAPHORE_WAIT -> "the semaphore " + object;
      case FUTEX_WAIT -> "the futex " + object;
      default -> Deadlock.threads(families.awaitedBy(thread)) + " to end";
    };
  }

  private String obstacle(SimThread thread) {
    LockState lock = lock(thread.reference.address);
    return lock.holders.isEmpty()
        ? "which has had %d grants and must have %d first"
            .formatted(lock.grants(), thread.reference.value - 1)
        : "held by " + Deadlock.threads(List.copyOf(lock.holders));
  }
}
