package tandem.generator.guest.engine;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tandem.generator.guest.code.Description;
import tandem.generator.guest.code.Instruction;
import tandem.generator.guest.code.Instruction.Flow;
import tandem.generator.guest.code.RegisterFile;
import tandem.generator.guest.code.Statement;
import tandem.generator.guest.code.Value;
import tandem.generator.guest.memory.Page;

/**
 * Straight-line code from one entry point to a branch, a jump or a limit. The limits are such that
 * the cycles and instructions before any access fit in a short record, provided that a thread
 * enters each block with fewer than half of what a record can hold.
 */
final class Block {
  static final int MAX_INSTRUCTIONS = 63;
  static final int MAX_CYCLES = 511;
  static final int MAX_ACCESSES = 48;

  /** Keeps a block's translation to some thousands of bytes, as the JIT is slow on more. */
  static final int MAX_WEIGHT = 1200;

  /** After stopping its region so often, a block goes back to the interpreter for a while. */
  private static final int MAX_STOPS = 16;

  private static final int MAX_TARGETS = 4;

  final long pc;
  final Instruction[] instructions;

  /** Each instruction's statements, without those whose values the block itself overwrites. */
  final Statement[][] statements;

  /** The price of each instruction. */
  final int[] cycles;

  /** Bit i is set if the loads and stores of instruction i wait under every order. */
  final long ordered;

  /** Whether it can run without waiting for the simulator or calling on the host. */
  boolean translatable;

  /** What runs in place of the function that starts here, or before it. */
  final @Nullable Step hook;

  /** Its place among all the blocks that have been read, from 0. */
  int number;

  private long @Nullable [] description;

  /** For each instruction, what its accesses have needed so far. */
  final Manner[] manners;

  /** And where in their pages they have been. */
  private final short[] lowestOffsets;

  private final short[] highestOffsets;

  /** The first few places that an indirect jump at its end has gone to. */
  private long[] targets = {};

  /** How often it has been interpreted, and how often it had been when it last was translated. */
  int runs;

  private int runsTranslated;

  /** Those that have a copy of it. */
  private final List<Region> regions = new ArrayList<>(0);

  private int stops;

  /** The one that can be entered here, if any. */
  @Nullable Region region;

  /** Its number among the entries of that region. */
  int entry;

  Block(Instruction[] instructions, int[] cycles, long ordered, @Nullable Step hook) {
    this.pc = instructions[0].pc();
    this.instructions = instructions;
    this.cycles = cycles;
    this.ordered = ordered;
    this.hook = hook;
    Flow flow = last().flow();
    translatable =
        hook == null
            && ordered == 0
            && cycles[0] <= MAX_CYCLES
            && flow != Flow.HOST
            && flow != Flow.SYSTEM_CALL;
    manners = new Manner[instructions.length];
    Arrays.fill(manners, Manner.PLAIN);
    lowestOffsets = new short[instructions.length];
    highestOffsets = new short[instructions.length];
    Arrays.fill(lowestOffsets, (short) (Page.BYTES - 1));
    statements = new Statement[instructions.length][];
    long needed = RegisterFile.CONDITIONS | last().exitReads();
    for (int i = instructions.length - 1; i >= 0; i--) {
      needed = keepUseful(i, needed);
    }
  }

  /** The scratch registers that it needs on entry, if these are needed after it. */
  long needs(long after) {
    long needed = after | last().exitReads();
    for (int i = statements.length - 1; i >= 0; i--) {
      needed = needs(i, needed);
    }
    return needed;
  }

  /**
   * The same for one of its instructions. If it faults, a signal's frame takes the condition codes
   * as one, so it needs all of them or none.
   */
  long needs(int index, long after) {
    long needed = after;
    for (int step = statements[index].length - 1; step >= 0; step--) {
      needed = statements[index][step].needs(needed);
    }
    boolean whole = instructions[index].accesses() > 0 && (needed & RegisterFile.CONDITIONS) != 0;
    return whole ? needed | RegisterFile.CONDITIONS : needed;
  }

