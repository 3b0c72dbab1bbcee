package tandem.analysis.causes;

import static tandem.analysis.causes.Scale.sum;
import static tandem.analysis.causes.Tally.also;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import tandem.analysis.causes.Finding.Kind;
import tandem.pipe.Frame;
import tandem.simulator.statistics.Result;
import tandem.simulator.statistics.Time;

/** Gathers a ledger's entries into findings: one for each thing that a person would change. */
public final class Diagnosis {
  /** Starting and joining threads leaves some of a short run uneven, however it is divided. */
  private static final double LEAST_IMBALANCE = 0.1;

  private static final int MOST_FINDINGS = 5;

  private final Ledger ledger;
  private final Legend legend;
  private final Supply supply;
  private final Result result;
  private final Scale scale;
  private final Idleness idleness;

  /** Whether the program's own misses spend most of their time in queues. */
  private final boolean saturated;

  Diagnosis(Ledger ledger, Legend legend, Supply supply, Result result) {
    this.ledger = ledger;
    this.legend = legend;
    this.supply = supply;
    this.result = result;
    scale = new Scale(result.processors().size(), result.cycles());
    idleness = new Idleness(ledger, legend, scale);
    List<Loss> misses = ownMisses();
    saturated = 2 * sum(misses, loss -> loss.queuedCycles) > sum(misses, loss -> loss.cycles);
  }

  /** Largest first. */
  public List<Finding> findings() {
    List<Finding> findings = new ArrayList<>();
    for (Cause cause : Cause.values()) {
      List<Loss> losses = ledger.losses().stream().filter(l -> l.key.cause() == cause).toList();
      scale
          .groups(losses, this::subject, this::cycles)
          .forEach(group -> findings.add(of(cause, group)));
    }
    findings.addAll(idleness.findings());
    if (saturated) {
      findings.add(bandwidth(ownMisses()));
    }
    return findings.stream()
        .filter(finding -> finding.share() >= Scale.LEAST_SHARE)
        .filter(finding -> finding.kind() != Kind.IMBALANCE || finding.share() >= LEAST_IMBALANCE)
        .sorted(Comparator.comparingDouble(finding -> -finding.share()))
        .limit(MOST_FINDINGS)
        .toList();
  }

  /** What is to be said besides the findings, or in place of them. */
  public List<String> remarks(List<Finding> findings) {
    List<String> remarks = new ArrayList<>();
    double startUp = idleness.outsideProgram();
    if (findings.isEmpty()) {
      Result.Processor total = result.total();
      double waiting =
          1 - startUp - scale.share((double) (total.time(Time.BUSY) + total.time(Time.MEMORY)));
      remarks.add(
          "No cause of delay stands out"
              + (waiting >= 3 * Scale.LEAST_SHARE && result.cycles() > 0
                  ? ", though processors sleep or wait for " + Finding.percent(waiting) + " of it."
                  : scale.processors() == 1 || startUp >= 0.5
                      ? "."
                      : ": the program scales well to " + scale.processors() + " processors."));
    }
    if (startUp >= Scale.LEAST_SHARE) {
      remarks.add(
          "Processors are idle for %s of the time while libraries start and end the program. A larger input or a region of interest leaves that out."
              .formatted(Finding.percent(startUp)));
    }
    List<Frame> own =
        ledger.sites().stream()
            .map(site -> legend.place(site.node))
            .filter(frame -> frame != null && frame.own())
            .toList();
    if (!own.isEmpty() && own.stream().allMatch(frame -> frame.line() == 0)) {
      remarks.add("The program has no line numbers; compile it with -g to get them.");
    }
    return remarks;
  }

  /** Sharing and locks are mended in the data, and other misses in the code. */
  private String subject(Loss loss) {
    Frame place = legend.place(loss.key.node());
    return switch (loss.key.cause()) {
      case FALSE_SHARING, TRUE_SHARING, LOCK -> legend.name(loss.key.datum()).phrase();
      case PLACEMENT -> function(legend.place(loss.key.origin()));
      case CAPACITY, CONFLICT, LATENCY, TLB, FIRST_TOUCH, BRANCHES -> function(place);
      case BARRIER -> "";
    };
  }

  private double cycles(Loss loss) {
    return (double)
        (loss.cycles - (saturated && loss.key.cause().isOwnMiss() ? loss.queuedCycles : 0));
  }

