package tandem.benchmarks;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * A program of Splash-3 with its input, for four threads.
 *
 * @param input a file for its standard input, if need be in the program's folder; or empty
 */
record SplashJob(String folder, String program, String arguments, String input) {
  /**
   * For each program, arguments or a change to its input with which cachegrind takes 10 s or more.
   */
  private static final Map<String, String> LONG =
      Map.of(
          "FFT", "-p4 -m22",
          "LU", "-p4 -n1280",
          "RADIX", "-p4 -n16777216",
          "OCEAN", "-p4 -n1026",
          "BARNES", "16384 32768",
          "FMM", "16384 32768",
          "WATER-NSQUARED", "512 1331",
          "RADIOSITY", "-p 4 -ae 2000 -bf 0.06 -en 0.03 -room -batch");

  private static final List<SplashJob> ALL =
      List.of(
          new SplashJob("kernels/fft", "FFT", "-p4 -m20", ""),
          new SplashJob("kernels/lu/contiguous_blocks", "LU", "-p4 -n512", ""),
          new SplashJob("kernels/radix", "RADIX", "-p4 -n1048576", ""),
          new SplashJob("apps/ocean/contiguous_partitions", "OCEAN", "-p4 -n258", ""),
          new SplashJob("apps/barnes", "BARNES", "", "inputs/n16384-p4"),
          new SplashJob("apps/fmm", "FMM", "", "inputs/input.4.16384"),
          new SplashJob("apps/water-nsquared", "WATER-NSQUARED", "", "inputs/n512-p4"),
          new SplashJob(
              "apps/radiosity", "RADIOSITY", "-p 4 -ae 5000 -bf 0.1 -en 0.05 -room -batch", ""));

  /**
   * The jobs that a benchmark's arguments choose. They begin with so many built copies of the
   * suite's {@code codes} folder, and go on with the programs to run if not all.
   */
  static List<SplashJob> chosen(String[] arguments, int builds, String usage) {
    List<SplashJob> jobs = new ArrayList<>(ALL);
    if (arguments.length > builds) {
      List<String> chosen = List.of(arguments).subList(builds, arguments.length);
      jobs.removeIf(job -> !chosen.contains(job.program));
    }
    if (arguments.length < builds || jobs.size() < arguments.length - builds) {
      refuse(
          "usage: benchmarks/run %s [PROGRAM...], of %s"
              .formatted(usage, ALL.stream().map(SplashJob::program).toList()));
    }
    for (SplashJob job : jobs) {
      for (int build = 0; build < builds; build++) {
        Path built = Path.of(arguments[build], job.folder);
        if (!Files.isRegularFile(built.resolve(job.program))) {
          refuse(job.program + " has not been built in " + built + ".");
        }
      }
    }
    return jobs;
  }

  /** The same program with its long input. */
  SplashJob lengthened(Path codes) {
    String change = Objects.requireNonNull(LONG.get(program));
    if (input.isEmpty()) {
      return new SplashJob(folder, program, change, "");
    }
    try {
      String text = Files.readString(codes.resolve(folder).resolve(input));
      Path longer = Files.createTempFile("tandem-benchmark", ".txt");
      longer.toFile().deleteOnExit();
      Files.writeString(
          longer, text.replaceFirst(change.split(" ", 2)[0], change.split(" ", 2)[1]));
      return new SplashJob(folder, program, arguments, longer.toString());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The command that runs its native build under cachegrind. */
  ProcessBuilder cachegrind(Path codes) {
    return command(
        codes,
        List.of(
            "valgrind", "--tool=cachegrind", "--cache-sim=yes", "--cachegrind-out-file=/dev/null"),
        List.of());
  }

  /** The command that simulates it on four {@code numa} processors. */
  ProcessBuilder simulation(Path codes) {
    return simulation(codes, "numa");
  }

  ProcessBuilder simulation(Path codes, String machine) {
    return simulation(codes, machine, "chronicle");
  }

  ProcessBuilder simulation(Path codes, String machine, String transport) {
    return command(
        codes,
        Timing.tandem("run"),
        List.of("-m", machine, "-p", "4", "--transport", transport, "--quiet", "--"));
  }

  private ProcessBuilder command(Path codes, List<String> runner, List<String> beforeArguments) {
    List<String> words = new ArrayList<>(runner);
    words.add("./" + program);
    words.addAll(beforeArguments);
    words.addAll(arguments.isEmpty() ? List.of() : List.of(arguments.split(" ")));
    File stdin =
        input.isEmpty() ? new File("/dev/null") : codes.resolve(folder).resolve(input).toFile();
    return new ProcessBuilder(words).directory(codes.resolve(folder).toFile()).redirectInput(stdin);
  }

  private static void refuse(String sentence) {
    System.err.println(sentence);
    System.exit(2);
  }
}
