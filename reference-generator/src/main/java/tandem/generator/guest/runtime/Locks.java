package tandem.generator.guest.runtime;

import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import tandem.generator.guest.engine.Hart;
import tandem.generator.guest.engine.Step;
import tandem.generator.guest.linux.abi.Errno;
import tandem.generator.guest.memory.Memory;
import tandem.generator.guest.runtime.Waiting.Wait;
import tandem.pipe.Kind;

/**
 * The simulator's locks, of which every kind of lock in a library is made. The simulator knows one
 * only by its address, so a lock that is made anew while it is held must first be released there.
 */
final class Locks {
  /** What a thread asks for. */
  enum Claim {
    EXCLUSIVE,
    /** New readers must not pass it. */
    PREFERRED,
    SHARED
  }

  static final Step SUCCEED = hart -> hart.leave(0);

  private static final long LINE_BYTES = 64;
  private static final int RECENT_BITS = 12;

  private final Waiting waiting;

  private final Map<Long, Holding> holdings = new HashMap<>();
  private final @Nullable Holding[] recent = new Holding[1 << RECENT_BITS];

  Locks(Waiting waiting) {
    this.waiting = waiting;
  }

  void installSpinLocks(Functions glibc) {
    glibc.hookReversibly(
        "pthread_spin_lock", hart -> acquireEagerly(hart, hart.argument(0), SUCCEED));
    glibc.hook(
        "pthread_spin_trylock", hart -> request(hart, Claim.EXCLUSIVE, Patience.NONE, SUCCEED));
    // On x86-64 these two are one function.
    glibc.hookReversibly("pthread_spin_init", hart -> reset(hart, hart.argument(0), SUCCEED));
    glibc.hookReversibly("pthread_spin_unlock", hart -> reset(hart, hart.argument(0), SUCCEED));
  }

  /**
   * A lock that stands for a function. It lies above the program's memory, in a line of its own.
   */
  static long of(long function) {
    return (Memory.LIMIT + function) * LINE_BYTES;
  }

  boolean isHeld(long lock) {
    return holding(lock).holders() > 0;
  }

  void acquire(Hart hart, long lock, Step granted) {
    waiting.persist(
        hart, new Wait(Kind.LOCK, lock, 0, 0, 0), outcome(hart, lock, granted, granted));
  }

  /**
   * The same, if {@code granted} can be undone. The thread may then run on before it has the lock.
   */
  void acquireEagerly(Hart hart, long lock, Step granted) {
    holding(lock).presume(hart);
    acquire(hart, lock, granted);
  }

  void attempt(Hart hart, long lock, Claim claim, Step granted, Step refused) {
    hart.emit(
        Kind.TRY_LOCK,
        lock,
        claim == Claim.SHARED ? 1 : 0,
        0,
        outcome(hart, lock, granted, refused));
  }

  /** In a hook whose first argument is the lock. A refusal leaves with pthread's error. */
  void request(Hart hart, Claim claim, Patience patience, Step granted) {
    long lock = hart.argument(0);
    long timespec = patience.timespec(hart, 1);
    if (patience == Patience.NONE) {
      attempt(hart, lock, claim, granted, h -> h.leave(Errno.EBUSY.number));
    } else if (waiting.isBadDeadline(timespec)) {
      attempt(hart, lock, claim, granted, h -> h.leave(Errno.EINVAL.number));
    } else {
      Kind kind = claim == Claim.SHARED ? Kind.READ_LOCK : Kind.LOCK;
      waiting.persist(
          hart,
          new Wait(kind, lock, claim == Claim.PREFERRED ? 1 : 0, 0, timespec),
          outcome(hart, lock, granted, h -> h.leave(Errno.ETIMEDOUT.number)));
    }
  }

  void release(Hart hart, long lock, Step next) {
    released(hart, lock);
    hart.emit(Kind.UNLOCK, lock, 0, 0, next);
  }

  /** The thread's next record releases the lock. */
  void released(Hart hart, long lock) {
    holding(lock).released(hart);
  }

  /** Leaves a lock free, whoever holds it. */
  void reset(Hart hart, long lock, Step next) {
    int count = holding(lock).holders();
    if (count == 0) {
      next.run(hart);
    } else {
      release(hart, lock, count == 1 ? next : h -> reset(h, lock, next));
    }
  }

  /** Leaves as a pthread call does whose caller already has the lock. */
  static void refuseOwner(Hart hart, Patience patience) {
    hart.leave((patience == Patience.NONE ? Errno.EBUSY : Errno.EDEADLK).number);
  }

  /** Notes a request, and gives the step that takes its reply. */
  private Step outcome(Hart asker, long lock, Step granted, Step refused) {
    Holding holding = holding(lock);
    holding.requested(asker);
    return hart -> {
      holding.answered(hart, hart.out.reply());
      (hart.out.reply() == 0 ? refused : granted).run(hart);
    };
  }

  private Holding holding(long lock) {
    int slot = (int) ((lock * 0x9e3779b97f4a7c15L) >>> (Long.SIZE - RECENT_BITS));
    Holding holding = recent[slot];
    if (holding == null || holding.address != lock) {
      holding = holdings.computeIfAbsent(lock, Holding::new);
      recent[slot] = holding;
    }
    return holding;
  }
}
