package tandem.analysis.sharing;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import tandem.pipe.Words;
import tandem.simulator.memory.Parts;
import tandem.simulator.time.Lookahead;
import tandem.simulator.time.Scheduler;
import tandem.simulator.time.SimThread;

/**
 * Lets threads run through their hits in a profiled run, and has those followed in bulk once time
 * has passed them.
 *
 * <p>While a cache holds a line, no other writes it; while it may write the line, no other uses it.
 * So hits can be followed late, as long as that is before another processor takes the line away,
 * and before anything that changes how cycles are counted. The profile is then that of following
 * every reference in time order.
 */
final class Hits implements Lookahead {
  /** Follows a thread's records between two positions of its batch, given its clock before them. */
  interface Follow {
    void accept(SimThread thread, int from, int to, long clock);
  }

  private final Scheduler scheduler;
  private final @Nullable Lookahead caches;
  private final long hitCycles;
  private final Follow follow;

  // For each processor: the thread whose hits have not all been followed, and the first of those,
  // with the thread's clock before it.
  private final @Nullable SimThread[] threads;
  private final int[] positions;
  private final long[] clocks;

  Hits(Parts parts, @Nullable Lookahead caches, long hitCycles, Follow follow) {
    scheduler = parts.scheduler();
    this.caches = caches;
    this.hitCycles = hitCycles;
    this.follow = follow;
    threads = new SimThread[parts.nodes()];
    positions = new int[threads.length];
    clocks = new long[threads.length];
  }

  @Override
  public void run(SimThread thread) {
    threads[thread.processor] = thread;
    positions[thread.processor] = thread.position;
    clocks[thread.processor] = thread.clock;
    Objects.requireNonNull(caches).run(thread);
  }

  @Override
  public void undo(SimThread thread, long word, int position) {
    throw new IllegalStateException("hits are taken back by the lookahead that made them");
  }

  /** A processor's own event has come, so time has passed all its hits. */
  void finish(int processor) {
    SimThread thread = threads[processor];
    threads[processor] = null;
    if (thread != null && positions[processor] < thread.position) {
      follow.accept(thread, positions[processor], thread.position, clocks[processor]);
    }
  }

  /** Follows every hit that time has passed. */
  void catchUp() {
    for (int processor = 0; processor < threads.length; processor++) {
      catchUp(processor);
    }
  }

  void catchUp(int processor) {
    SimThread thread = threads[processor];
    if (thread == null) {
      return;
    }
    int from = positions[processor];
    int at = from;
    long clock = clocks[processor];
    while (at < thread.position
        && scheduler.hasPassed(clock + Words.cycles(thread.words[at]), thread)) {
      clock += Words.cycles(thread.words[at]) + hitCycles;
      at += Words.length(thread.words[at]);
    }
    if (from < at) {
      follow.accept(thread, from, at, clocks[processor]);
    }
    positions[processor] = at;
    clocks[processor] = clock;
  }
}
