package tandem.cli.traces;

import java.util.List;
import org.apache.commons.cli.Option;
import tandem.cli.Invocation;
import tandem.cli.output.Notes;
import tandem.failure.Failure;
import tandem.trace.formats.Format;
import tandem.trace.formats.Traces;
import tandem.trace.replay.Synchronization;

/** The options that the commands on traces share. */
public final class TraceOptions {
  private TraceOptions() {}

  public static Option format() {
    return Invocation.option(
        "format",
        "NAME",
        "the trace's format, where detection cannot tell: tandem, text, din, xdin, lackey, ncsu, pin, champsim, ramulator-cpu, ramulator-memory, dramsim3, nus, csv or csv-decimal");
  }

  public static Traces traces(Invocation invocation) {
    return new Traces(invocation.choice("format", Format.class).orElse(null), Notes::tell);
  }

  /** The operands from {@code first} on, which are traces. */
  public static List<String> paths(Invocation invocation, int first) {
    List<String> operands = invocation.operands(first + 1, Integer.MAX_VALUE);
    if (!invocation.arguments().isEmpty()) {
      throw Failure.input(
          "a trace takes no arguments, but '" + invocation.arguments().get(0) + "' follows --.");
    }
    List<String> paths = operands.subList(first, operands.size());
    paths.forEach(Invocation::path);
    if (paths.indexOf("-") != paths.lastIndexOf("-")) {
      throw Failure.input("standard input can be only one of the traces.");
    }
    return paths;
  }

  static Option sync() {
    return Invocation.option(
        "sync",
        "POLICY",
        "arbitrate (default): grant locks anew; recorded: in their recorded order; ignore: wait for no synchronization");
  }

  static Synchronization sync(Invocation invocation) {
    return invocation.choice("sync", Synchronization.class).orElse(Synchronization.ARBITRATE);
  }
}
