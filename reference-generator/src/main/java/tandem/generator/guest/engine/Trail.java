package tandem.generator.guest.engine;

import org.jspecify.annotations.Nullable;
import tandem.pipe.CallTree;
import tandem.pipe.Marks;

/**
 * In a profiled run: the calls that a thread is in, by which its records are marked. The stack
 * pointer tells which of them a {@code longjmp} or an exception has left.
 */
public final class Trail {
  /** Where the threads of one process begin. */
  public record Root(CallTree tree, int node) {}

  private record Call(long stackPointer, long returnAddress, int outerNode, @Nullable Call outer) {}

  private final CallTree tree;
  private final Hart hart;
  private @Nullable Call innermost;
  private int node;

  Trail(Root root, Hart hart) {
    tree = root.tree;
    node = root.node;
    this.hart = hart;
  }

  /** The records from a position of the batch on are made at a pc. */
  void mark(int position, long pc) {
    int place = tree.at(node, pc);
    hart.out.mark(position, Marks.of(place, place));
  }

  /** The call instruction at a pc has been executed. */
  void called(long pc, long returnAddress) {
    long stackPointer = hart.stackPointer();
    while (innermost != null && innermost.stackPointer <= stackPointer) {
      leave(innermost);
    }
    innermost = new Call(stackPointer, returnAddress, node, innermost);
    node = tree.call(node, pc);
  }

  /** A function has returned to an address. */
  void returned(long address) {
    long stackPointer = hart.stackPointer();
    for (Call call = innermost; call != null; call = innermost) {
      boolean answered = call.returnAddress == address;
      if (call.stackPointer > stackPointer || (call.stackPointer == stackPointer && !answered)) {
        return;
      }
      leave(call);
      if (answered) {
        return;
      }
    }
  }

  /** What brings it back to where it is now. */
  Runnable restorer() {
    Call call = innermost;
    int present = node;
    return () -> {
      innermost = call;
      node = present;
    };
  }

  private void leave(Call call) {
    node = call.outerNode;
    innermost = call.outer;
  }
}
