package dev.lockstep.engine.internal;

import com.google.common.math.LongMath;
import dev.lockstep.engine.Batch;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import org.jspecify.annotations.Nullable;

/** The OFFSET and LIMIT of a query: numbers that are the same throughout a run. */
public record RowLimit(@Nullable Expression offset, @Nullable Expression fetch) {
  public static final RowLimit NONE = new RowLimit(null, null);

  /** Returns the number of rows to skip. */
  public long start(Execution execution) {
    return offset == null ? 0 : evaluate(offset, "OFFSET", execution);
  }

  /** Returns the number of rows to skip or return, which is the largest long without a LIMIT. */
  public long end(Execution execution) {
    return fetch == null
        ? Long.MAX_VALUE
        : LongMath.saturatedAdd(start(execution), evaluate(fetch, "LIMIT", execution));
  }

  private static long evaluate(Expression count, String clause, Execution execution) {
    Object value = count.bind(execution).evaluate(new Batch(1)).get(0);
    if (value instanceof Number number && number.doubleValue() >= 0) {
      return number.doubleValue() >= 0x1p63 ? Long.MAX_VALUE : number.longValue();
    }
    throw new LockstepException(
        Code.INVALID_VALUE,
        clause + " takes a number of rows from 0 up, not " + (value == null ? "NULL" : value));
  }
}
