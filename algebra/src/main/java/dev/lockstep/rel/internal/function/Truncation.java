package dev.lockstep.rel.internal.function;

import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.time.Span;
import dev.lockstep.engine.internal.time.TimeGrid;
import dev.lockstep.engine.internal.time.Values;
import dev.lockstep.rel.internal.type.Literals;
import dev.lockstep.rel.internal.type.Types;
import java.time.ZoneId;
import java.util.List;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlKind;
import org.jspecify.annotations.Nullable;

/**
 * A timestamp rounded down to a grid that is known when planning. It ascends if its operand does,
 * and has the operand's digits.
 */
public record Truncation(RexNode operand, TimeGrid grid) {
  /** Recognises TIMETRUNCATE, DATE_BIN and the functions that become them; else returns null. */
  public static @Nullable Truncation of(RexNode expression, ZoneId zone) {
    if (!(expression instanceof RexCall call)) {
      return null;
    }
    boolean binned = call.getOperator().equals(TimeDefinitions.DATE_BIN);
    List<RexNode> operands = call.getOperands();
    if (!(binned || call.getOperator().equals(TimeDefinitions.TIMETRUNCATE))
        || !(operands.get(1) instanceof RexLiteral size)) {
      return null;
    }
    Type type = Types.of(operands.get(0).getType());
    Span span = Literals.span(size);
    if (!binned) {
      return new Truncation(
          operands.get(0), TimeGrid.of(span, Span.ZERO, type.precision(), zoneOf(call, zone)));
    }
    return origin(operands.get(2), type, zone) instanceof Long origin
        ? new Truncation(operands.get(0), TimeGrid.through(origin, span, type.precision(), zone))
        : null;
  }

  /** Returns the zone that a call names in a third operand, or else the given one. */
  static ZoneId zoneOf(RexCall call, ZoneId zone) {
    return call.getOperands().size() > 2
        ? ZoneId.of(String.valueOf(RexLiteral.stringValue(call.getOperands().get(2))))
        : zone;
  }

  private static @Nullable Object origin(RexNode origin, Type type, ZoneId zone) {
    Type own = Types.of(origin.getType());
    Object value = null;
    if (origin instanceof RexLiteral literal) {
      value = Literals.value(literal, zone);
    } else if (origin.isA(SqlKind.CAST)) {
      value = origin(((RexCall) origin).getOperands().get(0), own, zone);
    }
    return Values.cast(value, own, type, zone);
  }
}
