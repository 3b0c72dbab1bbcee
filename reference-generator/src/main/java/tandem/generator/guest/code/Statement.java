package tandem.generator.guest.code;

import java.util.function.LongFunction;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;
import tandem.generator.guest.memory.Fault;
import tandem.pipe.BatchWriter;
import tandem.pipe.Kind;

/**
 * One step of an instruction. A thread may stop before any that is not an {@link Assign}, and come
 * back to it later, so the values in those must call no unit.
 */
public abstract sealed class Statement {
  /** The {@linkplain RegisterFile scratch} registers that it reads. */
  public final long reads;

  /** Those that it writes. */
  public final long writes;

  /** Roughly how much code it translates to, in nodes of a {@link Value}. */
  public final int weight;

  private Statement(long reads, long writes, int weight) {
    this.reads = reads;
    this.writes = writes;
    this.weight = weight;
  }

  /** Whether it can be left out, if only these scratch registers are read later. */
  public boolean isIdle(long needed) {
    return false;
  }

  /** The scratch registers that are needed before it, if these are needed after it. */
  public final long needs(long after) {
    return isIdle(after) ? after : (after & ~writes) | reads;
  }

  /** Gives a register a value. */
  public static final class Assign extends Statement {
    public final int register;
    public final Value value;

    Assign(int register, Value value) {
      super(value.reads, RegisterFile.scratch(register), 2 + value.weight);
      this.register = register;
      this.value = value;
    }

    public int unitCalls() {
      return value.unitCalls;
    }

    @Override
    public boolean isIdle(long needed) {
      return writes != 0 && (writes & needed) == 0 && value.unitCalls == 0;
    }
  }

  /** What an {@link Access} does. */
  public enum Use {
    LOAD,
    STORE,
    /** A load that an atomic instruction makes, and that writes nothing. */
    RESERVE,
    /** The load of an atomic update. Its record stands for the {@link #WRITE_BACK} too. */
    UPDATE,
    /** The store of an atomic update. */
    WRITE_BACK
  }

  /**
   * Loads or stores 1, 2, 4, 8, 10, 16 or 32 bytes. They go to consecutive registers, extended with
   * zeros, or come from as many values.
   */
  public static final class Access extends Statement {
    public final Use use;
    public final int sizeBytes;
    public final Value address;

    /** The first register that a load writes. */
    public final int register;

    /** What a store writes; empty for a load. */
    public final Value[] values;

    /** Whether it faults unless its address is a multiple of its size. Only above 8 bytes. */
    public final boolean aligned;

    /**
     * If this is there and 0, the access is not made, and a load gives 0. Above 8 bytes, only in an
     * instruction that is left to the interpreter.
     */
    public final @Nullable Value guard;

    Access(
        Use use,
        int sizeBytes,
        Value address,
        int register,
        Value[] values,
        boolean aligned,
        @Nullable Value guard) {
      super(
          address.reads | reads(values) | (guard == null ? 0 : guard.reads),
          values.length > 0 ? 0 : RegisterFile.scratch(register) * ((1L << words(sizeBytes)) - 1),
          4 + address.weight + 2 * words(sizeBytes) + weight(values));
      this.use = use;
      this.sizeBytes = sizeBytes;
      this.address = address;
      this.register = register;
      this.values = values;
      this.aligned = aligned;
      this.guard = guard;
    }

    public static int words(int sizeBytes) {
      return (sizeBytes + 7) >> 3;
    }

    public boolean isPlain() {
      return use == Use.LOAD || use == Use.STORE;
    }

    private static long reads(Value[] values) {
      long reads = 0;
      for (Value value : values) {
        reads |= value.reads;
      }
      return reads;
    }

    private static int weight(Value[] values) {
      int weight = 0;
      for (Value value : values) {
        weight += value.weight;
      }
      return weight;
    }
  }

  /** Stops translated code if a value is not 0, and then faults if it has a fault. */
  public static final class Check extends Statement {
    public final Value failed;

    /** What the fault is made from, such as an address. */
    public final Value detail;

    public final @Nullable LongFunction<Fault> fault;

    /** Whether the thread then stands after the instruction, and not at it. */
    public final boolean completes;

    Check(Value failed, Value detail, @Nullable LongFunction<Fault> fault, boolean completes) {
      super(failed.reads | detail.reads, 0, 4 + failed.weight);
      this.failed = failed;
      this.detail = detail;
      this.fault = fault;
      this.completes = completes;
    }
  }

  /** Writes a record that carries nothing, and then puts an answer in a temporary. */
  public static final class Request extends Statement {
    public final Kind kind;
    public final ToLongFunction<BatchWriter> answer;
    public final int register;

    Request(Kind kind, ToLongFunction<BatchWriter> answer, int register) {
      super(0, RegisterFile.scratch(register), 1);
      this.kind = kind;
      this.answer = answer;
      this.register = register;
    }
  }
}
