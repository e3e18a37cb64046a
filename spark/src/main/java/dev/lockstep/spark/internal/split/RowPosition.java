package dev.lockstep.spark.internal.split;

import static java.util.Objects.requireNonNull;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.DoubleVector;
import dev.lockstep.engine.LongVector;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.Vector;
import dev.lockstep.engine.internal.key.KeyHashes;
import dev.lockstep.engine.internal.time.TimeGrid;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Gives each row a place on one line: by the hash of its key, and among equal hashes by a code of
 * its time. The code never falls as the time rises, and is greatest for NULL.
 *
 * @param time a number or a timestamp, or -1 to give every row the same code
 * @param grid what the time is truncated to first, if anything
 * @param ticksPerCode more than 1 where the time has finer digits than those it is compared with
 */
public record RowPosition(
    List<Integer> keys, int time, @Nullable TimeGrid grid, long ticksPerCode) {
  /** The columns of {@link #of}. */
  static final List<Type> TYPES = List.of(Type.BIGINT, Type.BIGINT);

  /** Returns a position that keeps all the rows of a key together. */
  public static RowPosition ofKeys(List<Integer> keys) {
    return new RowPosition(keys, -1, null, 1);
  }

  /** Returns the same position of rows whose keys and time are consecutive columns. */
  public RowPosition movedTo(int firstColumn) {
    int newTime = firstColumn + keys.size();
    return new RowPosition(
        IntStream.range(firstColumn, newTime).boxed().toList(), newTime, grid, ticksPerCode);
  }

  Batch of(Batch rows) {
    int size = rows.size();
    return new Batch(
        size, new LongVector(hashes(rows), null, size), new LongVector(codes(rows), null, size));
  }

  long[] hashes(Batch rows) {
    return KeyHashes.of(rows.select(keys), Long.SIZE);
  }

  boolean hasTime(Batch rows, int row) {
    return time >= 0 && !rows.column(time).isNull(row);
  }

  long[] codes(Batch rows) {
    long[] codes = new long[rows.size()];
    if (time < 0) {
      return codes;
    }
    Vector column = rows.column(time);
    if (column instanceof LongVector times && column.nulls() == null && isPlain()) {
      return times.values();
    }
    for (int row = 0; row < codes.length; row++) {
      codes[row] = column.isNull(row) ? Long.MAX_VALUE : code(column, row);
    }
    return codes;
  }

  /** Returns whether a whole number is its own code. */
  public boolean isPlain() {
    return grid == null && ticksPerCode == 1;
  }

  private long code(Vector column, int row) {
    if (column instanceof LongVector times) {
      long ticks = times.values()[row];
      return Math.floorDiv(grid == null ? ticks : grid.floor(ticks), ticksPerCode);
    }
    double value =
        column instanceof DoubleVector doubles
            ? doubles.values()[row]
            : ((Number) requireNonNull(column.get(row))).doubleValue();
    // Adding zero turns -0.0 into 0.0, which it equals.
    long bits = Double.doubleToLongBits(value + 0.0);
    return bits < 0 ? bits ^ Long.MAX_VALUE : bits;
  }
}
