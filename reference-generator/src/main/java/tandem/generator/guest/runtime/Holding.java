package tandem.generator.guest.runtime;

import org.jspecify.annotations.Nullable;
import tandem.generator.guest.engine.Hart;
import tandem.pipe.BatchWriter;

/**
 * What the generator knows of one of the simulator's locks, from which it guesses at the next
 * grant.
 *
 * <p>A thread may run past a lock that is free, presuming that the next grant is its own. If it is,
 * no other thread has had the lock meanwhile, and so a program without races has read just what it
 * would have read by waiting.
 */
final class Holding {
  /**
   * A thread that asks again so soon after its release mostly comes before others who have asked.
   */
  private static final int SOON_WORDS = 40;

  final long address;

  private int holders;
  private int requests;
  private long grants;

  /** Who released it last, and where in that thread's stream. */
  private @Nullable BatchWriter releaser;

  private long releasedAt;

  Holding(long address) {
    this.address = address;
  }

  int holders() {
    return holders;
  }

  void requested(Hart hart) {
    requests++;
    hart.speculation.onUndo(() -> requests--);
  }

  /** A request has its reply: the number of a grant, or 0. */
  void answered(Hart hart, long grant) {
    keepForUndo(hart);
    requests--;
    hart.speculation.onUndo(() -> requests++);
    if (grant > 0) {
      holders++;
      grants = grant;
    }
  }

  void released(Hart hart) {
    keepForUndo(hart);
    holders = Math.max(0, holders - 1);
    releaser = hart.out;
    releasedAt = hart.out.position() + 1;
  }

  /**
   * Has a thread run past its request, which comes next, if the lock is likely to be free. Time
   * must have passed the last release, or the check of order would take the two critical sections
   * for a race.
   */
  void presume(Hart hart) {
    boolean again = releaser == hart.out;
    boolean first = requests == 0 || (again && hart.out.position() - releasedAt < SOON_WORDS);
    if (holders == 0 && first && (releaser == null || again || releaser.hasReached(releasedAt))) {
      hart.speculation.presume(address, grants + 1);
    }
  }

  private void keepForUndo(Hart hart) {
    if (!hart.speculation.isOpen()) {
      return;
    }
    int oldHolders = holders;
    long oldGrants = grants;
    BatchWriter oldReleaser = releaser;
    long oldReleasedAt = releasedAt;
    hart.speculation.onUndo(
        () -> {
          holders = oldHolders;
          grants = oldGrants;
          releaser = oldReleaser;
          releasedAt = oldReleasedAt;
        });
  }
}
