package tandem.analysis.noise;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;

import org.junit.jupiter.api.Test;

class IntervalTest {
  /**
   * The mean is 3, its standard error is the root of 0.5, and tables give t = 2.776 for 4 degrees.
   */
  @Test
  void intervalsFollowStudentsTable() {
    Interval interval = Interval.of(1, 2, 3, 4, 5, Double.NaN);
    assertEquals(3 - 2.776 * Math.sqrt(0.5), interval.low(), 1e-3);
    assertEquals(3 + 2.776 * Math.sqrt(0.5), interval.high(), 1e-3);
    assertNull(Interval.of(1));
  }
}
