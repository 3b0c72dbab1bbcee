package tandem.simulator.coherence;

import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;
import tandem.extension.Prefetcher;
import tandem.extension.Protocol.State;
import tandem.simulator.cache.Cache;
import tandem.simulator.cache.Geometry;
import tandem.simulator.collections.PageSet;
import tandem.simulator.machine.Machine;
import tandem.simulator.memory.Access;
import tandem.simulator.memory.FirstLevel;
import tandem.simulator.memory.ForwardingMemory;
import tandem.simulator.memory.Parts;
import tandem.simulator.time.Bookings;
import tandem.simulator.time.Overlap;
import tandem.simulator.time.Source;
import tandem.simulator.time.Stall;

/**
 * Lets a processor's caches have several misses under way, its own and its prefetchers'. A line is
 * in its cache from when it is asked for, and whoever uses it before it arrives waits until then.
 */
final class OverlappedMemory extends ForwardingMemory {
  private static final int LEAST_PAGE_SHIFT = 12;

  private final CoherentMemory blocking;
  private final Caches caches;
  private final int lineShift;
  private final long hitCycles;
  private final long fillCycles;
  private final Bookings fills;
  private final Side[] sides;
  private final long[] prefetches;

  /** The pages that the program has used. A prefetch cannot bring any other into being. */
  private final PageSet mapped = new PageSet();

  /** The logarithm of the lines in a page. */
  private final int frameShift;

  /** One processor's. */
  private final class Side implements FirstLevel {
    final int processor;
    final Cache inner;
    final Cache outer;
    final Overlap secondPrefetches;
    final Overlap misses;

    /** For each of those: its line, doubled, and 1 more if it may be written. */
    final long[] missedLines;

    /** And until when it is sure to be here, although another processor has asked for it. */
    final long[] keptUntil;

    final @Nullable Prefetcher firstPrefetcher;
    final @Nullable Prefetcher secondPrefetcher;
    final LongConsumer intoFirst = line -> prefetch(line, true);
    final LongConsumer intoSecond = line -> prefetch(line, false);

    /**
     * The latest request beyond the second level. A wait for a line under way is taken to be like
     * it.
     */
    final Stall latest = new Stall();

    final Stall request = new Stall();
    long latestCycles = 1;

    /** Those of the access that the prefetchers are hearing of. */
    long now;

    long instruction;

    Side(Parts parts, int processor) {
      Machine machine = parts.machine();
      this.processor = processor;
      inner = caches.inner[processor];
      outer = caches.outer[processor];
      missedLines = new long[machine.integer("l1d.misses", 1, 256)];
      keptUntil = new long[missedLines.length];
      misses = new Overlap(missedLines.length);
      firstPrefetcher = parts.cacheKinds().prefetcher(machine, "l1d");
      secondPrefetcher =
          caches.second == null ? null : parts.cacheKinds().prefetcher(machine, "l2");
      secondPrefetches =
          new Overlap(
              secondPrefetcher == null ? 1 : machine.integer("l2.prefetch_distance", 1, 256));
    }

    @Override
    public boolean hits(long address, int sizeBytes, boolean write, long time) {
      long line = address >>> lineShift;
      return (address + sizeBytes - 1) >>> lineShift == line && inner.hits(line, write, time);
    }

    @Override
    public boolean hasCode(long address, int sizeBytes) {
      long last = (address + sizeBytes - 1) >>> lineShift;
      long line = address >>> lineShift;
      while (line <= last && blocking.hasCode(processor, line)) {
        line++;
      }
      return line > last;
    }

    long access(Access access, long address, int size, long time, Stall stall) {
      long line = address >>> lineShift;
      boolean write = access != Access.READ;
      int slot = inner.find(line);
      now = time;
      instruction = stall.instruction;
      if (slot != Cache.ABSENT && (!write || isWritable(inner.state(slot)))) {
        long arrival = inner.arrival(slot);
        boolean prefetched = inner.claimPrefetched(slot);
        blocking.accessLine(processor, access, address, size, time, request);
        long done = await(time + hitCycles, arrival, stall);
        if (prefetched && firstPrefetcher != null) {
          firstPrefetcher.missed(line, instruction, intoFirst);
        }
        return done;
      }
      // Another processor may have asked for the line since, but it comes here first.
      for (int place = 0; place < missedLines.length; place++) {
        if ((missedLines[place] | (write ? 0 : 1)) == (line << 1 | 1) && keptUntil[place] > time) {
          return await(time + hitCycles, misses.freeAt(place), stall);
        }
      }
      return miss(access, address, size, slot, stall);
    }

