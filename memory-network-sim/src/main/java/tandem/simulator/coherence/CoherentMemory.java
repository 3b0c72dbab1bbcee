package tandem.simulator.coherence;

import java.util.Arrays;
import java.util.function.Function;
import java.util.function.LongFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import tandem.extension.Network;
import tandem.extension.Protocol;
import tandem.extension.Protocol.Request;
import tandem.extension.Protocol.State;
import tandem.simulator.cache.Cache;
import tandem.simulator.cache.Geometry;
import tandem.simulator.cache.HitRunner;
import tandem.simulator.collections.LongMap;
import tandem.simulator.memory.Access;
import tandem.simulator.memory.MemorySystem;
import tandem.simulator.memory.Messenger;
import tandem.simulator.memory.Parts;
import tandem.simulator.memory.Probe;
import tandem.simulator.network.BetweenSockets;
import tandem.simulator.network.Bus;
import tandem.simulator.statistics.Statistics;
import tandem.simulator.time.Lookahead;
import tandem.simulator.time.SimThread;
import tandem.simulator.time.Source;
import tandem.simulator.time.Stall;
import tandem.simulator.time.Timeline;
import tandem.simulator.tlb.Translation;

/**
 * Blocking, write-back, write-allocate caches under a coherence protocol: a processor's side of an
 * access. The {@link Fabric} does the rest.
 */
public final class CoherentMemory implements MemorySystem, Lookahead {
  final Caches caches;
  private final Timeline timeline;

  /** For each processor. They are all one, but in a cluster. */
  private final Fabric[] fabrics;

  private final HitRunner[] hitRunners;
  private final int lineShift;
  private final long hitCycles;
  final boolean observed;

  /** Whether accesses are settled ahead of their time, by {@link OverlappedMemory}. */
  private final boolean overlapped;

  private final Cache @Nullable [] instructionCaches;
  private final long[] readMisses;
  private final long[] writeMisses;
  private final long[] upgrades;
  private final long[] writeBacks;
  private final long[] secondLevelMisses;
  private final long[] fetchMisses;
  private long fetchesSoFar;

  /** A multiprocessor's caches, with the prefetchers and TLBs that its machine asks for. */
  public static MemorySystem of(Parts parts, Protocol protocol, Network network) {
    boolean overlapped = OverlappedMemory.isNeeded(parts);
    CoherentMemory blocking = new CoherentMemory(parts, protocol, network, overlapped);
    MemorySystem memory = overlapped ? new OverlappedMemory(parts, blocking) : blocking;
    return parts.translatedPageShift() == 0 ? memory : new Translation(parts, memory);
  }

  private CoherentMemory(Parts parts, Protocol protocol, Network network, boolean overlapped) {
    this(parts, protocol, overlapped, caches -> oneFabric(parts, protocol, network, caches));
  }

  /**
   * The caches of a cluster: each processor snoops its node's bus, and no other. Neither checks nor
   * miss classes may be asked for.
   */
  public CoherentMemory(Parts parts, Protocol protocol, int[] nodeOf, Supplier<Bus> buses) {
    this(parts, protocol, false, caches -> busPerNode(parts, nodeOf, buses, caches));
  }

  private CoherentMemory(
      Parts parts, Protocol protocol, boolean overlapped, Function<Caches, Fabric[]> wiring) {
    this.overlapped = overlapped;
    timeline = parts.scheduler();
    Statistics statistics = parts.statistics();
    readMisses = statistics.counter("read_misses");
    writeMisses = statistics.counter("write_misses");
    upgrades = statistics.counter("upgrades");
    writeBacks = statistics.counter("write_backs");
    caches = new Caches(parts, new Transitions(protocol), overlapped || parts.sockets() > 0);
    lineShift = caches.first.lineShift();
    hitCycles = caches.first.latencyCycles();
    hitRunners = Arrays.stream(caches.inner).map(HitRunner::new).toArray(HitRunner[]::new);
    fabrics = wiring.apply(caches);
    instructionCaches = instructionCaches(parts);
    secondLevelMisses = caches.second == null ? new long[0] : statistics.counter("l2_misses");
    fetchMisses = instructionCaches == null ? new long[0] : statistics.counter("fetch_misses");
    if (parts.check()) {
      caches.observers.add(new CoherenceCheck(parts, caches, fabrics[0]));
      caches.observers.add(new CausalityCheck(parts, lineShift));
    }
    if (parts.classify()) {
      caches.observers.add(new MissClasses(parts, caches.first));
    }
    boolean seesHits = !caches.observers.isEmpty();
    for (Probe probe : parts.probes()) {
      if (probe instanceof CacheProbe inside) {
        caches.observers.add(inside.attachTo(caches));
        seesHits |= inside.seesHits();
      }
    }
    observed = seesHits;
  }

