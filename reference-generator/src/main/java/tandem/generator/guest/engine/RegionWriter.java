package tandem.generator.guest.engine;

import java.lang.invoke.MethodHandles;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import tandem.generator.guest.code.Instruction;
import tandem.generator.guest.code.RegisterFile;
import tandem.generator.guest.code.Subclass;
import tandem.generator.guest.code.Value;
import tandem.generator.guest.memory.Memory;

/**
 * Writes the class of a {@link Region}: the control flow between its blocks.
 *
 * <pre>
 * top:     if (the batch is full) return pcs[entry];
 *          switch (entry) { ... }
 * trees:   a forward edge is a goto; a backward one sets entry and goes to top
 * stopped: catches {@link Port.Stop}, and notes the place
 * </pre>
 *
 * So every tree can be entered from outside, and yet the JIT sees a single loop with one way in.
 */
final class RegionWriter {
  static final String PORT_TYPE = Type.getInternalName(Port.class);

  // The locals of Region.run.
  static final int HART = 1;
  static final int ENTRY = 2;
  static final int REGISTERS = 3;
  static final int PORT = 4;
  static final int ELAPSED = 5;
  static final int COUNT = 6;
  static final int PLACE = 7;
  static final int FIRST_LOOKUP = 8;
  static final int FIRST_FREE = FIRST_LOOKUP + (1 + Neighbours.MOST_LEADERS) * Lookup.LOCALS;

  private static final String HART_TYPE = Type.getInternalName(Hart.class);
  private static final String REGION_TYPE = Type.getInternalName(Region.class);

  /** Their types where control meets. A lookup lasts for one block at most. */
  static final List<Object> FRAME =
      Stream.concat(
              Stream.<Object>of(
                  REGION_TYPE,
                  HART_TYPE,
                  Opcodes.INTEGER,
                  "[J",
                  PORT_TYPE,
                  Opcodes.INTEGER,
                  Opcodes.INTEGER,
                  Opcodes.INTEGER),
              Collections.nCopies(FIRST_FREE - FIRST_LOOKUP, Opcodes.TOP).stream())
          .toList();

  private final RegionPlan plan;
  private final Memory memory;
  private final Batch batch;
  private final Translator.Extras extras;
  private final List<Region.Place> places = new ArrayList<>();
  private final Label top = new Label();
  private final Label exit = new Label();
  private final Label[] starts;
  private final Subclass<Region> subclass;
  private final MethodVisitor code;

  /** What is in locals at an entry. */
  private final ValueWriter atEntry;

  RegionWriter(RegionPlan plan, Memory memory, Batch batch, Translator.Extras extras) {
    this.batch = batch;
    this.plan = plan;
    this.memory = memory;
    this.extras = extras;
    starts = new Label[plan.entries.size()];
    for (int i = 0; i < starts.length; i++) {
      starts[i] = new Label();
    }
    String name = Long.toHexString(plan.blocks.get(0).pc);
    subclass = new Subclass<>(Region.class, name, "run", "(L" + HART_TYPE + ";I)J");
    code = subclass.code;
    atEntry = new ValueWriter(subclass);
  }

  /** {@code needed} gives the scratch registers that may be read after each block. */
  Region write(ToLongFunction<Block> needed) {
    Label stopped = new Label();
    String stop = Type.getInternalName(Port.Stop.class);
    code.visitTryCatchBlock(starts[0], stopped, stopped, stop);
    writePrologue();
    for (int i = 0; i < starts.length; i++) {
      atEntry.place(starts[i]);
      writeTree(plan.entries.get(i), atEntry.copy(), needed);
    }
    atEntry.place(stopped, stop);
    code.visitInsn(Opcodes.POP);
    code.visitVarInsn(Opcodes.ALOAD, 0);
    code.visitVarInsn(Opcodes.ILOAD, PLACE);
    code.visitFieldInsn(Opcodes.PUTFIELD, REGION_TYPE, "stoppedAt", "I");
    atEntry.push(0);
    atEntry.place(exit, Opcodes.LONG);
    atEntry.toPort(ELAPSED, "elapsed");
    atEntry.toPort(COUNT, "count");
    code.visitInsn(Opcodes.LRETURN);
    Region region = subclass.load(MethodHandles.lookup());
    region.blocks = plan.blocks;
    region.places = places;
    region.pcs = new long[starts.length];
    for (int i = 0; i < starts.length; i++) {
      region.pcs[i] = plan.entries.get(i).pc;
    }
    return region;
  }

