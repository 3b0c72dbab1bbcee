package tandem.generator.guest.linux;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tandem.generator.guest.engine.Hart;
import tandem.generator.guest.engine.Step;
import tandem.generator.guest.linux.Request.Work;
import tandem.generator.guest.linux.abi.Errno;
import tandem.generator.guest.memory.Fault;

/**
 * Sends signals and runs their handlers. A thread takes its signals as it leaves a system call. One
 * that waits is interrupted for that, and one that computes is stopped between two blocks, as far
 * on as it had run ahead of simulated time.
 */
public final class Signals {
  /** What {@code sigaction} sets. Only x86-64 has a restorer, to which the handler returns. */
  record Action(long handler, long flags, long restorer, long mask) {
    static final Action DEFAULT = new Action(SIG_DFL, 0, 0, 0);

    boolean has(long flag) {
      return (flags & flag) != 0;
    }
  }

  static final long SA_ONSTACK = 0x08000000;

  private static final long SA_RESTART = 0x10000000;
  private static final long SA_NODEFER = 0x40000000;
  private static final long SA_RESETHAND = 0x80000000L;
  private static final long SIG_DFL = 0;
  private static final long SIG_IGN = 1;
  private static final int MAX_QUEUED = 4096;

  /** Runs the handlers of the signals that a thread should take now. */
  final Step delivery = this::deliver;

  final SignalFrames frames;

  private final Kernel kernel;
  private final Action[] actions = new Action[Signal.COUNT + 1];

  /** Those sent to the process as a whole. */
  private final List<Signal> shared = new ArrayList<>();

  private long sent;

  Signals(Kernel kernel) {
    this.kernel = kernel;
    frames = new SignalFrames(kernel);
    Arrays.fill(actions, Action.DEFAULT);
  }

  /**
   * Goes on after a wait in a hook that the simulator has interrupted. The thread runs its
   * handlers, if any are due, and then one of two steps, with every register as it is now.
   *
   * @param again waits once more
   * @param broken fails with EINTR after a handler, if the call ever does
   * @param restartable whether SA_RESTART keeps the call from being broken
   */
  public void interrupted(Hart hart, Step again, @Nullable Step broken, boolean restartable) {
    Task task = kernel.threads.task(hart);
    Step decide =
        h -> {
          boolean breaks = isDue(task) && !(restartable && restarts(task));
          task.resumption = breaks && broken != null ? broken : again;
          deliver(h);
        };
    kernel.processes.afterInterrupt(hart, h -> kernel.settle(h, decide));
  }

  /**
   * Has the program's handler deal with a fault, once simulated time has reached it.
   *
   * @param fatal runs if there is none that can
   */
  public void raise(Hart hart, Fault fault, Step fatal) {
    Task task = kernel.threads.task(hart);
    Step handle =
        h -> {
          int number = fault.signal();
          boolean mapped = kernel.memory.mappings().at(fault.address()) != null;
          // The codes are SEGV_ACCERR or BUS_ADRERR, and otherwise each signal's first.
          int code = mapped && (number == Signal.SIGSEGV || number == Signal.SIGBUS) ? 2 : 1;
          Signal signal = new Signal(number, code, fault.address(), 0);
          if (kernel.threads.areEnding()) {
            deliver(h);
          } else if (number == 0
              || !isHandled(number)
              || signal.isIn(task.mask)
              || !enter(task, signal)) {
            fatal.run(h);
          } else {
            kernel.settle(h, delivery);
          }
        };
    kernel.processes.inOrder(hart, handle);
  }

  /** Whether none has been sent, and no timer is set to send one. */
  public boolean areQuiet() {
    return sent == 0 && !kernel.timers.anyArmed();
  }

  Action action(int number) {
    return actions[number];
  }

  void setAction(int number, Action action) {
    actions[number] = action;
    if (isIgnored(number)) {
      shared.removeIf(signal -> signal.number == number);
      for (Task task : kernel.threads.living()) {
        task.pending.removeIf(signal -> signal.number == number);
      }
    }
  }