  private static Fabric[] oneFabric(
      Parts parts, Protocol protocol, Network network, Caches caches) {
    if (caches.table.updates() && !(network instanceof Bus)) {
      throw parts
          .machine()
          .senseless(
              protocol.name()
                  + " broadcasts its writes, so it needs network.kind = \"bus\""
                  + (network instanceof BetweenSockets ? ", one socket and no l3" : ""));
    }
    Fabric[] fabrics = new Fabric[parts.nodes()];
    if (network instanceof BetweenSockets links) {
      Arrays.fill(fabrics, new Sockets(parts, caches, links));
    } else if (network instanceof Bus) {
      Arrays.fill(
          fabrics, new SnoopingBus(parts, caches, new Messenger(network, parts), parts.nodes()));
    } else {
      Arrays.fill(fabrics, new HomeDirectories(parts, caches, network));
    }
    return fabrics;
  }

  private static Fabric[] busPerNode(
      Parts parts, int[] nodeOf, Supplier<Bus> buses, Caches caches) {
    LongMap<Fabric> byNode = new LongMap<>();
    int each = nodeOf.length / (int) Arrays.stream(nodeOf).distinct().count();
    LongFunction<Fabric> make =
        node -> new SnoopingBus(parts, caches, Messenger.withinNode(buses.get(), parts), each);
    return Arrays.stream(nodeOf)
        .mapToObj(node -> byNode.computeIfAbsent(node, make))
        .toArray(Fabric[]::new);
  }

  /** Drops a range from a processor's data caches, because new data has arrived in memory. */
  public void purge(int processor, long address, int sizeBytes) {
    long last = (address + sizeBytes - 1) >>> lineShift;
    for (long line = address >>> lineShift; line <= last; line++) {
      caches.purge(processor, line);
      fabrics[processor].directory.forget(line, processor);
    }
  }

  @Override
  public long access(int processor, Access access, long address, int size, long time, Stall stall) {
    long line = address >>> lineShift;
    long last = address + Math.max(size, 1) - 1;
    if (last >>> lineShift == line) {
      return accessLine(processor, access, address, size, time, stall);
    }
    long done = time;
    long from = address;
    for (long left = size; left > 0; ) {
      int part = (int) Math.min(left, ((from | ((1L << lineShift) - 1)) + 1) - from);
      done = accessLine(processor, access, from, part, done, stall);
      from += part;
      left -= part;
    }
    return done;
  }

  @Override
  public long place(int processor, long address, long sizeBytes, int home, long time, Stall stall) {
    fabrics[processor].place(address, sizeBytes, home);
    return time;
  }

  @Override
  public @Nullable Lookahead lookahead() {
    return observed ? null : this;
  }

  @Override
  public boolean fetches() {
    return instructionCaches != null;
  }

  @Override
  public void run(SimThread thread) {
    hitRunners[thread.processor].run(thread, this);
  }

  @Override
  public void undo(SimThread thread, long word, int position) {
    hitRunners[thread.processor].undo(word, position);
  }

  long accessLine(int processor, Access access, long address, int size, long time, Stall stall) {
    long line = address >>> lineShift;
    if (access == Access.FETCH) {
      return fetch(processor, line, time, stall);
    }
    if (access == Access.WALK) {
      return readBeyondFirstLevel(processor, line, time, stall);
    }
    boolean write = access != Access.READ;
    Cache cache = caches.inner[processor];
    int slot = cache.find(line);
    boolean missed = slot == Cache.ABSENT;
    long done = time + hitCycles;
    if (missed) {
      (write ? writeMisses : readMisses)[processor]++;
    }
    if (missed || (write && cache.state(slot) != State.M)) {
      if (caches.second == null) {
        slot = missed ? cache.victim(line) : slot;
        done = obtain(processor, slot, missed, line, write, done, stall);
      } else {
        done = obtainInSecondLevel(processor, line, write, done, stall);
        slot = missed ? cache.victim(line) : slot;
        cache.put(slot, line, caches.state(processor, line));
      }
    }
    cache.use(slot, time);
    if (time > timeline.now() && !overlapped) {
      // One event may make several accesses, as a lock does. The later ones may be hits.
      fabrics[processor].keep(line, write, done);
    }
    for (int i = 0; observed && i < caches.observers.size(); i++) {
      caches.observers.get(i).accessed(processor, address, size, write, missed);
      if (!overlapped) {
        caches.observers.get(i).ends(processor, address, write, done);
      }
    }
    return done;
  }

  private long obtainInSecondLevel(
      int processor, long line, boolean write, long time, Stall stall) {
    Cache cache = caches.outer[processor];
    int slot = cache.find(line);
    boolean missed = slot == Cache.ABSENT;
    long done = time + caches.snoopCycles();
    if (missed) {
      secondLevelMisses[processor]++;
      slot = cache.victim(line);
      int innerSlot = caches.inner[processor].find(cache.line(slot));
      if (cache.state(slot) != State.I && innerSlot != Cache.ABSENT) {
        caches.inner[processor].drop(innerSlot);
      }
    }
    if (missed || (write && cache.state(slot) != State.M)) {
      done = obtain(processor, slot, missed, line, write, done, stall);
    } else if (overlapped) {
      stall.source = Source.L2;
      done = Math.max(done, cache.arrival(slot));
    }
    cache.touch(slot, time, missed);
    return done;
  }

