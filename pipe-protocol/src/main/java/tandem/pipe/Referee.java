package tandem.pipe;

import org.jspecify.annotations.Nullable;

/**
 * Settles the threads' {@link Presumptions} as replies come, and tells the observer and the auditor
 * what stands.
 */
final class Referee {
  final Claims claims = new Claims();
  final Privacy privacy = new Privacy();
  Generator.@Nullable Observer observer;
  @Nullable Auditor auditor;

  private final GeneratorChannel channel;
  private final @Nullable Holdback[] holdbacks = new Holdback[Window.MAX_THREADS];

  Referee(GeneratorChannel channel) {
    this.channel = channel;
  }

  /** Sends a thread's batch, with the presumptions that it has made in that. */
  void send(BatchWriter writer, boolean waits, boolean pauses) {
    if (writer.presumptions.areOpen()) {
      channel.presume(writer.presumptions, pauses);
    }
    channel.send(writer.thread, writer.words, writer.count);
    if (observer != null) {
      holdback(observer, writer).sent(writer.words, writer.count, writer.position() - writer.count);
    }
    writer.presumptions.markSent();
    if (auditor != null) {
      auditor.sent(writer.words, writer.count, waits);
    }
  }

  /** Takes a {@link Progress} word about a thread. */
  void hear(BatchWriter writer, long progress) {
    writer.reached = Progress.position(progress);
    if (auditor != null) {
      auditor.reached(writer.thread, writer.reached);
    }
    long completeBy = Progress.completeBy(progress);
    for (Awaited right; (right = writer.presumptions.confirmOneBy(completeBy)) != null; ) {
      tellOfCompletion(writer, right.reply);
    }
  }

  /**
   * A thread is about to have a completion. If it had presumed that, it was wrong; and so is any
   * other thread that has presumed on the same word.
   */
  void completing(BatchWriter writer, long value) {
    Presumptions own = writer.presumptions;
    if (own.areOpen()) {
      withdraw(writer, own.confirmed());
    }
    Awaited done = own.awaited();
    long first = Claims.word(done.address);
    long span = done.address - first + Math.max(1, done.sizeBytes);
    for (long offset = 0; offset < span && claims.any(); offset += Long.BYTES) {
      BatchWriter rival = claims.rival(writer, first + offset);
      if (rival != null) {
        overtake(rival, first + offset);
      }
    }
    tellOfCompletion(writer, value);
  }

  private void overtake(BatchWriter rival, long word) {
    Presumptions theirs = rival.presumptions;
    for (long number = theirs.confirmed(); number < theirs.made(); number++) {
      if (Claims.word(theirs.get(number).address) == word) {
        privacy.provedWrong(word);
        channel.retract(rival.thread, theirs.get(number).end);
        withdraw(rival, number);
        return;
      }
    }
  }

  private void withdraw(BatchWriter writer, long number) {
    Awaited awaited = writer.withdraw(number);
    if (auditor != null) {
      auditor.withdrawn(writer.thread, awaited);
    }
    if (observer != null) {
      holdback(observer, writer).withdrawn(awaited.end);
    }
  }

  private void tellOfCompletion(BatchWriter writer, long value) {
    if (observer != null) {
      holdback(observer, writer).completed(value);
    }
  }

  private Holdback holdback(Generator.Observer from, BatchWriter writer) {
    Holdback holdback = holdbacks[writer.thread];
    if (holdback == null) {
      holdback = new Holdback(from, writer.thread, writer.presumptions);
      holdbacks[writer.thread] = holdback;
    }
    return holdback;
  }
}
