package tandem.analysis.sharing;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tandem.analysis.causes.Cause;
import tandem.analysis.causes.Causes;
import tandem.analysis.causes.Datum;
import tandem.analysis.causes.Miss;
import tandem.pipe.Words;
import tandem.simulator.memory.Access;
import tandem.simulator.memory.ForwardingMemory;
import tandem.simulator.memory.MemorySystem;
import tandem.simulator.memory.Parts;
import tandem.simulator.statistics.Account;
import tandem.simulator.statistics.Holdup;
import tandem.simulator.statistics.Statistics;
import tandem.simulator.time.Lookahead;
import tandem.simulator.time.SimThread;
import tandem.simulator.time.Source;
import tandem.simulator.time.Stall;

/** Stands before a memory system, and charges each access's stall to its line or page. */
final class DataProfile extends ForwardingMemory implements Statistics.Watcher {
  /**
   * What the profile must know of the level that holds units.
   *
   * @param pages whether the units are a cluster's pages
   * @param overlaps whether the cores are out of order, and so hide a part of each miss
   * @param lines how many a processor's first cache holds, or 0 if they are not its lines
   */
  record Level(int unitShift, boolean pages, int lines, long hitCycles, boolean overlaps) {
    /** A cluster's caches are not followed, and a machine with none has only latency. */
    Cause refine(Cause cause) {
      if (pages) {
        return cause == Cause.CONFLICT ? Cause.CAPACITY : cause;
      }
      return lines == 0 ? Cause.LATENCY : cause;
    }
  }

  /** A miss on an out-of-order core, with its whole time and the parts of that. */
  private record Pending(
      Miss miss, Unit unit, long address, long cycles, long latency, long contention) {}

  /** After this many false transfers, a unit's bytes are followed by processor. */
  private static final int PICTURED_TRANSFERS = 16;

  private final Statistics statistics;
  private final int unitShift;
  private final Level level;
  private final Causes causes;
  private final @Nullable RecentUnits[] recent;
  private final Units units;
  private final Hits hits;
  private final long[] accessesSeen;

  // For each processor: its latest miss, and its latest store's. A core's waits go to these.
  private final @Nullable Pending[] latestMisses;
  private final @Nullable Pending[] latestStores;

  private long latestAddress;
  private int firstProcessor = -1;
  private boolean parallel;

  DataProfile(MemorySystem memory, Parts parts, Level level, Causes causes) {
    super(memory);
    int processors = parts.nodes();
    statistics = parts.statistics();
    this.level = level;
    this.causes = causes;
    unitShift = level.unitShift;
    units = new Units(unitShift);
    hits = new Hits(parts, memory.lookahead(), level.hitCycles, this::followHits);
    recent = new RecentUnits[processors];
    latestMisses = new Pending[processors];
    latestStores = new Pending[processors];
    accessesSeen = new long[processors];
  }

  List<Unit> units() {
    return units.all();
  }

  Hits hits() {
    return hits;
  }

  /** Another processor is about to use a line that this one has. */
  void snooped(int processor, long address) {
    hits.catchUp(processor);
    recent(processor).disturb(address);
  }

  /** A thread's event is next. */
  void event(SimThread thread) {
    hits.finish(thread.processor);
    Account account = statistics.account(thread.processor);
    accessesSeen[thread.processor] = account.reads + account.writes;
  }

  @Override
  public long access(int processor, Access access, long address, int size, long time, Stall stall) {
    long done = memory.access(processor, access, address, size, time, stall);
    // The account has just counted the program's own access. It never counts a fetch, or the words
    // of a lock or a barrier, whose time is not a stall.
    Account account = statistics.account(processor);
    if (accessesSeen[processor] != account.reads + account.writes) {
      accessesSeen[processor] = account.reads + account.writes;
      if (!parallel && processor != firstProcessor) {
        meet(processor);
      }
      follow(processor, access != Access.READ, address, size, done - time, stall);
    } else if (recent[processor] != null) {
      // It may have brought the line back, so that the program's next access hits.
      recent(processor).disturb(address);
    }
    return done;
  }

  /** An out-of-order core says what its latest record has taken. */
  void held(int processor, Holdup holdup, long cycles) {
    switch (holdup) {
      case EXECUTION, FETCH -> causes.worked(cycles);
      case BRANCH -> causes.lost(processor, Cause.BRANCHES, Datum.NONE, cycles);
      case TLB -> causes.lost(processor, Cause.TLB, causes.datumAt(latestAddress), cycles);
      case FAULT ->
          causes.lost(processor, Cause.FIRST_TOUCH, causes.datumAt(latestAddress), cycles);
      case STORE -> charge(processor, latestStores[processor], cycles);
      default -> charge(processor, latestMisses[processor], cycles);
    }
  }

  private void charge(int processor, @Nullable Pending pending, long cycles) {
    if (pending == null) {
      causes.worked(cycles);
    } else if (statistics.counting()) {
      pending.unit.addStall(causes.datumAt(pending.address), cycles);
      causes.charge(
          processor,
          pending.miss,
          cycles,
          cycles * pending.latency / pending.cycles,
          cycles * pending.contention / pending.cycles);
    }
  }

  /** Only coherent caches keep hits from changing what is shared, and so let them run ahead. */
  @Override
  public @Nullable Lookahead lookahead() {
    return level.lines == 0 || memory.lookahead() == null ? null : hits;
  }

