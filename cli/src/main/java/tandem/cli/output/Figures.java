package tandem.cli.output;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;

/** Numbers for people. None goes through a format string, whose first use loads the locales. */
public final class Figures {
  private Figures() {}

  /** A whole number with commas between its thousands. */
  public static String whole(long value) {
    StringBuilder text = new StringBuilder(Long.toString(value));
    for (int at = text.length() - 3; at > (value < 0 ? 1 : 0); at -= 3) {
      text.insert(at, ',');
    }
    return text.toString();
  }

  /** 9,999, 12.3 k, 4.56 M or 7.89 G. */
  public static String count(long value) {
    return value < 10_000 ? whole(value) : scaled((double) value, 1000, "", "k", "M", "G", "T");
  }

  /** Such as "1 flush" or "12.3 k flushes", given the plural. */
  public static String count(long value, String things) {
    int ending =
        things.endsWith("sses") || things.endsWith("shes") ? 2 : things.endsWith("s") ? 1 : 0;
    return count(value) + " " + things.substring(0, things.length() - (value == 1 ? ending : 0));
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
    return BigDecimal.valueOf(share).setScale(share > 0 && share < 1 ? 2 : 1, RoundingMode.HALF_UP)
        + "%";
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
