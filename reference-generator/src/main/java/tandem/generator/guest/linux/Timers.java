package tandem.generator.guest.linux;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;
import tandem.generator.guest.engine.Hart;
import tandem.generator.guest.engine.Step;
import tandem.generator.guest.linux.abi.Errno;
import tandem.generator.guest.linux.files.Counter;
import tandem.generator.guest.linux.files.OpenFile;
import tandem.generator.guest.memory.Memory;

/**
 * A process's timers: {@code alarm}, interval timers, POSIX timers and timer descriptors. They ring
 * when a thread next learns the time. One that waits is woken for that by the simulator's alarm,
 * and one that computes looks now and then.
 */
final class Timers {
  private static final int SIGEV_NONE = 1;
  private static final int SIGEV_THREAD_ID = 4;

  /** How many round trips a thread may make without a look at the timers. */
  private static final int TURNS_BETWEEN_LOOKS = 64;

  private final class Timer {
    /** Whether it counts the process's time on processors. */
    final boolean countsWork;

    /** Is told how often the timer has expired. */
    final LongConsumer bell;

    long due = Clock.NEVER;
    long interval;

    Timer(boolean countsWork, LongConsumer bell) {
      this.countsWork = countsWork;
      this.bell = bell;
    }

    long now() {
      return countsWork ? work : kernel.processes.now();
    }

    long left() {
      return due == Clock.NEVER ? 0 : Math.max(1, due - now());
    }

    void set(long time, long every) {
      due = time;
      interval = every;
      armed.remove(this);
      if (time != Clock.NEVER) {
        armed.add(this);
      }
    }
  }

  /** Sends a timer's signal, or counts an overrun while the last one has not been taken. */
  private final class Sender implements LongConsumer {
    final int number;
    final int id;
    final long value;
    final @Nullable Task target;
    @Nullable Signal last;
    long overruns;

    Sender(int number, int id, long value, @Nullable Task target) {
      this.number = number;
      this.id = id;
      this.value = value;
      this.target = target;
    }

    @Override
    public void accept(long times) {
      if (number == 0 || (target != null && target.exited)) {
        return;
      }
      if (last == null || !kernel.signals.isQueued(target, last)) {
        last = new Signal(number, id < 0 ? Signal.SI_KERNEL : Signal.SI_TIMER, 0, value);
        overruns = -1;
        kernel.signals.send(target, last);
      }
      overruns = Math.min(Integer.MAX_VALUE, overruns + times);
      last.detail = id < 0 ? 0 : overruns << Integer.SIZE | id;
    }
  }

  private final class TimerFile extends Counter {
    final Timer timer = new Timer(false, this::add);

    TimerFile(int flags) {
      super(flags, 0, false);
    }

    @Override
    public void write(ByteBuffer from, long offset) {
      throw Errno.EINVAL.refusal();
    }

    @Override
    public int events() {
      return super.events() & OpenFile.POLLIN;
    }

    @Override
    protected void close() {
      timer.set(Clock.NEVER, 0);
    }
  }

  private final Kernel kernel;
  private final Memory memory;
  private final List<Timer> armed = new ArrayList<>();
  private final @Nullable Timer[] intervalTimers = new Timer[3];
  private final Map<Integer, Timer> created = new HashMap<>();
  private int nextId;
  private int turns;

  /** The process's time on processors, as it was last read. */
  private long work;

  Timers(Kernel kernel) {
    this.kernel = kernel;
    memory = kernel.memory;
  }

  long perform(Request request) {
    kernel.threads.readProcessTime(
        request.hart,
        cycles -> {
          work = cycles;
          return request.step(() -> performNow(request));
        });
    return Request.LATER;
  }

  /** When the next timer rings, in cycles, of those that count all time. */
  long next() {
    long next = Clock.NEVER;
    for (int i = 0; i < armed.size(); i++) {
      next = armed.get(i).countsWork ? next : Math.min(next, armed.get(i).due);
    }
    return next;
  }

  /** Rings those that are due. */
  void ring() {
    for (int i = armed.size() - 1; i >= 0; i--) {
      Timer timer = armed.get(i);
      if (timer.due <= timer.now()) {
        long times = timer.interval == 0 ? 1 : 1 + (timer.now() - timer.due) / timer.interval;
        timer.set(
            timer.interval == 0 ? Clock.NEVER : timer.due + times * timer.interval, timer.interval);
        timer.bell.accept(times);
        kernel.sleepers.interruptReady();
      }
    }
  }

  void cancelAll() {
    armed.clear();
  }

  /** Whether a thread that is about to have a turn should learn the time. */
  boolean wantsLook(Hart hart) {
    return !armed.isEmpty() && (hart.out.ranAhead() || ++turns % TURNS_BETWEEN_LOOKS == 0);
  }

