package tandem.generator.riscv;

import static tandem.generator.riscv.Registers.A0;
import static tandem.generator.riscv.Registers.A7;
import static tandem.generator.riscv.Registers.F0;
import static tandem.generator.riscv.Registers.RA;
import static tandem.generator.riscv.Registers.SP;
import static tandem.generator.riscv.Registers.TP;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import tandem.generator.guest.engine.Hart;
import tandem.generator.guest.memory.Memory;
import tandem.pipe.BatchWriter;

/** A RISC-V thread, and the LP64D calling convention. */
public final class RiscvHart extends Hart {
  private static final int ECALL_BYTES = 4;
  private static final int FLOAT_REGISTERS = 32;
  private static final int FCSR_OFFSET = FLOAT_REGISTERS * Long.BYTES;

  public final FloatStatus status = new FloatStatus(this);
  public final SingleUnit singles = new SingleUnit(status);
  public final DoubleUnit doubles = new DoubleUnit(status);

  RiscvHart(int number, BatchWriter out, Memory memory) {
    super(number, out, memory, SP, TP, A0);
  }

  @Override
  public long argument(int position) {
    return registers[A0 + position];
  }

  @Override
  public void setArgument(int position, long value) {
    registers[A0 + position] = value;
  }

  @Override
  public long systemCallNumber() {
    return registers[A7];
  }

  @Override
  public long systemCallArgument(int position) {
    return argument(position);
  }

  @Override
  public void repeatSystemCall() {
    pc -= ECALL_BYTES;
  }

  @Override
  public long returnAddress() {
    return registers[RA];
  }

  @Override
  protected long popReturnAddress() {
    return registers[RA];
  }

  @Override
  protected void pushReturnAddress(long address) {
    registers[RA] = address;
  }

  @Override
  public long[] generalState() {
    long[] state = Arrays.copyOf(registers, F0);
    state[0] = pc;
    return state;
  }

  @Override
  public void setGeneralState(long[] state) {
    System.arraycopy(state, 1, registers, 1, F0 - 1);
    jump(state[0]);
  }

  @Override
  public byte[] floatState() {
    ByteBuffer state = ByteBuffer.allocate(FCSR_OFFSET + Long.BYTES).order(ByteOrder.LITTLE_ENDIAN);
    state.asLongBuffer().put(registers, F0, FLOAT_REGISTERS);
    return state.putInt(FCSR_OFFSET, (int) status.csrrs(FloatStatus.FCSR, 0)).array();
  }

  @Override
  public void setFloatState(byte[] bytes) {
    ByteBuffer state = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    state.asLongBuffer().get(registers, F0, FLOAT_REGISTERS);
    status.csrrw(FloatStatus.FCSR, state.getInt(FCSR_OFFSET));
  }

  @Override
  protected boolean mayTrap() {
    return status.hasReservedMode();
  }

  @Override
  protected Runnable unitsRestorer() {
    long saved = status.csrrs(FloatStatus.FCSR, 0);
    return () -> status.csrrw(FloatStatus.FCSR, saved);
  }
}
