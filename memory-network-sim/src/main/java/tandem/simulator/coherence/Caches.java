package tandem.simulator.coherence;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tandem.extension.Protocol.Request;
import tandem.extension.Protocol.Response;
import tandem.extension.Protocol.State;
import tandem.simulator.cache.Cache;
import tandem.simulator.cache.Geometry;
import tandem.simulator.memory.Follower;
import tandem.simulator.memory.Parts;
import tandem.simulator.time.Timeline;

/**
 * Every processor's data caches, as the rest of the machine sees them. An L2 holds all that its L1
 * does, and both keep a line in the same state.
 */
final class Caches {
  final Geometry first;
  final @Nullable Geometry second;
  final Transitions table;
  final Cache[] inner;

  /** The caches that face the network: the L2s, or the L1s again. */
  final Cache[] outer;

  final List<CacheObserver> observers = new ArrayList<>();

  /** Whether misses overlap or pass through a shared cache, so that each line's arrival is kept. */
  final boolean timed;

  private final Timeline timeline;
  private final @Nullable Follower follower;
  private final long[] invalidations;
  private final long[] flushes;

  Caches(Parts parts, Transitions table, boolean timed) {
    this.timed = timed;
    this.table = table;
    timeline = parts.scheduler();
    follower = parts.follower();
    first = Geometry.of(parts.machine(), "l1d");
    second =
        Geometry.present(parts.machine(), "l2")
            ? Geometry.of(parts.machine(), "l2").physical(parts.translatedPageShift())
            : null;
    if (second != null && second.lineShift() != first.lineShift()) {
      throw parts.machine().senseless("l2.line must equal l1d.line, the unit of coherence");
    }
    if (second != null && second.lines() < first.lines()) {
      throw parts.machine().senseless("l2 holds all that l1d does, so it cannot be smaller");
    }
    inner = array(first, parts.nodes());
    outer = second == null ? inner : new Cache[parts.nodes()];
    for (int i = 0; second != null && i < outer.length; i++) {
      outer[i] = parts.cacheKinds().cache(parts.machine(), "l2", second);
    }
    invalidations = parts.statistics().counter("invalidations");
    flushes = parts.statistics().counter("flushes");
  }

  static Cache[] array(Geometry geometry, int processors) {
    Cache[] caches = new Cache[processors];
    for (int i = 0; i < processors; i++) {
      caches[i] = new Cache(geometry);
    }
    return caches;
  }

  static boolean dirty(State state) {
    return state == State.M || state == State.O;
  }

  /** Whether a cache in this state must hear of another's read. */
  static boolean owns(State state) {
    return state != State.I && state != State.S;
  }

  /** The time that a cache takes to answer another's request. */
  long snoopCycles() {
    return (second == null ? first : second).latencyCycles();
  }

  State state(int processor, long line) {
    int slot = outer[processor].find(line);
    return slot == Cache.ABSENT ? State.I : outer[processor].state(slot);
  }

  /** Shows another's request to the caches of a processor that has the line. */
  Transitions.Snoop snoop(int processor, long line, Request request) {
    tellFollower(processor, line);
    Cache cache = outer[processor];
    int slot = cache.find(line);
    State state = cache.state(slot);
    Transitions.Snoop row = table.onSnoop(state, request);
    if (row.next() != state) {
      change(processor, line, second == null ? slot : inner[processor].find(line), row.next());
      if (second != null) {
        set(cache, slot, line, row.next());
      }
      invalidations[processor] += row.next() == State.I ? 1 : 0;
    }
    flushes[processor] += dirty(state) && row.response() != Response.NOTHING ? 1 : 0;
    for (int i = 0; i < observers.size(); i++) {
      observers.get(i).snooped(processor, line, row.response(), row.next());
    }
    return row;
  }

  /** Tells the observers that a cache, or {@link CacheObserver#MEMORY}, starts to send a line. */
  void sending(int source, long line, long time) {
    for (int i = 0; i < observers.size(); i++) {
      observers.get(i).sending(source, line, time);
    }
  }

  /** See {@link CacheObserver#moved}. */
  void moved(long line, int from, int to, long leaves, long arrives) {
    for (int i = 0; i < observers.size(); i++) {
      observers.get(i).moved(line, from, to, leaves, arrives);
    }
  }

  /** When a processor that holds a line has its data. */
  long arrival(int processor, long line) {
    return outer[processor].arrival(outer[processor].find(line));
  }

  /** Tells the observers that a write-back reaches memory. */
  void stored(long line, long time) {
    for (int i = 0; i < observers.size(); i++) {
      observers.get(i).stored(line, time);
    }
  }

  /** Drops a line, if it is there, with no word to anybody. */
  void purge(int processor, long line) {
    int slot = outer[processor].find(line);
    if (slot != Cache.ABSENT) {
      tellFollower(processor, line);
      change(processor, line, inner[processor].find(line), State.I);
      outer[processor].drop(slot);
    }
  }

  private void tellFollower(int processor, long line) {
    if (follower != null) {
      follower.snooped(processor, line << first.lineShift());
    }
  }

  private void change(int processor, long line, int innerSlot, State next) {
    if (innerSlot != Cache.ABSENT) {
      // Reads still hit a line that stays, and no write has hit one that is not in M.
      boolean loses = next == State.I || inner[processor].state(innerSlot) == State.M;
      if (inner[processor].lastUse(innerSlot) >= timeline.now() && loses) {
        timeline.rewind(processor);
      }
      set(inner[processor], innerSlot, line, next);
    }
  }

  private static void set(Cache cache, int slot, long line, State state) {
    if (state == State.I) {
      cache.drop(slot);
    } else {
      cache.put(slot, line, state);
    }
  }
}
