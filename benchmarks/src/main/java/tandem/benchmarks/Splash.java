package tandem.benchmarks;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.apache.commons.math3.stat.StatUtils;
import tandem.simulator.machine.Machine;

/**
 * Splash-3 on four processors, against cachegrind on the native build of the same source. The
 * arguments are the machine, the built copy of the suite's {@code codes} folder to simulate, the
 * native one, and then the programs to run if not all.
 */
public final class Splash {
  private Splash() {}

  public static void main(String[] arguments) {
    String[] rest = Arrays.copyOfRange(arguments, Math.min(1, arguments.length), arguments.length);
    List<SplashJob> jobs = SplashJob.chosen(rest, 2, "splash MACHINE CODES NATIVE_CODES");
    double target = Machine.load(arguments[0]).gives("processor.model") ? 6 : 1.3;
    System.out.printf("%-16s %10s %10s %6s%n", "", "cachegrind", "Tandem", "ratio");
    double mean =
        StatUtils.geometricMean(
            jobs.stream()
                .mapToDouble(job -> ratio(job, arguments[0], Path.of(rest[0]), Path.of(rest[1])))
                .toArray());
    System.out.printf(
        Locale.ROOT,
        "geometric mean %.2f, at most %.1f: %s%n",
        mean,
        target,
        Timing.verdict(mean <= target));
  }

  private static double ratio(SplashJob job, String machine, Path codes, Path host) {
    double peer = Timing.median(() -> Timing.seconds(job.cachegrind(host)));
    double ours = Timing.median(() -> Timing.seconds(job.simulation(codes, machine)));
    System.out.printf(
        Locale.ROOT, "%-16s %8.2f s %8.2f s %6.2f%n", job.program(), peer, ours, ours / peer);
    return ours / peer;
  }
}
