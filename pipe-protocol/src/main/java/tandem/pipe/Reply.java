package tandem.pipe;

/** The simulator's latest word to a thread. The generator keeps one and fills it again. */
public final class Reply {
  public int thread;

  /** True for a completion, and false for a credit. */
  public boolean completion;

  /** A completion's value, or how many more batches a credit allows. */
  public long value;

  /** The first {@link #progressCount} are {@link Progress} words, for any threads. */
  public final long[] progress = new long[Window.MAX_THREADS];

  public int progressCount;

  /** With a read's completion; otherwise its mask is 0. */
  public final StaleBytes stale = new StaleBytes();
}
