package tandem.cli.riscv;

import static org.junit.jupiter.api.Assertions.assertEquals;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import tandem.cli.Launcher;
import tandem.cli.Tools;

/** A folder in which C programs are built and run. Command lines are split at spaces. */
record Bench(Path folder) {
  static final Path EXAMPLES = Path.of("../examples/c").toAbsolutePath();
  static final Path SOURCES = Path.of("src/test/resources/tandem/cli/riscv").toAbsolutePath();

  /** {@code result} is null unless Tandem wrote one. */
  record Outcome(int status, String out, String err, JsonObject result) {
    long count(String name) {
      return result.get(name).getAsLong();
    }
  }

  /** Copies a source and the header here, and builds it under its name without the ending. */
  void build(String source, String flags) throws Exception {
    String compiler = source.endsWith(".c") ? "riscv64-linux-gnu-gcc" : "riscv64-linux-gnu-g++";
    Tools.needForC(compiler);
    for (Path file : List.of(SOURCES.resolve(source), EXAMPLES.resolve("tandem.h"))) {
      if (!Files.exists(folder.resolve(file.getFileName()))) {
        Files.copy(file, folder.resolve(file.getFileName()));
      }
    }
    String name = source.substring(0, source.indexOf('.'));
    Outcome built =
        run(List.of(compiler), "-O2 -static -pthread -o " + name + " " + source + " -lm " + flags);
    assertEquals(0, built.status, built.err);
  }

  Outcome qemu(String words) throws Exception {
    Tools.needForC("qemu-riscv64");
    return run(List.of("qemu-riscv64", "-E", "OMP_NUM_THREADS=4"), words);
  }

  /** Tandem, on four processors and in one JVM unless the words say otherwise. */
  Outcome tandem(String words) throws Exception {
    String options =
        " --quiet --json result.json"
            + (words.contains("-p ") ? "" : " -p 4")
            + (words.contains("--transport") ? "" : " --transport inline");
    return run(
        List.of(Launcher.ROOT.resolve("tandem").toString()),
        words.replaceFirst("( -- |$)", options + "$1"));
  }

  Outcome run(List<String> start, String words) throws IOException {
    List<String> command = new ArrayList<>(start);
    command.addAll(List.of(words.strip().split(" ")));
    Path json = folder.resolve("result.json");
    Files.deleteIfExists(json);
    Launcher launcher = new Launcher(folder);
    Launcher.Outcome ended = launcher.start(new ProcessBuilder(command), "two\nlines\n").finish();
    return new Outcome(
        ended.status(),
        ended.out(),
        ended.err(),
        Files.exists(json) ? launcher.json("result.json").getAsJsonObject("result") : null);
  }
}
