package tandem.benchmarks;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * {@code benchmarks/run dinero DINERO_IV [TRACE.din]}: cache studies against Dinero IV, whose
 * binary the caller supplies. Without a trace it writes one of 30 million records. It also checks
 * that the two programs count the same misses.
 */
public final class Dinero {
  private static final int RECORDS = 30_000_000;
  private static final String SIZES = "8K,16K,32K,64K";
  private static final String WAYS = "1,2,4,8";
  private static final String LINES = "16,32,64";

  private final String dinero;
  private final Path trace;
  private final Path output;

  private Dinero(String dinero, Path trace, Path output) {
    this.dinero = dinero;
    this.trace = trace;
    this.output = output;
  }

  public static void main(String[] args) throws IOException, InterruptedException {
    if (args.length == 0 || !Files.isExecutable(Path.of(args[0]))) {
      System.err.println("usage: benchmarks/run dinero DINERO_IV [TRACE.din]");
      System.exit(2);
    }
    Path own = Files.createTempFile("tandem-benchmark", ".din");
    Path output = Files.createTempFile("tandem-benchmark", ".txt");
    try {
      if (args.length == 1) {
        writeTrace(own);
      }
      Dinero benchmark = new Dinero(args[0], args.length == 1 ? own : Path.of(args[1]), output);
      benchmark.one();
      benchmark.memory();
      benchmark.many();
    } finally {
      Files.delete(own);
      Files.delete(output);
    }
  }

  private void one() {
    double theirs = Timing.median(() -> Timing.seconds(dinero("8K", "4", "16")));
    double ours =
        Timing.median(() -> Timing.seconds(tandem("--size", "8K", "--ways", "4", "--line", "16")));
    System.out.printf(
        "one cache: Dinero %.2f s, Tandem %.2f s, %.2f times as fast (at least 2: %s; 3: %s)%n",
        theirs,
        ours,
        theirs / ours,
        Timing.verdict(theirs >= 2 * ours),
        Timing.verdict(theirs >= 3 * ours));
  }

  private void memory() {
    long[] peaks = new long[2];
    for (int i = 0; i < 2; i++) {
      List<String> command =
          new ArrayList<>(
              List.of(
                  "sh",
                  "-c",
                  "for i in $(seq $0); do cat \"$1\"; done | \"$2\" cache - --format din --curve",
                  i == 0 ? "1" : "4",
                  trace.toString()));
      command.addAll(Timing.tandem());
      peaks[i] = Timing.time(new ProcessBuilder(command)).peakBytes();
    }
    double growth = (double) peaks[1] / (double) peaks[0];
    System.out.printf(
        "memory with --curve: %d MiB, and %d MiB at four times the length (flat: %s)%n",
        peaks[0] >> 20, peaks[1] >> 20, Timing.verdict(growth < 1.1));
  }

  private void many() throws IOException, InterruptedException {
    double ours =
        Timing.median(
            () ->
                Timing.time(
                        tandem(
                            "--size",
                            SIZES,
                            "--ways",
                            WAYS,
                            "--line",
                            LINES,
                            "--json",
                            output.toString()))
                    .seconds());
    JsonArray caches =
        JsonParser.parseString(Files.readString(output)).getAsJsonObject().getAsJsonArray("caches");
    double theirs = 0;
    for (JsonElement element : caches) {
      JsonObject cache = element.getAsJsonObject();
      long start = System.nanoTime();
      dinero(
              cache.get("size").getAsString(),
              cache.get("ways").getAsString(),
              cache.get("line").getAsString())
          .redirectOutput(output.toFile())
          .start()
          .waitFor();
      theirs += (double) (System.nanoTime() - start) / 1e9;
      Matcher misses = Pattern.compile("Demand Misses\\s+(\\d+)").matcher(Files.readString(output));
      if (!misses.find() || !misses.group(1).equals(cache.get("misses").getAsString())) {
        throw new IllegalStateException("Dinero disagrees with " + cache);
      }
    }
    System.out.printf(
        "%d caches, with equal misses: Dinero %.1f s, Tandem %.2f s, %.1f times as fast (at least 20: %s)%n",
        caches.size(), theirs, ours, theirs / ours, Timing.verdict(theirs >= 20 * ours));
  }

  private ProcessBuilder dinero(String size, String ways, String line) {
    return new ProcessBuilder(
            dinero, "-informat", "d", "-l1-usize", size, "-l1-uassoc", ways, "-l1-ubsize", line)
        .redirectInput(trace.toFile());
  }

  private ProcessBuilder tandem(String... options) {
    List<String> command = new ArrayList<>(Timing.tandem("cache", trace.toString()));
    command.addAll(List.of(options));
    return new ProcessBuilder(command);
  }

  /** The fetches, loads and stores of a naive product of 200 by 200 matrices, over and over. */
  private static void writeTrace(Path file) throws IOException {
    int n = 200;
    try (Writer out = Files.newBufferedWriter(file)) {
      for (int step = 0; step < RECORDS / 10; step++) {
        int k = step % n;
        int j = step / n % n;
        int i = step / (n * n) % n;
        for (int instruction = 0; instruction < 7; instruction++) {
          out.write("2 " + Integer.toHexString(0x400a10 + 4 * instruction) + "\n");
          switch (instruction) {
            case 0 -> out.write("0 " + Integer.toHexString(0x10010000 + 8 * (i * n + k)) + "\n");
            case 1 -> out.write("0 " + Integer.toHexString(0x10060000 + 8 * (k * n + j)) + "\n");
            case 4 -> out.write("1 " + Integer.toHexString(0x100b0000 + 8 * (i * n + j)) + "\n");
            default -> {}
          }
        }
      }
    }
  }
}
