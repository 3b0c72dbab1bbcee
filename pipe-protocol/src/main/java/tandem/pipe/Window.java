package tandem.pipe;

/**
 * Flow control: how far a thread may run ahead of the simulator.
 *
 * <p>A thread may have as many unread batches as its window. Each time the simulator has taken half
 * as many it says so with a credit, and the window grows. A completion starts it small again, so
 * that after a barrier the simulator soon has a batch from every thread. Its size depends on the
 * processor count and the thread's stream alone, so that every host and transport runs threads in
 * the same order.
 *
 * @param processors threads numbered below this get the full window, and others the least
 * @param batchWords the most words in one batch
 * @param fullBatches the full window, an even number
 * @param marked whether each batch comes with its {@link Marks}
 */
public record Window(int processors, int batchWords, int fullBatches, boolean marked) {
  public static final int MAX_PROCESSORS = 1024;
  public static final int MAX_THREADS = 2048;

  /** Words that are always free in a batch that has not been sent. */
  public static final int SLACK_WORDS = 256;

  /** The window after a completion, unless the full one is smaller. */
  private static final int LEAST_BATCHES = 4;

  /** The window of a thread that runs past replies, which bounds the work that may be undone. */
  private static final int PRESUMING_BATCHES = 8;

  /** Keeps the slots of a ring out of one set of the host's cache. */
  private static final int PADDING_WORDS = 8;

  public Window(int processors, int batchWords, int fullBatches) {
    this(processors, batchWords, fullBatches, false);
  }

  /** The standard window: long turns, since a change of thread is dear, in about 64 MiB. */
  public static Window of(int processors) {
    int batches = Integer.highestOneBit(2048 / processors);
    return new Window(processors, 2048, Math.max(LEAST_BATCHES, Math.min(64, batches)));
  }

  public Window withMarks() {
    return new Window(processors, batchWords, fullBatches, true);
  }

  /** The room that a batch takes on its way, with its marks. */
  public int slotWords() {
    return (marked ? 2 * batchWords : batchWords) + PADDING_WORDS;
  }

  public int batches(int thread) {
    return thread < processors ? fullBatches : LEAST_BATCHES;
  }

  /** A thread's window after a completion. */
  public int firstBatches(int thread) {
    return Math.min(LEAST_BATCHES, batches(thread));
  }

  /** What a window becomes with a credit: about a quarter larger, and still even. */
  public int grown(int thread, int batches, boolean presuming) {
    int most = Math.min(batches(thread), presuming ? PRESUMING_BATCHES : Integer.MAX_VALUE);
    return Math.min(most, batches + 2 * (1 + batches / 8));
  }

  /** The words of all the windows of threads below {@code thread}. */
  public int wordsBelow(int thread) {
    int full = Math.min(thread, processors);
    return (full * fullBatches + (thread - full) * LEAST_BATCHES) * slotWords();
  }
}
