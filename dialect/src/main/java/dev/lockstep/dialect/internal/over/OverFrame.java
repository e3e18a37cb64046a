package dev.lockstep.dialect.internal.over;

import dev.lockstep.rel.internal.StatementException;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexWindowBound;
import org.apache.calcite.rex.RexWindowBounds;
import org.apache.calcite.rex.RexWindowExclusion;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNumericLiteral;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.SqlWindow;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.jspecify.annotations.Nullable;

/** A window's frame without its offsets, which are operands of the call. */
record OverFrame(Unit unit, End low, End high, RexWindowExclusion exclusion, boolean allowPartial) {
  /** What offsets count. */
  enum Unit {
    ROWS,
    RANGE,
    GROUPS,
    /** RANGE, but the frame ends at the current row rather than at its last tie. */
    RANGE_TO_ROW
  }

  /** The kinds of a frame's ends, from the earliest to the latest. */
  enum End {
    UNBOUNDED_PRECEDING,
    PRECEDING,
    CURRENT_ROW,
    FOLLOWING,
    UNBOUNDED_FOLLOWING;

    static End of(@Nullable SqlNode bound) {
      if (bound instanceof SqlCall call) {
        return call.getKind() == SqlKind.PRECEDING ? PRECEDING : FOLLOWING;
      }
      if (bound == null || SqlWindow.isCurrentRow(bound)) {
        return CURRENT_ROW;
      }
      return SqlWindow.isUnboundedPreceding(bound) ? UNBOUNDED_PRECEDING : UNBOUNDED_FOLLOWING;
    }

    /** Takes the next of the offsets if this end has one. */
    RexWindowBound toRex(Iterator<RexNode> offsets) {
      return switch (this) {
        case UNBOUNDED_PRECEDING -> RexWindowBounds.UNBOUNDED_PRECEDING;
        case PRECEDING -> RexWindowBounds.preceding(offsets.next());
        case CURRENT_ROW -> RexWindowBounds.CURRENT_ROW;
        case FOLLOWING -> RexWindowBounds.following(offsets.next());
        case UNBOUNDED_FOLLOWING -> RexWindowBounds.UNBOUNDED_FOLLOWING;
      };
    }
  }

  /** The frame of ranks, LAG and LEAD, which ignore one that they share with an aggregate. */
  static OverFrame unused(SqlOperator function) {
    return upTo(function.getKind() == SqlKind.ROW_NUMBER ? Unit.ROWS : Unit.RANGE, End.CURRENT_ROW);
  }

  private static OverFrame upTo(Unit unit, End high) {
    return new OverFrame(
        unit, End.UNBOUNDED_PRECEDING, high, RexWindowExclusion.EXCLUDE_NO_OTHER, true);
  }

  /** Reads the frame of a window, and adds its offsets to a list. */
  static OverFrame read(SqlWindow window, List<SqlNode> offsets) {
    SqlNode lower = window.getLowerBound();
    SqlNode upper = window.getUpperBound();
    if (lower == null && upper == null) {
      boolean ordered = !window.getOrderList().isEmpty();
      return upTo(Unit.RANGE, ordered ? End.CURRENT_ROW : End.UNBOUNDED_FOLLOWING);
    }
    Unit unit = window.isRows() ? Unit.ROWS : Unit.RANGE;
    boolean hasOffset = false;
    for (SqlNode bound : Arrays.asList(lower, upper)) {
      if (bound instanceof SqlCall side) {
        SqlNode offset = side.operand(0);
        if (OverSyntax.GROUPS.marks(offset)) {
          unit = Unit.GROUPS;
          offset = ((SqlCall) offset).operand(0);
        }
        checkLiteral(offset, unit);
        offsets.add(offset);
        hasOffset = true;
      }
    }
    End low = End.of(lower);
    End high = End.of(upper);
    SqlParserPos position = Objects.requireNonNullElse(upper, window).getParserPosition();
    if (low.compareTo(high) > 0
        || low == End.UNBOUNDED_FOLLOWING
        || high == End.UNBOUNDED_PRECEDING) {
      throw new StatementException(
          position, "A frame cannot run from %s to %s".formatted(low, high).replace('_', ' '));
    }
    if (unit == Unit.RANGE && hasOffset && window.getOrderList().size() != 1) {
      throw new StatementException(
          position, "A RANGE frame with an offset needs exactly one ORDER BY key");
    }
    if (unit != Unit.ROWS && !window.isAllowPartial()) {
      throw new StatementException(position, "DISALLOW PARTIAL needs a ROWS frame");
    }
    return new OverFrame(
        unit, low, high, RexWindowExclusion.create(window.getExclude()), window.isAllowPartial());
  }

  private static void checkLiteral(SqlNode offset, Unit unit) {
    if (offset instanceof SqlNumericLiteral literal) {
      BigDecimal value = literal.getValueAs(BigDecimal.class);
      if (value.signum() < 0 || (unit != Unit.RANGE && value.stripTrailingZeros().scale() > 0)) {
        throw new StatementException(
            offset.getParserPosition(),
            "The offset of a %s frame must be a %snumber that is not negative"
                .formatted(unit, unit == Unit.RANGE ? "" : "whole "));
      }
    }
  }

  /** Returns this frame without the later ties of the current row, if it ends with those. */
  OverFrame endingAtTheRow() {
    if (unit != Unit.RANGE
        || high != End.CURRENT_ROW
        || exclusion != RexWindowExclusion.EXCLUDE_NO_OTHER) {
      return this;
    }
    return switch (low) {
      case UNBOUNDED_PRECEDING -> upTo(Unit.ROWS, high);
      case PRECEDING -> new OverFrame(Unit.RANGE_TO_ROW, low, high, exclusion, allowPartial);
      default -> this;
    };
  }

  /** Returns whether offsets are added to the sort key. */
  boolean isRange() {
    return unit == Unit.RANGE || unit == Unit.RANGE_TO_ROW;
  }

  /** Checks that an offset can be counted in this frame's unit, from a sort key of some type. */
  void checkOffset(SqlNode offset, RelDataType type, @Nullable RelDataType key) {
    String wanted;
    if (!isRange() || key == null || SqlTypeUtil.isNumeric(key)) {
      wanted = SqlTypeUtil.isNumeric(type) ? null : "a number";
    } else if (SqlTypeUtil.isDatetime(key)) {
      wanted = SqlTypeUtil.isInterval(type) ? null : "a duration, such as 5m";
    } else {
      throw new StatementException(
          offset.getParserPosition(),
          "A RANGE frame with an offset must be ordered by a number or a time; write ROWS");
    }
    if (wanted != null) {
      throw new StatementException(
          offset.getParserPosition(), "The offset of this frame must be " + wanted);
    }
  }
}
