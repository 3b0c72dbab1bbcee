package tandem.analysis.order;

import java.util.function.BooleanSupplier;
import java.util.function.LongPredicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import tandem.pipe.Auditor;
import tandem.pipe.Awaited;
import tandem.pipe.Kind;
import tandem.pipe.OrderCheck;
import tandem.pipe.Reference;
import tandem.pipe.Sites;
import tandem.pipe.StaleReads;
import tandem.pipe.failure.Failure;
import tandem.simulator.statistics.Regions;

/**
 * Follows one attempt at a program, and decides what comes of a conflict.
 *
 * <p>Only the first conflict of a turn is learned from. The rest are most often its consequences:
 * data that a hand-made lock would have guarded, had the lock been ordered. The attempt is then
 * abandoned if that is cheap, or if the turns under way are a notable part of it. Otherwise it goes
 * on with the word ordered, and learns no more until those turns have been simulated.
 */
final class Audit implements Auditor, ConflictFinder.Listener {
  /** What a completion costs the host, in words of a batch. */
  private static final int COMPLETION_WORK = 32;

  /** An attempt is young for so much work from its start, or from its region of interest's. */
  private static final long YOUTH = 1L << 25;

  /** A conflict that may put this much of the run wrong is worth any restart. */
  private static final double NOTABLE = 0.03;

  /** Races that move about would otherwise be learned for ever. */
  private static final int MOST_LESSONS = 256;

  private final ConflictFinder finder = new ConflictFinder(this);
  private final Regions regions = new Regions();
  private final Lessons lessons;
  private final Whereabouts whereabouts;
  private final Orderer orderer;
  private final StaleTally stale;
  private final BooleanSupplier canRewind;
  private final LongPredicate mayRestart;
  private final int restarts;
  private int lessonsLeft = MOST_LESSONS;
  private long work;
  private long youngUntil = YOUTH;
  private boolean inRegion;
  private long conflicts;
  private boolean abandoned;
  private boolean trustsSignals;

  /** Whether the first conflict has been let stand. */
  private boolean inexact;

  private long[] turnsUnderWay = {};

  // The turn's first conflict.
  private long firstKey;
  private long firstWords;
  private long firstSince = Long.MAX_VALUE;

  /**
   * @param mayRestart whether an attempt that has done so much work can be thrown away
   * @param canRewind whether it can be at all, whatever that costs
   * @param restarts how many have been
   */
  Audit(
      Lessons lessons,
      int threads,
      Supplier<@Nullable Sites> sites,
      LongPredicate mayRestart,
      BooleanSupplier canRewind,
      int restarts) {
    stale = new StaleTally(sites);
    this.canRewind = canRewind;
    whereabouts = new Whereabouts(sites);
    orderer = new Orderer(lessons, finder, whereabouts, this::diverted);
    this.lessons = lessons;
    this.mayRestart = mayRestart;
    this.restarts = restarts;
    finder.begin(threads);
  }

  Orderer orderer() {
    return orderer;
  }

  /** Every access waits, so a signal is taken when it comes. */
  void trustSignals() {
    trustsSignals = true;
  }

  /** Makes it only count, because something else decides what is ordered. */
  void stopLearning() {
    lessonsLeft = 0;
  }

  long work() {
    return work;
  }

  @Override
  public void resumed(int thread, boolean completed) {
    work += completed ? COMPLETION_WORK : 0;
    finder.resume(thread, completed);
    settle();
  }

  @Override
  public void sent(long[] words, int count, boolean waits) {
    work += count;
    orderer.earn(count);
    finder.read(words, count, waits);
  }

  @Override
  public void paused() {
    finder.pause();
    settle();
  }

  @Override
  public void withdrawn(int thread, Awaited record) {
    finder.withdraw(thread, record);
  }

  @Override
  public void reached(int thread, long position) {
    finder.reach(thread, position);
  }

  @Override
  public boolean abandons() {
    return abandoned;
  }

  @Override
  public OrderCheck verdict() {
    return new OrderCheck(conflicts, whereabouts.outOfOrder(), whereabouts.ordered(), restarts);
  }

  @Override
  public void mustOrder(long address, long sizeBytes) {
    if (orderer.changedHost() || !canRewind.getAsBoolean()) {
      throw Failure.input(
          "values went stale too late for the run to begin again, as it has changed a file or printed much; use --order all.");
    }
    lessons.keepOrdered(address, sizeBytes);
    abandoned = true;
  }

  @Override
  public boolean readsStale(long source, long address) {
    return stale.add(source, regions.nameOf(address));
  }

  @Override
  public StaleReads staleReads() {
    return stale.result();
  }

  @Override
  public void conflict(long key, long words, long since) {
    if (orderer.isExempt(key, words)) {
      return;
    }
    conflicts++;
    if (since < firstSince) {
      firstKey = key;
      firstWords = words;
      firstSince = since;
    }
  }

  @Override
  public void event(Reference record) {
    if (record.kind == Kind.NAME) {
      regions.name(record.address, record.value, record.name);
    } else if (record.kind == Kind.REGION_BEGIN && !inRegion) {
      inRegion = true;
      youngUntil = work + YOUTH;
      finder.beginRegion();
    }
  }

  private void settle() {
    if (firstSince == Long.MAX_VALUE) {
      return;
    }
    firstSince = Long.MAX_VALUE;
    if (!finder.hasPassed(turnsUnderWay)) {
      return;
    }
    turnsUnderWay = finder.positions();
    boolean learned = false;
    boolean misjudged = false;
    for (long left = firstWords; left != 0; left &= left - 1) {
      long address = Footprint.address(firstKey, Long.numberOfTrailingZeros(left));
      String data = name(address);
      whereabouts.outOfOrder(data);
      misjudged |= lessons.wasShelved(address);
      learned |= lessonsLeft > 0 && orderer.learn(address, data);
    }
    lessonsLeft -= learned ? 1 : 0;
    boolean worthIt = (!inexact && (work < youngUntil || misjudged)) || finder.doubt() > NOTABLE;
    abandoned = learned && worthIt && orderer.allowsRestart() && mayRestart.test(work);
    inexact = true;
  }

  private void diverted(String signal) {
    if (!trustsSignals) {
      conflicts++;
      inexact = true;
      whereabouts.outOfOrder(signal);
    }
  }

  private String name(long address) {
    Regions.Region region = regions.at(address);
    return region == null ? "0x" + Long.toHexString(address) : region.name();
  }
}
