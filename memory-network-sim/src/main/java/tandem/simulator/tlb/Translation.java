package tandem.simulator.tlb;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import tandem.extension.Protocol;
import tandem.simulator.cache.Cache;
import tandem.simulator.cache.Geometry;
import tandem.simulator.collections.PageSet;
import tandem.simulator.machine.Machine;
import tandem.simulator.memory.Access;
import tandem.simulator.memory.FirstLevel;
import tandem.simulator.memory.ForwardingMemory;
import tandem.simulator.memory.MemorySystem;
import tandem.simulator.memory.Parts;
import tandem.simulator.time.Overlap;
import tandem.simulator.time.Stall;

/**
 * Two levels of TLB for each processor's data, before its caches. A miss in both walks the page
 * table: the upper levels take a fixed time, and the last entry is read through the caches.
 */
public final class Translation extends ForwardingMemory {
  /** Where the page table lies, which is beyond any program's addresses. */
  private static final long TABLE_BASE = 0x7e5L << 52;

  private static final int ENTRY_BYTES = 8;

  private final int pageShift;
  private final Cache[] first;
  private final Cache[] second;
  private final Overlap[] walkers;
  private final long secondCycles;
  private final long walkCycles;
  private final long firstTouchCycles;
  private final PageSet touched = new PageSet();
  private final Stall walk = new Stall();
  private final long[] misses;
  private final long[] walks;
  private final long[] faults;

  public Translation(Parts parts, MemorySystem memory) {
    super(memory);
    Machine machine = parts.machine();
    pageShift = parts.translatedPageShift();
    first = level(parts, "tlb.entries", "tlb.ways");
    second = level(parts, "tlb.l2_entries", "tlb.l2_ways");
    secondCycles = machine.cycles("tlb.l2_latency");
    walkCycles = machine.cycles("tlb.walk");
    firstTouchCycles = machine.cycles("tlb.first_touch");
    walkers = new Overlap[parts.nodes()];
    Arrays.setAll(walkers, i -> new Overlap(machine.integer("tlb.walkers", 1, 64)));
    misses = parts.statistics().counter("tlb_misses");
    walks = parts.statistics().counter("page_walks");
    faults = parts.statistics().counter("first_touches");
  }

  @Override
  public long access(int processor, Access access, long address, int size, long time, Stall stall) {
    long page = address >>> pageShift;
    long translated = time;
    stall.translation = 0;
    if (access != Access.FETCH && !first[processor].hits(page, false, time)) {
      translated = translate(processor, page, time, stall);
    }
    return memory.access(processor, access, address, size, translated, stall);
  }

  @Override
  public @Nullable FirstLevel firstLevel(int processor) {
    FirstLevel caches = memory.firstLevel(processor);
    Cache tlb = first[processor];
    return caches == null
        ? null
        : new FirstLevel() {
          @Override
          public boolean hits(long address, int sizeBytes, boolean write, long time) {
            return tlb.hits(address >>> pageShift, false, time)
                && caches.hits(address, sizeBytes, write, time);
          }

          @Override
          public boolean hasCode(long address, int sizeBytes) {
            return caches.hasCode(address, sizeBytes);
          }
        };
  }

  private long translate(int processor, long page, long time, Stall stall) {
    int slot = first[processor].find(page);
    if (slot != Cache.ABSENT) {
      stall.translation = first[processor].arrival(slot) - time;
      return time + stall.translation;
    }
    misses[processor]++;
    long done = time + secondCycles;
    long fault = 0;
    slot = second[processor].find(page);
    if (slot == Cache.ABSENT) {
      done = walk(processor, page, done);
      if (touched.add(page)) {
        faults[processor]++;
        fault = firstTouchCycles;
      }
      fill(second[processor], page, time, done);
    } else {
      second[processor].use(slot, time);
      done = Math.max(done, second[processor].arrival(slot));
    }
    fill(first[processor], page, time, done);
    stall.translation = done - time;
    stall.protocol += fault;
    return done + fault;
  }

  private long walk(int processor, long page, long time) {
    walks[processor]++;
    long start = walkers[processor].begin(time) + walkCycles;
    long entry = TABLE_BASE + ENTRY_BYTES * page;
    long done = memory.access(processor, Access.WALK, entry, ENTRY_BYTES, start, walk);
    walkers[processor].end(done);
    return done;
  }

  private static void fill(Cache tlb, long page, long time, long arrival) {
    int slot = tlb.victim(page);
    tlb.put(slot, page, Protocol.State.S);
    tlb.use(slot, time);
    tlb.arrive(slot, arrival, false);
  }

  private Cache[] level(Parts parts, String entriesKey, String waysKey) {
    Machine machine = parts.machine();
    int entries = machine.integer(entriesKey, 1, 1 << 16);
    int ways = machine.is(waysKey, "full") ? entries : machine.integer(waysKey, 1, 1 << 16);
    if (entries % ways != 0) {
      throw machine.senseless(entriesKey + " is not a whole number of sets of " + ways + " ways");
    }
    Cache[] tlbs = new Cache[parts.nodes()];
    Arrays.setAll(tlbs, i -> new Cache(new Geometry(entries / ways, ways, pageShift, 0)));
    return tlbs;
  }
}
