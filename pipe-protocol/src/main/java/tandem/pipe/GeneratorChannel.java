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
   * The batch that is sent next follows one that awaits its completion. It is to count only if that
   * completion has this value, which is not 0.
   */
  default void presume(long reply) {}

  /** Has an auditor hear how far time has come, and give the verdict when it is asked for. */
  default void audit(Auditor auditor) {}

  /** In a {@linkplain Window#marked marked} run: gives the marks of the batch that is sent next. */
  default void mark(int thread, long[] marks, int count) {}

  /** Names what can say what the marks mean. That goes with the verdict. */
  default void explainMarks(Supplier<CodeMap> meanings) {}
}
