package tandem.generator.x86.units;

import static java.lang.Double.doubleToRawLongBits;
import static java.lang.Double.longBitsToDouble;

/** Double precision. */
public final class DoubleLane extends FloatLane {
  private static final int EXPONENT_SHIFT = 52;
  private static final int EXPONENTS = 0x7ff;

  public DoubleLane(Mxcsr status) {
    super(status, Long.SIZE, 52, Double.MIN_EXPONENT, Double.MAX_VALUE);
  }

  @Override
  public long add(long a, long b) {
    long sum = lane(value(a) + value(b));
    return stands(a, b, sum) || isPlainZero(a, b, sum) ? sum : addSlowly(a, b);
  }

  @Override
  public long sub(long a, long b) {
    long difference = lane(value(a) - value(b));
    return stands(a, b, difference) || isPlainZero(a, b, difference) ? difference : subSlowly(a, b);
  }

  @Override
  public long mul(long a, long b) {
    long product = lane(value(a) * value(b));
    return stands(a, b, product) || (hasZero(a, b) && isPlainZero(a, b, product))
        ? product
        : mulSlowly(a, b);
  }

  @Override
  public long div(long a, long b) {
    long quotient = lane(value(a) / value(b));
    return stands(a, b, quotient) ? quotient : divSlowly(a, b);
  }

  @Override
  public long sqrt(long a) {
    long root = lane(Math.sqrt(value(a)));
    return stands(a, a, root) ? root : sqrtSlowly(a);
  }

  @Override
  public long fused(long a, long b, long c, int negations) {
    long x = a ^ (long) negations << 63;
    long z = c ^ (long) (negations >> 1) << 63;
    long sum = lane(Math.fma(value(x), value(b), value(z)));
    return stands(a, b, sum) && isPlain(c) ? sum : fusedSlowly(a, b, c, negations);
  }

  @Override
  public long fromInteger(long a) {
    return status.javaRounds ? lane((double) a) : fromIntegerSlowly(a);
  }

  @Override
  public long order(long a, long b, int signalling) {
    boolean plain = isPlain(a) && isPlain(b);
    int order = plain ? order(value(a), value(b)) : Exceptions.UNORDERED;
    return order != Exceptions.UNORDERED ? order : orderSlowly(a, b, signalling);
  }

  @Override
  public long fromOther(long a) {
    float single = Float.intBitsToFloat((int) a);
    return Math.abs(single) >= Float.MIN_NORMAL || single == 0 ? lane(single) : fromOtherSlowly(a);
  }

  private long fromOtherSlowly(long a) {
    float single = Float.intBitsToFloat((int) a);
    return Float.isNaN(single) ? convertedNan(a << 32, a << 41) : result(denormal(single, status));
  }

  /** The value of an operand that is denormal in another format. */
  static double denormal(double value, Mxcsr status) {
    status.raised |= status.denormalsAreZero() ? 0 : Exceptions.DENORMAL;
    return status.denormalsAreZero() ? Math.copySign(0, value) : value;
  }

  /** Whether Java's result is the right one and raises no new flag: it is neither tiny nor huge. */
  private boolean stands(long a, long b, long result) {
    return (((int) (result >>> EXPONENT_SHIFT) - 2) & EXPONENTS) < EXPONENTS - 2
        && status.javaRounds
        && isPlain(a)
        && isPlain(b);
  }

  private boolean isPlainZero(long a, long b, long result) {
    return result << 1 == 0 && status.javaRounds && isPlain(a) && isPlain(b);
  }

  private static boolean hasZero(long a, long b) {
    return a << 1 == 0 || b << 1 == 0;
  }

  /** False for a denormal, and for the least normal number. */
  private static boolean isPlain(long lane) {
    return (lane + lane - 1) >>> (EXPONENT_SHIFT + 1) != 0;
  }

  @Override
  double value(long lane) {
    return longBitsToDouble(lane);
  }

  @Override
  long lane(double value) {
    return doubleToRawLongBits(value);
  }
}
