package tandem.benchmarks;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.apache.commons.math3.stat.StatUtils;

/**
 * Splash-3 on four {@code numa} processors with long inputs: both instruction sets against
 * cachegrind, and two JVMs against one. The arguments are the two built copies of the suite's
 * {@code codes} folder, RISC-V first, and then the programs to run if not all.
 */
public final class LongRuns {
  /** In seconds. */
  private record Row(double cachegrind, double riscv, double x86, double inline) {}

  private LongRuns() {}

  public static void main(String[] arguments) {
    List<SplashJob> jobs = SplashJob.chosen(arguments, 2, "long-runs RISCV_CODES X86_CODES");
    Path riscv = Path.of(arguments[0]);
    Path x86 = Path.of(arguments[1]);
    System.out.printf(
        "%-16s %10s %15s %15s %15s%n", "", "cachegrind", "RISC-V", "x86-64", "RISC-V, inline");
    List<Row> rows = jobs.stream().map(job -> measure(job.lengthened(x86), riscv, x86)).toList();
    judgeCost("RISC-V", rows.stream().mapToDouble(row -> row.riscv / row.cachegrind).toArray());
    judgeCost("x86-64", rows.stream().mapToDouble(row -> row.x86 / row.cachegrind).toArray());
    double[] gains = rows.stream().mapToDouble(row -> row.inline / row.riscv).toArray();
    double mean = StatUtils.geometricMean(gains);
    System.out.printf(
        Locale.ROOT,
        "two JVMs: %.2f times as fast as one (1.5: %s), and at least %.2f (1.1: %s)%n",
        mean,
        Timing.verdict(mean >= 1.5),
        StatUtils.min(gains),
        Timing.verdict(StatUtils.min(gains) >= 1.1));
  }

  private static Row measure(SplashJob job, Path riscv, Path x86) {
    Row row =
        new Row(
            Timing.median(() -> Timing.seconds(job.cachegrind(x86))),
            Timing.median(() -> Timing.seconds(job.simulation(riscv))),
            Timing.median(() -> Timing.seconds(job.simulation(x86))),
            Timing.median(() -> Timing.seconds(job.simulation(riscv, "numa", "inline"))));
    System.out.printf(
        Locale.ROOT,
        "%-16s %8.1f s %7.1f s %5.2f %7.1f s %5.2f %7.1f s %5.2f%n",
        job.program(),
        row.cachegrind,
        row.riscv,
        row.riscv / row.cachegrind,
        row.x86,
        row.x86 / row.cachegrind,
        row.inline,
        row.inline / row.riscv);
    return row;
  }

  private static void judgeCost(String build, double[] ratios) {
    double mean = StatUtils.geometricMean(ratios);
    System.out.printf(
        Locale.ROOT,
        "%s: %.2f times cachegrind's time (0.7: %s), and at most %.2f (1.5: %s)%n",
        build,
        mean,
        Timing.verdict(mean <= 0.7),
        StatUtils.max(ratios),
        Timing.verdict(StatUtils.max(ratios) <= 1.5));
  }
}
