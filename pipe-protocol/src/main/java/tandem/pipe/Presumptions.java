package tandem.pipe;

import org.jspecify.annotations.Nullable;

/**
 * The ordered records that a thread has run past, presuming their replies, and after them the one
 * that it waits for. They are numbered from 0, in the order of its stream.
 *
 * <p>The simulator does not send a reply that was rightly presumed. Such a presumption is
 * <em>open</em> until the generator hears that time has passed it. A wrong one is withdrawn, with
 * all that the thread has written since, and the thread then waits at that record as if it had
 * never gone on.
 */
public final class Presumptions {
  /** So many may be open for each batch of a thread's full window. */
  private static final int MOST_A_BATCH = 8;

  private final @Nullable Awaited[] ring;
  private long confirmed;
  private long sent;
  private long made;
  private Runnable undo = () -> {};

  Presumptions(int batches) {
    ring = new Awaited[Integer.highestOneBit(MOST_A_BATCH * batches)];
  }

  /** The number of the first that is open. */
  public long confirmed() {
    return confirmed;
  }

  /** The number of the next. A withdrawal lowers it. */
  public long made() {
    return made;
  }

  public boolean areOpen() {
    return confirmed < made;
  }

  /** Names what takes the thread back to where it made the first of those that are withdrawn. */
  public void onWithdrawal(Runnable action) {
    undo = action;
  }

  /** The one of a number, which is open or has just been confirmed. */
  public Awaited get(long number) {
    int slot = (int) number & (ring.length - 1);
    Awaited awaited = ring[slot];
    if (awaited == null) {
      awaited = new Awaited();
      ring[slot] = awaited;
    }
    return awaited;
  }

  /** The number of the first that the simulator has not been sent. */
  public long sent() {
    return sent;
  }

  /** The record that the thread waits for, or the place for its next. */
  Awaited awaited() {
    return get(made);
  }

  boolean haveRoom() {
    return made - confirmed < ring.length - 1;
  }

  /** The thread does not wait for the {@link #awaited} record after all. */
  void make(long reply) {
    get(made++).reply = reply;
  }

  void markSent() {
    sent = made;
  }

  /** Confirms the first that is open if it ends by a position, and returns it; or else null. */
  @Nullable Awaited confirmOneBy(long position) {
    return areOpen() && get(confirmed).end <= position ? get(confirmed++) : null;
  }

  /** Withdraws one that has been sent, and all later ones. */
  void withdrawFrom(long number) {
    made = number;
    sent = number;
    undo.run();
  }
}
