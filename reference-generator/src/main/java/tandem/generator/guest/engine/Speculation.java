package tandem.generator.guest.engine;

import java.util.ArrayList;
import java.util.List;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import tandem.generator.guest.code.RegisterFile;
import tandem.generator.guest.memory.Journal;
import tandem.generator.guest.memory.Memory;
import tandem.pipe.Words;

/**
 * A thread's run past a reply that it has {@linkplain BatchWriter#presume presumed}, and all that
 * is needed to undo it. While the simulator works towards that reply, the generator so prepares
 * what follows, and neither waits for the other.
 *
 * <p>Such a run does only what can be undone: plain loads and stores, and {@link Step.Reversible}
 * hooks. It pauses before anything else.
 */
public final class Speculation {
  private final Hart hart;
  private final Memory memory;
  private final Journal journal = new Journal();
  private final List<Runnable> undoings = new ArrayList<>();
  private @Nullable LongSupplier guess;
  private boolean open;

  // The thread as it stood.
  private final long[] registers = new long[RegisterFile.FIRST_TEMPORARY];
  private long pc;
  private long releases;
  private @Nullable Step pending;
  private @Nullable Block block;

  Speculation(Hart hart, Memory memory) {
    this.hart = hart;
    this.memory = memory;
  }

  /**
   * In a hook that has just made the thread wait, and whose next steps can be undone: names what
   * can guess the reply. If that gives other than 0, the thread runs on.
   */
  public void offer(LongSupplier reply) {
    guess = reply;
  }

  /** Whether the thread has run past a reply that has not come. */
  public boolean isOpen() {
    return open;
  }

  /** A hook has changed something of its own, which this would change back. */
  public void onUndo(Runnable undoing) {
    if (open) {
      undoings.add(undoing);
    }
  }

  /** The reply is going to be another, or else nothing has been sent. */
  public void undo() {
    if (hart.out.presumes()) {
      hart.out.withdraw();
    }
    journal.undo(memory);
    for (int i = undoings.size() - 1; i >= 0; i--) {
      undoings.get(i).run();
    }
    System.arraycopy(registers, 0, hart.registers, 0, registers.length);
    hart.restoreUnits();
    hart.jump(pc);
    hart.releases = releases;
    hart.pending = pending;
    hart.block = block;
    hart.index = -1;
    hart.step = -1;
    guess = null;
    close();
  }

  /** At the start of a turn. Returns whether a reply that it had run past has proved right. */
  public boolean settle() {
    boolean confirmed = open && hart.out.confirmed();
    if (confirmed) {
      close();
    } else if (open) {
      undo();
    } else {
      guess = null;
    }
    return confirmed;
  }

  /** Presumes the reply that the thread waits for, if it can, and returns whether it has. */
  boolean begin() {
    LongSupplier offered = guess;
    guess = null;
    long reply = offered != null && hart.out.mayPresume() ? offered.getAsLong() : 0;
    if (reply == 0) {
      return false;
    }
    open = true;
    System.arraycopy(hart.registers, 0, registers, 0, registers.length);
    hart.saveUnits();
    pc = hart.pc;
    releases = hart.releases;
    pending = hart.pending;
    block = hart.block;
    if (hart.trail != null) {
      onUndo(hart.trail.restorer());
    }
    memory.keep(journal);
    hart.out.presume(reply);
    return true;
  }

  /**
   * Notes the stores among some records of translated code.
   *
   * @param overwritten beside each, the whole word of memory as it was
   */
  void note(long[] words, int from, int to, long[] overwritten) {
    for (int at = from; at < to; at += Words.length(words[at])) {
      if ((words[at] & Words.WRITE) != 0) {
        long address = Words.address(words[at]);
        journal.add(address, Words.size(words[at]), overwritten[at] >>> (Byte.SIZE * address));
      }
    }
  }

  private void close() {
    open = false;
    journal.clear();
    undoings.clear();
  }
}
