package dev.lockstep.rel;

import static com.google.common.base.Preconditions.checkArgument;
import static com.google.common.base.Preconditions.checkState;

import dev.lockstep.engine.internal.join.JoinSpec;
import dev.lockstep.engine.internal.join.Pick;
import dev.lockstep.engine.internal.join.TimeWindow;
import dev.lockstep.engine.internal.join.TimeWindow.Bound;
import dev.lockstep.engine.internal.time.Span;
import dev.lockstep.rel.internal.CalciteVersion;
import dev.lockstep.rel.internal.node.MatchShape;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.temporal.TemporalAmount;
import java.util.ArrayList;
import java.util.List;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * Which probe rows a driver row of a {@link LogicalTimeJoin} gets. The candidates are the probe
 * rows with equal keys, a time between the bounds, and for which the join's condition holds. A pick
 * chooses among them, and they are output oldest first. A NULL time matches nothing. Columns are
 * counted within their own input.
 *
 * <p>The latest quote for each trade, at most a minute old, is:
 *
 * <pre>{@code
 * TimeMatch.builder().times(0, 0).key(1, 1)
 *     .from(Duration.ofMinutes(-1)).until(Duration.ZERO).latest(1).build()
 * }</pre>
 */
public final class TimeMatch {
  private final MatchShape shape;

  private TimeMatch(MatchShape shape) {
    this.shape = shape;
  }

  /** Starts a match in which every candidate is picked. */
  public static Builder builder() {
    CalciteVersion.check();
    return new Builder();
  }

  /** For Lockstep's own use. */
  @API(status = API.Status.INTERNAL)
  public static TimeMatch of(MatchShape shape) {
    return new TimeMatch(shape);
  }

  /** For Lockstep's own use. */
  @API(status = API.Status.INTERNAL)
  public MatchShape shape() {
    return shape;
  }

  /** Returns the driver's time column, or -1 if the match does not look at times. */
  public int driverTime() {
    return shape.orderOf(0);
  }

  /** Returns the column by which probe rows are earlier or later, or -1. */
  public int probeTime() {
    return shape.orderOf(1);
  }

  /** Returns the driver's key columns. */
  public List<Integer> driverKeys() {
    return shape.keys().stream().map(JoinSpec.Key::driver).toList();
  }

  /** Returns the probe's key columns, in the order of the driver's. */
  public List<Integer> probeKeys() {
    return shape.keys().stream().map(JoinSpec.Key::probe).toList();
  }

  /**
   * Returns whether every candidate is a match, as in an ordinary join. Otherwise, filtering the
   * probe changes which rows are picked.
   */
  public boolean takesAll() {
    return shape.pick().takesAll();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof TimeMatch match && shape.equals(match.shape);
  }

  @Override
  public int hashCode() {
    return shape.hashCode();
  }

  @Override
  public String toString() {
    return shape.toString();
  }

  /**
   * Builds a {@link TimeMatch}. A bound is an offset from the driver's time: a {@link Duration}, or
   * a {@link Period} of either months or days of 24 hours. Times that are not timestamps take only
   * an offset of zero.
   */
  public static final class Builder {
    private final List<JoinSpec.Key> keys = new ArrayList<>();
    private Pick.Kind kind = Pick.Kind.EARLIEST;
    private int limit = Pick.NO_LIMIT;
    private boolean withTies;
    private boolean ignoreNulls;
    private int driverTime = -1;
    private int probeTime = -1;
    private @Nullable Bound low;
    private @Nullable Bound high;
    private ZoneId zone = ZoneOffset.UTC;

    private Builder() {}

    /**
     * Names the time columns: of one sortable type, except that timestamps may differ in digits.
     */
    public Builder times(int driverColumn, int probeColumn) {
      checkArgument(driverColumn >= 0 && probeColumn >= 0, "Columns are counted from 0");
      driverTime = driverColumn;
      probeTime = probeColumn;
      return this;
    }

    /** Adds an equality of two columns of one type, in which NULL matches nothing. */
    public Builder key(int driverColumn, int probeColumn) {
      keys.add(new JoinSpec.Key(driverColumn, probeColumn, false));
      return this;
    }

    /** Adds an equality of two columns of one type, in which NULL matches NULL. */
    public Builder nullSafeKey(int driverColumn, int probeColumn) {
      keys.add(new JoinSpec.Key(driverColumn, probeColumn, true));
      return this;
    }

    /** Sets the earliest probe time. */
    public Builder from(TemporalAmount offset) {
      low = bound(offset);
      return this;
    }

    /** Sets a time that probe times must be later than. */
    public Builder after(TemporalAmount offset) {
      low = bound(offset).exclusive();
      return this;
    }

    /** Sets the latest probe time. */
    public Builder until(TemporalAmount offset) {
      high = bound(offset);
      return this;
    }

    /** Sets a time that probe times must be earlier than. */
    public Builder before(TemporalAmount offset) {
      high = bound(offset).exclusive();
      return this;
    }

    /** Sets the zone in which months are counted, which is UTC by default. */
    public Builder zone(ZoneId calendarZone) {
      zone = calendarZone;
      return this;
    }

    /** Picks the first rows in time order; among equal times, those stored first. */
    public Builder earliest(int rows) {
      return pick(Pick.Kind.EARLIEST, rows);
    }

    /** Picks the last rows in time order; among equal times, those stored last. */
    public Builder latest(int rows) {
      return pick(Pick.Kind.LATEST, rows);
    }

    /** Picks the closest rows in either direction; at equal distance, the earlier. */
    public Builder nearest(int rows) {
      return pick(Pick.Kind.NEAREST, rows);
    }

    /** Also picks the rows that are as near as the last one picked. */
    public Builder withTies() {
      withTies = true;
      return this;
    }

    /** Picks one row, in which each column has its nearest value that is not NULL. */
    public Builder ignoreNulls() {
      ignoreNulls = true;
      return this;
    }

    /** Returns the match, which must have been given its {@link #times}. */
    public TimeMatch build() {
      checkState(driverTime >= 0, "A time match needs its times");
      TimeWindow window =
          new TimeWindow(
              new TimeWindow.Time(driverTime, null),
              new TimeWindow.Time(probeTime, null),
              low,
              high,
              zone);
      return of(new MatchShape(new Pick(kind, limit, withTies, ignoreNulls), window, -1, keys));
    }

    private Builder pick(Pick.Kind newKind, int rows) {
      checkArgument(rows > 0, "A time match picks at least one row, not %s", rows);
      kind = newKind;
      limit = rows;
      return this;
    }

    private static Bound bound(TemporalAmount offset) {
      Span span = Span.of(offset);
      return span.unit() == Span.Unit.MONTHS
          ? Bound.moved(Math.toIntExact(span.amount()), 0)
          : Bound.moved(0, span.usualTicks(9));
    }
  }
}
