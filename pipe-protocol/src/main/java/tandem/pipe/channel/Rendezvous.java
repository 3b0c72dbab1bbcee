package tandem.pipe.channel;

import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import tandem.pipe.Window;
import tandem.pipe.failure.Failure;
import tandem.pipe.failure.Spelling;

/**
 * One side's presence in a channel folder. The two sides arrive in either order, check each other's
 * {@link Card}, and watch it from then on. Whichever leaves last clears the folder.
 */
public final class Rendezvous extends Pairing {
  /** The version of all that the two sides say to each other. */
  public static final int PROTOCOL_VERSION = 6;

  private static final long POLL_NANOS = 5_000_000;
  private static final long WATCH_NANOS = 100_000_000;

  private final Path folder;
  private final Side side;
  private final @Nullable Transport asked;
  private final Card own;
  private volatile @Nullable Card peer;
  private volatile @Nullable Failure failure;
  private volatile boolean peerGone;
  private volatile boolean peerDied;
  private volatile boolean left;
  private Transport transport = Transport.CHRONICLE;
  private long peerPid;

  /** Arrives, without waiting for the peer. A null transport accepts the peer's choice. */
  public Rendezvous(Path folder, Side side, @Nullable Transport asked) {
    this.folder = folder;
    this.side = side;
    this.asked = asked;
    try {
      ChannelFolder.prepare(folder);
      refuseLeftovers();
      own =
          Card.create(
              folder.resolve(side.card()),
              Map.of(
                  "version", Integer.toString(PROTOCOL_VERSION),
                  "pid", Long.toString(ProcessHandle.current().pid()),
                  "transport", asked == null ? "" : Spelling.of(asked)));
    } catch (FileAlreadyExistsException e) {
      throw new Failure(Failure.INPUT, "the channel " + folder + " already has a " + side + ".", e);
    } catch (IOException e) {
      throw QueueRoom.isFull(folder)
          ? QueueRoom.shortage(folder, e)
          : Failure.input("cannot use " + folder + " as a channel", e);
    }
    Thread watcher = new Thread(this::watch, "tandem-peer-watch");
    watcher.setDaemon(true);
    watcher.start();
  }

  public Path folder() {
    return folder;
  }

  @Override
  public Transport transport() {
    return transport;
  }

  @Override
  public long peerPid() {
    return peerPid;
  }

  @Override
  public boolean peerArrived() {
    return peer != null;
  }

  @Override
  public @Nullable Failure failure() {
    return failure;
  }

  /** Whether the peer has gone without a word. */
  public boolean peerDied() {
    return peerDied;
  }

  /** This side's failure, with the explanation that the peer left for it, if any. */
  public Failure explain(Failure ours) {
    String explanation = readPeer().getProperty("explanation", "");
    return explanation.isEmpty() ? ours : ours.explained(explanation);
  }

  @Override
  public synchronized void abort(Failure reason) {
    if (failure == null) {
      failure = reason;
    }
  }

  public void awaitPeer() {
    await(this::peerArrived);
  }

  @Override
  public Link connect() {
    // Opening the queues is most of a cold start, so it does not wait if it need not.
    Link early = asked == Transport.CHRONICLE ? new ChronicleLink(folder, side, this::check) : null;
    awaitPeer();
    agree();
    if (early != null) {
      return early;
    }
    return transport == Transport.FIFO
        ? new FifoLink(this, side)
        : new ChronicleLink(folder, side, this::check);
  }

  @Override
  public synchronized void leave(@Nullable Failure reason) {
    if (left) {
      return;
    }
    left = true;
    try {
      try (own) {
        own.append(
            reason == null
                ? Map.of("status", "0")
                : Map.of(
                    "status",
                    "" + reason.status(),
                    "sentence",
                    reason.event(),
                    "explanation",
                    reason.explanation()));
      } finally {
        Card other = peer == null ? openPeer() : peer;
        if (other == null || !other.held()) {
          ChannelFolder.clear(folder);
        }
      }
    } catch (IOException e) {
      if (reason == null) {
        throw Failure.host("cannot clear the channel " + folder, e);
      }
    }
  }

