package tandem.generator.x86;

import static tandem.generator.x86.Slots.RAX;
import static tandem.generator.x86.Slots.RBP;
import static tandem.generator.x86.Slots.RBX;
import static tandem.generator.x86.Slots.RCX;
import static tandem.generator.x86.Slots.RDI;
import static tandem.generator.x86.Slots.RDX;
import static tandem.generator.x86.Slots.RSI;
import static tandem.generator.x86.Slots.RSP;

import tandem.generator.guest.engine.Hart;
import tandem.generator.guest.memory.Memory;
import tandem.generator.x86.units.DoubleLane;
import tandem.generator.x86.units.Mxcsr;
import tandem.generator.x86.units.SingleLane;
import tandem.generator.x86.units.X87Stack;
import tandem.generator.x86.units.X87Unit;
import tandem.pipe.BatchWriter;

/** An x86-64 thread, and the System V calling convention. */
public final class X86Hart extends Hart {
  private static final int SYSCALL_BYTES = 2;
  private static final int[] ARGUMENTS = {RDI, RSI, RDX, RCX, 8, 9};
  private static final int[] SYSTEM_CALL_ARGUMENTS = {RDI, RSI, RDX, 10, 8, 9};
  private static final int[] CONTEXT = {
    8, 9, 10, 11, 12, 13, 14, 15, RDI, RSI, RBP, RBX, RDX, RAX, RCX, RSP
  };

  public final Mxcsr mxcsr = new Mxcsr(this);
  public final SingleLane singles = new SingleLane(mxcsr);
  public final DoubleLane doubles = new DoubleLane(mxcsr);
  public final X87Stack stack = new X87Stack(this);
  public final X87Unit x87 = new X87Unit(stack);

  X86Hart(int number, BatchWriter out, Memory memory) {
    super(number, out, memory, RSP, Slots.FS_BASE, RAX);
    registers[Slots.PROCESSOR] = number;
  }

  @Override
  public long argument(int position) {
    return position < ARGUMENTS.length
        ? registers[ARGUMENTS[position]]
        : memory.load(stackPointer() + 8L * (1 + position - ARGUMENTS.length), Long.BYTES);
  }

  @Override
  public void setArgument(int position, long value) {
    registers[ARGUMENTS[position]] = value;
  }

  @Override
  public long systemCallNumber() {
    return registers[RAX];
  }

  @Override
  public long systemCallArgument(int position) {
    return registers[SYSTEM_CALL_ARGUMENTS[position]];
  }

  @Override
  public void repeatSystemCall() {
    pc -= SYSCALL_BYTES;
  }

  /** It is 0 if the stack cannot be read, as after an overflow. */
  @Override
  public long returnAddress() {
    long top = stackPointer();
    return memory.allows(top, Long.BYTES, false) ? memory.load(top, Long.BYTES) : 0;
  }

  @Override
  protected long popReturnAddress() {
    long address = returnAddress();
    registers[RSP] += Long.BYTES;
    return address;
  }

  @Override
  protected void pushReturnAddress(long address) {
    memory.store(stackPointer() - Long.BYTES, Long.BYTES, address);
    registers[RSP] -= Long.BYTES;
  }

  @Override
  protected boolean mayTrap() {
    return mxcsr.traps() || stack.traps();
  }

  @Override
  public long[] generalState() {
    long[] state = new long[CONTEXT.length + 2];
    for (int i = 0; i < CONTEXT.length; i++) {
      state[i] = registers[CONTEXT[i]];
    }
    state[CONTEXT.length] = pc;
    state[CONTEXT.length + 1] =
        FlagBits.of(
                registers[Slots.FLAG_KIND], registers[Slots.FLAG_LEFT], registers[Slots.FLAG_RIGHT])
            | registers[Slots.CONTROL_FLAGS]
            | FlagBits.ALWAYS;
    return state;
  }

  @Override
  public void setGeneralState(long[] state) {
    for (int i = 0; i < CONTEXT.length; i++) {
      registers[CONTEXT[i]] = state[i];
    }
    long flags = state[CONTEXT.length + 1];
    registers[Slots.FLAG_KIND] = FlagBits.EXPLICIT;
    registers[Slots.FLAG_LEFT] = flags & FlagBits.ARITHMETIC;
    registers[Slots.CONTROL_FLAGS] = flags & FlagBits.CONTROL;
    jump(state[CONTEXT.length]);
  }

  @Override
  public byte[] floatState() {
    return SaveArea.of(this);
  }

  @Override
  public void setFloatState(byte[] state) {
    SaveArea.restore(this, state);
  }

  @Override
  protected Runnable unitsRestorer() {
    int saved = (int) mxcsr.get();
    Runnable restoreStack = stack.restorer();
    return () -> {
      mxcsr.setIf(1, saved);
      restoreStack.run();
    };
  }
}
