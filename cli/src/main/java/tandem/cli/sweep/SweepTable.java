package tandem.cli.sweep;

import com.google.gson.JsonObject;
import tandem.analysis.report.Node;
import tandem.analysis.report.Rows;
import tandem.analysis.report.SweepReport;
import tandem.cli.output.Table;

/** A sweep on a terminal: the report's tables, and its finding. */
final class SweepTable {
  private SweepTable() {}

  static String of(JsonObject json) {
    SweepReport sweep = new SweepReport(Node.of("the sweep", json));
    return text(sweep.steps())
        + text(sweep.fits())
        + text(sweep.failures())
        + Table.printable(ascii(sweep.finding()))
        + "\n";
  }

  /** A terminal's locale may have neither sign. */
  private static String ascii(String text) {
    return text.replace(" µs", " us").replace(" ± ", " +- ");
  }

  private static String text(Rows rows) {
    Table table = new Table(rows.headings().stream().map(Table::printable).toList());
    rows.cells().forEach(row -> table.add(row.stream().map(SweepTable::ascii).toList()));
    return rows.cells().isEmpty() ? "" : table + "\n";
  }
}