  /** Where control may go next; nowhere that is known, after an indirect jump. */
  List<Long> successors() {
    if (!(last().target() instanceof Value.Constant target)) {
      return List.of();
    }
    return last().flow() == Flow.BRANCH ? List.of(target.number, end()) : List.of(target.number);
  }

  /** Its {@link #successors}, or where its indirect jump has been seen to go. */
  List<Long> likelySuccessors() {
    List<Long> likely = new ArrayList<>(successors());
    for (long target : targets) {
      likely.add(target);
    }
    return likely;
  }

  /** Whether a {@link Speculation} may enter it. */
  boolean canBeUndone() {
    return (hook == null || hook instanceof Step.Reversible) && last().flow() != Flow.SYSTEM_CALL;
  }

  /** Its indirect jump has gone to an address. */
  void jumpedTo(long target) {
    for (long known : targets) {
      if (known == target) {
        return;
      }
    }
    if (targets.length < MAX_TARGETS) {
      targets = Arrays.copyOf(targets, targets.length + 1);
      targets[targets.length - 1] = target;
    }
  }

  /** Whether the byte so far before each of an instruction's accesses has been in the same page. */
  boolean staysInPage(int index, long distance) {
    return distance <= lowestOffsets[index] && distance > highestOffsets[index] - Page.BYTES;
  }

  /** One of an instruction's accesses, at an address, has needed a manner. */
  void needed(int index, long address, Manner manner) {
    int offset = (int) address & (Page.BYTES - 1);
    lowestOffsets[index] = (short) Math.min(lowestOffsets[index], offset);
    highestOffsets[index] = (short) Math.max(highestOffsets[index], offset);
    if (manner.ordinal() > manners[index].ordinal()) {
      manners[index] = manner;
    }
  }

  /** Counts a run by the interpreter, and returns how many there have been since a translation. */
  int countRun() {
    return ++runs - runsTranslated;
  }

  void join(Region holder) {
    regions.add(holder);
    runsTranslated = runs;
  }

  void leave(Region holder) {
    regions.remove(holder);
    region = holder.equals(region) ? null : region;
    runsTranslated = runs;
  }

  /** One of its accesses had to wait because of its address. */
  void waited() {
    if (regions.isEmpty()) {
      runs = Math.min(runs, 0);
      runsTranslated = 0;
    } else if (++stops % MAX_STOPS == 0) {
      // Each while is twice as long, so that a block which waits now and then is seldom translated.
      dropRegions();
      runs = -(Engine.HOT_RUNS << Math.min(stops / MAX_STOPS, 16));
      runsTranslated = 0;
    }
  }

  /** Leaves it to the interpreter for good. */
  void withdraw() {
    translatable = false;
    dropRegions();
  }

  void dropRegions() {
    List.copyOf(regions).forEach(Region::drop);
  }

  /** Its steps, as an out-of-order core sees them. */
  long[] description(int floatWords) {
    if (description == null) {
      Description steps = new Description(floatWords);
      for (int i = 0; i < instructions.length; i++) {
        steps.add(instructions[i], statements[i]);
      }
      description = steps.build();
    }
    return description;
  }

  Instruction last() {
    return instructions[instructions.length - 1];
  }

  long end() {
    return last().next();
  }

  int sizeBytes() {
    return (int) (end() - pc);
  }

  private long keepUseful(int index, long after) {
    List<Statement> all = instructions[index].statements();
    Statement[] useful = new Statement[all.size()];
    int first = useful.length;
    long needed = after;
    for (int step = all.size() - 1; step >= 0; step--) {
      Statement statement = all.get(step);
      if (!statement.isIdle(needed)) {
        useful[--first] = statement;
        needed = statement.needs(needed);
      }
      translatable &= !(statement instanceof Statement.Access access) || access.isPlain();
    }
    statements[index] = first == 0 ? useful : Arrays.copyOfRange(useful, first, useful.length);
    return needs(index, after);
  }
}
