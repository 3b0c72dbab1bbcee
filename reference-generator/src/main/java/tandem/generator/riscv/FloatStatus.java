package tandem.generator.riscv;

import static tandem.generator.guest.ieee.Ieee.INEXACT;
import static tandem.generator.guest.ieee.Ieee.NEAREST_AWAY;
import static tandem.generator.guest.ieee.Ieee.NEAREST_EVEN;

import tandem.generator.guest.engine.Hart;
import tandem.generator.guest.ieee.Ieee;
import tandem.generator.guest.memory.Fault;

/** One thread's {@code fcsr}: the accrued exception flags and the dynamic rounding mode. */
public final class FloatStatus implements Ieee.Status {
  static final int DYNAMIC = 7;

  static final int FFLAGS = 1;
  private static final int FRM = 2;
  static final int FCSR = 3;

  private final Hart hart;
  private int flags;
  private int dynamicMode;

  /** Whether {@link #javaRounds} holds for the dynamic mode. */
  private boolean javaRoundsDynamically;

  FloatStatus(Hart hart) {
    this.hart = hart;
  }

  static boolean has(int csr) {
    return csr >= FFLAGS && csr <= FCSR;
  }

  public long csrrw(int csr, long operand) {
    int old = read(csr);
    write(csr, (int) operand);
    return old;
  }

  public long csrrs(int csr, long operand) {
    return operand == 0 ? read(csr) : csrrw(csr, read(csr) | operand);
  }

  public long csrrc(int csr, long operand) {
    return csrrw(csr, read(csr) & ~operand);
  }

  /**
   * Whether Java's own arithmetic is all that a normal result needs: the mode is Java's, and the
   * inexact flag, which Java does not report, is set already.
   */
  boolean javaRounds(int mode) {
    return mode == DYNAMIC ? javaRoundsDynamically : mode == NEAREST_EVEN && isInexact();
  }

  /** The same for Java's cast to an integer that is in range. */
  boolean javaTruncates(int mode) {
    return mode == Ieee.TOWARDS_ZERO && isInexact();
  }

  private boolean isInexact() {
    return (flags & INEXACT) != 0;
  }

  @Override
  public void raise(int raised) {
    if ((raised & ~flags) != 0) {
      write(FFLAGS, flags | raised);
    }
  }

  boolean hasReservedMode() {
    return dynamicMode > NEAREST_AWAY;
  }

  /** The mode that an instruction's rounding field stands for. */
  int resolve(int mode) {
    if (mode != DYNAMIC) {
      return mode;
    }
    if (hasReservedMode()) {
      throw Fault.illegal(hart.pc, "the rounding mode " + dynamicMode + " is reserved");
    }
    return dynamicMode;
  }

  private int read(int csr) {
    return csr == FFLAGS ? flags : csr == FRM ? dynamicMode : dynamicMode << 5 | flags;
  }

  private void write(int csr, int value) {
    if (csr != FRM) {
      flags = value & 31;
    }
    if (csr != FFLAGS) {
      dynamicMode = (csr == FRM ? value : value >> 5) & 7;
    }
    javaRoundsDynamically = dynamicMode == NEAREST_EVEN && isInexact();
  }
}
