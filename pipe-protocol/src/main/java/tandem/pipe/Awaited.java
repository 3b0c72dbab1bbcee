package tandem.pipe;

/**
 * An ordered record, whose reply a thread waits for or has presumed. It is filled again and again.
 */
public final class Awaited {
  public Kind kind = Kind.COMPUTE;

  /** As the simulator sees it. */
  public long address;

  /** That of an access, or else 0. */
  public int sizeBytes;

  /** The position in the thread's stream that follows it. */
  public long end;

  /** What has been presumed. */
  public long reply;

  Awaited() {}
}
