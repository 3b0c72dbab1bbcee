package tandem.generator.riscv;

import static java.lang.Double.doubleToRawLongBits;
import static java.lang.Double.longBitsToDouble;

import tandem.generator.guest.ieee.ExactArithmetic;
import tandem.generator.guest.ieee.Ieee;

/** Double precision. */
public final class DoubleUnit extends FloatUnit {
  private static final int EXPONENT_SHIFT = 52;
  private static final int EXPONENTS = 0x7ff;

  public DoubleUnit(FloatStatus status) {
    super(status, new ExactArithmetic(status, 53, Double.MIN_EXPONENT, Double.MAX_VALUE));
  }

  @Override
  public long fadd(long a, long b, int mode) {
    long sum = doubleToRawLongBits(longBitsToDouble(a) + longBitsToDouble(b));
    // A tiny sum is exact, so it cannot underflow.
    return status.javaRounds(mode) && (((int) (sum >>> EXPONENT_SHIFT) + 1) & EXPONENTS) != 0
        ? sum
        : faddSlowly(a, b, mode);
  }

  @Override
  public long fmul(long a, long b, int mode) {
    long product = doubleToRawLongBits(longBitsToDouble(a) * longBitsToDouble(b));
    return stands(product, mode) || (isZero(product, mode) && (a << 1 == 0 || b << 1 == 0))
        ? product
        : fmulSlowly(a, b, mode);
  }

  @Override
  public long fdiv(long a, long b, int mode) {
    long quotient = doubleToRawLongBits(longBitsToDouble(a) / longBitsToDouble(b));
    return stands(quotient, mode) || (isZero(quotient, mode) && a << 1 == 0)
        ? quotient
        : fdivSlowly(a, b, mode);
  }

  @Override
  public long fmadd(long a, long b, long c, int mode) {
    long result =
        doubleToRawLongBits(
            Math.fma(longBitsToDouble(a), longBitsToDouble(b), longBitsToDouble(c)));
    return stands(result, mode) || (isZero(result, mode) && (a << 1 == 0 || b << 1 == 0))
        ? result
        : fmaddSlowly(a, b, c, mode);
  }

  @Override
  public long fcvtFromL(long a, int mode) {
    return status.javaRounds(mode) ? doubleToRawLongBits((double) a) : fcvtFromLSlowly(a, mode);
  }

  @Override
  public long fcvt(long a, int mode) {
    double wide = SingleUnit.unbox(a);
    return status.javaRounds(mode) && !Double.isNaN(wide)
        ? doubleToRawLongBits(wide)
        : fcvtSlowly(a, mode);
  }

  private long fcvtSlowly(long a, int mode) {
    status.resolve(mode);
    status.raise(SingleUnit.signals(a) ? Ieee.INVALID : 0);
    return register(SingleUnit.unbox(a));
  }

  @Override
  public long fmvToX(long a) {
    return a;
  }

  @Override
  public long fmvFromX(long a) {
    return a;
  }

  /** Whether Java's result is the right one and raises no new flag: it is neither tiny nor huge. */
  private boolean stands(long result, int mode) {
    return status.javaRounds(mode)
        && (((int) (result >>> EXPONENT_SHIFT) - 2) & EXPONENTS) < EXPONENTS - 2;
  }

  /** A zero is right too, if it comes from an operand of zero. */
  private boolean isZero(long result, int mode) {
    return result << 1 == 0 && status.javaRounds(mode);
  }

  static boolean signals(long register) {
    return Double.isNaN(longBitsToDouble(register)) && (register & (1L << 51)) == 0;
  }

  @Override
  long checked(long register) {
    return register;
  }

  @Override
  long signBit() {
    return Long.MIN_VALUE;
  }

  @Override
  double value(long register) {
    return longBitsToDouble(register);
  }

  @Override
  boolean isSignalling(long register) {
    return signals(register);
  }

  @Override
  boolean isSubnormal(double value) {
    return Math.abs(value) < Double.MIN_NORMAL;
  }

  @Override
  long register(double value) {
    return Double.doubleToLongBits(value);
  }
}
