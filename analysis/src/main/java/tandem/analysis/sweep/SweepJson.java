package tandem.analysis.sweep;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonNull;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import tandem.analysis.noise.Interval;
import tandem.analysis.sweep.Outcome.Measures;

/** A sweep's outcomes as the JSON that docs/sweeps.md describes. It says nothing of the host. */
public final class SweepJson {
  private static final MathContext FIGURES = new MathContext(12);

  private SweepJson() {}

  public static JsonObject of(String workload, Grid grid, List<Outcome> outcomes) {
    boolean scaling = grid.axes().containsKey(Grid.PROCESSORS);
    Map<Map<String, String>, Series> series = new LinkedHashMap<>();
    for (Outcome outcome : outcomes) {
      if (outcome.measures() != null) {
        series
            .computeIfAbsent(Series.of(outcome.values()), values -> new Series(values, scaling))
            .add(outcome.values(), outcome.measures());
      }
    }
    JsonArray points = new JsonArray();
    for (Outcome outcome : outcomes) {
      JsonObject point = new JsonObject();
      point.addProperty("id", outcome.id());
      point.add("values", strings(outcome.values()));
      Measures measures = outcome.measures();
      Series own = series.get(Series.of(outcome.values()));
      if (measures == null || own == null) {
        point.addProperty("status", "failed");
        point.addProperty("error", outcome.error());
      } else {
        double speedup = own.speedup(outcome.values(), measures);
        point.addProperty("status", "done");
        point.addProperty("processors", measures.processors());
        point.add("seconds", number(measures.seconds()));
        point.add("speedup", number(speedup));
        point.add("efficiency", number(speedup / measures.processors()));
        measures.totals().asMap().forEach(point::add);
      }
      points.add(point);
    }
    JsonArray allSeries = new JsonArray();
    series.values().forEach(each -> allSeries.add(each.toJson()));
    JsonObject json = new JsonObject();
    json.addProperty("format", 1);
    json.add("sweep", heading(workload, grid));
    json.add("points", points);
    json.add("series", allSeries);
    return json;
  }

  /** To twelve figures, or null for what is no number. */
  static JsonElement number(double value) {
    if (!Double.isFinite(value)) {
      return JsonNull.INSTANCE;
    }
    BigDecimal rounded = new BigDecimal(value, FIGURES).stripTrailingZeros();
    return new JsonPrimitive(rounded.scale() < 0 ? rounded.setScale(0) : rounded);
  }

  static JsonObject strings(Map<String, String> values) {
    JsonObject json = new JsonObject();
    values.forEach(json::addProperty);
    return json;
  }

  private static JsonObject heading(String workload, Grid grid) {
    JsonObject vary = new JsonObject();
    grid.axes()
        .forEach(
            (key, values) -> {
              JsonArray list = new JsonArray();
              values.forEach(list::add);
              vary.add(key, list);
            });
    JsonObject json = new JsonObject();
    json.addProperty("workload", workload);
    json.add("vary", vary);
    json.addProperty("confidence", Interval.CONFIDENCE);
    return json;
  }
}
