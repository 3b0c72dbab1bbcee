package tandem.simulator.time;

import org.jspecify.annotations.Nullable;
import tandem.pipe.Reference;
import tandem.pipe.Words;
import tandem.simulator.statistics.Account;
import tandem.simulator.statistics.Time;

/** One of the program's threads as the simulator has it: a place in a stream, and a clock. */
public final class SimThread {
  /** Masks a plain record so that a sum of up to 2,047 holds their writes and instructions. */
  public static final long COUNTS =
      Words.WRITE | ((long) Words.MAX_INSTRUCTIONS << Words.INSTRUCTIONS_SHIFT);

  private static final int LEAST_RUN_WORDS = 8;

  enum State {
    /** It has its processor. */
    RUNNING,
    /** It has given up its processor, until it is woken. */
    PARKED,
    /** It waits in its processor's queue. */
    READY,
    EXITED
  }

  public final int id;

  /** The batch being read. Records from {@link #position} up to {@link #limit} are to come. */
  public final long[] words;

  public int position;
  public int limit;

  /** When its last record or step finishes. */
  public long clock;

  /**
   * On an out-of-order core, how long before that its next event is: the clock is when its latest
   * instruction retires, and the next enters sooner.
   */
  public long lead;

  /** From this time it must give way to another thread on its processor. */
  public long horizon = Long.MAX_VALUE;

  public int processor;
  public Account account;

  /** The record being performed, unless that is a plain one. */
  public final Reference reference = new Reference();

  /** What the completion of that record will carry. */
  public long reply;

  /** What its time in steps and waits counts as. */
  public Time activity = Time.IDLE;

  /** What all its time counts as, while a library synchronizes for it. */
  public @Nullable Time errand;

  /** Whether the machine's memory is to know nothing of its accesses. */
  public boolean unseen;

  /** The cycles of its clock that it has spent without a processor, or before it began. */
  long absence;

  /** How far its clock is behind what it would be on an ideal machine. */
  long lag;

  public @Nullable Step step;

  /** The parts of the access that ends at {@link #stallEnd}. */
  public final Stall stall = new Stall();

  long stallEnd;
  Time stallRemainder = Time.MEMORY;
  State state = State.PARKED;
  @Nullable Step wakeStep;
  long wakeTime;

  /** Its own latest event, and the one that last woke it. */
  long settledBy = -1;

  long wokenBy = -1;

  /** How much later than they settled it a late message has made it go on. */
  long heldUpCycles;

  boolean polling;

  /** Records from here up to {@link #position} are hits that may yet be taken back. */
  private int runStart;

  private @Nullable Lookahead lookahead;
  private long hitCycles;

  /** How far it looks ahead. That shrinks while hits are taken back, as under false sharing. */
  private int runWords = Lookahead.MAX_RUN;

  SimThread(int id, int batchWords, int processor, Account account) {
    this.id = id;
    this.words = new long[batchWords];
    this.processor = processor;
    this.account = account;
  }

  /** Whether it has its processor and its next event is its next record. */
  public boolean streaming() {
    return state == State.RUNNING && step == null;
  }

  /** Whether only another thread can make it go on. */
  public boolean isBlocked() {
    return state == State.PARKED && !woken();
  }

  /** Whether a {@link Scheduler#wake} is waiting for it. */
  public boolean woken() {
    return wakeStep != null;
  }

  /** Its clock on a machine where an access takes one cycle, and synchronization none. */
  public long idealClock() {
    return clock - lag;
  }

  /** The cycles for which it has had a processor. */
  public long processorCycles(long now) {
    return Math.max(0, (state == State.RUNNING ? now : clock) - absence);
  }

  public void beginIdeallyAt(long time) {
    lag = clock - time;
  }

  /** Notes that even the ideal machine would have kept it waiting until then. */
  public void idealWait(long until) {
    lag = Math.min(lag, clock - until);
  }

  /** Makes final the hits so far. They are all in the past when the thread's own event comes. */
  public void commitHits() {
    runStart = position;
  }

