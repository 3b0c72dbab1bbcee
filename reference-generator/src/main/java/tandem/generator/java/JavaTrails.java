package tandem.generator.java;

import java.util.Arrays;
import java.util.List;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;
import tandem.pipe.BatchWriter;
import tandem.pipe.CallTree;
import tandem.pipe.Frame;
import tandem.pipe.Marks;
import tandem.pipe.Window;

/**
 * In a profiled run: the calls that each thread of a workload is in, by which its records are
 * marked. Locations are the numbers of {@link SourceLines}.
 *
 * <p>Many blocks may run between two records. Their cycles go to one of them, which is drawn with a
 * chance in proportion to its cycles.
 */
final class JavaTrails {
  /** Where one thread stands. */
  private static final class Trail {
    /** For each call that it is in: the location, and the node outside. */
    int[] calls = new int[32];

    int depth;
    int node;
    int workNode;
    int recordNode;
    long random;
  }

  private static final int DRAW_BITS = 16;

  private final SimulatedHost host;
  private final CallTree tree;
  private final int root;
  private final @Nullable Trail[] trails = new Trail[Window.MAX_THREADS];
  private Trail running = new Trail();

  JavaTrails(SimulatedHost host, CallTree tree, LongFunction<List<Frame>> frames) {
    this.host = host;
    this.tree = tree;
    root = tree.root(frames);
    switchTo(0);
  }

  void switchTo(int thread) {
    Trail trail = trails[thread];
    if (trail == null) {
      trail = new Trail();
      trail.node = root;
      trail.random = thread;
      trails[thread] = trail;
    }
    running = trail;
  }

  /** A block of so many cycles, which ends at a location, has just been counted. */
  void ran(int location, int cycles) {
    running.recordNode = tree.at(running.node, location);
    computed(cycles);
  }

  /** Some more cycles have been counted at the latest location. */
  void computed(long cycles) {
    Trail trail = running;
    BatchWriter out = host.writer;
    // Knuth's 64-bit linear congruential generator. The host could not predict a branch on it.
    trail.random = trail.random * 6364136223846793005L + 1442695040888963407L;
    long drawn = ((trail.random >>> -DRAW_BITS) * out.cycles) >>> DRAW_BITS;
    trail.workNode ^= (trail.workNode ^ trail.recordNode) & (int) ((drawn - cycles) >> 63);
    out.mark(out.count, Marks.of(trail.workNode, trail.recordNode));
  }

  void calling(int location) {
    Trail trail = running;
    if (trail.depth == trail.calls.length) {
      trail.calls = Arrays.copyOf(trail.calls, 2 * trail.depth);
    }
    trail.calls[trail.depth++] = location;
    trail.calls[trail.depth++] = trail.node;
    trail.node = tree.call(trail.node, location);
  }

  /** The call at a location is over, and so are any that an exception has left. */
  void returned(int location) {
    Trail trail = running;
    while (trail.depth > 0) {
      trail.node = trail.calls[--trail.depth];
      if (trail.calls[--trail.depth] == location) {
        return;
      }
    }
  }
}
