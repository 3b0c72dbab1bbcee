package tandem.analysis.sharing;

import static org.junit.jupiter.api.Assertions.assertEquals;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tandem.analysis.causes.Finding;
import tandem.pipe.CodeMap;
import tandem.pipe.Order;
import tandem.simulator.Catalogue;
import tandem.simulator.Method;
import tandem.simulator.machine.Machine;

@Timeout(60)
class ProfileTest {
  private static final Machine PRAM = Machine.load("pram");

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"numa", "smp", "pram", "logp", "treadmarks", "now"})
  void eachPatternIsToldOnAnyMachine(String machine) throws IOException {
    StringBuilder trace = new StringBuilder("threads 3\n");
    List<String> names = List.of("own", "table", "counter", "message", "flags", "beside");
    for (int i = 0; i < names.size(); i++) {
      trace.append("0 0 0 name %x0000 1 value=64 name=\"%s\"\n".formatted(i + 1, names.get(i)));
      trace.append("0 0 0 write %x0000 64\n".formatted(i + 1));
    }
    // The threads take turns, with a barrier after each.
    for (int turn = -1; turn < 12; turn++) {
      String accesses =
          """
          T 1 1 read 20000 8
          T 1 1 read 30000 8
          T 1 1 write 30000 8
          T 1 1 %s 40000 8
          T 1 1 write 5000T 1
          T 1 1 %s 4
          %s 10000 8
          """
              .formatted(
                  turn % 3 == 0 ? "write" : "read",
                  turn % 3 == 0 ? "write 60004" : "read 60000",
                  turn % 3 == 2 ? "T 1 1 write" : "#");
      trace.append(turn < 0 ? "" : accesses.replace("T", "" + turn % 3));
      trace.append("0 0 0 barrier 90000 3\n1 0 0 barrier 90000 3\n2 0 0 barrier 90000 3\n");
      trace.append(turn < 0 ? "1 0 0 read 20000 8\n" : "");
    }

    JsonObject profile = profile(trace.toString(), Machine.load(machine));

    Map<String, String> patterns = new HashMap<>();
    for (JsonElement region : profile.getAsJsonArray("regions")) {
      patterns.put(text(region, "name"), text(region, "pattern"));
    }
    assertEquals(
        Map.of(
            "own", "private",
            "table", "read-only",
            "counter", "migratory",
            "message", "producer-consumer",
            "flags", "falsely-shared",
            "beside", "falsely-shared"),
        patterns);
    assertEquals(
        List.of("treadmarks", "now").contains(machine) ? "page" : "line", text(profile, "unit"));
  }

  @Test
  void twoVariablesOnOneLineAreBothNamedAndRankedByStall() throws IOException {
    JsonObject profile =
        profile(
            """
            layout serial
            processors 2
            0 0 0 name 1000 1 value=8 name="a"
            0 0 0 name 1008 1 value=8 name="b"
            0 0 0 read 2000 8
            """
                + "1 1 1 write 1008 8\n0 1 1 write 1000 8\n1 1 1 read 1008 8\n".repeat(5),
            PRAM.with("memory.latency=11"));

    assertEquals(16 * 10, profile.get("stall_cycles").getAsLong());
    JsonObject line = profile.getAsJsonArray("units").get(0).getAsJsonObject();
    assertEquals(
        "{\"address\":\"0x1000\",\"regions\":[\"b\",\"a\"],\"pattern\":\"falsely-shared\","
            + "\"stall_cycles\":150,\"processors\":2,\"transfers\":10,\"false_transfers\":10}",
        line.toString());
    assertEquals(
        List.of("b 100", "a 50", "(unnamed) 10"),
        profile.getAsJsonArray("regions").asList().stream()
            .map(region -> text(region, "name") + " " + text(region, "stall_cycles"))
            .toList());
  }

  @Test
  void onlyTheRegionsOfInterestCount() throws IOException {
    JsonObject profile =
        profile(
            """
            0 0 0 lock 40 0
            0 0 0 unlock 40 0
            0 5000 0 read 1000 8
            0 0 0 region-begin 0 0
            0 100 0 read 2000 8
            0 0 0 region-end 0 0
            0 7000 0 read 3000 8
            0 0 0 region-begin 0 0
            0 289 0 read 4000 8
            0 0 0 region-end 0 0
            """,
            PRAM.with("memory.latency=11"));

    assertEquals(20, profile.get("stall_cycles").getAsLong());
    assertEquals(2, profile.getAsJsonArray("units").size());
    assertEquals(0, profile.getAsJsonArray("locks").size());
    assertEquals(
        389,
        profile
            .getAsJsonObject("timeline")
            .getAsJsonObject("time")
            .getAsJsonArray("busy")
            .asList()
            .stream()
            .mapToLong(JsonElement::getAsLong)
            .sum());
  }

  @Test
  void locksAreRankedByTheirWaits() throws IOException {
    JsonObject profile =
        profile(
            """
            threads 3
            0 0 0 name 80 1 value=8 name="hot"
            0 0 0 lock 40 0
            0 0 0 unlock 40 0
            0 0 0 lock 80 0
            0 10000 0 unlock 80 0
            1 1000 0 lock 80 0
            1 20000 0 unlock 80 0
            2 2000 0 lock 80 0
            2 5000 0 unlock 80 0
            """,
            PRAM);

    JsonObject hot = profile.getAsJsonArray("locks").get(0).getAsJsonObject();
    assertEquals("hot", text(hot, "name"));
    assertEquals(3, hot.get("acquisitions").getAsLong());
    assertEquals(2, hot.get("handovers").getAsLong());
    assertEquals(35_000, hot.get("hold_cycles").getAsLong());
    // The lock's own words take a few cycles.
    assertEquals(9000 + 28_000, hot.get("wait_cycles").getAsLong(), 50);
    assertEquals(28_000, hot.get("longest_wait_cycles").getAsLong(), 50);
    assertEquals("0x40", text(profile.getAsJsonArray("locks").get(1), "name"));
    assertEquals(0, profile.getAsJsonArray("regions").size(), "a lock's words are not data");
  }

  @Test
  void aRemoteReadIsARequestOneWayAndALineTheOther() throws IOException {
    JsonObject profile =
        profile(
            "layout serial\nprocessors 2\n0 0 0 read 1000 8\n1 0 0 read 1040 8\n",
            Machine.load("numa"));

    assertEquals("[[0,72],[8,0]]", profile.getAsJsonObject("traffic").get("bytes").toString());
  }

  @ParameterizedTest
  @CsvSource({"numa, mesi", "smp, msi", "smp, dragon", "numa, moesi"})
  void hitsThatAreFollowedLateGiveTheProfileOfTimeOrder(String name, String protocol)
      throws IOException {
    Machine machine = Machine.load(name).with("memory.protocol=" + protocol).with("l1d.size=1K");
    for (int seed = 0; seed < 8; seed++) {
      String trace = randomTrace(new Random(seed));
      List<JsonObject> profiles = new ArrayList<>();
      List<List<String>> findings = new ArrayList<>();
      for (boolean lookahead : new boolean[] {false, true}) {
        Profile profile = new Profile();
        Method method =
            new Method(Order.SYNC, false, false, lookahead, new Catalogue(), List.of(profile));
        Profile.Outcome outcome =
            profile.finish(CodeMap.EMPTY, Replays.run(folder, trace, machine, method));
        profiles.add(outcome.json());
        findings.add(outcome.findings().stream().map(Finding::text).toList());
      }

      assertEquals(profiles.get(0), profiles.get(1), "seed " + seed);
      assertEquals(findings.get(0), findings.get(1), "seed " + seed);
    }
  }

  /** Four threads that mostly keep to their own bytes of 24 lines, with a lock among those. */
  private static String randomTrace(Random random) {
    StringBuilder trace =
        new StringBuilder("threads 4\n0 0 0 name 10000 1 value=700 name=\"low\"\n");
    for (int phase = 0; phase < 5; phase++) {
      for (int thread = 0; thread < 4; thread++) {
        int line = 0;
        for (int step = random.nextInt(600); step > 0; step--) {
          line = random.nextInt(12) == 0 ? random.nextInt(24) : line;
          int offset = random.nextInt(20) == 0 ? 4 * random.nextInt(16) : 16 * thread;
          trace.append(
              "%d %d 1 %s %x %d\n"
                  .formatted(
                      thread,
                      random.nextInt(30),
                      random.nextInt(2 + line) == 0 ? "write" : "read",
                      0x10000 + 64 * line + offset,
                      offset % 16 == 0 ? 1 << random.nextInt(5) : 4));
          trace.append(
              step % 150 == 0
                  ? "T 1 1 lock 10100 0\nT 9 1 unlock 10100 0\n".replace("T", "" + thread)
                  : "");
          trace.append(phase == 1 && thread == 2 && step == 1 ? "2 0 0 region-begin 0 0\n" : "");
        }
        trace.append(thread + " 0 0 barrier 90000 4\n");
      }
    }
    return trace.toString();
  }

  private JsonObject profile(String records, Machine machine) throws IOException {
    Profile profile = new Profile();
    return profile.finish(CodeMap.EMPTY, Replays.run(folder, records, machine, profile)).json();
  }

  private static String text(JsonElement object, String name) {
    return object.getAsJsonObject().get(name).getAsString();
  }
}