  /** Starts on a new batch of {@code count} words. */
  public void refill(int count) {
    position = 0;
    limit = count;
  }

  /** Charges the processing before a record. */
  public void compute(long cycles, long instructions) {
    account.chargeWork(cycles, 0);
    account.instructions += instructions;
    clock += cycles;
  }

  /** Charges an access, issued at the thread's clock, whose parts are in {@link #stall}. */
  public void stallUntil(long done, int idealCycles) {
    stall.charge(account, done - clock);
    lag += done - clock - idealCycles;
    clock = done;
    stallEnd = done;
    stallRemainder = Time.MEMORY;
  }

  /** Moves its clock over work that has been charged already, of which so much was stalls. */
  public void ranUntil(long until, long stallCycles) {
    lag += stallCycles;
    clock = until;
    commitHits();
  }

  /** The cycles that it has spent without a processor. */
  public long absence() {
    return absence;
  }

  /** Charges the time up to {@code until} to the thread's activity. */
  void spendUntil(long until) {
    account.charge(activity, until - clock);
    lag += until - clock;
    clock = until;
    stall.clear();
    stallEnd = until;
    stallRemainder = activity;
  }

  /** Returns how much of a message's delay it has not yet been held up for. */
  long holdUp(long lateCycles) {
    long more = Math.max(0, lateCycles - heldUpCycles);
    heldUpCycles += more;
    return more;
  }

  /** Adds to its stall, as contention if that is an access's. */
  void prolongStall(long cycles) {
    boolean access = stallRemainder == Time.MEMORY;
    account.charge(access ? Time.CONTENTION : stallRemainder, cycles);
    stall.contention += access ? cycles : 0;
    lag += cycles;
    clock += cycles;
    stallEnd = clock;
  }

  /** Where a run of hits from the present position must stop. */
  public int runLimit() {
    return Math.min(limit, position + runWords);
  }

  /**
   * Accounts for a run of hits that ends before position {@code end}, at time {@code endClock}.
   *
   * @param counts the sum of their words, each masked by {@link #COUNTS}
   */
  public void ranThrough(Lookahead by, int end, long endClock, long counts, long cyclesEach) {
    ranThrough(by, end, end - position, endClock, counts, cyclesEach);
  }

  /** The same for so many hits, of which some may be {@linkplain Words#isWide wide} records. */
  public void ranThrough(
      Lookahead by, int end, int hits, long endClock, long counts, long cyclesEach) {
    if (lookahead != by) {
      lookahead = by;
    }
    hitCycles = cyclesEach;
    count(hits, endClock - clock, counts, 1);
    if (runWords < Lookahead.MAX_RUN) {
      runWords = Math.min(Lookahead.MAX_RUN, runWords + (end - position + 1) / 2);
    }
    position = end;
    clock = endClock;
  }

  /** Takes back the hits whose keys are not before {@code key}, and says if there were any. */
  boolean takeBack(long key) {
    Lookahead by = lookahead;
    int hits = 0;
    long endClock = clock;
    long counts = 0;
    while (by != null && position > runStart && EventTree.key(clock - hitCycles, id) >= key) {
      long word = words[--position];
      if (position > runStart && Words.isWide(words[position - 1])) {
        word = Words.shortened(words[--position], word);
      }
      hits++;
      by.undo(this, word, position);
      clock -= hitCycles + Words.cycles(word);
      counts += word & COUNTS;
    }
    count(hits, endClock - clock, counts, -1);
    runWords = Math.max(LEAST_RUN_WORDS, runWords - hits);
    return hits > 0;
  }

  private void count(long hits, long cycles, long counts, int sign) {
    long writes = counts & ((1 << Words.INSTRUCTIONS_SHIFT) - 1);
    Account totals = account;
    totals.instructions += sign * (counts >>> Words.INSTRUCTIONS_SHIFT);
    totals.writes += sign * writes;
    totals.reads += sign * (hits - writes);
    totals.chargeWork(sign * (cycles - hits * hitCycles), sign * hits * hitCycles);
    lag += sign * hits * (hitCycles - 1);
  }
}
