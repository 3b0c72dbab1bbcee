package tandem.analysis.cache;

import tandem.trace.Accesses;

/** Keeps the selected references of each block, and the cache operations among them. */
final class Selector {
  private final int processor;
  private final boolean data;
  private final boolean instructions;
  private int highestProcessor;
  private long references;

  Selector(Selection selection) {
    processor = selection.processor();
    data = selection.refs() != Selection.Refs.INSTRUCTIONS;
    instructions = selection.refs() != Selection.Refs.DATA;
  }

  int processors() {
    return highestProcessor + 1;
  }

  long references() {
    return references;
  }

  void thin(Accesses block) {
    if (processor <= 0 && data && instructions && isPlain(block)) {
      references += block.count;
    } else {
      select(block);
    }
  }

  /** Whether every row is an access by the first processor. */
  private static boolean isPlain(Accesses block) {
    int other = 0;
    for (int row = 0; row < block.count; row++) {
      other |= (block.op[row] >>> 2) | block.processor[row];
    }
    return other == 0;
  }

  private void select(Accesses block) {
    int rows = block.count;
    block.count = 0;
    for (int row = 0; row < rows; row++) {
      byte op = block.op[row];
      highestProcessor = Math.max(highestProcessor, block.processor[row]);
      boolean wanted =
          op < Accesses.FETCH ? data : op == Accesses.FETCH ? instructions : op != Accesses.COMPUTE;
      if (wanted && (processor == Selection.MERGED || processor == block.processor[row])) {
        references += op <= Accesses.FETCH ? 1 : 0;
        block.add(op, block.address[row], block.size[row]);
      }
    }
  }
}
