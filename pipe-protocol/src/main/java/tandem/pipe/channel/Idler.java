package tandem.pipe.channel;

import java.util.concurrent.locks.LockSupport;

/** How a side waits: it spins, then yields, then parks, so that one core is enough for both. */
final class Idler {
  /**
   * A few times as long as a sleeper takes to wake. A side that is held up for longer has mostly
   * been displaced by a JIT compiler, and can have this core.
   */
  private static final int YIELDS = 200;

  private static final long SLOW_YIELD_NANOS = 500_000;
  private static final long FORGIVEN_NANOS = 20_000;
  private static final long PATIENCE_NANOS = 150_000_000;
  private static final long WARY_NANOS = 20_000_000;
  private static final long LEAST_PARK_NANOS = 20_000;
  private static final long MOST_PARK_NANOS = 2_000_000;

  private final int spins = Runtime.getRuntime().availableProcessors() > 1 ? 200 : 0;
  private long noYieldUntil = System.nanoTime();

  /** Time lately lost in slow yields. Each quick one forgives a little. */
  private long lostNanos;

  private long parkNanos;

  /** Waits a little, after {@code attempts} polls that found nothing. */
  void idle(long attempts) {
    if (attempts == 0) {
      parkNanos = LEAST_PARK_NANOS;
    }
    if (attempts < spins) {
      Thread.onSpinWait();
    } else if (attempts >= spins + YIELDS || !tryYield()) {
      LockSupport.parkNanos(parkNanos);
      parkNanos = Math.min(MOST_PARK_NANOS, parkNanos + parkNanos / 8);
    }
  }

  /**
   * A slow yield has given another thread a whole time slice. For a while that is well spent, since
   * it is mostly the run's own JIT compiler. If it goes on the host is busy, and it is better to
   * park: a sleeper is run as soon as it wakes.
   */
  @SuppressWarnings("ThreadPriorityCheck") // The other side may be waiting for this very core.
  private boolean tryYield() {
    long start = System.nanoTime();
    if (start - noYieldUntil < 0) {
      return false;
    }
    Thread.yield();
    long end = System.nanoTime();
    if (end - start < SLOW_YIELD_NANOS) {
      lostNanos = Math.max(0, lostNanos - FORGIVEN_NANOS);
    } else {
      lostNanos = Math.min(PATIENCE_NANOS, lostNanos + end - start);
      noYieldUntil = lostNanos == PATIENCE_NANOS ? end + WARY_NANOS : end;
    }
    return true;
  }
}
