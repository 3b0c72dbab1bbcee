package tandem.pipe.channel;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.DirectoryStream;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import tandem.pipe.Window;
import tandem.pipe.failure.Failure;

/** Makes channel folders, private to their user, and removes what a channel left in one. */
public final class ChannelFolder {
  private static final String PREFIX = "tandem-channel-";
  private static final String MADE_BY_TANDEM = "temporary";
  private static final Path SHARED_MEMORY = Path.of("/dev/shm");
  private static final long QUEUE_BYTES = 8L * ChronicleLink.FILE_BYTES;

  private ChannelFolder() {}

  /**
   * Makes a folder for one run: in shared memory if that has room, else in the temporary folder.
   */
  public static Path temporary(int processors) {
    long neededBytes = neededBytes(processors);
    if (!fits(neededBytes)) {
      removeStale(SHARED_MEMORY);
    }
    String name =
        PREFIX + ProcessHandle.current().pid() + "-" + Long.toHexString(System.nanoTime());
    Path folder = (fits(neededBytes) ? SHARED_MEMORY : temporaryFolder()).resolve(name);
    try {
      create(folder);
      return folder;
    } catch (IOException e) {
      throw Failure.host("cannot make the channel folder " + folder, e);
    }
  }

  /** Whether shared memory has room for a run on any number of processors. */
  public static boolean hasRoomForAny() {
    return fits(neededBytes(Window.MAX_PROCESSORS));
  }

  /** Removes the folders of runs that were killed. */
  public static void removeStale() {
    removeStale(SHARED_MEMORY);
    removeStale(temporaryFolder());
  }

  /** Removes what is left of a temporary folder whose other side is known to be gone. */
  public static void discard(Path folder) {
    try {
      clear(folder);
    } catch (IOException e) {
      throw Failure.host("cannot clear the channel " + folder, e);
    }
  }

  /** Makes the folder if it is not there, and refuses one that others could write to. */
  static void prepare(Path folder) throws IOException {
    try {
      create(folder);
    } catch (FileAlreadyExistsException e) {
      if (!Files.isDirectory(folder)) {
        throw Failure.input("the channel " + folder + " is a file, and must be a folder.");
      }
      if (PosixFilePermissions.toString(Files.getPosixFilePermissions(folder)).charAt(7) == 'w') {
        throw Failure.input(
            "anybody can write to " + folder + "; name a new folder for the channel.");
      }
    }
  }

  /** Removes a channel's files, and the folder too unless it was the user's. Both sides may try. */
  static void clear(Path folder) throws IOException {
    for (Side side : Side.values()) {
      Path inbox = folder.resolve(side.inbox());
      if (Files.isDirectory(inbox, LinkOption.NOFOLLOW_LINKS)) {
        for (Path file : list(inbox, "*")) {
          Files.deleteIfExists(file);
        }
      }
      Files.deleteIfExists(inbox);
    }
    for (String name : List.of(BatchSlots.FILE, Side.GENERATOR.card(), Side.SIMULATOR.card())) {
      Files.deleteIfExists(folder.resolve(name));
    }
    if (Files.deleteIfExists(folder.resolve(MADE_BY_TANDEM))) {
      // This fails, rightly, if the user has put files of their own there.
      folder.toFile().delete();
    }
  }

  private static long neededBytes(int processors) {
    return (long) Window.of(processors).wordsBelow(processors) * Long.BYTES + QUEUE_BYTES;
  }

  private static boolean fits(long bytes) {
    return Files.isWritable(SHARED_MEMORY) && SHARED_MEMORY.toFile().getUsableSpace() >= bytes;
  }

  private static Path temporaryFolder() {
    return Path.of(System.getProperty("java.io.tmpdir"));
  }

  private static void create(Path folder) throws IOException {
    Path parent = folder.toAbsolutePath().getParent();
    if (parent != null && !Files.isDirectory(parent)) {
      Files.createDirectories(parent);
    }
    Files.createDirectory(
        folder, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------")));
    Files.createFile(folder.resolve(MADE_BY_TANDEM));
  }

  /** Another user's folder cannot be read, and a folder that resists is left for the next run. */
  private static void removeStale(Path parent) {
    try {
      for (Path folder : list(parent, PREFIX + "*")) {
        if (Files.isDirectory(folder, LinkOption.NOFOLLOW_LINKS)
            && Files.isWritable(folder)
            && abandoned(folder)) {
          clear(folder);
        }
      }
    } catch (IOException | UncheckedIOException e) {
      return;
    }
  }

  /** Its maker may be about to lock its card, so a young folder is stale only if that has died. */
  private static boolean abandoned(Path folder) throws IOException {
    String pid = String.valueOf(folder.getFileName()).substring(PREFIX.length()).split("-", 2)[0];
    if (!pid.matches("[0-9]{1,18}") || ProcessHandle.of(Long.parseLong(pid)).isPresent()) {
      return false;
    }
    for (Path path : list(folder, "*.card")) {
      try (Card card = Card.open(path)) {
        if (card.held()) {
          return false;
        }
      }
    }
    return true;
  }

  private static Set<Path> list(Path folder, String glob) throws IOException {
    Set<Path> paths = new HashSet<>();
    try (DirectoryStream<Path> entries = Files.newDirectoryStream(folder, glob)) {
      entries.forEach(paths::add);
    } catch (NoSuchFileException removedByThePeer) {
      return Set.of();
    }
    return paths;
  }
}
