package tandem.benchmarks;

import java.util.List;

/**
 * A round trip for every reference, over Chronicle Queue and over named pipes: for a Java workload,
 * and for the workload and arguments given, if any, such as a RISC-V executable.
 */
public final class OrderAll {
  private OrderAll() {}

  public static void main(String[] args) {
    compare(List.of("lu", "n=192"));
    if (args.length > 0) {
      compare(List.of(args));
    }
  }

  private static void compare(List<String> workload) {
    String words =
        workload.get(0)
            + " -p 4 --order all --transport %s -- "
            + String.join(" ", workload.subList(1, workload.size()));
    Timing.Run queue = Timing.medianUnwatched(words.replace("%s", "chronicle"));
    Timing.Run pipes = Timing.medianUnwatched(words.replace("%s", "fifo"));
    double gain = pipes.seconds() / queue.seconds();
    System.out.printf(
        "%s, %,d references, Java %d: Chronicle Queue %.2f s, named pipes %.2f s: %.1f times as fast (10: %s)%n",
        workload.get(0),
        queue.references(),
        Runtime.version().feature(),
        queue.seconds(),
        pipes.seconds(),
        gain,
        Timing.verdict(gain >= 10));
  }
}
