package dev.lockstep.engine.internal.join;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.Vector;
import dev.lockstep.engine.VectorBuilder;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** Builds batches of some columns of a join's two inputs, from the rows that make the pairs. */
final class PairColumns {
  private final int[] columns;
  private final List<Type> driverTypes;
  private final int driverWidth;
  private final int numberColumn;

  PairColumns(JoinSpec join, List<Integer> columns) {
    this.columns = columns.stream().mapToInt(Integer::intValue).toArray();
    this.driverTypes = join.driver().types();
    this.driverWidth = join.driverWidth();
    this.numberColumn = join.numberColumn();
  }

  /**
   * Returns a batch of pairs.
   *
   * @param rows each pair's driver row, negative for none; or null for all of the batch's rows
   * @param probe gives a probe column's value in each pair
   */
  Batch gather(DriverRows driver, int @Nullable [] rows, IntFunction<Vector> probe, int count) {
    IntFunction<Vector> left =
        column -> {
          Vector whole =
              column == numberColumn
                  ? JoinColumns.sequence(driver.firstNumber(), driver.size())
                  : driver.batch().column(column);
          return rows == null ? whole : whole.gather(rows, count);
        };
    return gather(left, probe, count);
  }

  /** Returns a batch of pairs, given how to get a column of either side. */
  Batch gather(IntFunction<Vector> driver, IntFunction<Vector> probe, int count) {
    Vector[] vectors = new Vector[columns.length];
    for (int i = 0; i < columns.length; i++) {
      int column = columns[i];
      boolean isProbe = column >= driverWidth && column != numberColumn;
      vectors[i] = isProbe ? probe.apply(column - driverWidth) : driver.apply(column);
    }
    return new Batch(count, vectors);
  }

  /** Returns probe rows with NULLs for the driver. */
  Batch padDriver(Batch probe) {
    int[] none = new int[probe.size()];
    Arrays.fill(none, -1);
    IntFunction<Vector> nulls =
        column -> {
          Type type = column == numberColumn ? Type.BIGINT : driverTypes.get(column);
          return new VectorBuilder(type, 0).build().gather(none, none.length);
        };
    return gather(nulls, probe::column, probe.size());
  }

  /** Returns the probe's columns among these, counted within the probe. */
  List<Integer> probeColumns() {
    return Arrays.stream(columns)
        .filter(column -> column >= driverWidth && column != numberColumn)
        .mapToObj(column -> column - driverWidth)
        .toList();
  }
}
