package tandem.generator.guest.runtime;

import org.jspecify.annotations.Nullable;
import tandem.generator.guest.engine.Hart;

/**
 * What the generator knows of one of the simulator's locks, from which it guesses at the next
 * grant.
 *
 * <p>A thread may run past a lock that is free and that nobody else wants, presuming that the next
 * grant is its own. If it is, no other thread has had the lock meanwhile, and so a program without
 * races has read just what it would have read by waiting. If another thread's grant comes first,
 * the run is undone before that thread goes on.
 */
final class Holding {
  final long address;

  private int holders;
  private int requests;
  private long grants;

  /**
   * Who released it last, and which of that thread's completions shows that time has passed that.
   */
  private @Nullable Hart releaser;

  private long passedAt;

  /** Who has presumed the next grant, and which of that thread's completions will tell. */
  private @Nullable Hart presumer;

  private long settledAt;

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
    if (grant > 0 && presumer != null && presumer != hart && isPresumedBy(presumer)) {
      presumer.speculation.undo();
    }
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
    releaser = hart;
    passedAt = hart.out.completions() + (hart.speculation.isOpen() ? 2 : 1);
  }

  /**
   * The grant that a thread which has asked for the lock may presume, or 0. Time must have passed
   * the last release, or the check of order would take the two critical sections for a race.
   */
  long presume(Hart hart) {
    if (holders > 0
        || requests > 1
        || (releaser != null && releaser != hart && releaser.out.completions() < passedAt)
        || (presumer != null && isPresumedBy(presumer))) {
      return 0;
    }
    presumer = hart;
    settledAt = hart.out.completions() + 1;
    return grants + 1;
  }

  private boolean isPresumedBy(Hart hart) {
    return hart.speculation.isOpen() && hart.out.completions() < settledAt;
  }

  private void keepForUndo(Hart hart) {
    if (!hart.speculation.isOpen()) {
      return;
    }
    int oldHolders = holders;
    long oldGrants = grants;
    Hart oldReleaser = releaser;
    long oldPassedAt = passedAt;
    hart.speculation.onUndo(
        () -> {
          holders = oldHolders;
          grants = oldGrants;
          releaser = oldReleaser;
          passedAt = oldPassedAt;
        });
  }
}