    private long miss(Access access, long address, int size, int heldSlot, Stall stall) {
      long line = address >>> lineShift;
      long time = now;
      stall.joined = false;
      mapped.add(line >>> frameShift);
      long start = begin(heldSlot == Cache.ABSENT ? inner.victim(line) : heldSlot);
      boolean news = isNewsToSecond(line);
      request.clear();
      request.source = Source.L2;
      long done = blocking.accessLine(processor, access, address, size, start, request);
      int slot = inner.find(line);
      if (heldSlot == Cache.ABSENT) {
        inner.arrive(slot, done, false);
      }
      int place = misses.end(done);
      missedLines[place] = line << 1 | (isWritable(inner.state(slot)) ? 1 : 0);
      // The next request for it must make two of its three hops before it can take the line away.
      keptUntil[place] =
          done + (request.source == Source.PEER ? (done - start - request.contention) * 2 / 3 : 0);
      remember(done - start);
      if (request.source == Source.L2 && done - start <= hitCycles + caches.snoopCycles()) {
        stall.source = Source.L2;
      } else {
        await(time, done, stall);
      }
      now = start;
      if (news && secondPrefetcher != null) {
        secondPrefetcher.missed(line, instruction, intoSecond);
      }
      if (firstPrefetcher != null) {
        firstPrefetcher.missed(line, instruction, intoFirst);
      }
      return done;
    }

    /**
     * When a miss into a slot can start: it needs that slot's line to have come, a place, and the
     * way in.
     */
    private long begin(int slot) {
      long start =
          misses.begin(Math.max(now, inner.state(slot) == State.I ? 0 : inner.arrival(slot)));
      return fills.reserve(processor, start, fillCycles);
    }

    private void prefetch(long line, boolean first) {
      if ((first ? inner : outer).find(line) != Cache.ABSENT
          || !mapped.contains(line >>> frameShift)) {
        return;
      }
      prefetches[processor]++;
      boolean news = first && isNewsToSecond(line);
      long start = first ? begin(inner.victim(line)) : secondPrefetches.begin(now);
      request.clear();
      request.source = Source.L2;
      blocking.prefetch(processor, line, first, start, request);
      Cache cache = first ? inner : outer;
      long done = cache.arrival(cache.find(line));
      remember(done - start);
      if (first) {
        int place = misses.end(done);
        missedLines[place] = line << 1;
        keptUntil[place] = done;
      } else {
        secondPrefetches.end(done);
      }
      if (news && secondPrefetcher != null) {
        now = start;
        secondPrefetcher.missed(line, instruction, intoSecond);
      }
    }

    /** Whether the second level's prefetcher is to hear of a request for a line. */
    private boolean isNewsToSecond(long line) {
      if (secondPrefetcher == null) {
        return false;
      }
      int slot = outer.find(line);
      return slot == Cache.ABSENT || outer.claimPrefetched(slot);
    }

    private void remember(long cycles) {
      if (request.source != Source.L2) {
        latest.source = request.source;
        latest.latency = request.latency;
        latest.contention = request.contention;
        latestCycles = Math.max(1, cycles);
      }
    }

    private long await(long time, long arrival, Stall stall) {
      if (arrival <= time) {
        return time;
      }
      double part = (double) (arrival - time) / (double) latestCycles;
      stall.source = latest.source;
      stall.latency += (long) (part * (double) latest.latency);
      stall.contention += (long) (part * (double) latest.contention);
      return arrival;
    }
  }

  OverlappedMemory(Parts parts, CoherentMemory blocking) {
    super(blocking);
    this.blocking = blocking;
    caches = blocking.caches;
    lineShift = caches.first.lineShift();
    hitCycles = caches.first.latencyCycles();
    frameShift = Math.max(0, Math.max(LEAST_PAGE_SHIFT, parts.translatedPageShift()) - lineShift);
    fillCycles = parts.machine().cycles("l1d.fill", 0, 1 << 10);
    fills = Bookings.of(parts.scheduler(), parts.nodes(), fillCycles);
    sides = new Side[parts.nodes()];
    for (int i = 0; i < sides.length; i++) {
      sides[i] = new Side(parts, i);
    }
    prefetches = parts.statistics().counter("prefetches");
  }

  static boolean isNeeded(Parts parts) {
    Machine machine = parts.machine();
    return parts.outOfOrder()
        || parts.cacheKinds().prefetcher(machine, "l1d") != null
        || (Geometry.present(machine, "l2")
            && parts.cacheKinds().prefetcher(machine, "l2") != null);
  }

  @Override
  public long access(int processor, Access access, long address, int size, long time, Stall stall) {
    if (access == Access.FETCH || access == Access.WALK) {
      return blocking.access(processor, access, address, size, time, stall);
    }
    stall.source = Source.L1;
    stall.joined = true;
    long latency = stall.latency;
    long contention = stall.contention;
    long done = time;
    long from = address;
    for (long left = Math.max(size, 1); left > 0; ) {
      int part = (int) Math.min(left, (from | ((1L << lineShift) - 1)) + 1 - from);
      done = Math.max(done, sides[processor].access(access, from, part, time, stall));
      from += part;
      left -= part;
    }
    // The waits for several lines overlap.
    stall.latency = Math.min(stall.latency, latency + done - time);
    stall.contention =
        Math.min(stall.contention, contention + done - time - (stall.latency - latency));
    return done;
  }

  @Override
  public @Nullable FirstLevel firstLevel(int processor) {
    return blocking.observed ? null : sides[processor];
  }

  private static boolean isWritable(State state) {
    return state == State.M || state == State.E;
  }
}
