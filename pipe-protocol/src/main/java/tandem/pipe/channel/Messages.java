package tandem.pipe.channel;

import tandem.pipe.Window;
import tandem.pipe.failure.Failure;

/**
 * The first word of every message on a {@link Link}.
 *
 * <pre>
 *  63         32 31      8 7    0
 * |    count    | thread  | type |
 * </pre>
 */
final class Messages {
  /** To the simulator: a {@link Handshake} of count bytes. */
  static final int HELLO = 1;

  /**
   * To the simulator: a batch of count words, which follow, and then the reply that it presumes, if
   * any.
   */
  static final int SMALL_BATCH = 2;

  /**
   * To the simulator: a batch of count words, in the thread's next {@link BatchSlots} slot. The
   * reply that it presumes follows, if any.
   */
  static final int LARGE_BATCH = 3;

  /** To the generator: a {@link Handshake} of count bytes. */
  static final int TERMS = 4;

  /**
   * To the generator: the thread's ordered reference is complete. Its value follows, and then
   * {@link #progress}.
   */
  static final int COMPLETION = 5;

  /**
   * To the generator: half of the thread's window is free again, and the window grows. {@link
   * #progress} follows.
   */
  static final int CREDIT = 6;

  /** To the generator: the run has reached its end. */
  static final int END = 7;

  /** To the generator: there is nothing more to simulate; may this run stand? */
  static final int QUESTION = 8;

  /** To the simulator: yes. This comes alone, and then again as a {@link Handshake}. */
  static final int VERDICT = 9;

  /** To the simulator: the run is given up. To the generator: the next one may start. */
  static final int AGAIN = 10;

  /** To the generator, before a read's completion: the mask and the words of its stale bytes. */
  static final int STALE = 11;

  /** To the generator: begin again, and order the bytes whose address and size follow. */
  static final int MUST_ORDER = 12;

  static final int MAX_SMALL_BATCH_WORDS = 15;

  private Messages() {}

  static long header(int type, int thread, int count) {
    return ((long) count << 32) | ((long) thread << 8) | type;
  }

  /** A word that says how far simulated time has come through a thread's stream. */
  static long progress(int thread, long position) {
    return position * Window.MAX_THREADS + thread;
  }

  static int progressThread(long word) {
    return (int) word & (Window.MAX_THREADS - 1);
  }

  static long progressPosition(long word) {
    return word >>> Integer.numberOfTrailingZeros(Window.MAX_THREADS);
  }

  static int type(long header) {
    return (int) header & 0xff;
  }

  static int thread(long header) {
    int thread = (int) header >>> 8;
    if (thread >= Window.MAX_THREADS) {
      throw damaged(header);
    }
    return thread;
  }

  static int count(long header) {
    return (int) (header >>> 32);
  }

  static Failure damaged(long header) {
    return Failure.host("the channel holds a damaged message, 0x" + Long.toHexString(header) + ".");
  }
}
