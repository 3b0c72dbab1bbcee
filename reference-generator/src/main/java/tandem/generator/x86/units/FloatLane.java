package tandem.generator.x86.units;

import static tandem.generator.x86.units.Exceptions.DENORMAL;
import static tandem.generator.x86.units.Exceptions.EQUAL;
import static tandem.generator.x86.units.Exceptions.INEXACT;
import static tandem.generator.x86.units.Exceptions.INVALID;
import static tandem.generator.x86.units.Exceptions.LESS;
import static tandem.generator.x86.units.Exceptions.UNDERFLOW;
import static tandem.generator.x86.units.Exceptions.UNORDERED;

import tandem.generator.guest.ieee.ExactArithmetic;
import tandem.generator.guest.ieee.Ieee;

/**
 * What SSE computes in one lane, for either format. Operands and results are a lane's bits,
 * extended with zeros. Each subclass takes short cuts through Java's own arithmetic where that is
 * provably the same, and else comes to the methods here, which the JIT keeps out of line.
 */
public abstract sealed class FloatLane permits SingleLane, DoubleLane {
  public static final int NEGATE_PRODUCT = 1;
  public static final int NEGATE_ADDEND = 2;

  /** A bit for each predicate below 16 that a quiet NaN is invalid for. Above, it is the others. */
  private static final int SIGNALLING_PREDICATES = 0x6666;

  // A bit for each predicate below 16 that holds.
  private static final int IF_LESS = 0x9696;
  private static final int IF_EQUAL = 0xa5a5;
  private static final int IF_GREATER = 0xf0f0;
  private static final int IF_UNORDERED = 0x8778;

  private static final int SUPPRESS_INEXACT = 8;

  final Mxcsr status;
  final ExactArithmetic exact;
  final long signBit;
  final long infinity;
  final int fractionBits;
  private final long quietBit;

  FloatLane(Mxcsr status, int bits, int fractionBits, int minExponent, double largest) {
    this.status = status;
    this.fractionBits = fractionBits;
    exact = new ExactArithmetic(status, fractionBits + 1, minExponent, largest);
    signBit = 1L << (bits - 1);
    infinity = signBit - (1L << fractionBits);
    quietBit = 1L << (fractionBits - 1);
  }

  abstract double value(long lane);

  /** The lane for a value that the format holds exactly. */
  abstract long lane(double value);

  /** Converts from the other format. */
  public abstract long fromOther(long a);

  public abstract long add(long a, long b);

  public abstract long sub(long a, long b);

  public abstract long mul(long a, long b);

  public abstract long div(long a, long b);

  public abstract long sqrt(long a);

  /** a × b + c, with signs changed as {@link #NEGATE_PRODUCT} and {@link #NEGATE_ADDEND} say. */
  public abstract long fused(long a, long b, long c, int negations);

  public abstract long fromInteger(long a);

  /** The zero, parity and carry flags of a comparison. */
  public abstract long order(long a, long b, int signalling);

  final long addSlowly(long a, long b) {
    return exactly(a, lane(1), b, 0);
  }

  final long subSlowly(long a, long b) {
    return exactly(a, lane(1), b, NEGATE_ADDEND);
  }

  final long mulSlowly(long a, long b) {
    return isNan(a) || isNan(b)
        ? firstNan(a, b, b)
        : result(exact.multiply(operand(a), operand(b), status.mode()));
  }

  final long divSlowly(long a, long b) {
    return isNan(a) || isNan(b)
        ? firstNan(a, b, b)
        : result(exact.divide(operand(a), operand(b), status.mode()));
  }

  final long sqrtSlowly(long a) {
    return isNan(a) ? firstNan(a, a, a) : result(exact.squareRoot(operand(a), status.mode()));
  }

  final long fusedSlowly(long a, long b, long c, int negations) {
    return exactly(a, b, c, negations);
  }

  final long fromIntegerSlowly(long a) {
    return result(exact.fromInteger(a, true, status.mode()));
  }

  final long orderSlowly(long a, long b, int signalling) {
    int order = UNORDERED;
    if (isNan(a) || isNan(b)) {
      status.raised |= signalling != 0 || signals(a) || signals(b) ? INVALID : 0;
    } else {
      order = order(operand(a), operand(b));
    }
    status.commit();
    return order;
  }

