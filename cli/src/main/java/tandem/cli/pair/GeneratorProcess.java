package tandem.cli.pair;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import tandem.cli.command.Invocation;
import tandem.cli.command.Jvm;
import tandem.pipe.channel.ChannelFolder;
import tandem.pipe.channel.Rendezvous;
import tandem.pipe.channel.Side;
import tandem.pipe.channel.Transport;
import tandem.pipe.failure.Failure;

/** The second JVM of a run. It has this one's standard streams, and has ended once it is closed. */
final class GeneratorProcess implements AutoCloseable {
  private static final String FOLDER = "tandem.channel";
  private static final long LONGEST_EXIT_MILLIS = 1500;

  private final Path folder;
  private final Process process;
  private volatile @Nullable Rendezvous rendezvous;

  GeneratorProcess(Invocation invocation, Path folder) {
    this.folder = folder;
    List<String> command =
        Jvm.command(
            List.of(
                "-D" + FOLDER + "=" + folder,
                "-D" + Watchdog.PARENT + "=" + ProcessHandle.current().pid()),
            invocation.words());
    try {
      process = new ProcessBuilder(command).inheritIO().start();
    } catch (IOException e) {
      ChannelFolder.discard(folder);
      throw Failure.host("cannot start the generator", e);
    }
  }

  /** Comes to the channel. Until then the process does nothing that the user could notice. */
  Rendezvous meet(Transport transport) {
    Rendezvous own = new Rendezvous(folder, Side.SIMULATOR, transport);
    rendezvous = own;
    return own;
  }

  /** In the second JVM, the channel that the first has made; otherwise null. */
  static @Nullable Path parentsFolder() {
    String folder = System.getProperty(FOLDER);
    return folder == null ? null : Path.of(folder);
  }

  /** The failure of a process that ended before it could come to the channel and say why. */
  @Nullable Failure earlyDeath() {
    return process.isAlive() || hasArrived()
        ? null
        : Failure.host(
            "the generator (process %d) died with status %d as it started."
                .formatted(process.pid(), process.exitValue()));
  }

  @Override
  public void close() {
    try {
      if (!hasArrived() || !process.waitFor(LONGEST_EXIT_MILLIS, TimeUnit.MILLISECONDS)) {
        process.destroyForcibly().waitFor();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    ChannelFolder.discard(folder);
  }

  private boolean hasArrived() {
    Rendezvous own = rendezvous;
    return own != null && own.peerArrived();
  }
}
