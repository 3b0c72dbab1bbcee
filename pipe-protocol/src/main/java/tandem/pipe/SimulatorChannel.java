package tandem.pipe;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** The simulator's end of a channel. */
public interface SimulatorChannel {
  /** Waits for the generator's half of the handshake. */
  Hello hello();

  /**
   * Answers the handshake, which starts the program; or starts it once more, after {@link
   * BeginAgain}.
   */
  void start(Terms terms);

  /** Waits for a thread's next batch, copies it, and returns its length in words. */
  int take(int thread, long[] into);

  /** Completes a thread's ordered reference, or starts a new thread. */
  void complete(int thread, long value);

  /** How many completions the generator had presumed, so that nobody waited for them. */
  default long presumed() {
    return 0;
  }

  /** Simulated time has passed this many words of the batch that a thread took last. */
  void reach(int thread, int words);

  /**
   * Asks what the run has found out about its order, when there is nothing more to simulate. Null
   * if it is not {@linkplain Hello#audited audited}. This and {@link #take} may throw {@link
   * BeginAgain}.
   */
  @Nullable OrderCheck verdict();

  /** The shared libraries that the program loaded. They come with the {@link #verdict}. */
  default List<SharedLibrary> libraries() {
    return List.of();
  }

  /** The read that is about to be completed returns these bytes. */
  void stale(StaleBytes bytes);

  /**
   * Has the program begin again, with the accesses of some bytes ordered. Returns what to throw.
   */
  BeginAgain mustOrder(long address, long sizeBytes);

  /** They come with the {@link #verdict}. */
  StaleReads staleReads();

  /** The {@link Marks} of the batch that a thread took last; none, unless the run is marked. */
  default long[] marks(int thread) {
    return new long[0];
  }

  /** What the marks mean. That comes with the {@link #verdict}. */
  default CodeMap code() {
    return CodeMap.EMPTY;
  }

  /** Tells the generator that the run has reached its end. */
  void end();
}
