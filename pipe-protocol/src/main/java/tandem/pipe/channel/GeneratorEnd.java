package tandem.pipe.channel;

import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import tandem.pipe.Auditor;
import tandem.pipe.CodeMap;
import tandem.pipe.GeneratorChannel;
import tandem.pipe.OrderCheck;
import tandem.pipe.Presumptions;
import tandem.pipe.Reply;
import tandem.pipe.SharedLibrary;
import tandem.pipe.Window;

/** Turns batches into messages and messages into replies, on every transport. */
final class GeneratorEnd implements GeneratorChannel {
  private final Link link;
  private final BatchSlots slots;
  private final Window window;
  private final Supplier<List<SharedLibrary>> libraries;
  private final long[] message = new long[Link.MAX_WORDS];
  private final int[] nextSlot = new int[Window.MAX_THREADS];
  private final boolean[] completed = new boolean[Window.MAX_THREADS];

  /** Those of the next batch. */
  private @Nullable Presumptions presumed;

  private boolean pauses;
  private @Nullable Auditor auditor;
  private Supplier<CodeMap> code = () -> CodeMap.EMPTY;

  GeneratorEnd(
      Link link, BatchSlots slots, Window window, Supplier<List<SharedLibrary>> libraries) {
    this.libraries = libraries;
    this.link = link;
    this.slots = slots;
    this.window = window;
  }

  @Override
  public void send(int thread, long[] words, int count) {
    // A small batch keeps its slot too: the simulator puts it there if it comes early.
    slots.reserve(thread);
    int slot = nextSlot[thread];
    nextSlot[thread] = slot + 1 == window.batches(thread) ? 0 : slot + 1;
    if (count <= Messages.MAX_SMALL_BATCH_WORDS || !link.sharesSlots()) {
      message[0] = Messages.header(Messages.SMALL_BATCH, thread, count);
      System.arraycopy(words, 0, message, 1, count);
      writeBatch(thread, 1 + count);
    } else {
      slots.put(thread, slot, words, 0, count);
      message[0] = Messages.header(Messages.LARGE_BATCH, thread, count);
      writeBatch(thread, 1);
    }
  }

  @Override
  public boolean presumes() {
    return true;
  }

  @Override
  public void presume(Presumptions presumptions, boolean pausing) {
    presumed = presumptions;
    pauses = pausing;
  }

  @Override
  public void retract(int thread, long position) {
    link.write(new long[] {Messages.header(Messages.RETRACTION, thread, 0), position}, 2);
  }

  @Override
  public void mark(int thread, long[] marks, int count) {
    slots.reserve(thread);
    slots.putMarks(thread, nextSlot[thread], marks, count);
  }

  @Override
  public void explainMarks(Supplier<CodeMap> meanings) {
    code = meanings;
  }

  @Override
  public boolean receive(Reply into) {
    int length = link.read(message);
    if (length != 0 && Messages.type(message[0]) == Messages.QUESTION) {
      answer();
      length = link.read(message);
    }
    if (length != 0 && Messages.type(message[0]) == Messages.MUST_ORDER && auditor != null) {
      auditor.mustOrder(message[1], message[2]);
      return false;
    }
    into.stale.mask = 0;
    if (length != 0 && Messages.type(message[0]) == Messages.STALE) {
      into.stale.mask = message[1];
      System.arraycopy(message, 2, into.stale.words, 0, into.stale.words.length);
      length = link.read(message);
    }
    if (length == 0 || Messages.type(message[0]) == Messages.END) {
      return false;
    }
    into.thread = Messages.thread(message[0]);
    into.completion = Messages.type(message[0]) == Messages.COMPLETION;
    into.progressCount = length - 2;
    if (!(into.completion || Messages.type(message[0]) == Messages.CREDIT)
        || into.progressCount < 0
        || into.progressCount > into.progress.length) {
      throw Messages.damaged(message[0]);
    }
    if (into.completion) {
      completed[into.thread] = true;
      nextSlot[into.thread] = 0;
    }
    into.value = message[1];
    System.arraycopy(message, 2, into.progress, 0, into.progressCount);
    return true;
  }

  @Override
  public void audit(Auditor listener) {
    auditor = listener;
  }

  /** Tells the simulator if the auditor has given the run up, and returns whether it has. */
  boolean abandon() {
    if (auditor == null || !auditor.abandons()) {
      return false;
    }
    link.write(new long[] {Messages.header(Messages.AGAIN, 0, 0)}, 1);
    return true;
  }

  /** Passes over the replies to a run that has been given up. */
  void awaitAgain() {
    do {
      link.read(message);
    } while (Messages.type(message[0]) != Messages.AGAIN);
  }

  private void writeBatch(int thread, int length) {
    int end = length;
    message[0] |= completed[thread] ? Messages.FIRST : 0;
    completed[thread] = false;
    if (presumed != null) {
      message[0] |= pauses ? Messages.PAUSES : 0;
      for (long number = presumed.sent(); number < presumed.made(); number++) {
        message[end++] = presumed.get(number).end;
        message[end++] = presumed.get(number).reply;
      }
      presumed = null;
    }
    link.write(message, end);
  }

  private void answer() {
    if (auditor == null) {
      throw Messages.damaged(message[0]);
    }
    OrderCheck verdict = auditor.verdict();
    link.write(new long[] {Messages.header(Messages.VERDICT, 0, 0)}, 1);
    Handshake.send(link, verdict);
    Handshake.send(link, libraries.get());
    Handshake.send(link, auditor.staleReads());
    if (window.marked()) {
      Handshake.send(link, code.get());
    }
  }
}
