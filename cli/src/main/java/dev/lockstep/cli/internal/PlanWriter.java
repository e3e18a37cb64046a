package dev.lockstep.cli.internal;

import dev.lockstep.engine.Batch;

/** Prints the text of a plan as it is, since a table would hide its line breaks. */
record PlanWriter(Console console, Columns columns) implements ResultWriter {
  @Override
  public void write(Batch batch, int row) {
    String.valueOf(columns.text(batch, row, 0))
        .lines()
        .forEach(line -> console.println(DisplayText.escape(line)));
  }

  @Override
  public void finish() {}
}
