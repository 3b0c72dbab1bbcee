package tandem.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assumptions.abort;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.spi.ToolProvider;
import java.util.stream.Stream;

/** The programs other than Tandem that tests use. */
public final class Tools {
  private Tools() {}

  public static boolean installed(String program) {
    return Stream.of(System.getenv("PATH").split(File.pathSeparator))
        .anyMatch(bin -> Files.isExecutable(Path.of(bin, program)));
  }

  /** Skips a test of C programs unless a tool is installed, or fails it if that must be. */
  public static void needForC(String program) {
    if (!installed(program)) {
      assertFalse(
          Boolean.parseBoolean(System.getenv("TANDEM_REQUIRE_RISCV")), program + " is missing");
      System.err.println(
          "Skipped: tests of C programs that need " + program + ", which is not installed.");
      abort(program + " is not installed");
    }
  }

  /** Compiles a source file against Tandem's classes, and packs it. */
  public static void jar(Path source, Path jar) {
    String classes = jar + "-classes";
    String tandem = System.getProperty("java.class.path");
    run("javac", "-proc:none", "-cp", tandem, "-d", classes, source.toString());
    run("jar", "cf", jar.toString(), "-C", classes, ".");
  }

  private static void run(String tool, String... arguments) {
    assertEquals(
        0, ToolProvider.findFirst(tool).orElseThrow().run(System.out, System.err, arguments));
  }
}
