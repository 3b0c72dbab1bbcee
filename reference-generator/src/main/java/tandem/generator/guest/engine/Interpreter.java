package tandem.generator.guest.engine;

import org.jspecify.annotations.Nullable;
import tandem.generator.guest.code.Instruction;
import tandem.generator.guest.code.Instruction.Flow;
import tandem.generator.guest.code.Instruction.Sharing;
import tandem.generator.guest.code.Statement;
import tandem.generator.guest.code.Statement.Access;
import tandem.generator.guest.code.Statement.Use;
import tandem.generator.guest.code.Value;
import tandem.generator.guest.memory.Fault;
import tandem.generator.guest.memory.Memory;
import tandem.generator.guest.memory.Page;
import tandem.pipe.BatchWriter;
import tandem.pipe.Generator;
import tandem.pipe.Kind;
import tandem.pipe.Segment;

/**
 * Executes a block one statement at a time. An access is first issued, as a record, and takes
 * effect once the thread is not blocked: for an ordered one, when its completion has come.
 */
final class Interpreter {
  private final Memory memory;
  private final boolean fetches;
  private final boolean describes;
  private final int floatWords;
  private final Step systemCall;
  private final Watchpoints watchpoints;
  private final Suspicion suspicion;
  private final @Nullable Tracker sites;

  Interpreter(
      Memory memory,
      Generator generator,
      InstructionSet instructionSet,
      Engine.Host host,
      Watchpoints watchpoints) {
    describes = generator.describes();
    floatWords = instructionSet.floatRegisterWords();
    this.memory = memory;
    fetches = generator.fetches();
    systemCall = host.systemCall();
    this.watchpoints = watchpoints;
    suspicion = host.suspicion();
    sites = host.sites();
  }

  /** Runs the thread's block from where it stands, until it ends or the thread is blocked. */
  void resume(Hart hart, Block block) {
    BatchWriter out = hart.out;
    if (hart.index < 0) {
      if (describes && !hart.described.get(block.number) && describe(hart, block)) {
        return;
      }
      hart.index = 0;
      if (sites != null) {
        sites.enter(hart, block.pc, block.last());
      }
      if (fetches && fetch(out, block)) {
        return;
      }
    }
    long[] registers = hart.registers;
    int step = hart.step;
    for (int i = hart.index; i < block.statements.length; i++) {
      hart.pc = block.instructions[i].pc();
      if (step < 0) {
        out.cycles += block.cycles[i];
        out.instructions++;
        step = 0;
      }
      for (Statement[] statements = block.statements[i]; step < statements.length; step++) {
        if (statements[step] instanceof Statement.Assign assign) {
          registers[assign.register] = Value.of(assign.value, registers, hart);
        } else if (!perform(hart, block, i, statements[step])) {
          hart.index = i;
          hart.step = step;
          return;
        }
      }
      step = -1;
    }
    leave(hart, block);
  }

  private void leave(Hart hart, Block block) {
    Instruction last = block.last();
    boolean taken = Value.of(last.condition(), hart.registers, hart) != 0;
    hart.pc = taken ? Value.of(last.target(), hart.registers, hart) : last.next();
    hart.block = null;
    if (!(last.target() instanceof Value.Constant)) {
      block.jumpedTo(hart.pc);
    }
    if (hart.trail != null) {
      follow(hart, hart.trail, last);
    }
    if (last.flow() == Flow.SYSTEM_CALL) {
      hart.then(systemCall);
    }
    if (hart.out.instructions > Block.MAX_INSTRUCTIONS || hart.out.cycles > Block.MAX_CYCLES) {
      hart.out.compute();
    }
  }

  private static void follow(Hart hart, Trail trail, Instruction last) {
    trail.mark(hart.out.count, last.pc());
    if (last.flow() == Flow.CALL) {
      trail.called(last.pc(), last.next());
    } else if (last.flow() == Flow.RETURN) {
      trail.returned(hart.pc);
    }
  }

  /** Goes on with a block's description, and returns whether the thread is blocked. */
  private boolean describe(Hart hart, Block block) {
    if (hart.speculation.pauses()) {
      return true;
    }
    long[] steps = block.description(floatWords);
    while (hart.stepsDescribed < steps.length) {
      if (hart.out.describe(block.pc, hart.stepsDescribed, steps[hart.stepsDescribed++])) {
        return true;
      }
    }
    hart.stepsDescribed = 0;
    hart.described.set(block.number);
    return false;
  }

  /** A fetch carries no elapsed time, so that the other records are the same without it. */
  private static boolean fetch(BatchWriter out, Block block) {
    long cycles = out.cycles;
    long instructions = out.instructions;
    out.cycles = 0;
    out.instructions = 0;
    boolean blocked = out.access(Kind.FETCH, block.pc, block.sizeBytes(), Segment.TEXT);
    out.cycles = cycles;
    out.instructions = instructions;
    return blocked;
  }