  /** Follows the protocol until a slot of the outer cache has the line, fit for the access. */
  private long obtain(
      int processor, int slot, boolean missed, long line, boolean write, long time, Stall stall) {
    Cache cache = caches.outer[processor];
    State state = cache.state(slot);
    long evictedLine = cache.line(slot);
    Transitions.Own row = caches.table.onAccess(missed ? State.I : state, write);
    boolean evicts = missed && state != State.I;
    long evictedAt = Math.max(time, cache.arrival(slot));
    if (evicts) {
      fabrics[processor].directory.forget(evictedLine, processor);
    }
    long done = request(processor, slot, line, row, time, stall);
    if (evicts) {
      // After the request, which has the first use of the network.
      evict(processor, evictedLine, state, evictedAt);
    }
    if (missed && write && row.request() == Request.READ && cache.state(slot) != State.M) {
      row = caches.table.onAccess(cache.state(slot), true);
      done = request(processor, slot, line, row, done, stall);
    }
    return done;
  }

  private long request(
      int processor, int slot, long line, Transitions.Own row, long time, Stall stall) {
    if (row.request() == Request.NONE) {
      caches.outer[processor].put(slot, line, row.ifAlone());
      return time;
    }
    for (int i = 0; observed && i < caches.observers.size(); i++) {
      caches.observers.get(i).requesting(processor, line, row.request());
    }
    if (row.request() == Request.UPGRADE || row.request() == Request.UPDATE) {
      upgrades[processor]++;
    }
    long done = fabrics[processor].request(processor, line, row.request(), time, stall);
    caches.outer[processor].put(slot, line, fabrics[processor].grant(processor, line, row, done));
    if (caches.timed) {
      caches.outer[processor].arrive(slot, done, false);
      stall.source = fabrics[processor].source;
    }
    for (int i = 0; observed && overlapped && i < caches.observers.size(); i++) {
      caches
          .observers
          .get(i)
          .ends(processor, line << lineShift, row.request() != Request.READ, done);
    }
    return done;
  }

  private void evict(int processor, long line, State state, long time) {
    if (Caches.dirty(state)) {
      writeBacks[processor]++;
      fabrics[processor].writeBack(processor, line, time);
    } else {
      fabrics[processor].replaced(processor, line, time);
    }
    for (int i = 0; observed && i < caches.observers.size(); i++) {
      caches.observers.get(i).evicted(processor, line, state);
    }
  }

  /** A hit takes no time. Code is taken not to change, so these caches are not kept coherent. */
  private long fetch(int processor, long line, long time, Stall stall) {
    if (instructionCaches == null) {
      return time;
    }
    Cache cache = instructionCaches[processor];
    int slot = cache.find(line);
    long done = time;
    if (slot == Cache.ABSENT) {
      fetchMisses[processor]++;
      slot = cache.victim(line);
      cache.put(slot, line, State.S);
      done = readBeyondFirstLevel(processor, line, time, stall);
    }
    // Hits may share a cycle, so their order is counted instead.
    cache.use(slot, ++fetchesSoFar);
    return done;
  }

  /** Whether a line of code is in the first level, which then counts as fetched. */
  boolean hasCode(int processor, long line) {
    return instructionCaches == null
        || instructionCaches[processor].hits(line, false, ++fetchesSoFar);
  }

  /** Reads a line into the second level, or if there is none from memory into no cache. */
  long readBeyondFirstLevel(int processor, long line, long time, Stall stall) {
    if (caches.second == null) {
      return fabrics[processor].readFromMemory(processor, line, time, stall);
    }
    long done = obtainInSecondLevel(processor, line, false, time, stall);
    for (int i = 0; observed && !overlapped && i < caches.observers.size(); i++) {
      caches.observers.get(i).ends(processor, line << lineShift, false, done);
    }
    return done;
  }

  /** Brings a line that the first level lacks into it, or only into the second. */
  void prefetch(int processor, long line, boolean first, long time, Stall stall) {
    Cache cache = caches.inner[processor];
    int slot = Cache.ABSENT;
    long done;
    if (caches.second == null) {
      slot = cache.victim(line);
      done = obtain(processor, slot, true, line, false, time, stall);
    } else {
      // It is no miss of the program's.
      long misses = secondLevelMisses[processor];
      done = obtainInSecondLevel(processor, line, false, time, stall);
      secondLevelMisses[processor] = misses;
      if (first) {
        slot = cache.victim(line);
        cache.put(slot, line, caches.state(processor, line));
      }
    }
    if (first) {
      cache.use(slot, time);
      cache.arrive(slot, done, true);
    } else {
      caches.outer[processor].arrive(caches.outer[processor].find(line), done, true);
    }
  }

  private Cache @Nullable [] instructionCaches(Parts parts) {
    if (!Geometry.present(parts.machine(), "l1i")) {
      return null;
    }
    Geometry geometry = Geometry.of(parts.machine(), "l1i");
    if (geometry.lineShift() != lineShift) {
      throw parts.machine().senseless("l1i.line must equal l1d.line, the unit of transfer");
    }
    return Caches.array(geometry, parts.nodes());
  }
}
