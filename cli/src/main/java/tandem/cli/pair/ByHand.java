package tandem.cli.pair;

import static tandem.cli.Invocation.option;

import java.nio.file.Path;
import java.util.function.ToIntFunction;
import org.apache.commons.cli.Options;
import tandem.channel.Rendezvous;
import tandem.channel.Side;
import tandem.channel.Transport;
import tandem.cli.Invocation;
import tandem.cli.MachineOptions;
import tandem.failure.Failure;
import tandem.protocol.Order;

/** The two sides as {@code simulate} and {@code generate} start them, in either order. */
final class ByHand {
  private static final int DEFAULT_WAIT_SECONDS = 300;

  private ByHand() {}

  static Options addOptions(Options options) {
    return options
        .addOption(option("channel", "DIR", "the folder in which the two sides meet"))
        .addOption(option("transport", "chronicle|fifo", "default: the other side's, or chronicle"))
        .addOption(option("wait", "SECONDS", "how long to wait for the other side (default 300)"));
  }

  static int simulate(Invocation invocation) {
    SimulatorSide simulator = new SimulatorSide(invocation);
    Watchdog watchdog = Watchdog.of("the simulator");
    simulator.obey(watchdog);
    return attend(invocation, Side.SIMULATOR, watchdog, simulator::serve);
  }

  static int generate(Invocation invocation) {
    int processors = MachineOptions.processors(invocation).orElse(0);
    Order order = SimulatorSide.order(invocation).orElse(null);
    return attend(
        invocation,
        Side.GENERATOR,
        Watchdog.of("the generator"),
        rendezvous ->
            GeneratorSide.serve(
                rendezvous,
                () -> GeneratorSide.open(invocation),
                hello -> hello.asking(processors, order)));
  }

  private static int attend(
      Invocation invocation, Side side, Watchdog watchdog, ToIntFunction<Rendezvous> work) {
    return watchdog.guard(
        () -> {
          Rendezvous rendezvous = meet(invocation, side, watchdog);
          return watchdog.attend(rendezvous, () -> work.applyAsInt(rendezvous));
        });
  }

  private static Rendezvous meet(Invocation invocation, Side side, Watchdog watchdog) {
    Path folder = Invocation.path(invocation.required("channel"));
    Transport transport = invocation.choice("transport", Transport.class).orElse(null);
    if (transport == Transport.INLINE) {
      throw Failure.input("the inline transport is one JVM; use it with 'tandem run'.");
    }
    int seconds = invocation.integer("wait", 1, Integer.MAX_VALUE).orElse(DEFAULT_WAIT_SECONDS);
    long deadline = System.nanoTime() + seconds * 1_000_000_000L;
    Rendezvous rendezvous = new Rendezvous(folder, side, transport);
    if (Boolean.getBoolean("tandem.terminal")) {
      System.err.println("tandem: the " + side + " is at " + folder + ".");
    }
    Failure late =
        Failure.host("no " + side.other() + " came to " + folder + " in " + seconds + " s.");
    watchdog.alarm(() -> rendezvous.peerArrived() || System.nanoTime() < deadline ? null : late);
    return rendezvous;
  }
}
