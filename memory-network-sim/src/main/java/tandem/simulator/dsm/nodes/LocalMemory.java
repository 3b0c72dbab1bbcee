package tandem.simulator.dsm.nodes;

import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tandem.extension.Protocol;
import tandem.simulator.coherence.CoherentMemory;
import tandem.simulator.dsm.pages.Copy;
import tandem.simulator.dsm.pages.Diff;
import tandem.simulator.dsm.pages.Page;
import tandem.simulator.dsm.pages.Runs;
import tandem.simulator.memory.Access;
import tandem.simulator.memory.Parts;
import tandem.simulator.network.Bus;
import tandem.simulator.time.Lookahead;
import tandem.simulator.time.SimThread;
import tandem.simulator.time.Stall;
import tandem.simulator.time.Timeline;

/** What an access costs once its node has the page, and the fast way through such accesses. */
public final class LocalMemory implements Lookahead {
  private static final int LEAST_REACH = 16;

  private final Nodes nodes;
  private final Timeline timeline;
  private final long hitCycles;
  private final Tlb[] tlbs;
  private final @Nullable CoherentMemory caches;

  /** How far to look for pages before asking the caches, which mostly stop sooner. */
  private int reach = LEAST_REACH;

  public LocalMemory(Parts parts, Nodes nodes, int pageShift, Function<Parts, Protocol> protocols) {
    this.nodes = nodes;
    timeline = parts.scheduler();
    hitCycles = parts.machine().cycles("l1d.latency", 1, 1 << 20);
    tlbs = Stream.generate(() -> new Tlb(pageShift)).limit(parts.nodes()).toArray(Tlb[]::new);
    caches =
        parts.machine().flag("node.caches") ? caches(parts, nodes, protocols.apply(parts)) : null;
  }

  private static CoherentMemory caches(Parts parts, Nodes nodes, Protocol protocol) {
    return new CoherentMemory(
        parts.plain(parts.nodes()),
        protocol,
        IntStream.range(0, parts.nodes()).map(nodes::of).toArray(),
        () -> new Bus(parts, "node.bus_bandwidth", "node.bus_arbitration"));
  }

  public long access(int processor, Access access, long address, int size, long time, Stall stall) {
    return caches == null
        ? time + hitCycles
        : caches.access(processor, access, address, size, time, stall);
  }

  public boolean fetches() {
    return caches != null && caches.fetches();
  }

  public Tlb tlb(int processor) {
    return tlbs[processor];
  }

  /** Makes a node's next access to a page take the slow way, with its earlier writes all marked. */
  public void shootDown(Page page, int node) {
    for (int processor : nodes.members(node)) {
      if (tlbs[processor].holds(page)) {
        timeline.rewind(processor);
        tlbs[processor].evict(page);
      }
    }
  }

  /** New data has reached a node's memory, so its caches lose what they had. */
  public void purge(int node, long address, int sizeBytes) {
    if (caches != null) {
      for (int processor : nodes.members(node)) {
        caches.purge(processor, address, sizeBytes);
      }
    }
  }

  public void purge(int node, Diff diff) {
    if (caches != null) {
      Runs.forEach(
          diff.words,
          (first, end) ->
              purge(
                  node,
                  diff.page.address + ((long) first << Copy.WORD_SHIFT),
                  (end - first) << Copy.WORD_SHIFT));
    }
  }

  @Override
  public void run(SimThread thread) {
    Tlb tlb = tlbs[thread.processor];
    if (caches == null) {
      tlb.run(thread, this, hitCycles);
      return;
    }
    int start = thread.position;
    int limit = thread.limit;
    thread.limit = tlb.firstMiss(thread.words, start, Math.min(thread.runLimit(), start + reach));
    caches.run(thread);
    thread.limit = limit;
    reach = Math.max(reach / 2, LEAST_REACH + 2 * (thread.position - start));
    tlb.record(thread.words, start, thread.position);
    // No more hits: this only has them undone here.
    thread.ranThrough(this, thread.position, thread.clock, 0, hitCycles);
  }

  @Override
  public void undo(SimThread thread, long word, int position) {
    tlbs[thread.processor].undo(word);
    if (caches != null) {
      caches.undo(thread, word, position);
    }
  }
}
