package dev.lockstep.rules.internal.relational;

import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.ColumnHint;
import dev.lockstep.rel.internal.type.Types;
import dev.lockstep.rules.internal.base.Implementor;
import dev.lockstep.rules.internal.base.Nodes;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexShuttle;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.apache.calcite.util.ImmutableBitSet;
import org.jspecify.annotations.Nullable;

/** Turns the parts of a condition that each read one column into hints for a scan of files. */
final class FilterHints {
  private static final int LEAST = 0;
  private static final int GREATEST = 1;
  private static final int NULLABLE = 2;

  /** Testing the bounds of every piece against a longer list would cost more than it saves. */
  private static final int MOST_ALTERNATIVES = 64;

  private final RexBuilder builder;

  private FilterHints(RexBuilder builder) {
    this.builder = builder;
  }

  static List<ColumnHint> of(RexNode condition, RexBuilder builder, Implementor implementor) {
    List<ColumnHint> hints = new ArrayList<>();
    for (RexNode part : RelOptUtil.conjunctions(condition)) {
      ImmutableBitSet read = RelOptUtil.InputFinder.bits(part);
      if (read.cardinality() == 1
          && RexUtil.isDeterministic(part)
          && !Nodes.anyPart(part, Nodes::isBoundOutside)) {
        RexNode onValue = moved(part, 0);
        RexNode onBounds = new FilterHints(builder).onBounds(onValue);
        hints.add(
            new ColumnHint(
                read.nth(0),
                implementor.expression(onValue),
                onBounds == null ? null : implementor.expression(onBounds),
                false));
      }
    }
    return hints;
  }

  /** Returns a condition that holds for the bounds of any rows of which one passes, or null. */
  private @Nullable RexNode onBounds(RexNode condition) {
    if (!(condition instanceof RexCall call) || call.getOperands().size() > MOST_ALTERNATIVES) {
      return null;
    }
    if (call.isA(SqlKind.AND) || call.isA(SqlKind.OR)) {
      List<RexNode> known =
          call.getOperands().stream().map(this::onBounds).filter(Objects::nonNull).toList();
      if (known.isEmpty() || (call.isA(SqlKind.OR) && known.size() < call.getOperands().size())) {
        return null;
      }
      return known.size() == 1 ? known.get(0) : builder.makeCall(call.getOperator(), known);
    }
    if (call.isA(SqlKind.IS_NULL) && call.getOperands().get(0) instanceof RexInputRef) {
      return builder.makeInputRef(
          builder.getTypeFactory().createSqlType(SqlTypeName.BOOLEAN), NULLABLE);
    }
    for (int side = 0; side < 2 && call.isA(SqlKind.BINARY_COMPARISON); side++) {
      RexNode rising = call.getOperands().get(side);
      RexNode value = call.getOperands().get(1 - side);
      if (rises(rising) && Nodes.isFixed(value) && keepsOrder(rising.getType(), value.getType())) {
        return compare(side == 0 ? call.getKind() : call.getKind().reverse(), rising, value);
      }
    }
    return null;
  }

  private @Nullable RexNode compare(SqlKind kind, RexNode rising, RexNode value) {
    return switch (kind) {
      case LESS_THAN ->
          builder.makeCall(SqlStdOperatorTable.LESS_THAN, moved(rising, LEAST), value);
      case LESS_THAN_OR_EQUAL ->
          builder.makeCall(SqlStdOperatorTable.LESS_THAN_OR_EQUAL, moved(rising, LEAST), value);
      case GREATER_THAN ->
          builder.makeCall(SqlStdOperatorTable.GREATER_THAN, moved(rising, GREATEST), value);
      case GREATER_THAN_OR_EQUAL ->
          builder.makeCall(
              SqlStdOperatorTable.GREATER_THAN_OR_EQUAL, moved(rising, GREATEST), value);
      case EQUALS ->
          builder.makeCall(
              SqlStdOperatorTable.AND,
              Objects.requireNonNull(compare(SqlKind.LESS_THAN_OR_EQUAL, rising, value)),
              Objects.requireNonNull(compare(SqlKind.GREATER_THAN_OR_EQUAL, rising, value)));
      default -> null;
    };
  }

  /** Returns whether an expression never falls while its column rises, nor makes a value NULL. */
  private static boolean rises(RexNode expression) {
    if (expression instanceof RexCall cast
        && cast.isA(SqlKind.CAST)
        && cast.getOperands().get(0) instanceof RexInputRef column
        && SqlTypeUtil.isNumeric(column.getType())) {
      return RexUtil.isLosslessCast(cast) || Types.of(cast.getType()).equals(Type.DOUBLE);
    }
    return expression instanceof RexInputRef;
  }

  /** Text that is compared with a number, for one, is cast to something of another order. */
  private static boolean keepsOrder(RelDataType rising, RelDataType value) {
    return (SqlTypeUtil.isNumeric(rising) && SqlTypeUtil.isNumeric(value))
        || Types.of(rising).kind() == Types.of(value).kind();
  }

  private static RexNode moved(RexNode expression, int column) {
    return expression.accept(
        new RexShuttle() {
          @Override
          public RexNode visitInputRef(RexInputRef reference) {
            return new RexInputRef(column, reference.getType());
          }
        });
  }
}
