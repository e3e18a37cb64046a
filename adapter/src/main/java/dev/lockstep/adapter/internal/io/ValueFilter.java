package dev.lockstep.adapter.internal.io;

import dev.lockstep.engine.Vector;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Tells which rows a query has no use for, by their values in one column. Any thread may ask.
 *
 * @param mayPass false if no row with these bounds is wanted
 * @param passing gives a flag for each value that may be wanted, or null if it cannot tell
 */
public record ValueFilter(
    int column,
    Predicate<DataFile.Bounds> mayPass,
    @Nullable Function<Vector, boolean @Nullable []> passing) {
  /** Returns the same filter for a column at another place. */
  public ValueFilter at(int otherColumn) {
    return new ValueFilter(otherColumn, mayPass, passing);
  }

  /** Returns false if a file says that a piece has no row that passes. */
  public boolean mayPass(DataFile file, int piece) {
    DataFile.Bounds bounds = file.bounds(piece, column);
    return bounds == null || mayPass.test(bounds);
  }
}
