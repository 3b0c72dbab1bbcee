package tandem.cli.pair;

import java.nio.file.Path;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import tandem.cli.command.Exit;
import tandem.pipe.Program;
import tandem.pipe.channel.ChannelFolder;
import tandem.pipe.channel.Rendezvous;
import tandem.pipe.channel.Side;
import tandem.pipe.channel.Transport;
import tandem.pipe.failure.Failure;

/** The second JVM's part in a run. Its parent tells the user of any failure, unless it has died. */
final class ChildSide {
  private final Path folder;
  private final Failure orphaned =
      Failure.host("the simulator (process " + Long.getLong(Watchdog.PARENT) + ") died.");
  private volatile @Nullable Rendezvous arrived;

  ChildSide(Path folder) {
    this.folder = folder;
  }

  int generate(Transport transport, Supplier<Program> opener) {
    try (Watchdog watchdog = new Watchdog(Watchdog.interrupted("the generator"), orphaned)) {
      watchdog.lastResort(failure -> tellIfOrphaned());
      try {
        Rendezvous rendezvous = new Rendezvous(folder, Side.GENERATOR, transport);
        arrived = rendezvous;
        return watchdog.attend(
            rendezvous,
            () -> {
              // The parent comes once it has found no mistake in the command line.
              rendezvous.awaitPeer();
              return GeneratorSide.serve(rendezvous, opener, hello -> hello);
            });
      } catch (Failure e) {
        tellIfOrphaned();
        return Exit.status(e);
      }
    }
  }

  private void tellIfOrphaned() {
    Rendezvous rendezvous = arrived;
    // The parent's card is free a moment before this process has another parent.
    if (Watchdog.orphaned() || (rendezvous != null && rendezvous.peerDied())) {
      ChannelFolder.discard(folder);
      Exit.report(orphaned);
    }
  }
}
