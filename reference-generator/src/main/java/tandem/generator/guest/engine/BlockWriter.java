package tandem.generator.guest.engine;

import static tandem.generator.guest.engine.RegionWriter.COUNT;
import static tandem.generator.guest.engine.RegionWriter.ELAPSED;
import static tandem.generator.guest.engine.RegionWriter.PLACE;
import static tandem.generator.guest.engine.RegionWriter.PORT;

import java.util.BitSet;
import java.util.List;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import tandem.generator.guest.code.Instruction;
import tandem.generator.guest.code.Statement;
import tandem.generator.guest.code.Statement.Access;
import tandem.pipe.Words;

/**
 * Writes the bytecode of one block's statements. Whatever the interpreter would need is in the
 * thread's array of registers before any access or check, since those can stop the block, and at
 * its end.
 */
final class BlockWriter {
  /** What becomes of the value that a statement gives. */
  private enum Fate {
    UNUSED,
    LOCAL,
    SAVED
  }

  private final MethodVisitor code;
  private final ValueWriter values;
  private final AccessWriter accesses;
  private final List<Region.Place> places;
  private final Block block;
  private final Neighbours neighbours;
  private final Translator.Extras extras;

  /** The time since the last record, or since the start of the block. */
  private int elapsed;

  /** Whether that is all of the time, and none is in the region's local. */
  private boolean accessed;

  /** It adds to {@code places} those where the block may stop. */
  BlockWriter(
      MethodVisitor code,
      ValueWriter values,
      AccessWriter accesses,
      List<Region.Place> places,
      Block block,
      Translator.Extras extras) {
    this.code = code;
    this.values = values;
    this.accesses = accesses;
    this.places = places;
    this.block = block;
    neighbours = new Neighbours(block);
    this.extras = extras;
  }

  /** {@code needed} is the set of scratch registers that later blocks may read. */
  void write(long needed) {
    if (extras.describes()) {
      mayStop(-1, -1, Manner.CALLED, 0);
      code.visitVarInsn(Opcodes.ALOAD, PORT);
      values.pushInt(block.number);
      values.callPort("needsDescription", "(I)V");
    }
    if (extras.fetches()) {
      accesses.fetch(block);
    }
    Fate[][] fates = fates(block, needed);
    for (int i = 0; i < fates.length; i++) {
      elapsed += Port.elapsed(block.cycles[i], 1);
      for (int step = 0; step < fates[i].length; step++) {
        if (fates[i][step] != Fate.UNUSED) {
          write(i, step, fates[i][step] == Fate.SAVED);
        }
      }
    }
    if (extras.silent()) {
      code.visitVarInsn(Opcodes.ALOAD, PORT);
      values.push((long) Words.instructions(elapsed) << Integer.SIZE | Words.cycles(elapsed));
      values.callPort("pass", "(J)V");
      return;
    }
    // The next fetch's mark tells an out-of-order core's profile whose branch was wrong.
    if (!accessed || extras.describes()) {
      mark(block.last());
    }
    accesses.pushTime(elapsed, !accessed);
    code.visitVarInsn(Opcodes.ISTORE, ELAPSED);
    if (!accessed) {
      accesses.settle();
    }
    if (extras.marks()) {
      follow(block.last());
    }
  }

  private void mark(Instruction instruction) {
    if (extras.marks()) {
      annotate("mark", instruction);
    }
  }

  /** Tells the port that the next record is an instruction's. */
  private void annotate(String method, Instruction instruction) {
    code.visitVarInsn(Opcodes.ALOAD, PORT);
    code.visitVarInsn(Opcodes.ILOAD, COUNT);
    values.pushInt(values.uncounted);
    code.visitInsn(Opcodes.IADD);
    values.push(instruction.pc());
    values.callPort(method, "(IJ)V");
  }

  private void follow(Instruction last) {
    if (last.flow() == Instruction.Flow.CALL) {
      code.visitVarInsn(Opcodes.ALOAD, PORT);
      values.push(last.pc());
      values.push(last.next());
      values.callPort("called", "(JJ)V");
    } else if (last.flow() == Instruction.Flow.RETURN) {
      mark(last);
      code.visitVarInsn(Opcodes.ALOAD, PORT);
      values.push(last.target());
      values.callPort("returned", "(J)V");
    }
  }

  /**
   * Goes backwards. It keeps the scratch registers that will be read, those that must be in the
   * array where the block can next stop, and the registers that are assigned again before that.
   */
  private static Fate[][] fates(Block block, long after) {
    Fate[][] fates = new Fate[block.statements.length][];
    BitSet overwritten = new BitSet();
    long saved = after;
    long needed = after | block.last().exitReads();
    for (int i = fates.length - 1; i >= 0; i--) {
      fates[i] = new Fate[block.statements[i].length];
      // After a fault the instruction may be begun again.
      long onEntry = block.needs(i, needed);
      for (int step = fates[i].length - 1; step >= 0; step--) {
        Statement statement = block.statements[i][step];
        boolean idle = statement.isIdle(needed);
        needed = statement.needs(needed);
        boolean saves = (statement.writes & saved) != 0;
        if (statement instanceof Statement.Assign assign) {
          saves |= statement.writes == 0 && !overwritten.get(assign.register);
          saved &= ~statement.writes;
          overwritten.set(assign.register);
        } else {
          saves |= statement.writes == 0;
          saved = needed | onEntry;
          overwritten.clear();
        }
        fates[i][step] = idle ? Fate.UNUSED : saves ? Fate.SAVED : Fate.LOCAL;
      }
      needed = onEntry;
    }
    return fates;
  }

  private void write(int index, int step, boolean saved) {
    Statement statement = block.statements[index][step];
    if (statement instanceof Statement.Assign assign) {
      values.push(assign.value);
      values.assign(assign.register, saved);
    } else if (statement instanceof Access access) {
      writeAccess(access, index, step, saved);
    } else {
      mayStop(index, step, Manner.CALLED, 0);
      values.push(((Statement.Check) statement).failed);
      values.push(0);
      values.callPortStatic("stopUnlessEqual", "(JJ)V");
    }
  }

  private void writeAccess(Access access, int index, int step, boolean saved) {
    if (extras.sites()) {
      annotate("site", block.instructions[index]);
    }
    mark(block.instructions[index]);
    Manner manner = AccessWriter.manner(access, block.manners[index]);
    if (manner == Manner.CALLED) {
      values.count();
    }
    Neighbours.Part part = neighbours.of(access);
    mayStop(index, step, manner, part == null ? 0 : part.distance());
    accesses.write(access, manner, part, elapsed, !accessed, saved);
    if (!extras.silent()) {
      elapsed = 0;
      accessed = access.guard == null;
      if (!accessed) {
        values.fromPort("elapsed", ELAPSED);
      }
    }
  }

  private void mayStop(int index, int step, Manner manner, int distance) {
    values.pushInt(places.size());
    code.visitVarInsn(Opcodes.ISTORE, PLACE);
    places.add(
        new Region.Place(
            block, index, step, manner, distance, values.uncounted, elapsed, !accessed));
  }
}
