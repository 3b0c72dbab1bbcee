package tandem.cli;

import java.io.PrintWriter;
import java.io.StringWriter;
import tandem.failure.Failure;

/** Turns every way of failing into a sentence and an exit status. */
public final class Exit {
  private Exit() {}

  /** Prints a failure's sentence, and returns its exit status. */
  public static int report(Failure failure) {
    System.err.println("tandem: " + failure.sentence());
    return status(failure);
  }

  public static int status(Failure failure) {
    // A JVM that was itself interrupted exits by its signal, so this one is the peer's.
    return failure.status() == Failure.INTERRUPTED ? Failure.HOST : failure.status();
  }

  public static Failure asFailure(Throwable thrown) {
    if (thrown instanceof Failure failure) {
      return failure;
    }
    if (thrown instanceof OutOfMemoryError) {
      return Failure.host(
          "Java ran out of memory; give it more with, say, TANDEM_JAVA_OPTS=-Xmx16g.");
    }
    StringWriter trace = new StringWriter();
    thrown.printStackTrace(new PrintWriter(trace));
    return Failure.host("a fault in Tandem or a plug-in: " + trace.toString().strip());
  }
}
