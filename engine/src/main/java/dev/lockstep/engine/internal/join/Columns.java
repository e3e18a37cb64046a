package dev.lockstep.engine.internal.join;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.Vector;

/** Puts columns side by side. */
final class Columns {
  private Columns() {}

  static Batch append(Batch batch, Vector... added) {
    Vector[] columns = new Vector[batch.width() + added.length];
    for (int column = 0; column < batch.width(); column++) {
      columns[column] = batch.column(column);
    }
    System.arraycopy(added, 0, columns, batch.width(), added.length);
    return new Batch(batch.size(), columns);
  }
}
