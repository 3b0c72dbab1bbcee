package tandem.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.ResourceLock;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tandem.cli.Launcher.Outcome;
import tandem.cli.Launcher.Running;
import tandem.generator.java.BuiltIn;
import tandem.pipe.Order;
import tandem.simulator.machine.Machine;

/** Two real JVMs. */
class PairIT {
  private static final Machine NUMA = Machine.load("numa").withProcessors(3);

  @TempDir Path folder;

  private static JsonObject expected(String workload) {
    return InProcess.run(
            InProcess.builtIn(workload, InProcess.TINY.get(workload)), NUMA, Order.SYNC)
        .toJson();
  }

  private static String tiny(String workload, String options) {
    return workload + " " + options + " -- " + InProcess.TINY.get(workload);
  }

  @Test
  @ResourceLock(Launcher.HOST)
  void everyBuiltInGivesTheSameResultWithBothJvmsOnOneCoreAndManyRunsAtOnce() {
    assumeTrue(Tools.installed("taskset"), "taskset is not installed");
    Launcher tandem = new Launcher(folder);
    List<String> names = BuiltIn.names();
    List<Running> runs = new ArrayList<>();
    for (int i = 0; i < names.size(); i++) {
      String transport = i % 2 == 0 ? "chronicle" : "fifo";
      String core =
          Integer.toString(i / 2 % Math.min(2, Runtime.getRuntime().availableProcessors()));
      runs.add(
          tandem.start(
              List.of("taskset", "-c", core),
              "run " + tiny(names.get(i), "-p 3 --transport " + transport + " --json " + i)));
    }

    for (int i = 0; i < names.size(); i++) {
      Outcome outcome = runs.get(i).finish().succeeded();
      JsonObject json = tandem.json("" + i);
      JsonObject host = json.getAsJsonObject("host");
      assertEquals(expected(names.get(i)), json.get("result"), names.get(i));
      assertNotEquals(host.get("generator_pid"), host.get("simulator_pid"));
      assertEquals(1, outcome.out().lines().count(), "only the workload uses standard output");
      assertTrue(
          outcome.err().startsWith(names.get(i)) && outcome.err().contains("Simulated time"),
          outcome.err());
    }
  }

  @ParameterizedTest
  @CsvSource({"generator, --transport=fifo", "simulator, --order=all"})
  void theHalvesStartByHandInEitherOrder(String first, String option) {
    Launcher tandem = new Launcher(folder);
    String generate = "generate " + tiny("lu", "--channel meet -p 3 " + option);
    String simulate = "simulate --channel meet --json r.json";

    Running early = tandem.start(first.equals("generator") ? generate : simulate);
    Launcher.await(() -> folder.resolve("meet/" + first + ".card").toFile().length() > 0);
    Outcome twin = tandem.run(first.equals("generator") ? generate : simulate);
    tandem.run(first.equals("generator") ? simulate : generate).succeeded();
    early.finish().succeeded();

    assertEquals(
        new Outcome(2, "", "tandem: the channel meet already has a " + first + ".\n"), twin);
    assertEquals(expected("lu"), tandem.json("r.json").get("result"));
    assertFalse(Files.exists(folder.resolve("meet")));
  }

  @Test
  void aSideThatNobodyJoinsGivesUp() {
    assertEquals(
        new Outcome(3, "", "tandem: no generator came to meet in 1 s.\n"),
        new Launcher(folder).run("simulate --channel meet --wait 1"));
    assertFalse(Files.exists(folder.resolve("meet")));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "run ftt | unknown workload 'ftt'; did you mean 'fft'?",
        "run fft -m nmua | unknown machine 'nmua'; did you mean 'numa'?",
        "run fft --set l1d.sz=1K | --set: unknown key 'l1d.sz'; did you mean 'l1d.size'?",
        "run fft -- point=64 | fft: unknown argument 'point'; did you mean 'points'?",
        "run fft points=64 | 'points=64' is not expected here; a workload's arguments go after --.",
        "run fft --jsno x | unknown option '--jsno'; did you mean '--json'?",
        "run fft --json no/x | cannot write no/x: no such file or folder.",
        "rnu fft | unknown command 'rnu'; did you mean 'run'?"
      })
  void aMistakeGetsOneLineAndLeavesNoJvm(String words, String sentence) {
    // Every JVM leaves a file with its process number in the name.
    Launcher tandem = new Launcher(folder);
    Outcome outcome =
        tandem.start(List.of("env", "TANDEM_JAVA_OPTS=-Xlog:gc:file=jvm-%p"), words).finish();

    assertEquals(new Outcome(2, "", "tandem: " + sentence + "\n"), outcome);
    for (String log : folder.toFile().list((parent, name) -> name.startsWith("jvm-"))) {
      assertFalse(ProcessHandle.of(Long.parseLong(log.substring(4))).isPresent(), log);
    }
  }

  @Test
  void aWorkloadsExceptionAndItsExitStatusReachTheUser() throws IOException {
    Launcher tandem = new Launcher(folder);
    tandem.workload("Throws", "throw new IllegalStateException(\"oops\");");
    tandem.workload("Exits", "System.err.println(\"bye\"); System.exit(7);");
    Running exits = tandem.start("run Exits.java --quiet --transport fifo");

    assertEquals(
        new Outcome(
            1,
            "",
            "tandem: thread 0 threw java.lang.IllegalStateException: oops\n\tat Throws.run(Throws.java:3)\n"),
        tandem.run("run Throws.java"));
    assertEquals(new Outcome(7, "", "bye\n"), exits.finish());
  }
}
