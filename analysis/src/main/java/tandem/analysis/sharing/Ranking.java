package tandem.analysis.sharing;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.TreeMap;
import tandem.analysis.causes.Datum;
import tandem.analysis.causes.Legend;
import tandem.pipe.failure.Spelling;
import tandem.simulator.statistics.Regions;

/** The costliest regions and units, as JSON. */
final class Ranking {
  /** Of each ranked list. */
  static final int MOST_ROWS = 100;

  /** Units and their stall, by pattern. */
  private static final class Tally {
    final long[] units = new long[Pattern.values().length];
    final long[] stalls = new long[units.length];
    long stallCycles;

    void add(Pattern pattern, long cycles) {
      units[pattern.ordinal()]++;
      stalls[pattern.ordinal()] += cycles;
      stallCycles += cycles;
    }

    Pattern costliest() {
      return List.of(Pattern.values()).stream()
          .max(
              Comparator.comparingLong((Pattern pattern) -> stalls[pattern.ordinal()])
                  .thenComparingLong(pattern -> units[pattern.ordinal()]))
          .orElseThrow();
    }

    void addTo(JsonObject json) {
      JsonObject patterns = new JsonObject();
      for (Pattern pattern : Pattern.values()) {
        JsonObject one = new JsonObject();
        one.addProperty("units", units[pattern.ordinal()]);
        one.addProperty("stall_cycles", stalls[pattern.ordinal()]);
        patterns.add(Spelling.of(pattern), one);
      }
      json.addProperty("stall_cycles", stallCycles);
      json.add("patterns", patterns);
    }
  }

  private record Costed(Unit unit, long stallCycles) {}

  private static final Comparator<Costed> BY_COST =
      Comparator.comparingLong((Costed costed) -> -costed.stallCycles)
          .thenComparingLong(costed -> -costed.unit.transfers)
          .thenComparingLong(costed -> costed.unit.address);

  private Ranking() {}

  static void addTo(JsonObject json, List<Unit> units, Regions names, Legend legend) {
    Tally all = new Tally();
    Map<String, Tally> regions = new TreeMap<>();
    IdentityHashMap<Datum, Tally> byDatum = new IdentityHashMap<>();
    PriorityQueue<Costed> costliest = new PriorityQueue<>(BY_COST.reversed());
    for (Unit unit : units) {
      List<Unit.Part> parts = unit.parts();
      if (parts.isEmpty()) {
        continue;
      }
      Pattern pattern = unit.pattern();
      Costed costed = new Costed(unit, unit.stallCycles());
      all.add(pattern, costed.stallCycles);
      for (Unit.Part part : parts) {
        byDatum
            .computeIfAbsent(
                part.datum(),
                datum -> regions.computeIfAbsent(legend.nameOf(datum), name -> new Tally()))
            .add(pattern, part.stallCycles());
      }
      if (costliest.size() < MOST_ROWS || costed.stallCycles >= costliest.element().stallCycles) {
        costliest.add(costed);
      }
      if (costliest.size() > MOST_ROWS) {
        costliest.remove();
      }
    }
    all.addTo(json);
    JsonArray byRegion = new JsonArray();
    regions.entrySet().stream()
        .sorted(Comparator.comparingLong(region -> -region.getValue().stallCycles))
        .limit(MOST_ROWS)
        .forEach(region -> byRegion.add(region(region.getKey(), region.getValue())));
    json.add("regions", byRegion);
    JsonArray byUnit = new JsonArray();
    costliest.stream()
        .sorted(BY_COST)
        .forEach(costed -> byUnit.add(unit(costed.unit, names, legend)));
    json.add("units", byUnit);
  }

  private static JsonObject region(String name, Tally tally) {
    JsonObject json = new JsonObject();
    json.addProperty("name", name);
    json.addProperty("pattern", Spelling.of(tally.costliest()));
    tally.addTo(json);
    return json;
  }

  private static JsonObject unit(Unit unit, Regions names, Legend legend) {
    List<Unit.Part> parts = new ArrayList<>(unit.parts());
    parts.sort(
        Comparator.comparingLong((Unit.Part part) -> -part.stallCycles())
            .thenComparing(part -> legend.nameOf(part.datum())));
    JsonArray regions = new JsonArray();
    parts.stream().map(part -> legend.nameOf(part.datum())).distinct().forEach(regions::add);
    JsonObject json = new JsonObject();
    json.addProperty("address", "0x" + Long.toHexString(unit.address));
    json.add("regions", regions);
    // The memory may have had another name since, or the region may begin inside the unit.
    Regions.Region region = names.at(unit.address);
    if (region != null && region.name().equals(parts.get(0).datum().region())) {
      json.addProperty("offset", unit.address - region.address());
    }
    json.addProperty("pattern", Spelling.of(unit.pattern()));
    json.addProperty("stall_cycles", unit.stallCycles());
    json.addProperty("processors", unit.users);
    json.addProperty("transfers", unit.transfers);
    json.addProperty("false_transfers", unit.transfers - unit.trueTransfers);
    if (unit.bytes != null && unit.pattern() == Pattern.FALSELY_SHARED) {
      json.add("bytes", unit.bytes.toJson());
    }
    return json;
  }
}
