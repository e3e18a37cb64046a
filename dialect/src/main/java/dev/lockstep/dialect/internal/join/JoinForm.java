package dev.lockstep.dialect.internal.join;

import dev.lockstep.dialect.internal.parser.DurationLiteral;
import java.util.List;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.jspecify.annotations.Nullable;

/**
 * The words and constants of one of our joins, as written.
 *
 * @param keep null for a bare ASOF JOIN, where the ON clause decides
 * @param hidesProbe whether the probe's columns are missing from the result
 * @param limit JLIMIT, or -1 if there is none
 * @param using the columns of USING
 * @param offsets HORIZON's offsets in nanoseconds
 */
public record JoinForm(
    Kind kind,
    Side side,
    @Nullable Keep keep,
    boolean hidesProbe,
    @Nullable DurationLiteral tolerance,
    int limit,
    boolean withTies,
    boolean ignoreNulls,
    boolean prevailing,
    List<String> using,
    List<Long> offsets,
    SqlParserPos position) {

  /** The join's name. */
  public enum Kind {
    ASOF,
    LT,
    NEAREST,
    INTERPOLATE,
    SPLICE,
    SEMI,
    ANTI,
    /** WINDOW JOIN with WINDOW_OFFSET, whose aggregates see an empty window as a row of NULLs. */
    WINDOW,
    /** WINDOW JOIN with RANGE, whose aggregates see an empty window as no rows. */
    RANGE,
    /** The ASOF that is the second half of a HORIZON JOIN. */
    HORIZON,
    /** The first half of a HORIZON JOIN, which repeats each row for every offset. */
    OFFSETS
  }

  /** The side written before the join's name, which drives. Without one, the left side does. */
  public enum Side {
    NONE,
    LEFT,
    RIGHT
  }

  /** Which rows the result has beside, or instead of, the matches. */
  public enum Keep {
    MATCHED,
    DRIVER,
    PROBE,
    BOTH,
    UNMATCHED
  }

  public boolean rightDrives() {
    return side == Side.RIGHT;
  }

  public boolean isWindow() {
    return kind == Kind.WINDOW || kind == Kind.RANGE;
  }

  /** Returns the join's name for messages. */
  public String title() {
    return (kind == Kind.RANGE ? Kind.WINDOW : kind == Kind.OFFSETS ? Kind.HORIZON : kind)
        + " JOIN";
  }

  /** Returns this window join cut down to one row for each driver row. */
  JoinForm oncePerDriver() {
    return new JoinForm(
        kind, side, keep, hidesProbe, tolerance, 1, false, false, false, using, offsets, position);
  }
}
