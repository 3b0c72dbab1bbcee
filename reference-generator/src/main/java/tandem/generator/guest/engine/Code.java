package tandem.generator.guest.engine;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.LongFunction;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;
import tandem.generator.guest.code.Instruction;
import tandem.generator.guest.code.Instruction.Flow;
import tandem.generator.guest.code.Instruction.Sharing;
import tandem.generator.guest.code.Lifter;
import tandem.generator.guest.memory.Fault;
import tandem.generator.guest.memory.Memory;
import tandem.pipe.InstructionGroup;
import tandem.pipe.Terms;

/** The guest's code, decoded into blocks as it is reached. */
final class Code {
  private static final int RECENT_ENTRIES = 1 << 15;

  private final Memory memory;
  private final Terms terms;
  private final LongFunction<@Nullable Step> hooks;
  private final Lifter lifter;
  private final LongPredicate racy;
  private final Watchpoints watchpoints;
  private final Map<Long, Block> blocks = new HashMap<>();
  private final @Nullable Block[] recent = new Block[RECENT_ENTRIES];
  private final Instruction[] instructions = new Instruction[Block.MAX_INSTRUCTIONS];
  private final int[] cycles = new int[Block.MAX_INSTRUCTIONS];
  private int version;
  private int blocksRead;

  Code(
      Lifter lifter,
      Memory memory,
      Terms terms,
      LongFunction<@Nullable Step> hooks,
      LongPredicate racy,
      Watchpoints watchpoints) {
    this.watchpoints = watchpoints;
    this.memory = memory;
    this.terms = terms;
    this.hooks = hooks;
    this.lifter = lifter;
    this.racy = racy;
  }

  Block at(long pc) {
    Block block = recent[slot(pc)];
    return block != null && block.pc == pc ? block : find(pc);
  }

  /** The block at an address, if a thread has reached it. */
  @Nullable Block reached(long pc) {
    return blocks.get(pc);
  }

  /** Forgets every block, and so every region, if the code may have changed. */
  void refresh() {
    if (version != memory.codeVersion()) {
      version = memory.codeVersion();
      blocks.clear();
      Arrays.fill(recent, null);
    }
  }

  /** Has every hot block translated again. */
  void dropRegions() {
    blocks.values().forEach(Block::dropRegions);
  }

  /** Leaves to the interpreter every block that holds an instruction. */
  void withdraw(long pc) {
    for (Block block : blocks.values()) {
      if (block.pc <= pc && pc < block.end()) {
        block.withdraw();
      }
    }
  }

  private static int slot(long pc) {
    return (int) (pc ^ pc >>> 15) & (RECENT_ENTRIES - 1);
  }

  private Block find(long pc) {
    Block block = blocks.get(pc);
    if (block == null) {
      block = read(pc);
      blocks.put(pc, block);
    }
    recent[slot(pc)] = block;
    return block;
  }

  private Block read(long pc) {
    Instruction next = lifter.lift(pc, false);
    if (next == null) {
      throw Fault.segmentation(pc, "it jumped to " + Fault.hex(pc) + ", which is not code");
    }
    int count = 0;
    int accesses = 0;
    int weight = 0;
    long totalCycles = 0;
    long ordered = 0;
    boolean watched = false;
    while (next != null && count < Block.MAX_INSTRUCTIONS && accesses < Block.MAX_ACCESSES) {
      cycles[count] = price(next);
      totalCycles += cycles[count];
      weight += next.weight();
      if (count > 0 && (totalCycles > Block.MAX_CYCLES || weight > Block.MAX_WEIGHT)) {
        break;
      }
      if (next.accesses() > 0) {
        accesses += next.accesses();
        ordered |= synchronizes(next) ? 1L << count : 0;
        watched |= watchpoints.coverAllAt(next.pc());
      }
      instructions[count++] = next;
      next = next.flow() == Flow.NEXT ? lifter.lift(next.next(), true) : null;
    }
    Block block =
        new Block(
            Arrays.copyOf(instructions, count),
            Arrays.copyOf(cycles, count),
            ordered,
            hooks.apply(pc));
    block.number = blocksRead++;
    block.translatable &= !watched;
    memory.decoded(pc, block.end());
    return block;
  }

  private int price(Instruction instruction) {
    InstructionGroup group = instruction.group();
    return (group == null ? 0 : terms.cycles(group))
        + instruction.accesses() * terms.cycles(InstructionGroup.LOAD_STORE);
  }

  private boolean synchronizes(Instruction access) {
    return access.sharing() == Sharing.SYNCHRONIZES
        || (access.sharing() == Sharing.UNKNOWN && racy.test(access.pc()));
  }
}
