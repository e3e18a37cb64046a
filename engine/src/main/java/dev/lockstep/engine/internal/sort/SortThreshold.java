package dev.lockstep.engine.internal.sort;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.LongVector;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.ColumnHint;
import dev.lockstep.engine.internal.Execution;
import dev.lockstep.engine.internal.Expression;
import dev.lockstep.engine.internal.time.Values;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The first key of the last row that one run of a top-n may still want. Its threads tighten it, and
 * its scan tests the bounds of rows against it, as a {@link ColumnHint} describes.
 */
final class SortThreshold implements Expression {
  private final SortKey key;
  private final Type keyType;
  private volatile @Nullable Object threshold;

  SortThreshold(SortKey key, Type keyType) {
    this.key = key;
    this.keyType = keyType;
  }

  ColumnHint hint() {
    return new ColumnHint(key.column(), null, this, true);
  }

  /** Takes a row that has enough others before it. */
  synchronized void tighten(Batch row) {
    Object value = row.column(key.column()).get(0);
    if (value != null && !isBeyond(value)) {
      threshold = value;
    }
  }

  private boolean isBeyond(Object value) {
    Object last = threshold;
    return last != null
        && Integer.signum(Values.compare(value, last, keyType)) == (key.descending() ? -1 : 1);
  }

  @Override
  public Type type() {
    return Type.BOOLEAN;
  }

  @Override
  public Evaluator bind(Execution execution) {
    return bounds -> {
      long[] wanted = new long[bounds.size()];
      for (int row = 0; row < wanted.length; row++) {
        Object best = Objects.requireNonNull(bounds.column(key.descending() ? 1 : 0).get(row));
        boolean leadingNull = key.nullsFirst() && Objects.equals(bounds.column(2).get(row), 1L);
        wanted[row] = leadingNull || !isBeyond(best) ? 1 : 0;
      }
      return new LongVector(wanted, null, wanted.length);
    };
  }
}
