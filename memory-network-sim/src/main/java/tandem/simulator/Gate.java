package tandem.simulator;

import java.util.Arrays;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import tandem.pipe.Hello;
import tandem.pipe.Reference;
import tandem.pipe.Stretch;
import tandem.pipe.Window;
import tandem.pipe.Words;
import tandem.simulator.memory.Access;
import tandem.simulator.memory.FirstLevel;
import tandem.simulator.memory.ForwardingMemory;
import tandem.simulator.memory.MemorySystem;
import tandem.simulator.memory.Parts;
import tandem.simulator.memory.Pram;
import tandem.simulator.statistics.Statistics;
import tandem.simulator.time.Lookahead;
import tandem.simulator.time.Scheduler;
import tandem.simulator.time.SimThread;
import tandem.simulator.time.Stall;

/**
 * Takes a run through a {@link Stretch}, by the instructions of all threads in simulated order.
 *
 * <p>No boundary can be crossed until the batches that have been taken hold enough instructions.
 * From then until it is crossed there is no lookahead, and each record is counted as it is issued.
 * So where the boundaries fall does not depend on the batches.
 */
final class Gate extends ForwardingMemory implements Lookahead {
  private enum Phase {
    SKIPPING,
    WARMING,
    COUNTING,
    OVER
  }

  private final Stretch stretch;
  private final Scheduler scheduler;
  private final Statistics statistics;
  private final Pram ideal = new Pram(1);
  private final Reference record = new Reference();
  private Phase phase;
  private boolean knowsUnit;
  private boolean inInstructions = true;

  /** In the batches that have been taken. */
  private long taken;

  /** In the records that have been issued; only while {@link #careful}, or in a serial trace. */
  private long issued;

  private boolean careful;

  /** For each thread, the position of the record that its latest event has counted, or -1. */
  private final int[] counted = new int[Window.MAX_THREADS];

  Gate(Stretch stretch, Parts parts, MemorySystem memory, Hello hello) {
    super(memory);
    this.stretch = stretch;
    scheduler = parts.scheduler();
    statistics = parts.statistics();
    knowsUnit = hello.audited();
    phase =
        stretch.skip() > 0 ? Phase.SKIPPING : stretch.warmUp() > 0 ? Phase.WARMING : Phase.COUNTING;
  }

  /** Hears of each batch. A trace has instructions if its first batch with any work has. */
  void took(long[] words, int count) {
    if (!knowsUnit && sum(words, 0, count) == 0) {
      inInstructions = false;
      inInstructions = sum(words, 0, count) == 0;
    }
    taken += sum(words, 0, count);
    knowsUnit |= taken > 0;
  }

  /** Whether a thread's next event is to happen, which it is unless the stretch is over. */
  boolean admits(SimThread thread, Simulation.Driver driver) {
    if (taken <= boundary()) {
      return true;
    }
    if (!careful) {
      careful = true;
      scheduler.rewindAll();
      issued = taken;
      Arrays.fill(counted, -1);
      for (SimThread live : scheduler.liveThreads()) {
        issued -= sum(live.words, live.position, live.limit);
      }
    }
    if (thread.step != null || thread.position == thread.limit) {
      counted[thread.id] = -1;
    } else {
      if (counted[thread.id] == thread.position) {
        // An out-of-order core has ended its turn before this record.
        return true;
      }
      counted[thread.id] = thread.position;
      record.read(thread.words, thread.position);
      issued += length(record);
      // The record's cycles have passed, and so have all its instructions but the last.
      long executed = Math.max(0, record.instructions - 1);
      thread.account.instructions += executed;
      while (issued > boundary()) {
        cross(driver);
      }
      thread.account.instructions -= phase == Phase.OVER ? 0 : executed;
      careful = taken > boundary();
    }
    return phase != Phase.OVER;
  }

  /**
   * The same for a serial trace's record. Where a boundary falls among its instructions, {@code
   * elapse} is given those before, and they are taken from the record.
   */
  boolean admits(Reference next, Simulation.Driver driver, Consumer<Reference> elapse) {
    while (issued + length(next) > boundary()) {
      record.instructions = inInstructions ? boundary() - issued : 0;
      record.cycles =
          (long) (next.cycles * ((double) record.instructions / Math.max(1, next.instructions)));
      elapse.accept(record);
      next.instructions -= record.instructions;
      next.cycles -= record.cycles;
      issued = boundary();
      cross(driver);
    }
    issued += length(next);
    return phase != Phase.OVER;
  }

  /** Whether each record must be admitted by itself. */
  boolean isNearBoundary() {
    return taken > boundary();
  }

  /** Fails if the run has ended before anything was counted. */
  void checkReached(String workload) {
    if (phase == Phase.SKIPPING || phase == Phase.WARMING) {
      throw stretch.missed(workload, taken, inInstructions);
    }
  }

  @Override
  public long access(int processor, Access access, long address, int size, long time, Stall stall) {
    return phase == Phase.SKIPPING
        ? time + (access == Access.FETCH ? 0 : 1)
        : memory.access(processor, access, address, size, time, stall);
  }

  /** While it skips, the caches are empty and nothing hits. */
  @Override
  public @Nullable FirstLevel firstLevel(int processor) {
    return memory.firstLevel(processor);
  }

  @Override
  public Lookahead lookahead() {
    return this;
  }

  @Override
  public void run(SimThread thread) {
    Lookahead lookahead = phase == Phase.SKIPPING ? ideal : memory.lookahead();
    if (lookahead != null && taken <= boundary()) {
      lookahead.run(thread);
    }
  }

  @Override
  public void undo(SimThread thread, long word, int position) {
    throw new IllegalStateException("hits are taken back by the lookahead that made them");
  }

  private long boundary() {
    return switch (phase) {
      case SKIPPING -> stretch.skip();
      case WARMING -> stretch.start();
      case COUNTING -> stretch.end();
      case OVER -> Long.MAX_VALUE;
    };
  }

  private void cross(Simulation.Driver driver) {
    if (phase == Phase.WARMING) {
      statistics.restart(driver.read());
    }
    phase = Phase.values()[phase.ordinal() + 1];
  }

  private long sum(long[] words, int from, int to) {
    long sum = 0;
    for (int at = from; at < to; ) {
      if ((words[at] & Words.LONG) == 0) {
        sum += inInstructions ? Words.instructions(words[at]) : 1;
        at++;
      } else {
        at = record.read(words, at);
        sum += length(record);
      }
    }
    return sum;
  }

  private long length(Reference reference) {
    return inInstructions
        ? reference.instructions
        : switch (reference.kind) {
          case READ, WRITE, ATOMIC -> 1;
          default -> 0;
        };
  }
}
