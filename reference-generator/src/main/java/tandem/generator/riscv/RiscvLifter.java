package tandem.generator.riscv;

import static tandem.generator.guest.code.Value.constant;
import static tandem.generator.riscv.Decoded.NONE;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import tandem.generator.guest.code.Instruction;
import tandem.generator.guest.code.Instruction.Flow;
import tandem.generator.guest.code.Instruction.Sharing;
import tandem.generator.guest.code.InstructionBuilder;
import tandem.generator.guest.code.Lifter;
import tandem.generator.guest.code.Meanings;
import tandem.generator.guest.code.Statement.Use;
import tandem.generator.guest.code.Value;
import tandem.generator.guest.ieee.Ieee;
import tandem.generator.guest.memory.Fault;
import tandem.generator.guest.memory.Memory;
import tandem.pipe.BatchWriter;
import tandem.pipe.Kind;

/** Says what each RISC-V instruction does. */
final class RiscvLifter implements Lifter {
  private static final Meanings SINGLES = Meanings.ofUnit(RiscvHart.class, "singles");
  private static final Meanings DOUBLES = Meanings.ofUnit(RiscvHart.class, "doubles");
  private static final Meanings STATUS = Meanings.ofUnit(RiscvHart.class, "status");

  private final Memory memory;
  private final Ordering ordering = new Ordering(this::decode);

  /** What has been decoded for the present block: ordering looks round each access. */
  private final @Nullable Decoded[] nearby = new Decoded[64];

  RiscvLifter(Memory memory) {
    this.memory = memory;
  }

  @Override
  public @Nullable Instruction lift(long pc, boolean follows) {
    if (!follows) {
      Arrays.fill(nearby, null);
    }
    Decoded in = decode(pc);
    if (in == null) {
      return null;
    }
    InstructionBuilder out = new InstructionBuilder(pc, in.length());
    out.price(in.group());
    Value a = source(in.rs1());
    Value b = in.rs2() == NONE ? constant(in.immediate()) : source(in.rs2());
    switch (in.form()) {
      case INTEGER -> write(out, in.rd(), IntegerOps.compute(in.op(), a, b));
      case BRANCH -> out.branch(IntegerOps.taken(in.op(), a, b), in.immediate());
      case JUMP -> jump(out, in, a.plus(b).and(-2));
      case LOAD, STORE -> access(out, in, a.plus(in.immediate()), b);
      case ATOMIC -> atomic(out, in, a, b);
      case FLOAT, ROUNDED -> write(out, in.rd(), floating(in));
      case CSR -> {
        out.interpretIf(mayReserveMode(in, b));
        write(out, in.rd(), STATUS.call(in.op().method(), constant(in.size()), b));
      }
      case FENCE -> out.fence();
      case SYSTEM -> system(out, in);
    }
    return out.build();
  }

  /** Whether a change of a CSR could set a rounding mode with which arithmetic faults. */
  private static Value mayReserveMode(Decoded in, Value operand) {
    if (in.size() == FloatStatus.FFLAGS || in.op() == Op.CSRRC) {
      return Value.ZERO;
    }
    Value mode = operand.shiftRight(in.size() == FloatStatus.FCSR ? 5 : 0).and(7);
    return in.op() == Op.CSRRW ? constant(Ieee.NEAREST_AWAY).below(mode) : mode;
  }

  private @Nullable Decoded decode(long pc) {
    int slot = (int) (pc >>> 1) & (nearby.length - 1);
    Decoded known = nearby[slot];
    if (known == null || known.pc() != pc) {
      nearby[slot] = read(pc);
    }
    return nearby[slot];
  }

  private @Nullable Decoded read(long pc) {
    if (!memory.isExecutable(pc)) {
      return null;
    }
    int low = (int) memory.load(pc, 2);
    if (Decoder.isCompressed(low)) {
      return Decoder.decode(pc, low);
    }
    return memory.isExecutable(pc + 2) ? Decoder.decode(pc, (int) memory.load(pc, 4)) : null;
  }

  private static Value source(int register) {
    return register <= 0 ? Value.ZERO : Value.register(register);
  }

