package tandem.benchmarks;

import com.google.gson.JsonObject;
import java.util.List;

/**
 * How a run's cost grows with processors, and what the second JVM is worth. The argument {@code
 * inline} asks for only the latter.
 */
public final class Scaling {
  /**
   * A billion references each. The threads of jacobi reach the next barrier within one turn, so the
   * simulator can start on a phase only when most of it has been generated.
   */
  private static final List<String> LONG_RUNS =
      List.of("lu %s -- n=1024", "jacobi %s -- n=512 iterations=550");

  private Scaling() {}

  public static void main(String[] args) {
    if (!List.of(args).contains("inline")) {
      Throughput.WORK.forEach(Scaling::compareSizes);
    }
    LONG_RUNS.forEach(Scaling::compareWithInline);
  }

  private static void compareSizes(Throughput.Work work) {
    double few = nanosAnEvent(Timing.medianRun(work.command("-p 16")));
    double many = nanosAnEvent(Timing.medianRun(work.command("-p 256")));
    System.out.printf(
        "%-5s %.1f ns an event on 16 processors, %.1f on 256: %.2f times (2: %s)%n",
        work.name(), few, many, many / few, Timing.verdict(many <= 2 * few));
  }

  private static void compareWithInline(String words) {
    Timing.Run paired = Timing.medianUnwatched(words.replace("%s", "--transport chronicle"));
    Timing.Run inline = Timing.medianUnwatched(words.replace("%s", "--transport inline"));
    double gain = inline.seconds() / paired.seconds();
    System.out.printf(
        "%s: two JVMs %.2f s, inline %.2f s: %.2f times as fast (1.3: %s)%n",
        words.replace(" %s --", ""),
        paired.seconds(),
        inline.seconds(),
        gain,
        Timing.verdict(gain >= 1.3));
  }

  /** References, and the messages of the region of interest. */
  private static double nanosAnEvent(Timing.Run run) {
    JsonObject counters = run.json().getAsJsonObject("result").getAsJsonObject("counters");
    return 1e9 * run.seconds() / (double) (run.references() + counters.get("messages").getAsLong());
  }
}
