package tandem.generator.x86.units;

import java.util.Arrays;
import tandem.generator.guest.engine.Hart;

/**
 * One thread's x87 registers, which MMX shares, and its control, status and tag words. Registers
 * are numbered from the top of the stack. The address of the last instruction is not kept.
 */
public final class X87Stack {
  public static final int DEPTH = 8;

  // The condition codes, in the status word.
  static final int C0 = 1 << 8;
  static final int C1 = 1 << 9;
  static final int C2 = 1 << 10;
  static final int C3 = 1 << 14;

  private static final int STACK_FAULT = 1 << 6;
  private static final int TRAP_PENDING = 0x8080;
  private static final int TOP_SHIFT = 11;
  private static final int FIRST_CONTROL = 0x37f;
  private static final int ALL_FULL = 0xff;

  private final Hart hart;
  private final Extended[] registers = new Extended[DEPTH];
  private int control = FIRST_CONTROL;

  /** Without the top, and the bits that say that a trap is pending. */
  private int status;

  private int top;

  /** A bit for each register that is not empty, by its place in {@link #registers}. */
  private int full;

  public X87Stack(Hart hart) {
    this.hart = hart;
    Arrays.fill(registers, Extended.ZERO);
  }

  /** What brings it back to what it is now. */
  public Runnable restorer() {
    Extended[] oldRegisters = registers.clone();
    int oldControl = control;
    int oldStatus = status;
    int oldTop = top;
    int oldFull = full;
    return () -> {
      System.arraycopy(oldRegisters, 0, registers, 0, DEPTH);
      control = oldControl;
      status = oldStatus;
      top = oldTop;
      full = oldFull;
    };
  }

  public boolean traps() {
    return (control & Exceptions.ALL) != Exceptions.ALL;
  }

  public long control() {
    return control;
  }

  public void setControl(int word) {
    control = (word & 0x1f3f) | 0x40;
  }

  public long status() {
    return status | top << TOP_SHIFT | (unmasked() != 0 ? TRAP_PENDING : 0);
  }

  /** Two bits for each register: a number, zero, something else, or empty. */
  public long tags() {
    int tags = 0;
    for (int at = 0; at < DEPTH; at++) {
      Extended value = registers[at];
      boolean normal = value.isNumber() && !value.isInfinite() && !value.isDenormal();
      tags |= ((full >> at & 1) == 0 ? 3 : value.isZero() ? 1 : normal ? 0 : 2) << (2 * at);
    }
    return tags;
  }

  public void setEnvironment(int controlWord, int statusWord, int tags) {
    setControl(controlWord);
    status = statusWord & 0xffff & ~TRAP_PENDING & ~(7 << TOP_SHIFT);
    top = statusWord >> TOP_SHIFT & 7;
    full = 0;
    for (int at = 0; at < DEPTH; at++) {
      full |= (tags >> (2 * at) & 3) == 3 ? 0 : 1 << at;
    }
  }

  /** The first word that {@code fxsave} writes. */
  public long summary() {
    return control | status() << 16 | (long) full << 32;
  }

  public void restoreSummary(long asked, long present, long summary) {
    if (asked != 0) {
      setEnvironment(present != 0 ? (int) summary : FIRST_CONTROL, (int) (summary >> 16), 0);
      full = (int) (summary >> 32) & ALL_FULL;
    }
  }

  public long significand(int number) {
    return registers[place(number)].significand();
  }

  public long signAndExponent(int number) {
    return registers[place(number)].signAndExponent();
  }

  public void restore(long asked, int number, long significand, long signAndExponent) {
    if (asked != 0) {
      registers[place(number)] = new Extended(significand, (int) signAndExponent & 0xffff);
    }
  }

  public void initialize() {
    setEnvironment(FIRST_CONTROL, 0, -1);
  }

  public void clearExceptions() {
    status &= ~(Exceptions.ALL | STACK_FAULT);
  }

  /** Faults if a flag is set that is not masked. */
  public void await() {
    if (unmasked() != 0) {
      throw Exceptions.fault(hart.pc, unmasked());
    }
  }

  public void free(int number) {
    full &= ~(1 << place(number));
  }

  public void pop() {
    free(0);
    top = place(1);
  }

  public void turn(int places) {
    top = place(places);
    setConditions(C1, 0);
  }

  public long mmx(int number) {
    top = 0;
    full = ALL_FULL;
    return significand(number);
  }

  public void setMmx(int number, long value) {
    mmx(number);
    restore(1, number, value, -1);
  }

  public void leaveMmx() {
    top = 0;
    full = 0;
  }

  boolean isEmpty(int number) {
    return (full >> place(number) & 1) == 0;
  }

  /** A register's bits, even if it is empty. */
  Extended peek(int number) {
    return registers[place(number)];
  }

  /** An empty register is a stack fault, and reads as a value that makes an operation invalid. */
  Extended get(int number) {
    if (isEmpty(number)) {
      setConditions(C1, 0);
      raise(Exceptions.INVALID | STACK_FAULT);
      return new Extended(0, Extended.SPECIAL);
    }
    return peek(number);
  }

  void set(int number, Extended value) {
    registers[place(number)] = value;
    full |= 1 << place(number);
  }

  void push(Extended value) {
    boolean overflows = !isEmpty(-1);
    if (overflows) {
      raise(Exceptions.INVALID | STACK_FAULT | C1);
    }
    top = place(-1);
    set(0, overflows ? Extended.INDEFINITE : value);
  }

  /** An exception that is not masked faults at once, and not at the next instruction. */
  void raise(int bits) {
    status |= bits;
    await();
  }

  void setConditions(int mask, int conditions) {
    status = (status & ~mask) | conditions;
  }

  int mode() {
    return Exceptions.mode(control >> 10);
  }

  /** The bits of the results of arithmetic. */
  int precision() {
    int field = control >> 8 & 3;
    return field == 0 ? 24 : field == 2 ? 53 : 64;
  }

  private int unmasked() {
    return status & ~control & Exceptions.ALL;
  }

  private int place(int number) {
    return (top + number) & (DEPTH - 1);
  }
}