  /** Rings the timers that count work, if any is set and due. */
  void look(Hart hart, Step next) {
    if (armed.stream().noneMatch(timer -> timer.countsWork)) {
      next.run(hart);
      return;
    }
    kernel.threads.readProcessTime(
        hart,
        cycles -> {
          work = cycles;
          ring();
          return next;
        });
  }

  private long performNow(Request request) throws IOException {
    int a = (int) request.a;
    long b = request.b;
    long c = request.c;
    return switch (request.call) {
      case ALARM -> alarm(Integer.toUnsignedLong(a));
      case GETITIMER -> get(intervalTimer(a), b, Clock.MICROSECONDS);
      case SETITIMER -> set(intervalTimer(a), 0, b, c, Clock.MICROSECONDS);
      case TIMER_CREATE -> create(a, b, c);
      case TIMER_GETTIME -> get(created(a), b, Clock.NANOSECONDS);
      case TIMER_SETTIME -> set(created(a), b, c, request.d, Clock.NANOSECONDS);
      case TIMER_GETOVERRUN -> ((Sender) created(a).bell).overruns;
      case TIMER_DELETE -> {
        created(a).set(Clock.NEVER, 0);
        created.remove(a);
        yield 0;
      }
      case TIMERFD_CREATE -> {
        Errno.EINVAL.when(ClockCalls.countsWork(a));
        yield kernel.descriptors.add(new TimerFile((int) b), (int) b);
      }
      case TIMERFD_GETTIME -> get(file(a).timer, b, Clock.NANOSECONDS);
      case TIMERFD_SETTIME -> {
        file(a).clear();
        yield set(file(a).timer, b, c, request.d, Clock.NANOSECONDS);
      }
      default -> throw request.misdirected();
    };
  }

  /** Returns the seconds that were left: the nearest number, but 0 only if none was set. */
  private long alarm(long seconds) {
    Timer timer = intervalTimer(0);
    long left = timer.left();
    timer.set(seconds == 0 ? Clock.NEVER : timer.now() + kernel.clock.cycles(seconds, 0, 1), 0);
    return left == 0 ? 0 : Math.max(1, (kernel.clock.count(left, 2) + 1) / 2);
  }

  private Timer intervalTimer(int which) {
    Errno.EINVAL.when(which < 0 || which >= intervalTimers.length);
    Timer timer = intervalTimers[which];
    if (timer == null) {
      int signal = List.of(Signal.SIGALRM, Signal.SIGVTALRM, Signal.SIGPROF).get(which);
      timer = new Timer(which != 0, new Sender(signal, -1, 0, null));
      intervalTimers[which] = timer;
    }
    return timer;
  }

  /** A {@code sigevent} holds a value, a signal, a way of telling and a thread's id. */
  private long create(int clock, long event, long idAddress) {
    if (ClockCalls.isThreads(clock)) {
      return kernel.missing("a timer on one thread's processor time");
    }
    Sender sender = new Sender(Signal.SIGALRM, nextId, nextId, null);
    if (event != 0) {
      int signal = (int) memory.load(event + 8, 4);
      long way = memory.load(event + 12, 4);
      Errno.EINVAL.when(way != SIGEV_NONE && (signal < 1 || signal > Signal.COUNT));
      Task target =
          way == SIGEV_THREAD_ID ? kernel.threads.find((int) memory.load(event + 16, 4)) : null;
      Errno.EINVAL.when(way == SIGEV_THREAD_ID && target == null);
      sender = new Sender(way == SIGEV_NONE ? 0 : signal, nextId, memory.load(event, 8), target);
    }
    Timer timer = new Timer(ClockCalls.countsWork(clock), sender);
    memory.store(idAddress, 4, nextId);
    created.put(nextId++, timer);
    return 0;
  }

  private Timer created(int id) {
    Timer timer = created.get(id);
    if (timer == null) {
      throw Errno.EINVAL.refusal();
    }
    return timer;
  }

  private TimerFile file(int descriptor) {
    if (kernel.descriptors.get(descriptor) instanceof TimerFile file) {
      return file;
    }
    throw Errno.EINVAL.refusal();
  }

  /** Writes the interval, and then the time that is left. */
  private long get(Timer timer, long address, long unit) {
    kernel.clock.store(address, timer.interval, unit);
    kernel.clock.store(address + 16, timer.left(), unit);
    return 0;
  }

  private long set(Timer timer, long flags, long wanted, long previous, long unit) {
    long interval = kernel.clock.load(wanted, unit);
    long first = kernel.clock.load(wanted + 16, unit);
    if (previous != 0) {
      get(timer, previous, unit);
    }
    long from = (flags & ClockCalls.TIMER_ABSTIME) == 0 ? timer.now() : 0;
    timer.set(first == 0 ? Clock.NEVER : from + first, interval);
    ring();
    return 0;
  }

  boolean anyArmed() {
    return !armed.isEmpty();
  }
}
