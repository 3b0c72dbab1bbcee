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
    return stands(a, b, sum) || isPlainZero(a, b, sum) ? sum : super.add(a, b);
  }

  @Override
  public long sub(long a, long b) {
    long difference = lane(value(a) - value(b));
    return stands(a, b, difference) || isPlainZero(a, b, difference) ? difference : super.sub(a, b);
  }

  @Override
  public long mul(long a, long b) {
    long product = lane(value(a) * value(b));
    return stands(a, b, product) || (hasZero(a, b) && isPlainZero(a, b, product))
        ? product
        : super.mul(a, b);
  }

  @Override
  public long div(long a, long b) {
    long quotient = lane(value(a) / value(b));
    return stands(a, b, quotient) ? quotient : super.div(a, b);
  }

  @Override
  public long sqrt(long a) {
    long root = lane(Math.sqrt(value(a)));
    return stands(a, a, root) ? root : super.sqrt(a);
  }

  @Override
  public long fused(long a, long b, long c, int negations) {
    long x = a ^ (long) negations << 63;
    long z = c ^ (long) (negations >> 1) << 63;
    long sum = lane(Math.fma(value(x), value(b), value(z)));
    return stands(a, b, sum) && isPlain(c) ? sum : super.fused(a, b, c, negations);
  }

  @Override
  public long fromInteger(long a) {
    return status.javaRounds ? lane((double) a) : super.fromInteger(a);
  }

  @Override
  public long order(long a, long b, int signalling) {
    boolean plain = isPlain(a) && isPlain(b);
    int order = plain ? order(value(a), value(b)) : Exceptions.UNORDERED;
    return order != Exceptions.UNORDERED ? order : super.order(a, b, signalling);
  }

  @Override
  public long toInteger(long a, int bits, int truncates) {
    return truncates != 0 && status.javaRounds && Math.abs(value(a)) < 0x1p31
        ? (long) value(a)
        : super.toInteger(a, bits, truncates);
  }

  @Override
  public long fromOther(long a) {
    float single = Float.intBitsToFloat((int) a);
    if (Math.abs(single) >= Float.MIN_NORMAL || single == 0) {
      return lane(single);
    }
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