  /** Returns false if the thread must stop, and come back to the statement. */
  private boolean perform(Hart hart, Block block, int index, Statement statement) {
    long[] registers = hart.registers;
    if (statement instanceof Access access) {
      return access(hart, block, index, access);
    }
    if (statement instanceof Statement.Request request) {
      if (hart.speculation.pauses()) {
        return false;
      }
      hart.issued = !hart.issued && hart.out.event(request.kind, 0, 0, 0);
      registers[request.register] = request.answer.applyAsLong(hart.out);
      return !hart.issued;
    }
    Statement.Check check = (Statement.Check) statement;
    if (check.fault != null && Value.of(check.failed, registers, hart) != 0) {
      hart.pc = check.completes ? block.instructions[index].next() : hart.pc;
      throw check.fault.apply(Value.of(check.detail, registers, hart));
    }
    return true;
  }

  private boolean access(Hart hart, Block block, int index, Access access) {
    long[] registers = hart.registers;
    boolean skipped = access.guard != null && Value.of(access.guard, registers, hart) == 0;
    long address = Value.of(access.address, registers, hart);
    if (!hart.issued && !skipped && issue(hart, block, index, access, address)) {
      return false;
    }
    hart.issued = false;
    if (!skipped && hart.out.wantsValues()) {
      takeEffectWithValues(hart, access, address);
      return true;
    }
    for (int at = 0, word = 0; at < access.sizeBytes; at += Long.BYTES, word++) {
      int size = Math.min(Long.BYTES, access.sizeBytes - at);
      if (access.values.length == 0) {
        registers[access.register + word] = skipped ? 0 : memory.load(address + at, size);
      } else if (!skipped) {
        memory.store(address + at, size, Value.of(access.values[word], registers, hart));
      }
    }
    return true;
  }

  /** An atomic that goes on to store nothing leaves what it found. */
  private void takeEffectWithValues(Hart hart, Access access, long address) {
    for (int at = 0, word = 0; at < access.sizeBytes; at += Long.BYTES, word++) {
      int size = Math.min(Long.BYTES, access.sizeBytes - at);
      long found = memory.load(address + at, size);
      if (access.values.length > 0) {
        long value = Value.of(access.values[word], hart.registers, hart);
        memory.store(address + at, size, value);
        hart.out.stored(address + at, size, found, value);
      } else if (access.use == Use.UPDATE) {
        hart.registers[access.register + word] = found;
        hart.out.stored(address + at, size, found, found);
      } else {
        hart.registers[access.register + word] = hart.out.loaded(hart.pc, address, at, size, found);
      }
    }
  }

  /** Writes the access's record, if it has one, and returns whether its effect must wait. */
  private boolean issue(Hart hart, Block block, int index, Access access, long address) {
    if (access.use == Use.WRITE_BACK) {
      return false;
    }
    int size = access.sizeBytes;
    boolean write = access.use == Use.STORE || access.use == Use.UPDATE;
    if (access.aligned && (address & (size - 1)) != 0) {
      throw Fault.segmentation(
          0, "its access of " + size + " bytes at " + Fault.hex(address) + " is misaligned");
    }
    block.needed(index, address, Manner.of(memory, address, size, write));
    Segment segment = memory.segment(address, write);
    long lastPage = Page.floor(address + size - 1);
    if (lastPage > address) {
      memory.segment(lastPage, write);
    }
    if (sites != null) {
      hart.out.site(sites.site(hart));
    }
    if (hart.trail != null) {
      hart.trail.mark(hart.out.count, hart.pc);
    }
    boolean waits = waits(hart, block, index, address, segment, access);
    if (waits && block.canBeUndone() && !watchpoints.race(hart.pc, address, size)) {
      hart.speculation.presumeAccess(address, size);
    }
    Kind kind = !write ? Kind.READ : access.isPlain() ? Kind.WRITE : Kind.ATOMIC;
    hart.issued = hart.out.access(kind, address, size, segment, waits) || hart.speculation.isDue();
    return hart.issued;
  }

  /** Whether an access must wait for the simulator under every order. */
  private boolean waits(
      Hart hart, Block block, int index, long address, Segment segment, Access access) {
    if (!access.isPlain()) {
      watchpoints.atomic(address);
      suspicion.atomic(address);
      hart.releases++;
      return true;
    }
    boolean write = access.use == Use.STORE;
    boolean watched = watchpoints.order(hart.pc, address, access.sizeBytes, write);
    if (segment != Segment.TEXT && block.instructions[index].sharing() != Sharing.FRAME) {
      watched |= suspicion.orders(hart, address, write);
    }
    if (watched) {
      block.waited();
    }
    return watched || (block.ordered >> index & 1) != 0;
  }
}
