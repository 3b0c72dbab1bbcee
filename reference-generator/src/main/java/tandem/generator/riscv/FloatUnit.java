package tandem.generator.riscv;

import static tandem.generator.guest.ieee.Ieee.INEXACT;
import static tandem.generator.guest.ieee.Ieee.INVALID;

import tandem.generator.guest.ieee.ExactArithmetic;
import tandem.generator.guest.ieee.Ieee;

/**
 * What the instructions of F and D compute, for either format. Operands and results are the 64 bits
 * of a register. Each subclass says how its format lies in them, and takes short cuts through
 * Java's own arithmetic where that is provably the same. The JIT keeps the slow ways out of line.
 */
public abstract sealed class FloatUnit permits SingleUnit, DoubleUnit {
  final FloatStatus status;
  final ExactArithmetic exact;

  FloatUnit(FloatStatus status, ExactArithmetic exact) {
    this.status = status;
    this.exact = exact;
  }

  /** The register, or the canonical NaN if it does not hold this format. */
  abstract long checked(long register);

  abstract long signBit();

  abstract double value(long register);

  abstract boolean isSignalling(long register);

  abstract boolean isSubnormal(double value);

  /**
   * The register for a value that the format holds exactly. Every NaN becomes the canonical one.
   */
  abstract long register(double value);

  public abstract long fcvt(long a, int mode);

  public abstract long fmvToX(long a);

  public abstract long fmvFromX(long a);

  public abstract long fadd(long a, long b, int mode);

  public abstract long fmul(long a, long b, int mode);

  public abstract long fdiv(long a, long b, int mode);

  public abstract long fmadd(long a, long b, long c, int mode);

  public abstract long fcvtFromL(long a, int mode);

  final long faddSlowly(long a, long b, int mode) {
    return register(exact.fused(operand(a), 1, operand(b), status.resolve(mode)));
  }

  public long fsub(long a, long b, int mode) {
    return fadd(a, b ^ signBit(), mode);
  }

  final long fmulSlowly(long a, long b, int mode) {
    return register(exact.multiply(operand(a), operand(b), status.resolve(mode)));
  }

  final long fdivSlowly(long a, long b, int mode) {
    return register(exact.divide(operand(a), operand(b), status.resolve(mode)));
  }

  public final long fsqrt(long a, int mode) {
    double value = value(a);
    // A root rounded to a double and then to a single is still correctly rounded.
    return status.javaRounds(mode) && value >= 0
        ? register(Math.sqrt(value))
        : fsqrtSlowly(a, mode);
  }

  private long fsqrtSlowly(long a, int mode) {
    return register(exact.squareRoot(operand(a), status.resolve(mode)));
  }

  final long fmaddSlowly(long a, long b, long c, int mode) {
    return register(exact.fused(operand(a), operand(b), operand(c), status.resolve(mode)));
  }

  public final long fmsub(long a, long b, long c, int mode) {
    return fmadd(a, b, c ^ signBit(), mode);
  }

  public final long fnmsub(long a, long b, long c, int mode) {
    return fmadd(a ^ signBit(), b, c, mode);
  }

  public final long fnmadd(long a, long b, long c, int mode) {
    return fmadd(a ^ signBit(), b, c ^ signBit(), mode);
  }

  public final long fcvtToW(long a, int mode) {
    return status.javaTruncates(mode) && Math.abs(value(a)) < 0x1p31
        ? (int) value(a)
        : (int) toIntegerSlowly(a, mode, -0x1p31, 0x1p31);
  }

  public final long fcvtToWu(long a, int mode) {
    return (int) Math.min((long) toIntegerSlowly(a, mode, 0, 0x1p32), 0xffffffffL);
  }

  public final long fcvtToL(long a, int mode) {
    return status.javaTruncates(mode) && Math.abs(value(a)) < 0x1p63
        ? (long) value(a)
        : (long) toIntegerSlowly(a, mode, -0x1p63, 0x1p63);
  }

  public final long fcvtToLu(long a, int mode) {
    double whole = toIntegerSlowly(a, mode, 0, 0x1p64);
    return whole < 0x1p63 ? (long) whole : (long) (whole - 0x1p63) | Long.MIN_VALUE;
  }

  public final long fcvtFromW(long a, int mode) {
    return fcvtFromL(a << 32 >> 32, mode);
  }

  public final long fcvtFromWu(long a, int mode) {
    return fcvtFromL(a & 0xffffffffL, mode);
  }

  final long fcvtFromLSlowly(long a, int mode) {
    return register(exact.fromInteger(a, true, status.resolve(mode)));
  }

  public final long fcvtFromLu(long a, int mode) {
    return a >= 0
        ? fcvtFromL(a, mode)
        : register(exact.fromInteger(a, false, status.resolve(mode)));
  }

  public final long fsgnj(long a, long b) {
    return (checked(a) & ~signBit()) | (checked(b) & signBit());
  }

  public final long fsgnjn(long a, long b) {
    return fsgnj(a, b) ^ signBit();
  }

  public final long fsgnjx(long a, long b) {
    return checked(a) ^ (checked(b) & signBit());
  }

  public final long fmin(long a, long b) {
    double x = operand(a);
    double y = operand(b);
    return register(Double.isNaN(x) ? y : Double.isNaN(y) ? x : Math.min(x, y));
  }

  public final long fmax(long a, long b) {
    double x = operand(a);
    double y = operand(b);
    return register(Double.isNaN(x) ? y : Double.isNaN(y) ? x : Math.max(x, y));
  }

  public final long feq(long a, long b) {
    return operand(a) == operand(b) ? 1 : 0;
  }

  public final long flt(long a, long b) {
    return value(a) < value(b) ? 1 : value(a) >= value(b) ? 0 : unorderedSlowly();
  }

  public final long fle(long a, long b) {
    return value(a) <= value(b) ? 1 : value(a) > value(b) ? 0 : unorderedSlowly();
  }

  public final long fclass(long a) {
    double value = value(a);
    if (Double.isNaN(value)) {
      return isSignalling(a) ? 1 << 8 : 1 << 9;
    }
    int rank = value == 0 ? 0 : isSubnormal(value) ? 1 : Double.isFinite(value) ? 2 : 3;
    return (a & signBit()) == 0 ? 16L << rank : 8L >> rank;
  }

  /** The value, with the invalid flag raised for a signalling NaN. */
  final double operand(long register) {
    double value = value(register);
    if (Double.isNaN(value) && isSignalling(register)) {
      status.raise(INVALID);
    }
    return value;
  }

  private long unorderedSlowly() {
    status.raise(INVALID);
    return 0;
  }

  /** A whole number from {@code least} up to {@code bound}, which Java's cast then saturates. */
  private double toIntegerSlowly(long a, int mode, double least, double bound) {
    double value = value(a);
    double whole = Ieee.whole(value, status.resolve(mode));
    if (whole >= least && whole < bound) {
      status.raise(whole == value ? 0 : INEXACT);
      return whole;
    }
    status.raise(INVALID);
    return whole < least ? least : bound;
  }
}
