package dev.lockstep.engine.internal.join;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.LongVector;
import dev.lockstep.engine.Vector;

/** Makes the columns that joins add to their inputs. */
final class JoinColumns {
  private JoinColumns() {}

  static LongVector sequence(long first, int size) {
    long[] numbers = new long[size];
    for (int row = 0; row < size; row++) {
      numbers[row] = first + row;
    }
    return new LongVector(numbers, null, size);
  }

  static Batch append(Batch batch, Vector... added) {
    Vector[] columns = new Vector[batch.width() + added.length];
    for (int column = 0; column < batch.width(); column++) {
      columns[column] = batch.column(column);
    }
    System.arraycopy(added, 0, columns, batch.width(), added.length);
    return new Batch(batch.size(), columns);
  }
}
