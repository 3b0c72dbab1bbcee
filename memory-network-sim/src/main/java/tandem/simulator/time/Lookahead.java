package tandem.simulator.time;

/**
 * Runs a thread through its hits, ahead of other threads and with no scheduling for each.
 *
 * <p>A hit changes nothing that another processor can see, so hits need not wait their turn. The
 * only danger is that another's miss, earlier in time, should have turned one of them into a miss.
 * That is rare, and is met by {@linkplain Timeline#rewind taking hits back}, so the outcome is
 * exactly that of issuing every reference in time order.
 */
public interface Lookahead {
  /** The most hits in one run, which bounds the work that can be wasted. */
  int MAX_RUN = 512;

  /**
   * Performs the plain records from the thread's position while they hit, at most {@link #MAX_RUN},
   * and reports them with {@link SimThread#ranThrough}. Any that pass its horizon are taken back.
   */
  void run(SimThread thread);

  /**
   * Undoes the effect of the last hit still standing, which is at a position of the batch. A wide
   * record is given shortened.
   */
  void undo(SimThread thread, long word, int position);
}
