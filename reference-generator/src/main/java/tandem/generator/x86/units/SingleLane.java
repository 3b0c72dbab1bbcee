package tandem.generator.x86.units;

import tandem.generator.guest.ieee.ExactArithmetic;

/** Single precision, and its conversions from and to half precision. */
public final class SingleLane extends FloatLane {
  private static final int LEAST_NORMAL = 1 << 23;
  private static final int INFINITY = 0xff << 23;

  private static final int HALF_FRACTION_BITS = 10;
  private static final int HALF_MIN_EXPONENT = -14;
  private static final int HALF_INFINITY = 0x7c00;
  private static final int HALF_SIGN = 0x8000;

  private final ExactArithmetic halves;

  public SingleLane(Mxcsr status) {
    super(status, Integer.SIZE, 23, Float.MIN_EXPONENT, Float.MAX_VALUE);
    halves = new ExactArithmetic(status, HALF_FRACTION_BITS + 1, HALF_MIN_EXPONENT, 65504);
  }

  @Override
  public long add(long a, long b) {
    long sum = bits(single(a) + single(b));
    return stands(a, b, sum) || isPlainZero(a, b, sum) ? sum : addSlowly(a, b);
  }

  @Override
  public long sub(long a, long b) {
    long difference = bits(single(a) - single(b));
    return stands(a, b, difference) || isPlainZero(a, b, difference) ? difference : subSlowly(a, b);
  }

  @Override
  public long mul(long a, long b) {
    long product = bits(single(a) * single(b));
    return stands(a, b, product) || ((a << 33 == 0 || b << 33 == 0) && isPlainZero(a, b, product))
        ? product
        : mulSlowly(a, b);
  }

  @Override
  public long div(long a, long b) {
    long quotient = bits(single(a) / single(b));
    return stands(a, b, quotient) ? quotient : divSlowly(a, b);
  }

  @Override
  public long sqrt(long a) {
    // A root rounded to a double and then to a single is still correctly rounded.
    long root = lane(Math.sqrt(single(a)));
    return stands(a, a, root) ? root : sqrtSlowly(a);
  }

  @Override
  public long fused(long a, long b, long c, int negations) {
    long x = a ^ (long) negations << 31;
    long z = c ^ (long) (negations >> 1) << 31;
    long sum = bits(Math.fma(single(x), single(b), single(z)));
    return stands(a, b, sum) && plainness(c) >= 0 ? sum : fusedSlowly(a, b, c, negations);
  }

  @Override
  public long fromInteger(long a) {
    return status.javaRounds ? bits((float) a) : fromIntegerSlowly(a);
  }

  @Override
  public long order(long a, long b, int signalling) {
    boolean plain = (plainness(a) | plainness(b)) >= 0;
    int order = plain ? order(single(a), single(b)) : Exceptions.UNORDERED;
    return order != Exceptions.UNORDERED ? order : orderSlowly(a, b, signalling);
  }

  @Override
  public long fromOther(long a) {
    double wide = Double.longBitsToDouble(a);
    return stands(0, 0, lane(wide)) || a << 1 == 0 ? lane(wide) : fromOtherSlowly(a);
  }

  private long fromOtherSlowly(long a) {
    double wide = Double.longBitsToDouble(a);
    if (Double.isNaN(wide)) {
      return convertedNan(a, a << 12);
    }
    double value = Math.abs(wide) < Double.MIN_NORMAL ? DoubleLane.denormal(wide, status) : wide;
    return result(exact.narrow(value, status.mode()));
  }

  /** Processors differ in the last half of this estimate's bits. Here they are all right. */
  public long rcp(long a) {
    return estimate(a, 1 / (double) single(normal(a)));
  }

  public long rsqrt(long a) {
    return estimate(a, 1 / Math.sqrt(single(normal(a))));
  }

  public long fromHalf(long a) {
    int exponent = ((int) a & HALF_INFINITY) >> HALF_FRACTION_BITS;
    int fraction = (int) a & ((1 << HALF_FRACTION_BITS) - 1);
    long sign = (a & HALF_SIGN) << 16;
    if ((a & HALF_INFINITY) == HALF_INFINITY) {
      return fraction == 0 ? sign | INFINITY : convertedNan(a << 48, a << -HALF_FRACTION_BITS);
    }
    float significand = exponent == 0 ? 2 * fraction : fraction | 1 << HALF_FRACTION_BITS;
    return sign
        | bits(Math.scalb(significand, exponent - 1 + HALF_MIN_EXPONENT - HALF_FRACTION_BITS));
  }

  public long toHalf(long a, int control) {
    long sign = a >> 16 & HALF_SIGN;
    if (isNan(a)) {
      return sign | HALF_INFINITY | (firstNan(a, a, a) & (LEAST_NORMAL - 1)) >> 13;
    }
    double size = Math.abs(halves.narrow(operand(a), status.mode(control)));
    status.commit();
    int exponent = Math.max(Math.getExponent(size), HALF_MIN_EXPONENT);
    // A normal number's leading 1 adds to the exponent's field.
    long significand = (long) Math.scalb(size, HALF_FRACTION_BITS - exponent);
    long field = (long) (exponent - HALF_MIN_EXPONENT) << HALF_FRACTION_BITS;
    return sign | (Double.isInfinite(size) ? HALF_INFINITY : field + significand);
  }

  private long estimate(long a, double value) {
    return isNan(a)
        ? a | LEAST_NORMAL / 2
        : Double.isNaN(value) ? defaultNan() : normal(lane(value));
  }

  private long normal(long lane) {
    return (lane & INFINITY) == 0 ? lane & signBit : lane;
  }

  /** Whether Java's result is the right one and raises no new flag. */
  private boolean stands(long a, long b, long result) {
    int exponent = (int) result & INFINITY;
    return status.javaRounds
        && (plainness(a) | plainness(b) | (exponent - 2 * LEAST_NORMAL) | (INFINITY - 1 - exponent))
            >= 0;
  }

  private boolean isPlainZero(long a, long b, long result) {
    return result << 33 == 0 && status.javaRounds && (plainness(a) | plainness(b)) >= 0;
  }

  /** Negative only for a denormal. */
  private static int plainness(long lane) {
    return (((int) lane - 1) & Integer.MAX_VALUE) - (LEAST_NORMAL - 1);
  }

  private static float single(long lane) {
    return Float.intBitsToFloat((int) lane);
  }

  private static long bits(float value) {
    return Integer.toUnsignedLong(Float.floatToRawIntBits(value));
  }

  @Override
  double value(long lane) {
    return single(lane);
  }

  @Override
  long lane(double value) {
    return bits((float) value);
  }
}
