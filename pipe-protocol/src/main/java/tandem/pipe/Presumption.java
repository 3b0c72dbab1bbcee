package tandem.pipe;

/**
 * A thread's guess at the reply that it waits for, on which it may send one batch more. The
 * simulator drops that batch if the reply is another.
 */
final class Presumption {
  /** The guess, or 0 if none is open. */
  long reply;

  /** The words that have been sent on it. */
  int sentWords;

  /** A copy of those for an observer, who must not see them unless they stand. */
  long[] heldBack = {};

  /** Whether the thread has gone as far as it may before the reply is here. */
  boolean paused;

  /** Whether the latest completion proved one right. */
  boolean confirmed;

  void close(long actual) {
    confirmed = reply != 0 && reply == actual;
    reply = 0;
    sentWords = 0;
    paused = false;
  }
}