  /** Sends a signal to a thread, or else to the process. Returns false if too many are queued. */
  boolean send(@Nullable Task target, Signal signal) {
    List<Signal> queue = target == null ? shared : target.pending;
    Task first = target == null ? kernel.threads.living().get(0) : target;
    boolean merges =
        signal.number < Signal.FIRST_REAL_TIME && (set(queue) & Signal.bit(signal.number)) != 0;
    if (merges || (isIgnored(signal.number) && !signal.isIn(first.mask))) {
      return true;
    }
    if (queue.size() == MAX_QUEUED) {
      return false;
    }
    queue.add(signal);
    sent++;
    if (target != null && !signal.isIn(target.mask)) {
      summon(target);
    }
    reassign();
    return true;
  }

  /** How many signals have been queued so far. */
  long sent() {
    return sent;
  }

  /** Whether a signal has been sent and not yet taken. */
  boolean isQueued(@Nullable Task target, Signal signal) {
    return (target == null ? shared : target.pending).contains(signal);
  }

  /** The set that waits for a thread or its process. */
  long pending(Task task) {
    return set(task.pending) | set(shared);
  }

  /** Takes the first waiting signal of a set, as {@code sigwait} does. */
  @Nullable Signal take(Task task, long wanted) {
    Signal signal = first(task, wanted, true);
    if (signal != null) {
      remove(task, signal);
    }
    return signal;
  }

  /** Gives each of the process's signals to the oldest thread that does not block it. */
  void reassign() {
    for (Signal signal : shared) {
      if (!canTake(signal.taker, signal)) {
        signal.taker =
            kernel.threads.living().stream()
                .filter(task -> canTake(task, signal))
                .findFirst()
                .orElse(null);
        if (signal.taker != null) {
          summon(signal.taker);
        }
      }
    }
  }

  /** Makes a thread look at its signals, wherever it is. */
  void summon(Task task) {
    if (!task.summoned) {
      task.summoned = true;
      if (task.hart.out.presumptions.areOpen()) {
        // It has run past a wait, at whose end it would have taken any signal that was due.
        tellOfDiversion(task.hart);
      }
      lookSoon(task.hart);
      kernel.processes.interrupt(task);
    }
  }

  /** Has a thread look at the timers and its signals before its next block. */
  void lookSoon(Hart hart) {
    hart.interrupt(
        h -> kernel.processes.inOrder(h, ordered -> kernel.timers.look(ordered, this::divert)));
  }

  private void divert(Hart hart) {
    tellOfDiversion(hart);
    kernel.settle(hart, delivery);
  }

  private void tellOfDiversion(Hart hart) {
    Signal due = next(kernel.threads.task(hart));
    if (due != null) {
      kernel.watch.diverted(Signal.name(due.number));
    }
  }

  /** Whether a thread must stop waiting, to run a handler or to end. */
  boolean isDue(Task task) {
    task.summoned = false;
    return kernel.threads.areEnding() || next(task) != null;
  }

  /** Goes on with a call whose wait was interrupted, unless the thread must stop waiting. */
  long unlessDue(Request request, Work again, Work broken) {
    kernel.settle(request.hart, h -> h.then(request.step(isDue(request.task) ? broken : again)));
    return Request.LATER;
  }

  /** Ends a call because a handler is to run, or has it made again afterwards. */
  long breakCall(Request request, boolean restartable) {
    return restartable && restarts(request.task) ? repeatCall(request) : Errno.EINTR.result();
  }

  long repeatCall(Request request) {
    request.hart.repeatSystemCall();
    return Request.NO_RESULT;
  }

