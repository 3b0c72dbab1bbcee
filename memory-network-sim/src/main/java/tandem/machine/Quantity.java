package tandem.machine;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A number and a unit, as people write them: {@code 32kb}, {@code 1.6 us}, {@code 100 Mbit/s}. */
record Quantity(BigDecimal number, String unit) {
  /** Bytes. Every multiple is a power of two. */
  static final Map<String, Long> SIZES =
      Map.ofEntries(
          Map.entry("", 1L),
          Map.entry("b", 1L),
          Map.entry("bytes", 1L),
          Map.entry("k", 1L << 10),
          Map.entry("kb", 1L << 10),
          Map.entry("kib", 1L << 10),
          Map.entry("m", 1L << 20),
          Map.entry("mb", 1L << 20),
          Map.entry("mib", 1L << 20),
          Map.entry("g", 1L << 30),
          Map.entry("gb", 1L << 30),
          Map.entry("gib", 1L << 30));

  /** Nanoseconds. */
  static final Map<String, Long> TIMES =
      Map.of("ns", 1L, "us", 1000L, "ms", 1_000_000L, "s", 1_000_000_000L);

  static final Map<String, Long> CYCLES = Map.of("", 1L, "cycle", 1L, "cycles", 1L);

  /** Hertz. */
  static final Map<String, Long> FREQUENCIES =
      Map.of("hz", 1L, "khz", 1000L, "mhz", 1_000_000L, "ghz", 1_000_000_000L);

  /** Bits a second. Multiples are powers of ten, as networks are rated. */
  static final Map<String, Long> RATES =
      Map.of(
          "kbit/s", 1000L,
          "mbit/s", 1_000_000L,
          "gbit/s", 1_000_000_000L,
          "mbps", 1_000_000L,
          "gbps", 1_000_000_000L,
          "kb/s", 8000L,
          "mb/s", 8_000_000L,
          "gb/s", 8_000_000_000L);

  private static final Pattern FORM =
      Pattern.compile("([0-9]{1,18}(?:\\.[0-9]{1,18})?(?:[eE]-?[0-9]{1,2})?)\\h*([\\p{L}/]*)");

  /** People write these for bits and, carelessly, for bytes. */
  private static final Set<String> AMBIGUOUS = Set.of("Kb/s", "Mb/s", "Gb/s");

  static @Nullable Quantity parse(String text) {
    Matcher form = FORM.matcher(text);
    if (!form.matches() || AMBIGUOUS.contains(form.group(2))) {
      return null;
    }
    String unit = form.group(2).toLowerCase(Locale.ROOT).replace('µ', 'u').replace('μ', 'u');
    return new Quantity(new BigDecimal(form.group(1)), unit);
  }

  static boolean whole(BigDecimal value, long least, long most) {
    return value.stripTrailingZeros().scale() <= 0
        && value.compareTo(BigDecimal.valueOf(least)) >= 0
        && value.compareTo(BigDecimal.valueOf(most)) <= 0;
  }

  /** The amount in a table's base unit, or null if the unit is not in the table. */
  @Nullable BigDecimal in(Map<String, Long> units) {
    Long factor = units.get(unit);
    return factor == null ? null : number.multiply(BigDecimal.valueOf(factor));
  }

  /**
   * The plain spelling of an amount, in the largest of some units that leaves it at least 1 with at
   * most three decimals, or else in the smallest.
   */
  static String format(BigDecimal amount, Map<String, Long> units, String... ascending) {
    for (int i = ascending.length - 1; ; i--) {
      long factor = units.getOrDefault(ascending[i].toLowerCase(Locale.ROOT), 1L);
      BigDecimal unit = BigDecimal.valueOf(factor);
      // A division with no stated scale is many times slower, so it is the last resort.
      BigDecimal scaled = amount.divide(unit, 3, RoundingMode.DOWN);
      boolean exact = scaled.multiply(unit).compareTo(amount) == 0;
      if (i == 0 || (exact && scaled.compareTo(BigDecimal.ONE) >= 0)) {
        BigDecimal shown = exact ? scaled : amount.divide(unit);
        return shown.stripTrailingZeros().toPlainString() + " " + ascending[i];
      }
    }
  }
}
