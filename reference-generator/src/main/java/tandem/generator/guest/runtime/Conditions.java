package tandem.generator.guest.runtime;

import java.util.List;
import tandem.generator.guest.engine.Hart;
import tandem.generator.guest.engine.Step;
import tandem.generator.guest.linux.abi.Errno;
import tandem.generator.guest.runtime.Waiting.Wait;
import tandem.pipe.Kind;

/** Pthread conditions. A wait that is interrupted wakes without cause, as POSIX allows. */
final class Conditions {
  private final Mutexes mutexes;
  private final Waiting waiting;
  private final Cancellation cancellation;

  Conditions(Mutexes mutexes, Waiting waiting, Cancellation cancellation) {
    this.mutexes = mutexes;
    this.waiting = waiting;
    this.cancellation = cancellation;
  }

  void install(Functions glibc) {
    for (Patience patience : List.of(Patience.ENDLESS, Patience.TIMED, Patience.CLOCKED)) {
      glibc.hook("pthread_cond_" + patience.prefix + "wait", hart -> await(hart, patience));
    }
    glibc.hookReversibly("pthread_cond_signal", hart -> signal(hart, 0));
    glibc.hookReversibly("pthread_cond_broadcast", hart -> signal(hart, 1));
  }

  private void await(Hart hart, Patience patience) {
    long timespec = patience.timespec(hart, 2);
    int error =
        patience.namesBadClock(hart, 2) || waiting.isBadDeadline(timespec)
            ? Errno.EINVAL.number
            : mutexes.unlockError(hart, hart.argument(1));
    if (error != 0) {
      hart.leave(error);
    } else {
      cancellation.point(hart, h -> sleep(h, timespec));
    }
  }

  private void sleep(Hart hart, long timespec) {
    long mutex = hart.argument(1);
    int count = mutexes.setAside(hart, mutex);
    waiting.once(
        hart,
        new Wait(Kind.CONDITION_WAIT, hart.argument(0), 0, mutex, timespec),
        cancellation.interruptibleUntil(hart, h -> awaken(h, mutex, count)));
  }

  /** A thread that was signalled is not cancelled here, since that would lose the signal. */
  private void awaken(Hart hart, long mutex, int count) {
    if (Waiting.wasInterrupted(hart)) {
      waiting.afterHandlers(
          hart, h -> relock(h, mutex, count, held -> cancellation.point(held, Locks.SUCCEED)));
    } else {
      int result = hart.out.reply() == 0 ? Errno.ETIMEDOUT.number : 0;
      relock(hart, mutex, count, h -> h.leave(result));
    }
  }

  private void relock(Hart hart, long mutex, int count, Step held) {
    mutexes.takeBack(hart, mutex, count, error -> error == 0 ? held : h -> h.leave(error));
  }

  private static void signal(Hart hart, int all) {
    hart.speculation.presume(hart.argument(0), 0);
    hart.emit(Kind.CONDITION_SIGNAL, hart.argument(0), all, 0, Locks.SUCCEED);
  }
}
