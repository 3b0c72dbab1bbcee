package tandem.statistics;

/** One processor's running totals since time 0. */
public final class Account {
  static final int TIMES = Time.values().length;

  // Constants to the compiler, which an ordinal is not.
  private static final int BUSY = Time.BUSY.ordinal();
  private static final int MEMORY = Time.MEMORY.ordinal();
  private static final int LATENCY = Time.LATENCY.ordinal();
  private static final int CONTENTION = Time.CONTENTION.ordinal();
  private static final int PROTOCOL = Time.PROTOCOL.ordinal();

  public final long[] cycles = new long[TIMES];
  public long instructions;
  public long reads;
  public long writes;
  public long locks;
  public long barriers;

  public void charge(Time time, long amount) {
    cycles[time.ordinal()] += amount;
  }

  public void chargeWork(long busy, long memory) {
    cycles[MEMORY] += memory;
    cycles[BUSY] += busy;
  }

  public void chargeStall(long memory, long latency, long contention, long protocol) {
    cycles[PROTOCOL] += protocol;
    cycles[CONTENTION] += contention;
    cycles[LATENCY] += latency;
    cycles[MEMORY] += memory;
  }

  public Account copy() {
    Account copy = new Account();
    copy.add(this, 1);
    return copy;
  }

  void add(Account other, int sign) {
    for (int i = 0; i < TIMES; i++) {
      cycles[i] += sign * other.cycles[i];
    }
    instructions += sign * other.instructions;
    reads += sign * other.reads;
    writes += sign * other.writes;
    locks += sign * other.locks;
    barriers += sign * other.barriers;
  }
}
