package tandem.analysis.causes;

import org.jspecify.annotations.Nullable;

/** What was spent at one node of the call tree. */
final class Site {
  private static final int CAUSES = Cause.values().length;

  final int node;
  long instructions;
  long misses;

  /** Executing, and first-level hits. */
  long workCycles;

  long stallCycles;
  long waitCycles;

  /** In the present phase: its cycles, each times the processors that were idle meanwhile. */
  double blame;

  /** For each cause, the one charged last, which is nearly always the next too. */
  final @Nullable Loss[] latestLosses = new Loss[CAUSES];

  Site(int node) {
    this.node = node;
  }
}
