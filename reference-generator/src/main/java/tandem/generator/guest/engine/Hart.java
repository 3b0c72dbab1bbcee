package tandem.generator.guest.engine;

import java.util.BitSet;
import java.util.EnumSet;
import java.util.Objects;
import java.util.Set;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;
import tandem.generator.guest.code.RegisterFile;
import tandem.generator.guest.memory.Memory;
import tandem.pipe.BatchWriter;
import tandem.pipe.Kind;

/**
 * One guest thread: its registers, and where it stands when it has to wait. An instruction set adds
 * its calling convention.
 */
public abstract class Hart {
  static final long NO_ADDRESS = -1;

  /** Where a function that the host called returns to. Nothing is ever mapped there. */
  private static final long HOST_ADDRESS = -4096;

  /** What a function may use below its stack pointer. */
  private static final int RED_ZONE_BYTES = 128;

  private static final Set<Kind> RELEASING =
      EnumSet.of(
          Kind.UNLOCK,
          Kind.BARRIER,
          Kind.CONDITION_WAIT,
          Kind.CONDITION_SIGNAL,
          Kind.SEMAPHORE_POST,
          Kind.FUTEX_WAKE,
          Kind.CREATE);

  /** A step that waits for a function, entered with this stack pointer, to return to a pc. */
  private record Return(long pc, long stackPointer, Step step, @Nullable Return outer) {}

  /** The thread's number in the simulator. */
  public final int number;

  public final BatchWriter out;
  public final long[] registers = new long[RegisterFile.COUNT];
  public long pc;

  public final Speculation speculation;

  final Port port;

  /** Only in a profiled run. */
  @Nullable Trail trail;

  /** What runs before any further instruction. */
  @Nullable Step pending;

  /** The block that is being interpreted, if any. */
  @Nullable Block block;

  /** The next instruction of that block, or -1 before its fetch. */
  int index;

  /** The next statement of that instruction, or -1 if its price is still to be paid. */
  int step;

  /** Whether that statement's record is written, so that only its effect remains. */
  boolean issued;

  /** Where the innermost watched function returns to. */
  long watchedPc = NO_ADDRESS;

  /** What runs once the thread is between two blocks and has no step left. */
  @Nullable Step interruption;

  /** The numbers of the blocks that it has described. */
  final BitSet described = new BitSet();

  /** How many steps of the present block it has described. */
  int stepsDescribed;

  long releases;

  protected final Memory memory;
  private final int stackRegister;
  private final int threadRegister;
  private final int resultRegister;
  private @Nullable Return watched;

  protected Hart(
      int number,
      BatchWriter out,
      Memory memory,
      int stackRegister,
      int threadRegister,
      int resultRegister) {
    this.number = number;
    this.out = out;
    this.memory = memory;
    this.stackRegister = stackRegister;
    this.threadRegister = threadRegister;
    this.resultRegister = resultRegister;
    port = new Port(this, memory);
    speculation = new Speculation(this, memory);
  }

  /** On entry to a function: an integer or pointer argument, from 0 to 7. */
  public abstract long argument(int position);

  /** Sets one of the first six. */
  public abstract void setArgument(int position, long value);

  /** Until the call has a {@link #result}. */
  public abstract long systemCallNumber();

  /** From 0 to 5, until the call has a {@link #result}. */
  public abstract long systemCallArgument(int position);

  /** Steps back to a system call that has been given no result, so that it is made again. */
  public abstract void repeatSystemCall();

  /** On entry to a function: where it will return to. */
  public abstract long returnAddress();

  /** Does what a return instruction does but jump, and gives the address. */
  protected abstract long popReturnAddress();

  /** Does what a call instruction does but jump. */
  protected abstract void pushReturnAddress(long address);

  /**
   * The integer registers and the pc, as Linux's {@code sigcontext} starts: on RISC-V pc and x1 to
   * x31; on x86-64 r8 to r15, rdi, rsi, rbp, rbx, rdx, rax, rcx, rsp, rip and the flags.
   */
  public abstract long[] generalState();

  /** Takes a {@link #generalState}, and goes on at its pc. */
  public abstract void setGeneralState(long[] state);

  /**
   * The other registers, as a signal frame holds them: on RISC-V f0 to f31 and fcsr, in 264 bytes;
   * on x86-64 the 832 bytes that {@code xsave} writes.
   */
  public abstract byte[] floatState();

  public abstract void setFloatState(byte[] state);

  /** What brings the state that is not in {@link #registers} back to what it is now. */
  protected abstract Runnable unitsRestorer();

