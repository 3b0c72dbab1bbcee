package tandem.cli.races;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tandem.cli.Launcher;
import tandem.cli.Launcher.Outcome;
import tandem.cli.Tools;

/** {@code races} and {@code --order auto}, as a user runs them. */
class RacesIT {
  @TempDir Path folder;

  private Launcher withProgram(Path place, String name) throws IOException {
    Tools.needForC("riscv64-linux-gnu-gcc");
    try (InputStream source = RacesIT.class.getResourceAsStream(name)) {
      Files.copy(source, Files.createDirectories(place).resolve(name));
    }
    return new Launcher(place);
  }

  @Test
  void theRacyExampleIsFlaggedWithItsLines() throws IOException {
    Launcher tandem = new Launcher(folder);
    tandem.copyExample("RacyCounter.java");

    Outcome outcome = tandem.run("races RacyCounter.java -p 2 --json r.json");

    assertEquals(1, outcome.status(), outcome.err());
    assertTrue(outcome.out().startsWith("Race on 'counter' at 0x"), outcome.out());
    assertFalse(outcome.out().contains("counted"));
    assertEquals(1, tandem.json("r.json").get("format").getAsInt());
    JsonObject race = tandem.json("r.json").getAsJsonArray("races").get(0).getAsJsonObject();
    int line =
        Files.readAllLines(folder.resolve("RacyCounter.java")).stream()
            .map(String::strip)
            .toList()
            .indexOf("int seen = counter.get();");
    assertEquals("counter", race.get("region").getAsString());
    assertEquals("0 write RacyCounter.java:" + (line + 2), side(race.get("first")));
    assertEquals("1 read RacyCounter.java:" + (line + 1), side(race.get("second")));
  }

  private static String side(JsonElement access) {
    return Stream.of("processor", "kind", "site")
        .map(key -> access.getAsJsonObject().get(key).getAsString())
        .collect(Collectors.joining(" "));
  }

  @Test
  void aTraceSaysWhereInTheStream() throws IOException {
    Files.writeString(
        folder.resolve("t.csv"), "processor,op,address\n0,r,0xa0\n0,w,0xb0\n1,r,0xb0\n");

    Outcome outcome = new Launcher(folder).run("races t.csv");

    assertEquals(1, outcome.status(), outcome.err());
    assertEquals(
        """
        Race on 0xb0
          write by processor 0 at its access 2
          read  by processor 1 at its access 1
        1 race in t.csv on pram, 2 processors.
        """,
        outcome.out());
  }

  @Test
  void aCProgramsRacesHaveTheirSymbolsAndLines() throws IOException {
    Outcome outcome = withProgram(folder, "racy.c").run("races racy.c -p 3");

    assertEquals(1, outcome.status(), outcome.err());
    assertEquals(
        """
        Race on 'last' at N
          write by processor 1 at racy.c:13 in work
          write by processor 2 at racy.c:13 in work
        Race on 'heap from main+N' at N
          write by processor 1 at racy.c:14 in memset, called from work
          write by processor 2 at racy.c:14 in memset, called from work
        2 races in racy.c on numa, 3 processors.
        """,
        outcome.out().replaceAll("0x[0-9a-f]+", "N"));
  }

  @Test
  void theLibrariesRaiseNoAlarmInAProgramOrInItsTrace() throws IOException {
    Launcher tandem = withProgram(folder, "clean.c");

    Launcher.Running program = tandem.start("races clean.c -p 4 -- maps");
    tandem.run("run clean.c -p 4 --transport inline --record t.tandem").succeeded();

    assertEquals(
        "No races in clean.c on numa, 4 processors.\n", tandem.run("races t.tandem").out());
    assertEquals(
        "No races in clean.c maps on numa, 4 processors.\n", program.finish().succeeded().out());
  }

  @Test
  void underAutoTheInputIsReadAndTheOutputAndFilesAppearOnce() throws IOException {
    Launcher.Running exact = startFiles("all", "inline");
    Outcome auto = startFiles("auto", "chronicle").finish().succeeded();

    assertEquals(exact.finish().succeeded().out(), auto.out());
    assertTrue(auto.out().matches("500 rounds, counted [5-9][0-9]{2}\n"), auto.out());
    assertTrue(auto.err().contains("trials it ordered 8 B of 'counter'\n"), auto.err());
    assertEquals("20 480", Files.readString(folder.resolve("auto/made/log")));
    Launcher results = new Launcher(folder);
    assertEquals(results.json("all/r").get("result"), results.json("auto/r").get("result"));
  }

  private Launcher.Running startFiles(String order, String transport) throws IOException {
    Path place = folder.resolve(order);
    Launcher tandem = withProgram(place, "files.c");
    Files.writeString(place.resolve("log"), "20");
    Files.writeString(place.resolve("doomed"), "");
    String words =
        "run files.c -m smp -p 2 --json r --order " + order + " --transport " + transport;
    return tandem.start(Launcher.command(words), "480\n");
  }
}
