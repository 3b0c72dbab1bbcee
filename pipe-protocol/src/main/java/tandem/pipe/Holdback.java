package tandem.pipe;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;

/** Shows an observer one thread's stream as if it had waited for every reply that it presumed. */
final class Holdback {
  /** Words up to a position, of which only the last record may be ordered. */
  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  private record Piece(long[] words, long end) {}

  private final Generator.Observer observer;
  private final int thread;
  private final Presumptions presumptions;
  private final Deque<Piece> held = new ArrayDeque<>();

  Holdback(Generator.Observer observer, int thread, Presumptions presumptions) {
    this.observer = observer;
    this.thread = thread;
    this.presumptions = presumptions;
  }

  /** A batch that starts at a position is being sent. */
  void sent(long[] words, int count, long start) {
    if (!presumptions.areOpen()) {
      observer.sent(thread, words, count);
      return;
    }
    int from = 0;
    for (long number = presumptions.sent(); from < count; number++) {
      int to = number < presumptions.made() ? (int) (presumptions.get(number).end - start) : count;
      held.add(new Piece(Arrays.copyOfRange(words, from, to), start + to));
      from = to;
    }
    release();
  }

  /** The reply has come, or a presumption has been confirmed. */
  void completed(long value) {
    observer.completed(thread, value);
    release();
  }

  void withdrawn(long position) {
    held.removeIf(piece -> piece.end > position);
  }

  private void release() {
    long certain =
        presumptions.areOpen() ? presumptions.get(presumptions.confirmed()).end : Long.MAX_VALUE;
    while (!held.isEmpty() && held.element().end <= certain) {
      long[] words = held.remove().words;
      observer.sent(thread, words, words.length);
    }
  }
}
