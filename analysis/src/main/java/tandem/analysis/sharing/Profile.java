package tandem.analysis.sharing;

import com.google.gson.Gson;
import com.google.gson.JsonObject;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import tandem.analysis.causes.Causes;
import tandem.analysis.causes.CodeProfile;
import tandem.analysis.causes.Diagnosis;
import tandem.analysis.causes.Finding;
import tandem.analysis.causes.Legend;
import tandem.analysis.timeline.TimeSamples;
import tandem.pipe.CodeMap;
import tandem.simulator.machine.EffectiveMachine;
import tandem.simulator.machine.Machine;
import tandem.simulator.memory.Follower;
import tandem.simulator.memory.Homes;
import tandem.simulator.memory.MemorySystem;
import tandem.simulator.memory.Parts;
import tandem.simulator.statistics.Holdup;
import tandem.simulator.statistics.Regions;
import tandem.simulator.statistics.Result;
import tandem.simulator.statistics.Statistics;
import tandem.simulator.time.SimThread;

/** Watches one run's region of interest, and gives the JSON that docs/sharing.md describes. */
public final class Profile implements Follower {
  /** {@code findings} has the largest first. */
  public record Outcome(JsonObject json, List<Finding> findings, CodeProfile code) {}

  /** What a machine with neither lines nor pages is taken to have. */
  private static final int PLAIN_LINE_SHIFT = 6;

  private record Watchers(
      Parts parts, Causes causes, LockProfile locks, Traffic traffic, TimeSamples samples) {}

  private @Nullable Watchers watchers;
  private @Nullable DataProfile data;
  private boolean pages;
  private int unitShift = PLAIN_LINE_SHIFT;

  @Override
  public void attach(Parts parts) {
    Statistics statistics = parts.statistics();
    Causes causes = new Causes(parts);
    watchers =
        new Watchers(
            parts,
            causes,
            new LockProfile(statistics, causes),
            new Traffic(parts.nodes()),
            new TimeSamples(parts));
    statistics.watch(causes);
    statistics.watch(watchers.locks);
    statistics.watch(watchers.traffic);
    statistics.watch(watchers.samples);
  }

  @Override
  public MemorySystem wrap(MemorySystem memory) {
    Parts parts = watchers().parts;
    Machine machine = parts.machine();
    // Reading any other key would add it to the effective machine.
    List<String> keys =
        machine.effective().keys().stream().map(EffectiveMachine.Key::name).toList();
    pages = keys.contains("node.processors");
    if (pages || keys.contains("l1d.line")) {
      unitShift = machine.log2Bytes(pages ? "page.size" : "l1d.line", 1, 1 << 30);
    }
    long hitCycles = keys.contains("l1d.latency") ? machine.cycles("l1d.latency") : 1;
    boolean cached = !pages && keys.contains("l1d.size");
    int lines = cached ? machine.bytes("l1d.size", 0, Integer.MAX_VALUE) >> unitShift : 0;
    DataProfile.Level level =
        new DataProfile.Level(unitShift, pages, lines, hitCycles, parts.outOfOrder());
    data = new DataProfile(memory, parts, level, watchers().causes);
    parts.scheduler().beforeReading(data.hits()::catchUp);
    watchers().causes.beforePhaseChange(data.hits()::catchUp);
    parts.statistics().watch(data);
    return data;
  }

  @Override
  public void message(int from, int to, int bytes, long sent, long arrived) {
    if (watchers().parts.statistics().counting()) {
      watchers().traffic.add(from, to, bytes);
      if (to < 0) {
        watchers().causes.onBus(bytes);
      }
    }
  }

  @Override
  public void homes(Homes homes) {
    watchers().causes.homes(homes);
  }

  @Override
  public void event(SimThread thread) {
    Objects.requireNonNull(data).event(thread);
    watchers().causes.event(thread);
  }

  @Override
  public void snooped(int processor, long address) {
    Objects.requireNonNull(data).snooped(processor, address);
  }

  @Override
  public void held(int processor, Holdup holdup, long cycles) {
    Objects.requireNonNull(data).held(processor, holdup, cycles);
  }

  @Override
  public void took(SimThread thread, long[] marks) {
    watchers().causes.took(thread, marks);
  }

  @Override
  public void synchronizationDone(SimThread thread, long issued) {
    watchers().locks.done(thread, issued);
    watchers().causes.synchronizationDone(thread, issued);
  }

  @Override
  public void tick() {
    watchers().samples.tick();
  }

  /** The profile, once the run has its result. */
  public Outcome finish(CodeMap code, Result result) {
    Causes causes = watchers().causes;
    Legend legend = causes.legend(code);
    JsonObject json = new JsonObject();
    json.addProperty("unit", pages ? "page" : "line");
    json.addProperty("unit_bytes", 1 << unitShift);
    Regions regions = watchers().parts.statistics().regions();
    Ranking.addTo(json, data == null ? List.of() : data.units(), regions, legend);
    json.add("locks", watchers().locks.toJson(legend));
    json.add("traffic", watchers().traffic.toJson());
    json.add("timeline", watchers().samples.toJson());
    Diagnosis diagnosis = causes.diagnose(legend, result);
    List<Finding> findings = diagnosis.findings();
    json.add("remarks", new Gson().toJsonTree(diagnosis.remarks(findings)));
    CodeProfile places = causes.code(legend);
    if (!places.isEmpty()) {
      json.add("code", places.toJson(findings));
    }
    return new Outcome(json, findings, places);
  }

  private Watchers watchers() {
    if (watchers == null) {
      throw new IllegalStateException("the profile is not part of a simulation");
    }
    return watchers;
  }
}