  private static void write(InstructionBuilder out, int register, Value value) {
    if (register == 0) {
      out.perform(value);
    } else {
      out.assign(register, value);
    }
  }

  private static void jump(InstructionBuilder out, Decoded in, Value target) {
    boolean returns = in.op() == Op.JALR && in.rs1() == Registers.RA;
    out.jump(in.rd() != 0 ? Flow.CALL : returns ? Flow.RETURN : Flow.JUMP, out.keep(target));
    write(out, in.rd(), constant(in.next()));
  }

  private void access(InstructionBuilder out, Decoded in, Value address, Value stored) {
    if (in.op() == Op.STORE) {
      out.store(Use.STORE, address, in.size(), stored);
    } else if (in.op() == Op.LD && in.rd() != 0) {
      out.loadInto(in.rd(), address, in.size());
    } else {
      write(out, in.rd(), IntegerOps.extend(in.op(), out.load(Use.LOAD, address, in.size())));
    }
    out.priceAsMove();
    if (ordering.synchronizes(in)) {
      out.share(Sharing.SYNCHRONIZES);
    } else if (in.rs1() == Registers.SP) {
      out.share(Sharing.FRAME);
    }
  }

  /** A reservation holds for as long as the word has the value that was loaded. */
  private static void atomic(InstructionBuilder out, Decoded in, Value address, Value operand) {
    int size = in.size();
    out.check(address.and(size - 1), address, RiscvLifter::misaligned);
    Use use = in.op() == Op.LR ? Use.RESERVE : Use.UPDATE;
    Value old = out.load(use, address, size).signed(8 * size);
    Value result = old;
    if (in.op() == Op.LR) {
      out.assign(Registers.RESERVED_ADDRESS, address.xor(-1));
      out.assign(Registers.RESERVED_VALUE, old);
    } else if (in.op() == Op.SC) {
      Value sameAddress = source(Registers.RESERVED_ADDRESS).equalTo(address.xor(-1));
      Value held = out.keep(sameAddress.and(source(Registers.RESERVED_VALUE).equalTo(old)));
      out.store(Use.WRITE_BACK, address, size, Value.select(held, operand, old));
      out.assign(Registers.RESERVED_ADDRESS, Value.ZERO);
      result = held.xor(1);
    } else {
      Value stored = IntegerOps.combine(in.op(), old, operand.signed(8 * size));
      out.store(Use.WRITE_BACK, address, size, stored);
    }
    write(out, in.rd(), result);
    out.priceAsMove();
  }

  private static Fault misaligned(long address) {
    return Fault.bus(address, "its atomic access to " + Fault.hex(address) + " is misaligned");
  }

  private static Value floating(Decoded in) {
    int sources = in.rs3() != NONE ? 3 : in.rs2() != NONE ? 2 : 1;
    Value[] operands = {source(in.rs1()), source(in.rs2()), source(in.rs3()), Value.ZERO};
    operands[sources] = constant(in.immediate());
    return (in.size() == Long.BYTES ? DOUBLES : SINGLES)
        .call(
            in.op().method(),
            Arrays.copyOf(operands, sources + (in.form() == Op.Form.ROUNDED ? 1 : 0)));
  }

  private static void system(InstructionBuilder out, Decoded in) {
    switch (in.op()) {
      case ECALL -> out.leave(Flow.SYSTEM_CALL);
      // Memory notices a store to code by itself.
      case FENCE_I -> out.leave(Flow.HOST);
      case REGION_BEGIN -> out.request(Kind.REGION_BEGIN);
      case REGION_END -> out.request(Kind.REGION_END);
      case RDINSTRET -> write(out, in.rd(), out.request(Kind.CLOCK, BatchWriter::retired));
      case RDCYCLE -> write(out, in.rd(), out.request(Kind.CLOCK));
      case EBREAK ->
          out.fail(
              pc ->
                  Fault.trap(
                      pc, "it ran ebreak, which compilers put where a program must never arrive"));
      default ->
          out.fail(
              pc ->
                  Fault.illegal(
                      pc,
                      Fault.hex(in.immediate())
                          + " is not a user instruction of RV64GC, Zba, Zbb or Zbs;"
                          + " build the program with -march=rv64gc"));
    }
  }
}
