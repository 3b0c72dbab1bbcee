package tandem.cli.output;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Locale;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FiguresTest {
  @Test
  void numbersReadAsTheJdkFormatsThem() {
    Random random = new Random(1);
    for (int i = 0; i < 5000; i++) {
      long value = random.nextLong() >> random.nextInt(64);
      assertEquals(String.format(Locale.ROOT, "%,d", value), Figures.whole(value));
      String pattern = i > 0 && i < 40 ? "%.2f%%" : "%.1f%%";
      assertEquals(String.format(Locale.ROOT, pattern, i / 40.0), Figures.percent(i, 4000));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "1, upgrades, 1 upgrade",
    "2, upgrades, 2 upgrades",
    "0, locks, 0 locks",
    "1, flushes, 1 flush",
    "1, l2 misses, 1 l2 miss",
    "1, held back, 1 held back"
  })
  void oneThingIsSingular(long count, String things, String expected) {
    assertEquals(expected, Figures.count(count, things));
  }
}