  private void writePrologue() {
    code.visitVarInsn(Opcodes.ALOAD, HART);
    code.visitFieldInsn(Opcodes.GETFIELD, HART_TYPE, "registers", "[J");
    code.visitVarInsn(Opcodes.ASTORE, REGISTERS);
    code.visitVarInsn(Opcodes.ALOAD, HART);
    code.visitFieldInsn(Opcodes.GETFIELD, HART_TYPE, "port", "L" + PORT_TYPE + ";");
    code.visitVarInsn(Opcodes.ASTORE, PORT);
    atEntry.fromPort("elapsed", ELAPSED);
    atEntry.fromPort("count", COUNT);
    code.visitInsn(Opcodes.ICONST_0);
    code.visitVarInsn(Opcodes.ISTORE, PLACE);
    // One check of the last register's index covers all the others.
    code.visitVarInsn(Opcodes.ALOAD, REGISTERS);
    code.visitIntInsn(Opcodes.SIPUSH, RegisterFile.COUNT - 1);
    code.visitInsn(Opcodes.LALOAD);
    code.visitInsn(Opcodes.POP2);

    Label full = new Label();
    atEntry.place(top);
    code.visitVarInsn(Opcodes.ILOAD, COUNT);
    code.visitVarInsn(Opcodes.ALOAD, PORT);
    code.visitFieldInsn(Opcodes.GETFIELD, PORT_TYPE, "limit", "I");
    code.visitJumpInsn(Opcodes.IF_ICMPGE, full);
    code.visitVarInsn(Opcodes.ILOAD, ENTRY);
    code.visitTableSwitchInsn(0, starts.length - 1, starts[0], starts);
    atEntry.place(full);
    code.visitVarInsn(Opcodes.ALOAD, 0);
    code.visitFieldInsn(Opcodes.GETFIELD, REGION_TYPE, "pcs", "[J");
    code.visitVarInsn(Opcodes.ILOAD, ENTRY);
    code.visitInsn(Opcodes.LALOAD);
    code.visitJumpInsn(Opcodes.GOTO, exit);
  }

  private void writeTree(Block block, ValueWriter values, ToLongFunction<Block> needed) {
    if (extras.sites()) {
      code.visitVarInsn(Opcodes.ALOAD, PORT);
      code.visitVarInsn(Opcodes.ALOAD, 0);
      values.pushInt(plan.blocks.indexOf(block));
      values.callPort("enter", "(L" + REGION_TYPE + ";I)V");
    }
    AccessWriter accesses = new AccessWriter(subclass, values, memory, batch, extras.silent());
    new BlockWriter(code, values, accesses, places, block, extras).write(needed.applyAsLong(block));
    Instruction last = block.last();
    if (!(last.target() instanceof Value.Constant target)) {
      writeIndirectJump(block, values);
    } else if (last.condition() instanceof Value.Constant taken) {
      writeEdge(block, taken.number != 0 ? target.number : last.next(), values, needed);
    } else {
      Label untaken = new Label();
      values.jumpUnless(last.condition(), untaken);
      writeEdge(block, target.number, values.copy(), needed);
      values.place(untaken);
      writeEdge(block, last.next(), values, needed);
    }
  }

  /** It stays in the region if it goes where it has gone before, and no step waits there. */
  private void writeIndirectJump(Block block, ValueWriter values) {
    Value target = block.last().target();
    values.count();
    for (Block next : plan.successors(block)) {
      Label elsewhere = new Label();
      values.jumpUnless(target.equalTo(Value.constant(next.pc)), elsewhere);
      code.visitVarInsn(Opcodes.ALOAD, HART);
      code.visitFieldInsn(Opcodes.GETFIELD, HART_TYPE, "watchedPc", "J");
      values.push(next.pc);
      code.visitInsn(Opcodes.LCMP);
      code.visitJumpInsn(Opcodes.IFEQ, elsewhere);
      writeJump(block, next);
      values.place(elsewhere);
    }
    values.push(target);
    code.visitJumpInsn(Opcodes.GOTO, exit);
  }

  private void writeEdge(Block from, long pc, ValueWriter values, ToLongFunction<Block> needed) {
    Block to = plan.at(pc);
    if (to == null || !plan.successors(from).contains(to)) {
      values.count();
      values.push(pc);
      code.visitJumpInsn(Opcodes.GOTO, exit);
    } else if (plan.entries.contains(to)) {
      values.count();
      writeJump(from, to);
    } else {
      writeTree(to, values, needed);
    }
  }

  private void writeJump(Block from, Block to) {
    int entry = plan.entries.indexOf(to);
    if (plan.checksBatch(from, to)) {
      atEntry.pushInt(entry);
      code.visitVarInsn(Opcodes.ISTORE, ENTRY);
      code.visitJumpInsn(Opcodes.GOTO, top);
    } else {
      code.visitJumpInsn(Opcodes.GOTO, starts[entry]);
    }
  }
}
