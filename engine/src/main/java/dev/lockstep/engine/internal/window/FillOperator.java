package dev.lockstep.engine.internal.window;

import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import dev.lockstep.engine.TimeRange;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.Execution;
import dev.lockstep.engine.internal.Expression;
import dev.lockstep.engine.internal.Operator;
import dev.lockstep.engine.internal.Readers;
import dev.lockstep.engine.internal.expression.Constant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Gives each partition a row at each point of a grid, made from the input's rows at and around the
 * point. It reads its whole input first, but keeps only rows that are next to a point.
 *
 * <p>The input has the keys, a time that ascends within each partition, and a column for each fill.
 * The output has the keys, the start, end and length of the point's window, the filled columns, and
 * whether the point had no row of its own.
 *
 * @param first the first point is that of the earliest window to hold this time; if null, the
 *     earliest row's
 * @param zone the zone of times that are written as text
 * @param last the last point is not after this time; if null, not after the latest row
 */
public record FillOperator(
    Operator input,
    int keyCount,
    Intervals intervals,
    @Nullable Expression first,
    @Nullable Expression last,
    List<Fill> fills,
    Set<Option> options,
    ZoneId zone)
    implements Operator {

  /** The most rows that one run may make. */
  public static final long MAX_ROWS = 10_000_000;

  /** A variation on what is filled. */
  public enum Option {
    /** A NULL in a row counts as a gap: it is filled, and is nobody's neighbour. */
    NULL_IS_A_GAP,
    /** Without keys, the points are filled even if there is no row at all. */
    FORCED,
    /** The rows lie at any times, and not only on the points. */
    ROWS_LIE_ANYWHERE,
    /** A point is left out if no row is at or before it. */
    NEEDS_EARLIER,
    /** A point is left out if no row is at or after it. */
    NEEDS_LATER,
    /** Before a partition's first row and after its last, LINEAR goes on from the nearest two. */
    EXTRAPOLATES,
    /** Only points with a row of their own are output. */
    EXACT_ONLY,
    /** Rows before the first point and after the last are output too, partition by partition. */
    KEEPS_OUTER_ROWS,
    /** The output is in order of time rather than partition by partition. */
    IN_TIME_ORDER
  }

  @Override
  public List<Type> types() {
    List<Type> types = input.types();
    List<Type> values = new ArrayList<>(types.subList(keyCount + 1, types.size()));
    values.add(Type.BOOLEAN);
    return WindowLayout.types(types.subList(0, keyCount), types.get(keyCount), values);
  }

  @Override
  public BatchReader open(Execution execution, TimeRange range) {
    Long from = bound(first, execution, Long.MIN_VALUE);
    Long to = bound(last, execution, Long.MAX_VALUE);
    if ((from == null || to == null) && options.contains(Option.ROWS_LIE_ANYWHERE)) {
      throw new LockstepException(
          Code.INVALID_VALUE,
          "An end of RANGE is NULL or no time; write one such as '2024-01-31 12:00:00'");
    }
    if (from == null || to == null || (from > to && !options.contains(Option.KEEPS_OUTER_ROWS))) {
      return Readers.EMPTY;
    }
    return new FillReader(execution, this, new TimeRange(from, to));
  }

  private static @Nullable Long bound(@Nullable Expression bound, Execution execution, long none) {
    return bound == null ? Long.valueOf(none) : (Long) Constant.valueOf(bound, execution);
  }
}
