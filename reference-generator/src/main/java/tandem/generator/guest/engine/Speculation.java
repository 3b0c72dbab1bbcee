package tandem.generator.guest.engine;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import tandem.generator.guest.code.RegisterFile;
import tandem.generator.guest.memory.Journal;
import tandem.generator.guest.memory.Memory;
import tandem.pipe.Presumptions;

/**
 * All that is needed to take a thread back to any reply that it has {@linkplain Presumptions
 * presumed}. A thread that runs on in this way costs no round trip, and neither side waits for the
 * other.
 *
 * <p>While a presumption is open the thread does only what can be undone: loads and stores, and
 * {@link Step.Reversible} hooks. It pauses before anything else.
 */
public final class Speculation {
  /** The thread as it would have stood while it waited for one reply. */
  private static final class Checkpoint {
    final long[] registers = new long[RegisterFile.COUNT];
    long pc;
    long releases;
    int index;
    int step;
    boolean issued;
    @Nullable Step pending;
    @Nullable Block block;
    long firstStore;

    /** They take back what has changed since, other than memory and the above, in reverse order. */
    final List<Runnable> undoings = new ArrayList<>();
  }

  private final Hart hart;
  private final Memory memory;
  private final Presumptions presumptions;
  private final Journal journal = new Journal();
  private final Deque<Checkpoint> open = new ArrayDeque<>();
  private final Deque<Checkpoint> spare = new ArrayDeque<>();

  /** The number of the presumption that the next checkpoint is for. */
  private long next;

  private BooleanSupplier allowed = () -> false;

  Speculation(Hart hart, Memory memory) {
    this.hart = hart;
    this.memory = memory;
    presumptions = hart.out.presumptions;
  }

  /**
   * In a hook whose steps can be undone: has the thread run past its next record, which is ordered,
   * if it may.
   */
  public void presume(long address, long reply) {
    if (allowed.getAsBoolean()) {
      hart.out.presume(address, reply);
    }
  }

  /** Whether what the thread does now may have to be undone. */
  public boolean isOpen() {
    return !open.isEmpty();
  }

  /** A hook has changed something of its own, which this would change back. */
  public void onUndo(Runnable undoing) {
    if (isOpen()) {
      open.getLast().undoings.add(undoing);
    }
  }

  /** Before something that cannot be undone: pauses the thread if need be, and says if it has. */
  public boolean pauses() {
    if (isOpen()) {
      hart.out.pause();
    }
    return isOpen();
  }

  void presumeAccess(long address, int sizeBytes) {
    if (allowed.getAsBoolean()) {
      hart.out.presumeAccess(hart.pc, address, sizeBytes);
    }
  }

  /** The thread is about to run. It presumes nothing more unless that is {@code allowed}. */
  void begin(BooleanSupplier condition) {
    allowed = condition;
    dropConfirmed();
    next = presumptions.made();
    memory.keep(isOpen() ? journal : null);
  }

  /** It has stopped running. */
  void end() {
    memory.keep(null);
  }

  /**
   * Whether its latest record is presumed, and it must come back to the engine for a checkpoint.
   */
  boolean isDue() {
    return next < presumptions.made();
  }

  void checkpoint() {
    if (!isOpen()) {
      presumptions.onWithdrawal(this::undo);
      journal.keepFrom(journal.next());
      memory.keep(journal);
    }
    Checkpoint saved = spare.isEmpty() ? new Checkpoint() : spare.pop();
    System.arraycopy(hart.registers, 0, saved.registers, 0, RegisterFile.COUNT);
    saved.pc = hart.pc;
    saved.releases = hart.releases;
    saved.index = hart.index;
    saved.step = hart.step;
    saved.issued = hart.issued;
    saved.pending = hart.pending;
    saved.block = hart.block;
    saved.firstStore = journal.next();
    saved.undoings.clear();
    saved.undoings.add(hart.unitsRestorer());
    if (hart.trail != null) {
      saved.undoings.add(hart.trail.restorer());
    }
    open.addLast(saved);
    next++;
  }

  /** Notes the stores among some records of translated code. */
  void note(Batch batch, int from, int to) {
    if (isOpen()) {
      journal.add(batch.words(), from, to, batch.overwritten());
    }
  }

  private void dropConfirmed() {
    while (isOpen() && next - open.size() < presumptions.confirmed()) {
      spare.push(open.removeFirst());
    }
    if (isOpen()) {
      journal.keepFrom(open.getFirst().firstStore);
    }
  }

  private void undo() {
    for (; next > presumptions.made(); next--) {
      Checkpoint saved = open.removeLast();
      spare.push(saved);
      for (int i = saved.undoings.size() - 1; i >= 0; i--) {
        saved.undoings.get(i).run();
      }
    }
    Checkpoint saved = spare.element();
    journal.undoFrom(saved.firstStore, memory);
    System.arraycopy(saved.registers, 0, hart.registers, 0, RegisterFile.COUNT);
    hart.jump(saved.pc);
    hart.releases = saved.releases;
    hart.index = saved.index;
    hart.step = saved.step;
    hart.issued = saved.issued;
    hart.pending = saved.pending;
    hart.block = saved.block;
  }
}