  /** An integer that does not fit is the most negative one. */
  public final long toInteger(long a, int bits, int truncates) {
    return truncates != 0 && status.javaRounds && Math.abs(value(a)) < 0x1p31
        ? (long) value(a)
        : toIntegerSlowly(a, bits, truncates);
  }

  private long toIntegerSlowly(long a, int bits, int truncates) {
    double value = value(flushed(a));
    double whole = Ieee.whole(value, truncates != 0 ? Ieee.TOWARDS_ZERO : status.mode());
    double least = (double) (-1L << (bits - 1));
    boolean fits = whole >= least && whole < -least;
    status.raised |= !fits ? INVALID : whole != value ? INEXACT : 0;
    status.commit();
    return (long) (fits ? whole : least);
  }

  /** Ones if one of the 32 predicates holds, and else zeros. */
  public final long cmp(long a, long b, int predicate) {
    long order = order(a, b, (SIGNALLING_PREDICATES >> (predicate & 15) ^ predicate >> 4) & 1);
    int holds =
        order == LESS
            ? IF_LESS
            : order == EQUAL ? IF_EQUAL : order == 0 ? IF_GREATER : IF_UNORDERED;
    return -(holds >> (predicate & 15) & 1);
  }

  public final long min(long a, long b) {
    return flushed(order(a, b, 1) == LESS ? a : b);
  }

  public final long max(long a, long b) {
    return flushed(order(a, b, 1) == 0 ? a : b);
  }

  public final long round(long a, int control) {
    if (isNan(a)) {
      return firstNan(a, a, a);
    }
    double value = value(flushed(a));
    double whole = Ieee.whole(value, status.mode(control));
    status.raised |= whole != value && (control & SUPPRESS_INEXACT) == 0 ? INEXACT : 0;
    return result(whole);
  }

  static int order(double x, double y) {
    return x < y ? LESS : x > y ? 0 : x == y ? EQUAL : UNORDERED;
  }

  final boolean isNan(long lane) {
    return (lane & ~signBit) > infinity;
  }

  /** A NaN of this format, from the sign and the fraction of another's, each moved to the top. */
  final long convertedNan(long sign, long fraction) {
    status.raised |= fraction >= 0 ? INVALID : 0;
    status.commit();
    return (sign < 0 ? signBit : 0) | infinity | quietBit | fraction >>> -fractionBits;
  }

  /** The first NaN of three operands, made quiet. */
  final long firstNan(long a, long b, long c) {
    status.raised |= signals(a) || signals(b) || signals(c) ? INVALID : 0;
    status.commit();
    return (isNan(a) ? a : isNan(b) ? b : c) | quietBit;
  }

  /** The value of a lane that is not a NaN. */
  final double operand(long lane) {
    long flushed = flushed(lane);
    status.raised |= isDenormal(flushed) ? DENORMAL : 0;
    return value(flushed);
  }

  /** Ends an operation that gives a value of this format. */
  final long result(double value) {
    long lane = Double.isNaN(value) ? defaultNan() : lane(value);
    if (isDenormal(lane) || (status.raised & UNDERFLOW) != 0) {
      if (status.isUnmasked(UNDERFLOW)) {
        status.raised |= UNDERFLOW;
      } else if (status.flushesToZero()) {
        status.raised |= UNDERFLOW | INEXACT;
        lane &= signBit;
      }
    }
    status.commit();
    return lane;
  }

  final long defaultNan() {
    return signBit | infinity | quietBit;
  }

  private long exactly(long a, long b, long c, int negations) {
    if (isNan(a) || isNan(b) || isNan(c)) {
      return firstNan(a, b, c);
    }
    double x = (negations & NEGATE_PRODUCT) != 0 ? -operand(a) : operand(a);
    double z = (negations & NEGATE_ADDEND) != 0 ? -operand(c) : operand(c);
    return result(exact.fused(x, operand(b), z, status.mode()));
  }

  private long flushed(long lane) {
    return status.denormalsAreZero() && isDenormal(lane) ? lane & signBit : lane;
  }

  private boolean isDenormal(long lane) {
    return (lane & infinity) == 0 && (lane & ~signBit) != 0;
  }

  private boolean signals(long lane) {
    return isNan(lane) && (lane & quietBit) == 0;
  }
}
