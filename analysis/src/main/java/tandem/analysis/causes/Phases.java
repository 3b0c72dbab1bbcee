package tandem.analysis.causes;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;

/**
 * Cuts a run into phases, and works out for each what its length is owed to.
 *
 * <p>A thread is <i>active</i> unless it waits for other threads' progress; one that waits for a
 * lock is active. A phase ends when a thread becomes active while at most one other is: as a
 * barrier opens, or a serial section ends. Without stalls a phase would last until each processor
 * had started and done its work. The rest of its length is divided among its losses, and its idle
 * time counts as imbalance as far as the work itself is uneven.
 */
final class Phases {
  /** A phase is serial if no second processor does this part of what the first does. */
  private static final double SERIAL_PART = 0.05;

  private final int processors;
  private final long[] work;
  private final long[] lost;

  /** How far the phase had come when each processor first had a thread to run. */
  private final long[] starts;

  private final List<Loss> losses = new ArrayList<>();
  private final List<Site> blamed = new ArrayList<>();
  private final Map<Section.Key, Section> sections = new LinkedHashMap<>();
  private int active;

  /** The idle processors for each active thread. */
  private double idleShare;

  private long changed;

  /** Of the present phase so far, without the time in which no thread was active. */
  private long length;

  private int latestNode;

  Phases(int processors) {
    this.processors = processors;
    idleShare = processors;
    work = new long[processors];
    lost = new long[processors];
    starts = new long[processors];
  }

  Collection<Section> sections() {
    return sections.values();
  }

  int active() {
    return active;
  }

  /** A thread that has joined another ends a phase only if it was the last one. */
  void wake(int processor, long now, boolean joined) {
    advance(now);
    if (active <= (joined ? 0 : 1)) {
      end(now);
    }
    setActive(active + 1);
    if (work[processor] == 0) {
      starts[processor] = length;
    }
  }

  void rest(long now, int node) {
    advance(now);
    setActive(active - 1);
    latestNode = node;
  }

  /** A processor has done work, last at a node. Each site's part of it must be {@link #blame}d. */
  void worked(int processor, int node, long cycles) {
    work[processor] += cycles;
    latestNode = node;
  }

  void lost(int processor, Site site, Loss loss, long cycles) {
    if (loss.phaseCycles == 0) {
      losses.add(loss);
    }
    loss.phaseCycles += cycles;
    lost[processor] += cycles;
    latestNode = site.node;
    blame(site, cycles);
  }

  /** Counting begins, so what has passed since the last phase is no part of the next. */
  void begin(long now, boolean afresh) {
    end(now);
    if (afresh) {
      sections.clear();
    }
  }

  void end(long now) {
    advance(now);
    double allWork = (double) LongStream.of(work).sum();
    double allLost = (double) LongStream.of(lost).sum();
    if (length > 0 && allWork > 0) {
      // Work that is dealt out on demand is uneven, and yet leaves nobody idle.
      double used = Math.min(allWork + allLost, (double) processors * (double) length);
      double longest =
          Math.min(
              (double) LongStream.of(work).max().orElseThrow(), allWork * (double) length / used);
      double shortest = longest;
      for (int i = 0; i < processors; i++) {
        shortest = Math.max(shortest, (double) starts[i] + Math.min(longest, (double) work[i]));
      }
      save(Math.max(0, (double) length - shortest) / Math.max(1, allLost));
      idle((double) length * (processors - allWork / longest));
    } else {
      // A trace in one global order has no threads, and so no phases.
      save(1.0 / processors);
    }
    losses.forEach(loss -> loss.phaseCycles = 0);
    losses.clear();
    blamed.forEach(site -> site.blame = 0);
    blamed.clear();
    Arrays.fill(work, 0);
    Arrays.fill(lost, 0);
    Arrays.fill(starts, 0);
    length = 0;
  }

  private void setActive(int threads) {
    active = threads;
    idleShare = (double) (processors - active) / Math.max(1, active);
  }

  private void save(double part) {
    for (Loss loss : losses) {
      loss.savedCycles += Math.min(1, part) * (double) loss.phaseCycles;
    }
  }

  private void idle(double cycles) {
    if (cycles <= 0 || blamed.isEmpty()) {
      return;
    }
    Section section =
        sections.computeIfAbsent(
            new Section.Key(isSerial(), latestNode), key -> new Section(key, processors));
    section.idleCycles += cycles;
    Arrays.setAll(section.workCycles, i -> section.workCycles[i] + work[i]);
    double all = blamed.stream().mapToDouble(site -> site.blame).sum();
    blamed.forEach(site -> section.blame.merge(site.node, cycles * site.blame / all, Double::sum));
  }

  private boolean isSerial() {
    long first = 0;
    long second = 0;
    for (int i = 0; i < processors; i++) {
      second = Math.max(second, Math.min(first, work[i] + lost[i]));
      first = Math.max(first, work[i] + lost[i]);
    }
    return (double) second < SERIAL_PART * (double) first;
  }

  void blame(Site site, long cycles) {
    if (active < processors && cycles > 0) {
      if (site.blame == 0) {
        blamed.add(site);
      }
      site.blame += (double) cycles * idleShare;
    }
  }

  private void advance(long now) {
    length += active > 0 ? Math.max(0, now - changed) : 0;
    changed = Math.max(changed, now);
  }
}
