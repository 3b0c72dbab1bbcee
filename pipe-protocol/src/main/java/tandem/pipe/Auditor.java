package tandem.pipe;

/**
 * Follows a run on the generator's side, to see whether running threads ahead of simulated time
 * changed what they read.
 */
public interface Auditor {
  /**
   * A thread is about to run. Its last record is complete, or else it may go on for another reason.
   */
  void resumed(int thread, boolean completed);

  /**
   * The running thread has sent a batch, and {@code waits} for its last record. Any other ordered
   * record has taken effect already.
   */
  void sent(long[] words, int count, boolean waits);

  /** The running thread is blocked. */
  void paused();

  /** A thread has gone back to a record that it had run past, and now waits for that. */
  void withdrawn(int thread, Awaited record);

  /** Simulated time has passed this many words of a thread's stream. */
  void reached(int thread, long position);

  /** Whether the run should be given up, and begun again. */
  boolean abandons();

  /** What it has seen, once the simulator has come to the end. */
  OrderCheck verdict();

  /** Values went stale in bytes whose accesses did not wait, so the run must begin again. */
  void mustOrder(long address, long sizeBytes);

  /** The running thread has a stale value. Returns false if it is to have the latest instead. */
  boolean readsStale(long source, long address);

  StaleReads staleReads();
}
