package dev.lockstep.cli.internal.output;

import dev.lockstep.cli.internal.terminal.StandardStreams;
import java.util.Locale;

/** The ways to print a result. */
public enum OutputFormat {
  TABLE,
  CSV,
  EXCEL,
  JSON,
  JSONL,
  ARROW,
  CHART;

  /**
   * Returns a printer for one result.
   *
   * @param timeColumn the column by which the rows ascend, or -1
   * @param isPlan whether the rows are the lines of a plan
   */
  public ResultPrinter printer(
      StandardStreams console, ResultPrinter.Columns columns, int timeColumn, boolean isPlan) {
    return switch (this) {
      case TABLE -> isPlan ? new PlanPrinter(console, columns) : new TablePrinter(console, columns);
      case CSV, EXCEL -> new CsvPrinter(console, columns, this == EXCEL);
      case JSON, JSONL -> new JsonPrinter(console, columns, this == JSON);
      case ARROW -> new ArrowPrinter(console, columns);
      case CHART ->
          isPlan
              ? new PlanPrinter(console, columns)
              : new ChartPrinter(console, columns, timeColumn);
    };
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
