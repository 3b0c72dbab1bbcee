package tandem.pipe;

/**
 * A word that says how far simulated time has come through a thread's stream.
 *
 * <pre>
 *  63       12      11      10    0
 * | position | complete | thread |
 * </pre>
 *
 * The record that ends at the position has been issued, and may be complete too.
 */
public final class Progress {
  private static final int COMPLETE = Window.MAX_THREADS;
  private static final int POSITION_SHIFT = Integer.numberOfTrailingZeros(COMPLETE) + 1;

  private Progress() {}

  public static long of(int thread, long position, boolean complete) {
    return position << POSITION_SHIFT | (complete ? COMPLETE : 0) | thread;
  }

  static int thread(long word) {
    return (int) word & (COMPLETE - 1);
  }

  static long position(long word) {
    return word >>> POSITION_SHIFT;
  }

  /** Every record that ends by this position is complete. */
  static long completeBy(long word) {
    return position(word) - ((word & COMPLETE) == 0 ? 1 : 0);
  }
}
