package tandem.generator.guest.runtime;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntFunction;
import tandem.generator.guest.engine.Hart;
import tandem.generator.guest.engine.Step;
import tandem.generator.guest.linux.Threads;
import tandem.generator.guest.linux.abi.Errno;
import tandem.generator.guest.memory.Memory;
import tandem.generator.guest.runtime.Locks.Claim;

/**
 * Pthread mutexes. The simulator decides who gets one. The rest of its state is kept in glibc's own
 * fields, so glibc's code can still initialize it, destroy it and make it consistent.
 */
final class Mutexes {
  // Offsets in a pthread_mutex_t. The first holds the id of the thread that has it.
  private static final int HOLDER = 0;
  private static final int COUNT = 4;
  private static final int OWNER = 8;
  private static final int USERS = 12;
  private static final int KIND = 16;

  // In the kind.
  private static final int TYPE_BITS = 3;
  private static final int RECURSIVE = 1;
  private static final int ERROR_CHECKING = 2;
  private static final int ROBUST = 16;
  private static final int INHERITS_PRIORITY = 32;
  private static final int DESTROYED = -1;

  /** The holder of a robust mutex whose thread ended with it. */
  private static final int DIED = 1 << 30;

  // The owner of a robust mutex since then, and once it has been unlocked without being repaired.
  private static final int INCONSISTENT = Integer.MAX_VALUE;
  private static final int NOT_RECOVERABLE = Integer.MAX_VALUE - 1;

  private final Memory memory;
  private final Threads threads;
  private final Locks locks;
  private final PerThread<Set<Long>> robust = new PerThread<>(LinkedHashSet::new);
  private final Step own = hart -> own(hart, hart.argument(0), 1, error -> h -> h.leave(error));

  Mutexes(Memory memory, Threads threads, Locks locks) {
    this.memory = memory;
    this.threads = threads;
    this.locks = locks;
    threads.atExit(this::abandonRobust);
  }

  void install(Functions glibc) {
    glibc.hookReversibly("pthread_mutex_lock", hart -> lock(hart, Patience.ENDLESS));
    for (Patience patience : List.of(Patience.NONE, Patience.TIMED, Patience.CLOCKED)) {
      glibc.hook("pthread_mutex_" + patience.prefix + "lock", hart -> lock(hart, patience));
    }
    glibc.hookReversibly("pthread_mutex_unlock", this::unlock);
  }

  /** The error with which the thread's unlock would fail, or 0. */
  int unlockError(Hart hart, long mutex) {
    int kind = get(mutex, KIND);
    boolean checks =
        (kind & (ROBUST | INHERITS_PRIORITY)) != 0
            || (kind & TYPE_BITS) == RECURSIVE
            || (kind & TYPE_BITS) == ERROR_CHECKING;
    return kind == DESTROYED
        ? Errno.EINVAL.number
        : checks && !holds(hart, mutex) ? Errno.EPERM.number : 0;
  }

  /**
   * For a wait on a condition, whose record releases the mutex. Returns how often it was locked.
   */
  int setAside(Hart hart, long mutex) {
    int count = get(mutex, COUNT);
    disown(hart, mutex);
    locks.released(hart, mutex);
    return count;
  }

  /** Takes it again after that wait. {@code after} is given the error, or 0. */
  void takeBack(Hart hart, long mutex, int count, IntFunction<Step> after) {
    locks.acquire(
        hart,
        mutex,
        h -> {
          add(mutex, USERS, -1);
          own(h, mutex, count, after);
        });
  }

  private void lock(Hart hart, Patience patience) {
    long mutex = hart.argument(0);
    int kind = get(mutex, KIND);
    int ownType = holds(hart, mutex) ? kind & TYPE_BITS : 0;
    if (kind == DESTROYED || patience.namesBadClock(hart, 1)) {
      hart.leave(Errno.EINVAL.number);
    } else if (ownType == RECURSIVE) {
      add(mutex, COUNT, 1);
      hart.leave(0);
    } else if (ownType == ERROR_CHECKING) {
      Locks.refuseOwner(hart, patience);
    } else if (get(mutex, HOLDER) == 0 && locks.isHeld(mutex)) {
      // A new mutex has been made in the memory of one that was never unlocked.
      locks.reset(hart, mutex, h -> lock(h, patience));
    } else if (patience == Patience.ENDLESS) {
      locks.acquireEagerly(hart, mutex, own);
    } else {
      locks.request(hart, Claim.EXCLUSIVE, patience, own);
    }
  }

  private void own(Hart hart, long mutex, int count, IntFunction<Step> after) {
    if (get(mutex, OWNER) == NOT_RECOVERABLE) {
      locks.release(hart, mutex, after.apply(Errno.ENOTRECOVERABLE.number));
      return;
    }
    boolean orphan = get(mutex, HOLDER) == DIED;
    set(mutex, HOLDER, threads.id(hart));
    set(mutex, OWNER, orphan ? INCONSISTENT : threads.id(hart));
    set(mutex, COUNT, count);
    add(mutex, USERS, orphan ? 0 : 1);
    if ((get(mutex, KIND) & ROBUST) != 0 && robust.of(hart).add(mutex)) {
      hart.speculation.onUndo(() -> robust.of(hart).remove(mutex));
    }
    after.apply(orphan ? Errno.EOWNERDEAD.number : 0).run(hart);
  }

  private void unlock(Hart hart) {
    long mutex = hart.argument(0);
    int error = unlockError(hart, mutex);
    if (error != 0 || get(mutex, HOLDER) == 0 || !locks.isHeld(mutex)) {
      hart.leave(error);
    } else if (get(mutex, COUNT) > 1) {
      add(mutex, COUNT, -1);
      hart.leave(0);
    } else {
      disown(hart, mutex);
      add(mutex, USERS, -1);
      locks.release(hart, mutex, Locks.SUCCEED);
    }
  }

  private void disown(Hart hart, long mutex) {
    set(mutex, HOLDER, 0);
    set(mutex, COUNT, 0);
    set(mutex, OWNER, get(mutex, OWNER) == INCONSISTENT ? NOT_RECOVERABLE : 0);
    if ((get(mutex, KIND) & ROBUST) != 0 && robust.of(hart).remove(mutex)) {
      hart.speculation.onUndo(() -> robust.of(hart).add(mutex));
    }
  }

  private void abandonRobust(Hart hart, Step next) {
    Set<Long> held = robust.of(hart);
    held.removeIf(mutex -> !memory.mappings().isMapped(mutex, mutex + KIND) || !holds(hart, mutex));
    if (held.isEmpty()) {
      hart.then(next);
    } else {
      long mutex = held.iterator().next();
      set(mutex, HOLDER, DIED);
      locks.release(hart, mutex, h -> abandonRobust(h, next));
    }
  }

  private boolean holds(Hart hart, long mutex) {
    return get(mutex, HOLDER) == threads.id(hart);
  }

  private int get(long mutex, int field) {
    return (int) memory.load(mutex + field, Integer.BYTES);
  }

  private void set(long mutex, int field, int value) {
    memory.store(mutex + field, Integer.BYTES, value);
  }

  private void add(long mutex, int field, int change) {
    set(mutex, field, get(mutex, field) + change);
  }
}
