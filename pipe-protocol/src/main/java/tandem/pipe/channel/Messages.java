package tandem.pipe.channel;

import tandem.pipe.Progress;
import tandem.pipe.Window;
import tandem.pipe.failure.Failure;

/**
 * The first word of every message on a {@link Link}.
 *
 * <pre>
 *  63         32 31      8  7-6   5    0
 * |    count    | thread  | flags | type |
 * </pre>
 */
final class Messages {
  /** To the simulator: a {@link Handshake} of count bytes. */
  static final int HELLO = 1;

  /**
   * To the simulator: a batch of count words, which follow. For each record in it that the thread
   * has run past, two words come after those: the position that follows the record, and the reply
   * that is presumed. With {@link #FIRST} and {@link #PAUSES}.
   */
  static final int SMALL_BATCH = 2;

  /** The same, but the batch's words are in the thread's next {@link BatchSlots} slot. */
  static final int LARGE_BATCH = 3;

  /** To the generator: a {@link Handshake} of count bytes. */
  static final int TERMS = 4;

  /**
   * To the generator: the thread's ordered reference is complete. Its value follows, and then
   * {@link Progress}. Whatever the thread had sent after that reference is dropped, and its next
   * batch takes its first slot.
   */
  static final int COMPLETION = 5;

  /** To the generator: how many more batches the thread may send, and then {@link Progress}. */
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

  /** To the simulator: the thread's record before the position that follows is not presumed. */
  static final int RETRACTION = 13;

  /** A flag: this is the thread's first batch since a completion. */
  static final int FIRST = 1 << 6;

  /** A flag: the thread wants a credit once the batch's presumed records are complete. */
  static final int PAUSES = 1 << 7;

  static final int MAX_SMALL_BATCH_WORDS = 15;

  private Messages() {}

  static long header(int type, int thread, int count) {
    return ((long) count << 32) | ((long) thread << 8) | type;
  }

  static int type(long header) {
    return (int) header & (FIRST - 1);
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
