package dev.lockstep.engine;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** Collects rows, then hands them over as a batch and starts again. */
public final class BatchBuilder {
  private final VectorBuilder[] columns;
  private int size;

  public BatchBuilder(List<Type> types, int expectedSize) {
    columns = new VectorBuilder[types.size()];
    for (int i = 0; i < columns.length; i++) {
      columns[i] = new VectorBuilder(types.get(i), expectedSize);
    }
  }

  public int size() {
    return size;
  }

  /** Returns a column's builder. Add one value to every column, then call {@link #endRow}. */
  public VectorBuilder column(int index) {
    return columns[index];
  }

  public void endRow() {
    size++;
  }

  /** Adds a row of values in the form that {@link Vector#get} returns. */
  public void addRow(@Nullable Object... values) {
    for (int i = 0; i < columns.length; i++) {
      columns[i].add(values[i]);
    }
    size++;
  }

  /** Copies one row of a batch. */
  public void addFrom(Batch source, int row) {
    for (int i = 0; i < columns.length; i++) {
      columns[i].addFrom(source.column(i), row);
    }
    size++;
  }

  /** Copies the rows of a batch from {@code from} up to, but without, {@code to}. */
  public void addRange(Batch source, int from, int to) {
    for (int i = 0; i < columns.length; i++) {
      columns[i].addRange(source.column(i), from, to);
    }
    size += to - from;
  }

  /** Returns the rows added so far, and leaves this builder empty. */
  public Batch build() {
    Vector[] vectors = new Vector[columns.length];
    for (int i = 0; i < columns.length; i++) {
      vectors[i] = columns[i].build();
    }
    Batch batch = new Batch(size, vectors);
    size = 0;
    return batch;
  }
}
