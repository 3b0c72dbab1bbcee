package tandem.simulator.coherence;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import tandem.extension.Protocol.Request;
import tandem.extension.Protocol.Response;
import tandem.extension.Protocol.State;
import tandem.simulator.cache.Cache;
import tandem.simulator.memory.Access;
import tandem.simulator.memory.ForwardingMemory;
import tandem.simulator.memory.MemorySystem;
import tandem.simulator.time.Stall;

/** Tells what each data access does to every cache, in the words of the textbooks. */
public final class Explainer extends CacheProbe {
  /**
   * An access to one line. Its set, tag and victim are the first level's.
   *
   * @param outcome "hit", "miss", or "l2 hit" for a miss in the first level alone
   * @param victim the address of the line that it replaced, if any
   * @param before the line's state in each processor's caches
   * @param transactions requests such as BusRd; Flush where memory takes a copy of the answer; and
   *     WriteBack for a dirty victim
   * @param supplier "memory", a processor such as "P1", or nothing if no line was sent
   */
  public record Step(
      int processor,
      Access access,
      long address,
      long set,
      long tag,
      String outcome,
      OptionalLong victim,
      List<State> before,
      List<String> transactions,
      String supplier,
      List<State> after) {}

  private final Consumer<Step> steps;
  private @Nullable Narrator narrator;

  public Explainer(Consumer<Step> steps) {
    super("--explain");
    this.steps = steps;
  }

  @Override
  public MemorySystem wrap(MemorySystem memory) {
    MemorySystem inner = super.wrap(memory);
    Narrator listener = Objects.requireNonNull(narrator);
    return new ForwardingMemory(inner) {
      @Override
      public long access(
          int processor, Access access, long address, int size, long time, Stall stall) {
        listener.begin(processor, access, address);
        return inner.access(processor, access, address, size, time, stall);
      }
    };
  }

  @Override
  CacheObserver observerOf(Caches caches) {
    narrator = new Narrator(caches);
    return narrator;
  }

  @Override
  boolean seesHits() {
    return true;
  }

  /** Gathers what happens between the start of an access to a line and its end. */
  private final class Narrator implements CacheObserver {
    private final Caches caches;
    private final List<String> transactions = new ArrayList<>();
    private Access access = Access.READ;
    private long line;
    private List<State> before = List.of();
    private OptionalLong candidate = OptionalLong.empty();
    private String supplier = "";

    Narrator(Caches caches) {
      this.caches = caches;
    }

    void begin(int processor, Access kind, long address) {
      access = kind;
      line = address >>> caches.first.lineShift();
      before = states();
      Cache cache = caches.inner[processor];
      int slot = cache.victim(line);
      candidate =
          cache.state(slot) == State.I ? OptionalLong.empty() : OptionalLong.of(cache.line(slot));
      transactions.clear();
      supplier = "";
    }

    @Override
    public void requesting(int processor, long requested, Request request) {
      transactions.add(
          switch (request) {
            case READ_EXCLUSIVE -> "BusRdX";
            case UPGRADE -> "BusUpgr";
            case UPDATE -> "BusUpd";
            case READ, NONE -> "BusRd";
          });
    }

    @Override
    public void snooped(int processor, long snooped, Response response, State next) {
      if (response == Response.SUPPLY_AND_WRITE_BACK) {
        transactions.add("Flush");
      }
    }

    @Override
    public void sending(int source, long sent, long time) {
      if (sent == line) {
        supplier = source == MEMORY ? "memory" : "P" + source;
      }
    }

    @Override
    public void evicted(int processor, long evicted, State state) {
      if (Caches.dirty(state)) {
        transactions.add("WriteBack");
      }
    }

    @Override
    public void accessed(
        int processor, long address, int sizeBytes, boolean write, boolean missed) {
      int shift = caches.first.lineShift();
      boolean replaced =
          candidate.isPresent()
              && caches.inner[processor].find(candidate.getAsLong()) == Cache.ABSENT;
      steps.accept(
          new Step(
              processor,
              access,
              address,
              line % caches.first.sets(),
              line / caches.first.sets(),
              !missed ? "hit" : before.get(processor) == State.I ? "miss" : "l2 hit",
              replaced ? OptionalLong.of(candidate.getAsLong() << shift) : OptionalLong.empty(),
              before,
              List.copyOf(transactions),
              supplier,
              states()));
      // The access may go on into the next line.
      begin(processor, access, (line + 1) << shift);
    }

    private List<State> states() {
      return IntStream.range(0, caches.outer.length)
          .mapToObj(other -> caches.state(other, line))
          .toList();
    }
  }
}
