package tandem.generator.riscv;

import tandem.generator.guest.ieee.ExactArithmetic;
import tandem.generator.guest.ieee.Ieee;

/** Single precision. A register holds a single in its lower half, boxed by ones in the upper. */
public final class SingleUnit extends FloatUnit {
  static final long BOX = 0xffffffff00000000L;

  private static final long CANONICAL_NAN = BOX | 0x7fc00000;

  public SingleUnit(FloatStatus status) {
    super(status, new ExactArithmetic(status, 24, Float.MIN_EXPONENT, Float.MAX_VALUE));
  }

  @Override
  public long fadd(long a, long b, int mode) {
    float sum = unbox(a) + unbox(b);
    return status.javaRounds(mode) && Float.isFinite(sum) ? box(sum) : faddSlowly(a, b, mode);
  }

  @Override
  public long fmul(long a, long b, int mode) {
    float product = unbox(a) * unbox(b);
    return stands(product, mode) ? box(product) : tinyProductSlowly(product, a, b, mode);
  }

  @Override
  public long fdiv(long a, long b, int mode) {
    float quotient = unbox(a) / unbox(b);
    return stands(quotient, mode) ? box(quotient) : fdivSlowly(a, b, mode);
  }

  @Override
  public long fmadd(long a, long b, long c, int mode) {
    float result = Math.fma(unbox(a), unbox(b), unbox(c));
    return stands(result, mode) ? box(result) : fmaddSlowly(a, b, c, mode);
  }

  @Override
  public long fcvtFromL(long a, int mode) {
    return status.javaRounds(mode) ? box((float) a) : fcvtFromLSlowly(a, mode);
  }

  @Override
  public long fcvt(long a, int mode) {
    double wide = Double.longBitsToDouble(a);
    return stands((float) wide, mode) || (a << 1 == 0 && status.javaRounds(mode))
        ? box((float) wide)
        : fcvtSlowly(a, mode);
  }

  private long fcvtSlowly(long a, int mode) {
    status.raise(DoubleUnit.signals(a) ? Ieee.INVALID : 0);
    return register(exact.narrow(Double.longBitsToDouble(a), status.resolve(mode)));
  }

  @Override
  public long fmvToX(long a) {
    return (int) a;
  }

  @Override
  public long fmvFromX(long a) {
    return a | BOX;
  }

  private long tinyProductSlowly(float product, long a, long b, int mode) {
    boolean exactlyZero = product == 0 && (unbox(a) == 0 || unbox(b) == 0);
    return exactlyZero && status.javaRounds(mode) ? box(product) : fmulSlowly(a, b, mode);
  }

  /** Whether Java's result is the right one and raises no new flag. */
  private boolean stands(float result, int mode) {
    float magnitude = Math.abs(result);
    return status.javaRounds(mode) && magnitude > Float.MIN_NORMAL && magnitude <= Float.MAX_VALUE;
  }

  static float unbox(long register) {
    return register >> 32 == -1 ? Float.intBitsToFloat((int) register) : Float.NaN;
  }

  static boolean signals(long register) {
    return Float.isNaN(unbox(register)) && (register & (BOX | 1 << 22)) == BOX;
  }

  private static long box(float value) {
    return Float.floatToRawIntBits(value) | BOX;
  }

  @Override
  long checked(long register) {
    return register >> 32 == -1 ? register : CANONICAL_NAN;
  }

  @Override
  long signBit() {
    return 1L << 31;
  }

  @Override
  double value(long register) {
    return unbox(register);
  }

  @Override
  boolean isSignalling(long register) {
    return signals(register);
  }

  @Override
  boolean isSubnormal(double value) {
    return Math.abs(value) < Float.MIN_NORMAL;
  }

  @Override
  long register(double value) {
    return Float.floatToIntBits((float) value) | BOX;
  }
}
