package tandem.pipe;

import java.util.function.Supplier;

/** The generator's end of a channel. */
public interface GeneratorChannel {
  /** Sends a batch: records that need no reply, then at most one that does. */
  void send(int thread, long[] words, int count);

  /**
   * Waits for the next reply. Returns false at the end of the run, and on the inline transport when
   * it is the simulator's turn.
   */
  boolean receive(Reply into);

  /** Whether it can {@link #presume}. */
  default boolean presumes() {
    return false;
  }

  /**
   * The batch that is sent next goes on past the presumptions that have not been sent. If the
   * thread {@code pauses}, it wants a credit once they are all confirmed, and the batch may be
   * empty.
   */
  default void presume(Presumptions presumptions, boolean pauses) {}

  /**
   * Takes back what a thread has sent after the presumed record that ends at a position, which is
   * to get its reply after all. Only between a completion and the first batch that follows it.
   */
  default void retract(int thread, long position) {}

  /** Has an auditor give the verdict when it is asked for. */
  default void audit(Auditor auditor) {}

  /** In a {@linkplain Window#marked marked} run: gives the marks of the batch that is sent next. */
  default void mark(int thread, long[] marks, int count) {}

  /** Names what can say what the marks mean. That goes with the verdict. */
  default void explainMarks(Supplier<CodeMap> meanings) {}
}
