package dev.lockstep.engine;

import java.util.List;

/** Some consecutive rows, column by column. It is immutable, and may have no columns. */
public final class Batch {
  private final int size;
  private final Vector[] columns;

  /** Takes over the array of columns, each of which has {@code size} rows. */
  public Batch(int size, Vector... columns) {
    for (Vector column : columns) {
      if (column.size() != size) {
        throw new IllegalArgumentException(
            "a batch of " + size + " rows was given a column of " + column.size());
      }
    }
    this.size = size;
    this.columns = columns;
  }

  public int size() {
    return size;
  }

  public int width() {
    return columns.length;
  }

  public Vector column(int index) {
    return columns[index];
  }

  /** Returns the given columns, without copying their values. */
  public Batch select(List<Integer> indexes) {
    Vector[] selected = new Vector[indexes.size()];
    for (int i = 0; i < selected.length; i++) {
      selected[i] = columns[indexes.get(i)];
    }
    return new Batch(size, selected);
  }

  /** Returns the first {@code count} of the given rows; a negative row gives NULLs. */
  public Batch gather(int[] rows, int count) {
    Vector[] gathered = new Vector[columns.length];
    for (int i = 0; i < columns.length; i++) {
      gathered[i] = columns[i].gather(rows, count);
    }
    return new Batch(count, gathered);
  }

  /** Returns the rows from {@code from} up to, but without, {@code to}. */
  public Batch slice(int from, int to) {
    if (from == 0 && to == size) {
      return this;
    }
    Vector[] sliced = new Vector[columns.length];
    for (int i = 0; i < columns.length; i++) {
      sliced[i] = columns[i].slice(from, to);
    }
    return new Batch(to - from, sliced);
  }

  /** Returns roughly how much memory the rows take. */
  public long bytes() {
    long total = 0;
    for (Vector column : columns) {
      total += column.bytes();
    }
    return total;
  }
}
