package tandem.cli.sweep;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import tandem.cli.Launcher;
import tandem.cli.Tools;

/** Puts {@code tally.jar} in a folder: a workload that notes its {@code name} whenever it ends. */
record Tally(Path folder) {
  Tally {
    Tools.jar(
        Path.of("src/test/resources/tandem/cli/sweep/TallyProgram.java"),
        folder.resolve("tally.jar"));
  }

  void awaitWaiting(Launcher.Running sweep) {
    Launcher.await(() -> Files.exists(folder.resolve("waiting")) || !sweep.process().isAlive());
    assertTrue(sweep.process().isAlive(), () -> sweep.finish().err());
  }

  void release() throws IOException {
    Files.writeString(folder.resolve("released"), "");
  }

  /** A name for each run that has ended, in alphabetical order. */
  List<String> ended() throws IOException {
    return Files.readAllLines(folder.resolve("ended")).stream()
        .map(line -> URLDecoder.decode(line, StandardCharsets.UTF_8))
        .sorted()
        .toList();
  }
}
