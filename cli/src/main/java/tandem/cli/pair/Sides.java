package tandem.cli.pair;

import static tandem.cli.command.Invocation.option;

import java.nio.file.Path;
import java.util.function.Supplier;
import org.apache.commons.cli.Options;
import tandem.cli.command.Invocation;
import tandem.cli.result.RunOutputs;
import tandem.pipe.Program;
import tandem.pipe.Stretch;
import tandem.pipe.Window;
import tandem.pipe.channel.ChannelFolder;
import tandem.pipe.channel.InlineChannel;
import tandem.pipe.channel.Rendezvous;
import tandem.pipe.channel.Transport;
import tandem.pipe.failure.Failure;

/** Plays this JVM's part in a run: the simulator, the generator, or both. */
public final class Sides {
  private Sides() {}

  /** Adds the options of a command that calls {@link #runBoth}. */
  public static Options addOptions(Options options) {
    return SimulatorSide.addOptions(options)
        .addOption(
            option(
                "transport",
                "chronicle|fifo|inline",
                "what joins the two sides (default chronicle)"));
  }

  /**
   * Runs a program on the command line's machine. This JVM simulates. Unless the transport is
   * inline it starts a second with the same command line, in which this method generates.
   *
   * @param validate finds quick mistakes before the second JVM opens the program
   */
  public static int runBoth(Invocation invocation, Runnable validate, Supplier<Program> program) {
    Transport transport =
        invocation.choice("transport", Transport.class).orElse(Transport.CHRONICLE);
    if (transport == Transport.AERON) {
      throw Failure.input(
          "the aeron transport joins two hosts; use 'tandem simulate --listen' and 'tandem generate --connect'.");
    }
    Path parentsFolder = GeneratorProcess.parentsFolder();
    if (parentsFolder != null) {
      return new ChildSide(parentsFolder).generate(transport, program);
    }
    Watchdog watchdog = Watchdog.of("the run");
    Supplier<SimulatorSide> build =
        () -> {
          validate.run();
          SimulatorSide simulator = new SimulatorSide(invocation);
          simulator.obey(watchdog);
          return simulator;
        };
    return watchdog.guard(
        () ->
            transport == Transport.INLINE
                ? runInline(build.get(), program)
                : simulateForChild(invocation, build, transport, watchdog));
  }

  /** Runs a program in this JVM and to its end, and has more told of it. */
  public static int runHere(
      Invocation invocation, Supplier<Program> program, RunOutputs.Supplement supplement) {
    SimulatorSide simulator = new SimulatorSide(invocation, Stretch.WHOLE, supplement);
    Watchdog watchdog = Watchdog.of("the run");
    simulator.obey(watchdog);
    return watchdog.guard(() -> runInline(simulator, program));
  }

  private static int runInline(SimulatorSide simulator, Supplier<Program> opener) {
    try (Program program = opener.get()) {
      try {
        return simulator.serve(
            new InlineChannel(program), Transport.INLINE, ProcessHandle.current().pid());
      } catch (Failure e) {
        throw program.explain(e);
      }
    }
  }

  /** The child starts while the machine is built, unless its channel's place depends on that. */
  private static int simulateForChild(
      Invocation invocation,
      Supplier<SimulatorSide> build,
      Transport transport,
      Watchdog watchdog) {
    SimulatorSide early = ChannelFolder.hasRoomForAny() ? null : build.get();
    Path folder =
        ChannelFolder.temporary(early == null ? Window.MAX_PROCESSORS : early.processors());
    Rendezvous rendezvous = null;
    try (GeneratorProcess child = new GeneratorProcess(invocation, folder)) {
      SimulatorSide simulator = early == null ? build.get() : early;
      Rendezvous arrived = child.meet(transport);
      rendezvous = arrived;
      watchdog.alarm(child::earlyDeath);
      ChannelFolder.removeStale();
      return watchdog.attend(arrived, () -> simulator.serve(arrived));
    } catch (Failure e) {
      throw rendezvous == null ? e : rendezvous.explain(e);
    }
  }
}
