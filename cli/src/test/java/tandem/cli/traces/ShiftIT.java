package tandem.cli.traces;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonObject;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tandem.cli.Launcher;

class ShiftIT {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"fft -- points=1024", "lu -- n=64"})
  void programsWithoutLocksDoNotShift(String workload) throws Exception {
    JsonObject json =
        new Launcher(folder).jsonOf("shift --recorded-on pram -m numa -p 4 " + workload);
    assertFalse(json.get("shifted").getAsBoolean());
    assertTrue(json.get("culprit").isJsonNull());
    assertEquals("yes", json.get("trust").getAsString());
    assertEquals(json.get("executed"), json.get("replayed"));
  }

  @Test
  void theLoserOfALockBecomesItsWinner() throws Exception {
    Launcher tandem = new Launcher(folder);
    JsonObject json = tandem.jsonOf("shift first-wins --recorded-on pram -m numa -p 2 --repeat 4");
    assertTrue(json.get("shifted").getAsBoolean());
    assertEquals("v", json.getAsJsonObject("culprit").get("name").getAsString());
    assertEquals(
        -1, json.getAsJsonArray("locks").get(0).getAsJsonObject().get("tau").getAsDouble());
    double executed = json.getAsJsonObject("executed").get("cycles").getAsDouble();
    double replayed = json.getAsJsonObject("replayed").get("cycles").getAsDouble();
    assertEquals((replayed - executed) / executed, json.get("cycles_error").getAsDouble(), 1e-12);
    JsonObject noise = json.getAsJsonObject("repeat").getAsJsonObject("executed_cycles");
    assertTrue(noise.get("low").getAsDouble() < noise.get("high").getAsDouble());

    tandem.run("run first-wins -p 2 -m pram --transport inline --record a").succeeded();
    assertEquals(
        json.get("executed"),
        tandem.jsonOf("run first-wins -p 2 -m numa --transport inline --record b").get("result"));
    assertEquals(json.get("processors"), tandem.jsonOf("shift a b").get("processors"));
  }

  @Test
  void aTaskQueueShiftsAndStillGetsFigures() throws Exception {
    JsonObject json =
        new Launcher(folder).jsonOf("shift tsp --recorded-on pram -m numa -p 4 -- cities=9");
    assertTrue(json.get("shifted").getAsBoolean());
    assertTrue(
        json.get("verdict").getAsString().contains("after lock 'queue lock'"),
        json.get("verdict").getAsString());
    assertTrue(json.getAsJsonObject("replayed").get("cycles").getAsLong() > 0);
  }
}