  /**
   * Whether a floating-point unit may now fault, which only the interpreter can place exactly. No
   * translated instruction makes this true.
   */
  protected boolean mayTrap() {
    return false;
  }

  public final long stackPointer() {
    return registers[stackRegister];
  }

  public final void setStackPointer(long address) {
    registers[stackRegister] = address;
  }

  /** RISC-V's tp, or the base of x86-64's fs. */
  public final long threadPointer() {
    return registers[threadRegister];
  }

  public final void setThreadPointer(long address) {
    registers[threadRegister] = address;
  }

  /** Sets the result of a function or a system call. */
  public final void result(long value) {
    registers[resultRegister] = value;
  }

  /** The result of the function or system call that has just returned. */
  public final long returned() {
    return registers[resultRegister];
  }

  /** How many of its atomics and records may have handed what it has done to another thread. */
  public final long releases() {
    return releases;
  }

  /** Takes the state of the thread that created this one. */
  public final void copyFrom(Hart parent) {
    setGeneralState(parent.generalState());
    setFloatState(parent.floatState());
    setThreadPointer(parent.threadPointer());
  }

  /** Runs a step as soon as the thread is not blocked. */
  public final void then(Step next) {
    pending = next;
  }

  /** Writes a record, and runs {@code next} when it is complete. */
  public final void emit(Kind kind, long address, int operand, long value, Step next) {
    releases += RELEASING.contains(kind) ? 1 : 0;
    out.event(kind, address, operand, value);
    pending = next;
  }

  /** The same for a record that carries nothing. */
  public final void emit(Kind kind, Step next) {
    emit(kind, 0, 0, 0, next);
  }

  /**
   * Runs a step once, when the thread has no other left and is between two blocks: where a signal
   * may be delivered. It replaces an earlier one that has not run.
   */
  public final void interrupt(Step step) {
    interruption = step;
  }

  /** Goes on at an address, and abandons the block that the thread was in. */
  public final void jump(long address) {
    pc = address;
    block = null;
    issued = false;
    stepsDescribed = 0;
  }

  /** Enters a function as a call instruction would, on the stack as it stands. */
  public final void enter(long function, long returnAddress, long... arguments) {
    pushReturnAddress(returnAddress);
    for (int i = 0; i < arguments.length; i++) {
      setArgument(i, arguments[i]);
    }
    jump(function);
  }

  /**
   * Calls a function of the guest's. When it has returned, every register is as it is now, and
   * {@code after} is given the function's result. In a hook, the hook then runs again unless the
   * step that {@code after} gives leaves.
   */
  public final void call(long function, LongFunction<Step> after, long... arguments) {
    long[] general = generalState();
    byte[] floats = floatState();
    setStackPointer((stackPointer() - RED_ZONE_BYTES) & -16);
    enter(function, HOST_ADDRESS, arguments);
    onReturn(
        hart -> {
          Step next = after.apply(returned());
          setGeneralState(general);
          setFloatState(floats);
          then(next);
        });
  }

  /** In a hook: returns from the function without running its code. */
  public final void leave(long value) {
    result(value);
    jump(popReturnAddress());
    if (trail != null) {
      trail.returned(pc);
    }
  }

  /** In a hook: runs a step when the function returns. The innermost function's runs first. */
  public final void onReturn(Step step) {
    Return outer = watched;
    // A longjmp or an exception may have left some of them.
    while (outer != null
        && (outer.stackPointer() < stackPointer()
            || (outer.stackPointer() == stackPointer() && outer.pc() != returnAddress()))) {
      outer = outer.outer();
    }
    watch(new Return(returnAddress(), stackPointer(), step, outer));
  }

  /** At {@link #watchedPc}: whether this is the watched return, and not a deeper one. */
  final boolean hasReturned() {
    return watched != null && stackPointer() >= watched.stackPointer();
  }

  /** Whether it is at the watched return, and what waits there cannot be undone. */
  final boolean returnsForGood() {
    return pc == watchedPc && watched != null && !(watched.step() instanceof Step.Reversible);
  }

  final void takeReturn() {
    Return innermost = Objects.requireNonNull(watched);
    pending = innermost.step();
    watch(innermost.outer());
  }

  private void watch(@Nullable Return innermost) {
    Return old = watched;
    speculation.onUndo(() -> watchOnly(old));
    watchOnly(innermost);
  }

  private void watchOnly(@Nullable Return innermost) {
    watched = innermost;
    watchedPc = innermost == null ? NO_ADDRESS : innermost.pc();
  }
}
