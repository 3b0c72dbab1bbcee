package tandem.generator.guest.code;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.LongFunction;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;
import tandem.generator.guest.code.Instruction.Flow;
import tandem.generator.guest.code.Instruction.Sharing;
import tandem.generator.guest.code.Statement.Access;
import tandem.generator.guest.code.Statement.Use;
import tandem.generator.guest.memory.Fault;
import tandem.pipe.BatchWriter;
import tandem.pipe.InstructionGroup;
import tandem.pipe.Kind;

/** Collects one {@link Instruction}'s statements, and hands out its temporaries. */
public class InstructionBuilder {
  private static final Value[] NOTHING = {};

  public final long pc;
  private final int length;
  private final List<Statement> statements = new ArrayList<>();
  private @Nullable InstructionGroup group = InstructionGroup.INTEGER;
  private Sharing sharing = Sharing.UNKNOWN;
  private Flow flow = Flow.NEXT;
  private Value condition = Value.ONE;
  private Value target;
  private boolean fence;
  private int accesses;
  private int nextTemporary = RegisterFile.FIRST_TEMPORARY;

  public InstructionBuilder(long pc, int length) {
    this.pc = pc;
    this.length = length;
    target = Value.constant(pc + length);
  }

  public final Instruction build() {
    return new Instruction(
        pc, length, group, fence, accesses, sharing, statements, flow, condition, target);
  }

  /** The address of the next instruction. */
  public final long next() {
    return pc + length;
  }

  /** Prices it as other than an integer operation. */
  public final void price(InstructionGroup operation) {
    group = operation;
  }

  /** Prices it by the accesses that it has made alone, if there are any. */
  public final void priceAsMove() {
    group = accesses > 0 ? null : group;
  }

  /** Makes it a fence. That costs time on some cores, though memory here needs none. */
  public final void fence() {
    fence = true;
  }

  public final void share(Sharing known) {
    sharing = known;
  }

  public final void assign(int register, Value value) {
    if (!(value instanceof Value.Register source && source.index == register)) {
      statements.add(new Statement.Assign(register, value));
    }
  }

  /** Assigns consecutive registers, as if all at once. */
  public final void assignAll(int first, Value... values) {
    Value[] ready = values.clone();
    for (int i = 1; i < values.length; i++) {
      for (int earlier = 0; earlier < i && ready[i] == values[i]; earlier++) {
        ready[i] = values[i].reads(first + earlier) ? keep(values[i]) : values[i];
      }
    }
    for (int i = 0; i < values.length; i++) {
      assign(first + i, ready[i]);
    }
  }

  /**
   * Works a value out now, so that it can be used more than once, or after its registers change.
   */
  public final Value keep(Value value) {
    if (value instanceof Value.Constant
        || (value instanceof Value.Register kept && kept.index >= RegisterFile.FIRST_TEMPORARY)) {
      return value;
    }
    int register = temporaries(1);
    assign(register, value);
    return Value.register(register);
  }

  /** Calls a unit for its effect. */
  public final void perform(Value call) {
    assign(RegisterFile.LAST_TEMPORARY, call);
  }

  /** Loads up to 8 bytes. */
  public final Value load(Use use, Value address, int sizeBytes) {
    return load(use, address, sizeBytes, false, null)[0];
  }

  /** The same as a plain load and an assignment, in one statement. */
  public final void loadInto(int register, Value address, int sizeBytes) {
    add(new Access(Use.LOAD, sizeBytes, address, register, NOTHING, false, null));
  }

  /** See {@link Access}. */
  public final Value[] load(
      Use use, Value address, int sizeBytes, boolean aligned, @Nullable Value guard) {
    Value[] words = new Value[Access.words(sizeBytes)];
    int first = temporaries(words.length);
    add(new Access(use, sizeBytes, address, first, NOTHING, aligned, guard));
    for (int i = 0; i < words.length; i++) {
      words[i] = Value.register(first + i);
    }
    return words;
  }

  public final void store(Use use, Value address, int sizeBytes, Value... words) {
    store(use, address, sizeBytes, false, null, words);
  }

  /** See {@link Access}. */
  public final void store(
      Use use,
      Value address,
      int sizeBytes,
      boolean aligned,
      @Nullable Value guard,
      Value... words) {
    Value[] ready = Arrays.copyOf(words, Access.words(sizeBytes));
    for (int i = 0; i < ready.length; i++) {
      ready[i] = ready[i].unitCalls > 0 ? keep(ready[i]) : ready[i];
    }
    add(new Access(use, sizeBytes, address, 0, ready, aligned, guard));
  }

  /** Lets the temporaries that were handed out after {@code first} be used again. */
  public final void release(Value first) {
    nextTemporary = ((Value.Register) first).index + 1;
  }

  /** Faults if {@code failed} is not 0, with a fault that is made from {@code detail}. */
  public final void check(Value failed, Value detail, LongFunction<Fault> fault) {
    if (failed != Value.ZERO) {
      statements.add(new Statement.Check(failed, detail, fault, false));
    }
  }

  /** Leaves the rest of the block to the interpreter if a value is not 0. */
  public final void interpretIf(Value unusual) {
    if (unusual != Value.ZERO) {
      statements.add(new Statement.Check(unusual, Value.ZERO, null, false));
    }
  }

  /** Always faults, with a fault that is made from the pc. */
  public final void fail(LongFunction<Fault> fault) {
    check(Value.ONE, Value.constant(pc), fault);
    leave(Flow.HOST);
  }

  /** The same, but a handler that returns goes on with the next instruction. */
  public final void failAfter(LongFunction<Fault> fault) {
    statements.add(new Statement.Check(Value.ONE, Value.constant(pc), fault, true));
    leave(Flow.HOST);
  }

  /** The simulator's reply to a record that carries nothing. */
  public final Value request(Kind kind) {
    return request(kind, BatchWriter::reply);
  }

  /** What the thread's writer says once such a record is complete. */
  public final Value request(Kind kind, ToLongFunction<BatchWriter> answer) {
    int register = temporaries(1);
    statements.add(new Statement.Request(kind, answer, register));
    leave(Flow.HOST);
    return Value.register(register);
  }

  /** Ends the block, and goes on with the next instruction by way of the host. */
  public final void leave(Flow how) {
    flow = how;
  }

  public final void jump(Flow how, Value address) {
    flow = how;
    target = address;
  }

  public final void branch(Value taken, long address) {
    jump(Flow.BRANCH, Value.constant(address));
    condition = taken;
  }

  private void add(Access access) {
    statements.add(access);
    accesses += access.use == Use.WRITE_BACK ? 0 : 1;
  }

  /** The last temporary is {@link #perform}'s. */
  private int temporaries(int count) {
    nextTemporary += count;
    if (nextTemporary > RegisterFile.LAST_TEMPORARY) {
      throw new IllegalStateException("too many temporaries at " + Fault.hex(pc));
    }
    return nextTemporary - count;
  }
}
