package tandem.cli.output;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/** Columns of text for a terminal, aligned right unless they hold words. */
public final class Table {
  private final List<List<String>> rows = new ArrayList<>();
  private final BitSet left = new BitSet();

  /** A heading that starts with {@code <} aligns its column left. */
  public Table(List<String> headings) {
    List<String> row = new ArrayList<>();
    for (String heading : headings) {
      left.set(row.size(), heading.startsWith("<"));
      row.add(heading.startsWith("<") ? heading.substring(1) : heading);
    }
    rows.add(row);
  }

  public void add(List<String> cells) {
    List<String> row = new ArrayList<>();
    for (String cell : cells) {
      row.add(printable(cell));
    }
    rows.add(row);
  }

  /** A fraction as a percentage to three places. */
  public static String percent(double fraction) {
    long thousandths = Math.round(fraction * 100_000);
    return thousandths / 1000 + "." + Long.toString(1000 + thousandths % 1000).substring(1) + "%";
  }

  /** Text from a user's file, with nothing in it that a terminal would obey. */
  public static String printable(String text) {
    StringBuilder printable = new StringBuilder(text);
    for (int at = 0; at < text.length(); at++) {
      if (Character.isISOControl(text.charAt(at))) {
        printable.setCharAt(at, '?');
      }
    }
    return printable.toString();
  }

  @Override
  public String toString() {
    int[] widths = new int[rows.get(0).size()];
    for (List<String> row : rows) {
      for (int column = 0; column < row.size(); column++) {
        widths[column] = Math.max(widths[column], row.get(column).length());
      }
    }
    StringBuilder text = new StringBuilder();
    for (List<String> row : rows) {
      StringBuilder line = new StringBuilder();
      for (int column = 0; column < row.size(); column++) {
        String padding = " ".repeat(widths[column] - row.get(column).length());
        line.append(column == 0 ? "" : "  ")
            .append(left.get(column) ? row.get(column) + padding : padding + row.get(column));
      }
      text.append(line.toString().stripTrailing()).append('\n');
    }
    return text.toString();
  }
}
