package tandem.benchmarks;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.apache.commons.math3.stat.StatUtils;

/**
 * Splash-3 on four {@code numa} processors, against cachegrind on the native build of the same
 * source. The arguments are the two built copies of the suite's {@code codes} folder, RISC-V first,
 * and then the programs to run if not all.
 */
public final class Splash {
  private static final double TARGET = 3;

  /** The aim beyond it: this mean, with no program above {@link #TARGET}. */
  private static final double AIM = 1.5;

  /** {@code input} is a file in the program's folder for its standard input, or empty. */
  private record Job(String folder, String program, String arguments, String input) {
    ProcessBuilder command(Path codes, List<String> runner, List<String> beforeArguments) {
      List<String> words = new ArrayList<>(runner);
      words.add("./" + program);
      words.addAll(beforeArguments);
      words.addAll(arguments.isEmpty() ? List.of() : List.of(arguments.split(" ")));
      File stdin =
          input.isEmpty() ? new File("/dev/null") : codes.resolve(folder).resolve(input).toFile();
      return new ProcessBuilder(words)
          .directory(codes.resolve(folder).toFile())
          .redirectInput(stdin);
    }
  }

  private static final List<Job> JOBS =
      List.of(
          new Job("kernels/fft", "FFT", "-p4 -m20", ""),
          new Job("kernels/lu/contiguous_blocks", "LU", "-p4 -n512", ""),
          new Job("kernels/radix", "RADIX", "-p4 -n1048576", ""),
          new Job("apps/ocean/contiguous_partitions", "OCEAN", "-p4 -n258", ""),
          new Job("apps/barnes", "BARNES", "", "inputs/n16384-p4"),
          new Job("apps/fmm", "FMM", "", "inputs/input.4.16384"),
          new Job("apps/water-nsquared", "WATER-NSQUARED", "", "inputs/n512-p4"),
          new Job(
              "apps/radiosity", "RADIOSITY", "-p 4 -ae 5000 -bf 0.1 -en 0.05 -room -batch", ""));

  private static final List<String> CACHEGRIND =
      List.of(
          "valgrind", "--tool=cachegrind", "--cache-sim=yes", "--cachegrind-out-file=/dev/null");

  private Splash() {}

  public static void main(String[] arguments) {
    List<Job> jobs = new ArrayList<>(JOBS);
    if (arguments.length > 2) {
      List<String> chosen = List.of(arguments).subList(2, arguments.length);
      jobs.removeIf(job -> !chosen.contains(job.program));
    }
    if (arguments.length < 2 || jobs.size() < arguments.length - 2) {
      refuse(
          "usage: benchmarks/run splash RISCV_CODES NATIVE_CODES [PROGRAM...], of "
              + JOBS.stream().map(Job::program).toList());
    }
    Path riscv = Path.of(arguments[0]);
    Path host = Path.of(arguments[1]);
    for (Job job : jobs) {
      for (Path codes : List.of(riscv, host)) {
        if (!Files.isRegularFile(codes.resolve(job.folder).resolve(job.program))) {
          refuse(job.program + " has not been built in " + codes.resolve(job.folder) + ".");
        }
      }
    }
    System.out.printf("%-16s %10s %10s %6s%n", "", "cachegrind", "Tandem", "ratio");
    double[] ratios = jobs.stream().mapToDouble(job -> ratio(job, riscv, host)).toArray();
    double mean = StatUtils.geometricMean(ratios);
    System.out.printf(
        Locale.ROOT,
        "geometric mean %.2f, at most %.1f: %s%n",
        mean,
        TARGET,
        Timing.verdict(mean <= TARGET));
    System.out.printf(
        Locale.ROOT,
        "at most %.1f, and none above %.1f: %s%n",
        AIM,
        TARGET,
        Timing.verdict(mean <= AIM && StatUtils.max(ratios) <= TARGET));
  }

  private static double ratio(Job job, Path riscv, Path host) {
    List<String> options = List.of("-m", "numa", "-p", "4", "--quiet", "--");
    double peer = Timing.median(() -> Timing.seconds(job.command(host, CACHEGRIND, List.of())));
    double ours =
        Timing.median(() -> Timing.seconds(job.command(riscv, Timing.tandem("run"), options)));
    System.out.printf(
        Locale.ROOT, "%-16s %8.2f s %8.2f s %6.2f%n", job.program, peer, ours, ours / peer);
    return ours / peer;
  }

  private static void refuse(String sentence) {
    System.err.println(sentence);
    System.exit(2);
  }
}
