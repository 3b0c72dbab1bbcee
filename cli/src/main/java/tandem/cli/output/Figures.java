package tandem.cli.output;

import java.math.BigDecimal;
import java.math.MathContext;

/** Numbers for people, to three figures. */
public final class Figures {
  private Figures() {}

  /** 9,999, 12.3 k, 4.56 M or 7.89 G. */
  public static String count(long value) {
    return value < 10_000
        ? "%,d".formatted(value)
        : scaled((double) value, 1000, "", "k", "M", "G", "T");
  }

  /** A count for each second. */
  public static String rate(long count, double seconds) {
    return count(Math.round((double) count / seconds)) + " a second";
  }

  public static String bytes(long value) {
    return scaled((double) value, 1024, "B", "KiB", "MiB", "GiB", "TiB");
  }

  public static String seconds(double value) {
    return scaled(value * 1e9, 1000, "ns", "us", "ms", "s");
  }

  public static String percent(long part, long whole) {
    double share = whole == 0 ? 0 : 100.0 * (double) part / (double) whole;
    return (share > 0 && share < 1 ? "%.2f%%" : "%.1f%%").formatted(share);
  }

  private static String scaled(double value, int step, String... units) {
    double scaled = value;
    int unit = 0;
    for (; scaled >= 999.5 && unit + 1 < units.length; unit++) {
      scaled /= step;
    }
    return BigDecimal.valueOf(scaled).round(new MathContext(3)).stripTrailingZeros().toPlainString()
        + " "
        + units[unit];
  }
}