  @Override
  BatchSlots slots(Window window) {
    return BatchSlots.mapped(window, folder);
  }

  void check() {
    Failure reason = failure;
    if (reason != null) {
      throw reason;
    }
  }

  void await(BooleanSupplier condition) {
    while (!condition.getAsBoolean()) {
      check();
      LockSupport.parkNanos(POLL_NANOS);
    }
  }

  @Override
  void awaitFarewell() {
    await(() -> peerGone || peerLeft());
    check();
  }

  private void refuseLeftovers() throws IOException {
    boolean inUse = false;
    boolean leftovers = Files.exists(folder.resolve(BatchSlots.FILE));
    for (Side owner : Side.values()) {
      leftovers |= Files.exists(folder.resolve(owner.inbox()));
      try (Card card = Card.open(folder.resolve(owner.card()))) {
        boolean arriving = card.read().isEmpty();
        inUse |= arriving || card.held();
        leftovers = true;
      } catch (NoSuchFileException notArrived) {
        // That side has yet to come.
      }
    }
    if (leftovers && !inUse) {
      throw Failure.input(
          "the channel "
              + folder
              + " is left from a run that has ended; delete it or name another.");
    }
  }

  private void agree() {
    Properties card = readPeer();
    String version = card.getProperty("version", "unknown");
    if (!version.equals(Integer.toString(PROTOCOL_VERSION))) {
      throw Failure.input(
          "the %s in %s speaks protocol version %s, and this %s speaks version %d."
              .formatted(side.other(), folder, version, side, PROTOCOL_VERSION));
    }
    peerPid = number(card, "pid", 0);
    String name = card.getProperty("transport", "");
    Transport theirs = name.isEmpty() ? null : Spelling.parse(Transport.class, "transport", name);
    if (asked != null && theirs != null && asked != theirs) {
      throw Failure.input(
          "the %s uses the transport %s and the %s uses %s; give --transport to only one."
              .formatted(side, Spelling.of(asked), side.other(), name));
    }
    transport = asked != null ? asked : theirs != null ? theirs : Transport.CHRONICLE;
  }

  private void watch() {
    try {
      while (peer == null && !left) {
        peer = openPeer();
        LockSupport.parkNanos(POLL_NANOS);
      }
      while (!left && !peerLeft()) {
        LockSupport.parkNanos(WATCH_NANOS);
      }
    } catch (IOException e) {
      abort(Failure.host("cannot watch the " + side.other(), e));
    } catch (Failure e) {
      abort(e);
    }
  }

  /** Looks at the peer's card, and takes note if the peer has let go of it. */
  private boolean peerLeft() {
    Card other = peer;
    try {
      if (other == null || other.held()) {
        return false;
      }
    } catch (IOException e) {
      throw Failure.host("cannot watch the " + side.other(), e);
    }
    Properties card = readPeer();
    peerDied = !card.containsKey("status");
    int status = (int) number(card, "status", Failure.HOST);
    if (status != 0) {
      String died = "the " + side.other() + " (process " + card.getProperty("pid") + ") died.";
      abort(explain(new Failure(status, card.getProperty("sentence", died), null)));
    }
    peerGone = true;
    return true;
  }

  private @Nullable Card openPeer() throws IOException {
    Path path = folder.resolve(side.other().card());
    try {
      return path.toFile().length() > 0 ? Card.open(path) : null;
    } catch (NoSuchFileException leftAgain) {
      return null;
    }
  }

  private Properties readPeer() {
    Card other = peer;
    try {
      return other == null ? new Properties() : other.read();
    } catch (IOException e) {
      throw Failure.host("cannot read the card of the " + side.other(), e);
    }
  }

  private static long number(Properties card, String key, long otherwise) {
    String text = card.getProperty(key, "");
    return text.matches("[0-9]{1,18}") ? Long.parseLong(text) : otherwise;
  }
}
