package dev.lockstep.cli.internal.output;

import dev.lockstep.cli.internal.terminal.DisplayText;
import dev.lockstep.cli.internal.terminal.StandardStreams;
import dev.lockstep.engine.Batch;

/** Prints the text of a plan as it is, since a table would hide its line breaks. */
record PlanPrinter(StandardStreams console, Columns columns) implements ResultPrinter {
  @Override
  public void write(Batch batch, int row) {
    String.valueOf(columns.text(batch, row, 0))
        .lines()
        .forEach(line -> console.println(DisplayText.escape(line)));
  }

  @Override
  public void finish() {}
}
