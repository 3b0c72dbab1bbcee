package tandem.analysis.order;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import org.junit.jupiter.api.Test;
import tandem.pipe.Order;
import tandem.pipe.Segment;
import tandem.pipe.Words;

/** What comes of a conflict in a long run, on streams that two threads might send. */
class AuditTest {
  private static final long FLAG = 0x1000;
  private static final int BATCH_WORDS = 2048;

  /** More than the 2^25 words for which a run is young. */
  private static final int OLD_BATCHES = 17_000;

  private final Lessons lessons = new Lessons();
  private final Audit audit = new Audit(lessons, 2, () -> null, work -> true, () -> true, 0);

  private void turn(int thread, int batches, long address, boolean write, int cycles) {
    long[] words = new long[BATCH_WORDS];
    int tag = Words.tag(write, 4, Segment.SHARED, Order.SYNC);
    Arrays.fill(words, address << Words.ADDRESS_SHIFT | tag | cycles << Words.CYCLES_SHIFT);
    audit.resumed(thread, true);
    for (int i = 0; i < batches; i++) {
      audit.sent(words, words.length, true);
    }
    audit.paused();
  }

  /** Thread 0 spins for a window, with so many cycles a poll, and thread 1 then sets the flag. */
  private void race(int cycles) {
    turn(0, 64, FLAG, false, cycles);
    turn(1, 1, FLAG, true, 1);
  }

  private void age() {
    turn(0, OLD_BATCHES, 0x2000, true, 1);
  }

  @Test
  void anOldRunGoesOnWithTheWordOrdered() {
    age();
    race(1);

    assertFalse(audit.abandons(), "64 batches in 17,064 are under 3%");
    assertTrue(audit.orderer().orders(FLAG, 4));
    assertEquals("0x1000", audit.verdict().places().get(0).data());
  }

  @Test
  void anOldRunBeginsAgainIfTheSpinnerIsFarAhead() {
    age();
    race(99);

    assertTrue(audit.abandons(), "64 x 100 cycles are 16% of 17,000 x 2 + 64 x 100");
  }

  @Test
  void aWordThatIsNoLongerWrittenIsShelvedOnceOnly() {
    audit.orderer().learn(FLAG, "flag");
    readWhileWorking();
    assertFalse(audit.orderer().orders(FLAG, 4));

    race(1);
    assertTrue(audit.abandons());
    readWhileWorking();
    assertTrue(audit.orderer().orders(FLAG, 4));
  }

  private void readWhileWorking() {
    for (int round = 0; round < 2; round++) {
      age();
      for (int i = 0; i < 400_000; i++) {
        audit.orderer().ordered(1, FLAG, 4, false);
      }
    }
  }

  @Test
  void aTallyThatNobodyPollsIsGivenUp() {
    audit.orderer().learn(FLAG, "tally");
    for (int i = 0; i < 600_000; i++) {
      assertTrue(i > 500_000 || audit.orderer().orders(FLAG, 4));
      audit.orderer().ordered(1, FLAG, 4, i % 2 == 1);
    }
    race(1);

    assertFalse(audit.orderer().orders(FLAG, 4));
    assertFalse(audit.abandons());
    assertFalse(audit.verdict().exact());
  }
}