  private Finding of(Cause cause, List<Loss> losses) {
    Tally<Frame> lines = new Tally<>();
    Tally<Frame> origins = new Tally<>();
    Tally<Legend.Name> data = data(losses, this::cycles);
    for (Loss loss : losses) {
      lines.add(legend.place(loss.key.node()), cycles(loss));
      origins.add(legend.place(loss.key.origin()), cycles(loss));
    }
    String what = phrase(data);
    Frame place =
        cause == Cause.FALSE_SHARING || cause == Cause.TRUE_SHARING
            ? earliest(lines)
            : lines.first();
    String also = also(lines, place);
    String count = String.format(Locale.ROOT, "%,.0f", sum(losses, loss -> loss.count));
    boolean touched = cause == Cause.PLACEMENT && supply.placesByFirstTouch();
    String story =
        switch (cause) {
          case FALSE_SHARING ->
              "Threads use different bytes of the same lines of %s, and take those lines from each other: %s misses%s. Give each thread's data a line of its own, or work on a local copy."
                  .formatted(what, count, also);
          case TRUE_SHARING ->
              "Threads keep fetching what others have just written to %s: %s misses%s. Let each thread gather its updates and share them less often, or keep data with the thread that uses it next."
                  .formatted(what, count, also);
          case LOCK ->
              "Threads wait for the lock %s, and for the data that moves with it. It is taken %s times%s. Take it less often, split it, or give each thread its own copy of what it guards."
                  .formatted(
                      data.first() == null
                          ? "taken there"
                          : (what.contains("allocated") ? "in " : "") + what,
                      count,
                      also);
          case PLACEMENT -> placement(losses, what, count, lines, touched);
          case CAPACITY ->
              "Lines of %s leave the cache before they are used again: %s misses%s. Work on blocks that fit the cache, go through memory in order, or make the data smaller."
                  .formatted(what, count, also);
          case CONFLICT ->
              "Lines of %s would fit the cache, but fall in the same few sets: %s misses%s. Pad the rows or arrays, so that their distance is no large power of two."
                  .formatted(what, count, also);
          case LATENCY ->
              "Threads wait for memory to send them %s, which they have not cached before: %s misses%s. Touch less memory, or do more with each line while it is there."
                  .formatted(what, count, also);
          case TLB ->
              "Accesses to %s range over more pages than the TLBs hold%s. Use large pages, or keep data that is used together on the same pages."
                  .formatted(what, also);
          case BRANCHES ->
              "The processor cannot tell which way the code will go%s. Compute the result without a branch, or sort the data so that like cases come together."
                  .formatted(also);
          case FIRST_TOUCH ->
              "The operating system must find a page for each part of %s that is touched for the first time: %s faults%s. Use memory again instead of taking more, or use large pages."
                  .formatted(what, count, also);
          case BARRIER ->
              "The barriers themselves take that long, from the last arrival until all go on. Do more work between them, or try another barrier algorithm.";
        };
    return scale.finding(
        cause == Cause.BARRIER || cause == Cause.FIRST_TOUCH
            ? Kind.LATENCY
            : Kind.valueOf(cause.name()),
        sum(losses, this::cycles),
        data.first(),
        touched ? origins.first() : place,
        sum(losses, loss -> loss.savedCycles),
        story);
  }

  private String placement(
      List<Loss> losses, String what, String count, Tally<Frame> lines, boolean touched) {
    Set<Datum> data = losses.stream().map(loss -> loss.key.datum()).collect(Collectors.toSet());
    double all = sum(ownMisses(), loss -> data.contains(loss.key.datum()) ? loss.count : 0);
    Frame use = lines.first();
    return "%s Of %,.0f misses on them, %s cross the network and need not%s. %s"
        .formatted(
            touched
                ? "The pages of "
                    + what
                    + " live on the node that first touched them there, and other nodes use them."
                : "The pages of " + what + " live on other nodes than those that use them.",
            all,
            count,
            touched && use != null ? ", most at " + use.place() : "",
            touched
                ? "Have each thread initialize the part that it will use."
                : "Place each page where it is used, as memory.placement = \"first-touch\" can.");
  }

  private Finding bandwidth(List<Loss> misses) {
    Tally<Frame> lines = new Tally<>();
    Tally<Legend.Name> data = data(misses, loss -> (double) loss.queuedCycles);
    for (Loss loss : misses) {
      lines.add(legend.place(loss.key.node()), (double) loss.queuedCycles);
    }
    return scale.finding(
        Kind.BANDWIDTH,
        sum(misses, loss -> loss.queuedCycles),
        data.first(),
        lines.first(),
        sum(misses, l -> l.savedCycles * (double) l.queuedCycles / (double) Math.max(1, l.cycles)),
        "Misses on %s stand in queues. %s Move less data, or spread it over more nodes; more processors will not help."
            .formatted(phrase(data), supply.bottleneck(result)));
  }

  private List<Loss> ownMisses() {
    return ledger.losses().stream().filter(loss -> loss.key.cause().isOwnMiss()).toList();
  }

  /** The data of some losses; none, if most of their cycles are on memory that has no name. */
  private Tally<Legend.Name> data(List<Loss> losses, ToDoubleFunction<Loss> cycles) {
    Tally<Legend.Name> data = new Tally<>();
    double unnamed = sum(losses, loss -> named(loss) == null ? cycles.applyAsDouble(loss) : 0);
    if (2 * unnamed <= sum(losses, cycles)) {
      losses.forEach(loss -> data.add(named(loss), cycles.applyAsDouble(loss)));
    }
    return data;
  }

  private Legend.@Nullable Name named(Loss loss) {
    return loss.key.datum().equals(Datum.NONE) ? null : legend.name(loss.key.datum());
  }

  private static String function(@Nullable Frame frame) {
    return frame == null ? "" : frame.function();
  }

  private static String phrase(Tally<Legend.Name> data) {
    return data.first() == null
        ? "unnamed memory"
        : data.leaders().stream().map(Legend.Name::phrase).collect(Collectors.joining(" and "));
  }

  /** Of neighbouring lines that cost about the same, a reader wants the first. */
  private static @Nullable Frame earliest(Tally<Frame> lines) {
    Frame top = lines.first();
    return top == null
        ? null
        : lines.leaders().stream()
            .filter(line -> line.function().equals(top.function()))
            .filter(line -> lines.sum(line) >= 0.8 * lines.sum(top))
            .min(Comparator.comparingInt(Frame::line))
            .orElse(top);
  }
}
