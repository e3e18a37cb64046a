package dev.lockstep.rules.internal.relational;

import dev.lockstep.engine.Type;
import dev.lockstep.rel.internal.function.Truncation;
import dev.lockstep.rel.internal.type.Types;
import java.time.ZoneOffset;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.type.SqlTypeName;

/** Recognises the expressions that keep a column's order, in every time zone. */
public final class Monotony {
  private Monotony() {}

  /** Returns the column whose stored values an expression returns as they are, or -1. */
  public static int passedColumn(RexNode expression) {
    if (expression instanceof RexInputRef column) {
      return column.getIndex();
    }
    if (expression instanceof RexCall call && call.isA(SqlKind.CAST) && isTimestamp(call)) {
      RexNode operand = call.getOperands().get(0);
      boolean keepsDigits =
          Types.of(operand.getType()).equals(Types.of(call.getType()))
              && call.getType().getPrecision() >= operand.getType().getPrecision();
      return keepsDigits ? passedColumn(operand) : -1;
    }
    return -1;
  }

  /** Returns a column such that the expression never falls while the column rises, or -1. */
  static int ascendsWith(RexNode expression) {
    if (expression instanceof RexInputRef column) {
      return column.getIndex();
    }
    if (!(expression instanceof RexCall call) || !isTimestamp(call)) {
      return -1;
    }
    Truncation truncation = Truncation.of(call, ZoneOffset.UTC);
    if (truncation != null) {
      return ascendsWith(truncation.operand());
    }
    boolean keepsOrder =
        switch (call.getKind()) {
          case CAST -> true;
          case PLUS, MINUS -> isFixedLength(call.getOperands().get(1));
          default -> false;
        };
    return keepsOrder && isTimestamp(call.getOperands().get(0))
        ? ascendsWith(call.getOperands().get(0))
        : -1;
  }

  /**
   * Days and months are not: adding them can swap two times, at a clock change or a month's end.
   */
  private static boolean isFixedLength(RexNode amount) {
    SqlTypeName name = amount.getType().getSqlTypeName();
    return amount instanceof RexLiteral
        && (name == SqlTypeName.INTERVAL_HOUR
            || name == SqlTypeName.INTERVAL_MINUTE
            || name == SqlTypeName.INTERVAL_SECOND);
  }

  private static boolean isTimestamp(RexNode expression) {
    return Types.of(expression.getType()).kind() == Type.Kind.TIMESTAMP;
  }
}