  @Override
  public void began(Statistics.Reading reading, boolean afresh) {
    everyRecent().forEach(RecentUnits::disturbAll);
    if (afresh) {
      clearTallies();
      units.all().forEach(Unit::clearStalls);
    }
  }

  /** What one processor does before any other has begun is initialization, and no sharing. */
  private void meet(int processor) {
    parallel = firstProcessor >= 0;
    firstProcessor = processor;
    hits.catchUp();
    clearTallies();
  }

  private void clearTallies() {
    everyRecent().forEach(RecentUnits::clearTally);
    units.all().forEach(Unit::clearTally);
  }

  /** Follows a thread's records between two positions, each of which has hit within one line. */
  private void followHits(SimThread thread, int from, int to, long clock) {
    causes.hits(thread, from, to, clock, level.hitCycles);
    if (thread.errand != null) {
      return;
    }
    int processor = thread.processor;
    long[] words = thread.words;
    RecentUnits own = recent(processor);
    boolean counting = statistics.counting();
    for (int at = from; at < to; at++) {
      long word = words[at];
      int size = Words.size(word);
      if ((word & Words.LONG) != 0) {
        size = Words.wideSize(word);
        word = Words.shortened(word, words[++at]);
      }
      long address = Words.address(word);
      boolean write = (word & Words.WRITE) != 0;
      if (!own.touchQuietly(address, size, write, counting)) {
        touch(processor, own.fetch(address), write, address, size, 0);
      }
    }
  }

  /**
   * Follows an access within the unit that was fetched last, and returns why it stalled, if it did.
   */
  private Cause touch(
      int processor, Unit unit, boolean write, long address, int size, long stallCycles) {
    boolean counting = statistics.counting();
    int offset = (int) (address - unit.address);
    long before = unit.users + unit.transfers;
    Cause cause = recent(processor).touch(unit, write, offset, size, counting);
    if (counting && (unit.users + unit.transfers != before || stallCycles > 0)) {
      unit.addStall(causes.datumAt(address), level.overlaps ? 0 : stallCycles);
    }
    if (unit.bytes == null && unit.transfers - unit.trueTransfers >= PICTURED_TRANSFERS) {
      unit.bytes = new ByteUse(unitShift);
      recent(processor).disturb(address);
    }
    if (counting && unit.bytes != null) {
      unit.bytes.add(processor, write, offset, size);
    }
    return cause;
  }

  private RecentUnits recent(int processor) {
    RecentUnits own = recent[processor];
    if (own == null) {
      IdealCache cache = new IdealCache(level.lines == 0 ? Integer.MAX_VALUE : level.lines);
      own = new RecentUnits(processor, unitShift, units, cache);
      recent[processor] = own;
    }
    return own;
  }

  private Stream<RecentUnits> everyRecent() {
    return Arrays.stream(recent).filter(Objects::nonNull);
  }

  private void follow(
      int processor, boolean write, long address, int size, long cycles, Stall stall) {
    long translation = level.pages ? 0 : stall.translation;
    long fault = translation == 0 ? 0 : stall.protocol;
    long uncharged = Math.max(0, cycles - level.hitCycles - translation - fault);
    latestAddress = address;
    if (!level.overlaps) {
      causes.hit(processor, cycles - uncharged - translation - fault);
      if (translation > 0) {
        held(processor, Holdup.TLB, translation);
      }
      if (fault > 0) {
        held(processor, Holdup.FAULT, fault);
      }
    }
    long from = address;
    for (int left = Math.max(size, 1); left > 0; ) {
      int offset = (int) from & ((1 << unitShift) - 1);
      int length = Math.min(left, (1 << unitShift) - offset);
      Unit unit = recent(processor).fetch(from);
      Cause cause = touch(processor, unit, write, from, length, uncharged);
      // A core that has many accesses under way loses a line later than they alone would say.
      if (cause == Cause.FALSE_SHARING || cause == Cause.TRUE_SHARING) {
        unit.latestSharing = cause;
      } else if (level.overlaps && cause == Cause.CONFLICT && stall.source == Source.PEER) {
        cause = unit.latestSharing;
      }
      // Of an access that spans units, the first that can have stalled is taken to have.
      if (uncharged > 0 && (cause != Cause.CONFLICT || length == left)) {
        if (!level.overlaps) {
          causes.charge(
              processor,
              causes.missed(processor, from, level.refine(cause)),
              uncharged,
              stall.latency,
              stall.contention);
        } else if (!stall.joined || (cause != Cause.CONFLICT && !isAwaited(processor, unit))) {
          Miss miss = causes.missed(processor, from, cause);
          latestMisses[processor] =
              new Pending(miss, unit, from, uncharged, stall.latency, stall.contention);
          latestStores[processor] = write ? latestMisses[processor] : latestStores[processor];
        }
        uncharged = 0;
      }
      from += length;
      left -= length;
    }
  }

  /** Whether the latest miss of a processor, or of its stores, is on a unit. */
  private boolean isAwaited(int processor, Unit unit) {
    Pending load = latestMisses[processor];
    Pending store = latestStores[processor];
    return (load != null && load.unit.equals(unit)) || (store != null && store.unit.equals(unit));
  }
}