  /** Blocks another set of signals, given by its address, for the length of a call. */
  void maskDuringCall(Task task, long address, long sizeBytes) {
    if (address != 0) {
      Errno.EINVAL.when(sizeBytes != Long.BYTES);
      long mask = kernel.memory.load(address, 8);
      task.savedMask = task.mask;
      task.mask = mask & ~Signal.UNBLOCKABLE;
      reassign();
    }
  }

  private void deliver(Hart hart) {
    Task task = kernel.threads.task(hart);
    task.summoned = false;
    if (kernel.threads.areEnding()) {
      kernel.threads.vanish(task);
      return;
    }
    Signal signal = next(task);
    if (signal == null && task.savedMask == null) {
      Step resumption = task.resumption;
      task.resumption = null;
      if (resumption != null) {
        hart.then(resumption);
      }
      return;
    }
    if (signal == null) {
      task.mask = restoreMask(task);
    } else if (!isHandled(signal.number)) {
      throw signal.number == Signal.SIGABRT
          ? new Fault("abort", "the program stopped itself, as it does when an assertion fails")
          : new Fault(Signal.name(signal.number), "the program has no handler for that signal");
    } else {
      remove(task, signal);
      if (!enter(task, signal)) {
        throw new Fault(
            "segmentation fault",
            "its stack has no room for a handler of " + Signal.name(signal.number));
      }
    }
    hart.then(h -> kernel.settle(h, delivery));
  }

  /** Starts a signal's handler, and returns whether there was room for its frame. */
  private boolean enter(Task task, Signal signal) {
    Action action = actions[signal.number];
    if (!frames.push(task, signal, action, restoreMask(task))) {
      return false;
    }
    task.mask |= action.mask | (action.has(SA_NODEFER) ? 0 : Signal.bit(signal.number));
    if (action.has(SA_RESETHAND)) {
      actions[signal.number] = Action.DEFAULT;
    }
    return true;
  }

  /** The mask that a thread has once its call is over. */
  private static long restoreMask(Task task) {
    long mask = task.savedMask == null ? task.mask : task.savedMask;
    task.savedMask = null;
    return mask;
  }

  private boolean restarts(Task task) {
    Signal signal = next(task);
    return signal != null && actions[signal.number].has(SA_RESTART);
  }

  /** The signal that a thread should take now. Those before it that are ignored are dropped. */
  private @Nullable Signal next(Task task) {
    for (Signal signal; (signal = first(task, ~task.mask, false)) != null; ) {
      if (Signal.stops(signal.number) && actions[signal.number].handler == SIG_DFL) {
        kernel.processes.note(
            "the program stopped itself with "
                + Signal.name(signal.number)
                + ", and was continued.");
      } else if (!isIgnored(signal.number)) {
        return signal;
      }
      remove(task, signal);
    }
    return null;
  }

  /** A thread's own signals come before the process's, and low numbers before high. */
  private @Nullable Signal first(Task task, long wanted, boolean anyones) {
    Signal first = null;
    for (Signal signal : (set(task.pending) & wanted) != 0 ? task.pending : shared) {
      boolean mine = anyones || signal.taker == task || !canTake(signal.taker, signal);
      if (mine && signal.isIn(wanted) && (first == null || signal.number < first.number)) {
        first = signal;
      }
    }
    return first;
  }

  private void remove(Task task, Signal signal) {
    task.pending.remove(signal);
    shared.remove(signal);
  }

  private boolean isHandled(int number) {
    return actions[number].handler != SIG_DFL && actions[number].handler != SIG_IGN;
  }

  private boolean isIgnored(int number) {
    long handler = actions[number].handler;
    return handler == SIG_IGN || (handler == SIG_DFL && Signal.isHarmless(number));
  }

  private static boolean canTake(@Nullable Task task, Signal signal) {
    return task != null && !task.exited && !signal.isIn(task.mask);
  }

  private static long set(List<Signal> queue) {
    long set = 0;
    for (int i = 0; i < queue.size(); i++) {
      set |= Signal.bit(queue.get(i).number);
    }
    return set;
  }
}
