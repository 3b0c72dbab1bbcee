package tandem.analysis.causes;

import org.jspecify.annotations.Nullable;
import tandem.pipe.CodeMap;
import tandem.simulator.memory.Homes;
import tandem.simulator.memory.Parts;
import tandem.simulator.statistics.Result;
import tandem.simulator.statistics.Statistics;
import tandem.simulator.time.SimThread;

/** Hears of a run's events and accesses, and at its end says where the time went and why. */
public final class Causes implements Statistics.Watcher {
  private final Parts parts;
  private final Ledger ledger;
  private final Heap heap;
  private final Threads threads;
  private final Supply supply;
  private @Nullable Pages pages;

  public Causes(Parts parts) {
    this.parts = parts;
    ledger = new Ledger(parts.nodes());
    heap = new Heap(parts.statistics().regions());
    threads = new Threads(parts, ledger, heap);
    supply = new Supply(parts);
  }

  public void homes(Homes homes) {
    pages = new Pages(homes, parts.nodes());
  }

  public void event(SimThread thread) {
    threads.event(thread);
  }

  /** Names what is to run before a thread begins or ceases to wait for others. */
  public void beforePhaseChange(Runnable action) {
    threads.beforePhaseChange = action;
  }

  /**
   * A thread's records between two positions, from a time on, have all hit, each in so many cycles.
   */
  public void hits(SimThread thread, int from, int to, long clock, long hitCycles) {
    threads.hits(thread, from, to, clock, hitCycles);
  }

  public void took(SimThread thread, long[] marks) {
    threads.took(thread, marks);
  }

  public void synchronizationDone(SimThread thread, long issued) {
    threads.done(thread, issued);
  }

  /** A message that counts has gone over a snooping bus. */
  public void onBus(int bytes) {
    supply.onBus(bytes);
  }

  public Datum datumAt(long address) {
    return heap.at(address);
  }

  /** The part of one of the program's accesses that a first-level hit would have taken too. */
  public void hit(int processor, long cycles) {
    Threads.Course course = threads.current();
    if (course != null && parts.statistics().counting()) {
      ledger.work(processor, ledger.site(course.node), cycles);
    }
  }

  /** On an out-of-order core: cycles of the latest record that no miss is to blame for. */
  public void worked(long cycles) {
    Threads.Course course = threads.current();
    if (course != null && isOwnTime()) {
      ledger.work(course.thread.processor, ledger.site(course.workNode), cycles);
    }
  }

  /** Cycles that the latest record has lost to something other than a line. */
  public void lost(int processor, Cause cause, Datum datum, long cycles) {
    if (isOwnTime()) {
      ledger.site(node()).stallCycles += cycles;
      ledger.lose(processor, new Loss.Key(cause, node(), datum, 0), cycles).count++;
    }
  }

  /** Counts an access that has missed, whose cause the caches' view of its line has shown. */
  public Miss missed(int processor, long address, Cause cause) {
    Threads.Course course = threads.current();
    int node = node();
    Pages.Page page = pages == null ? null : pages.at(address, processor, node);
    Loss.Key lock = course == null || cause != Cause.TRUE_SHARING ? null : course.lock();
    boolean counting = parts.statistics().counting();
    if (counting) {
      ledger.site(node).misses++;
    }
    if (lock != null) {
      return new Miss(node, lock, null, false);
    }
    Datum datum = heap.at(address);
    Loss.Key key = new Loss.Key(cause, node, datum, 0);
    if (!counting) {
      return new Miss(node, key, null, false);
    }
    ledger.loss(key).count++;
    if (cause.isOwnMiss()) {
      supply.missed(page == null ? 0 : page.home);
    }
    if (!cause.isOwnMiss()
        || page == null
        || pages == null
        || !pages.isMisplaced(page, processor)) {
      return new Miss(node, key, null, false);
    }
    Loss.Key placement = new Loss.Key(Cause.PLACEMENT, node, datum, page.origin);
    ledger.loss(placement).count++;
    return new Miss(
        node, key, placement, cause != Cause.CONFLICT && pages.streams(processor, address));
  }

  /** Charges a miss with cycles, of which some were spent in the network and some in queues. */
  public void charge(int processor, Miss miss, long cycles, long latency, long contention) {
    if (!isOwnTime()) {
      return;
    }
    ledger.site(miss.node).stallCycles += cycles;
    long queued = Math.min(cycles, contention);
    long remote = miss.placement == null ? 0 : Math.min(cycles, latency + queued);
    Loss loss = ledger.lose(processor, miss.key, cycles - remote);
    if (miss.placement == null) {
      loss.queuedCycles += queued;
      return;
    }
    Loss placement = ledger.lose(processor, miss.placement, remote);
    // A stream uses its lines well, so where they lie is all that is wrong with it. A better home
    // still saves only the network's part.
    if (miss.streams) {
      placement.cycles += cycles - remote;
      loss.cycles -= cycles - remote;
    }
  }

  /** Whether the present cycles count, and not as a library's synchronization. */
  private boolean isOwnTime() {
    Threads.Course course = threads.current();
    return parts.statistics().counting() && (course == null || course.thread.errand == null);
  }

  private int node() {
    Threads.Course course = threads.current();
    return course == null ? 0 : course.node;
  }

  @Override
  public void began(Statistics.Reading reading, boolean afresh) {
    ledger.phases.begin(reading.cycles(), afresh);
    threads.countFrom(reading.cycles());
    if (afresh) {
      ledger.clear();
      supply.clear();
    }
  }

  @Override
  public void ended(Statistics.Reading reading) {
    ledger.phases.end(reading.cycles());
  }

  /** Once the run has its result: what its places and data are called. */
  public Legend legend(CodeMap code) {
    return new Legend(code, heap.data());
  }

  public Diagnosis diagnose(Legend legend, Result result) {
    return new Diagnosis(ledger, legend, supply, result);
  }

  public CodeProfile code(Legend legend) {
    return new CodeProfile(ledger.sites(), legend);
  }
}
