package dev.lockstep.rules.internal.expression;

import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.Execution;
import dev.lockstep.engine.internal.Expression;
import dev.lockstep.engine.internal.expression.BoxedCall;
import dev.lockstep.engine.internal.expression.Cast;
import dev.lockstep.engine.internal.expression.ChoiceExpression;
import dev.lockstep.engine.internal.expression.ColumnReference;
import dev.lockstep.engine.internal.expression.Constant;
import dev.lockstep.engine.internal.expression.TextFunctions;
import dev.lockstep.engine.internal.time.Values;
import dev.lockstep.rel.internal.StatementException;
import dev.lockstep.rel.internal.function.FunctionCatalog;
import dev.lockstep.rel.internal.function.NumberDefinitions;
import dev.lockstep.rel.internal.function.ScalarCall;
import dev.lockstep.rel.internal.type.Literals;
import dev.lockstep.rel.internal.type.RuntimeValues;
import dev.lockstep.rel.internal.type.Types;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexDynamicParam;
import org.apache.calcite.rex.RexFieldAccess;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.runtime.SqlFunctions;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.jspecify.annotations.Nullable;

/**
 * Turns Calcite's row expressions into the engine's. The usual functions are the engine's own; for
 * any other, Calcite generates code for that one call.
 */
public final class ExpressionTranslator {
  private final RexBuilder builder;
  private final ZoneId zone;

  public ExpressionTranslator(RexBuilder builder, ZoneId zone) {
    this.builder = builder;
    this.zone = zone;
  }

  /** Returns an expression whose type is the one that stores the row expression's. */
  public Expression translate(RexNode node) {
    Type type = Types.of(node.getType());
    if (node instanceof RexInputRef column) {
      return new ColumnReference(column.getIndex(), type);
    }
    if (node instanceof RexLiteral literal) {
      return new Constant(Literals.value(literal, zone), type);
    }
    if (node instanceof RexDynamicParam parameter) {
      return Constant.parameter(parameter.getIndex(), type);
    }
    if (node instanceof RexFieldAccess access) {
      return field(access);
    }
    if (!(node instanceof RexCall call)) {
      throw new LockstepException(
          Code.UNSUPPORTED, "The expression " + node + " is not supported in this place");
    }
    Expression own = own(call, type);
    return Cast.of(own == null ? CalciteCall.of(call, builder, zone, this) : own, type, zone);
  }

  /** Returns the stored value of an expression that reads no column. */
  public @Nullable Object constant(RexNode node, Execution execution) {
    return Constant.valueOf(translate(node), execution);
  }

  List<Expression> translate(List<RexNode> nodes) {
    return nodes.stream().map(this::translate).toList();
  }

  Expression translate(RexNode node, Type type) {
    return Cast.of(translate(node), type, zone);
  }

  ZoneId zone() {
    return zone;
  }

  private @Nullable Expression own(RexCall call, Type type) {
    if (call.getOperator().equals(NumberDefinitions.LOOSE_CAST)) {
      return cast(call, Cast.Mode.LOOSE);
    }
    return switch (call.getKind()) {
      case CAST -> cast(call, Cast.Mode.FAIL);
      case SAFE_CAST -> cast(call, Cast.Mode.NULL);
      case CASE -> choice(call.getOperands(), type);
      case COALESCE, NVL ->
          ChoiceExpression.coalesce(
              type, call.getOperands().stream().map(value -> translate(value, type)).toList());
      case SEARCH -> translate(RexUtil.expandSearch(builder, null, call));
      case AS, PLUS_PREFIX -> translate(call.getOperands().get(0));
      case ROW -> row(call.getOperands());
      default -> {
        Expression found = new PredicateTranslator(this).translate(call);
        yield found == null
            ? FunctionCatalog.scalar(new ScalarCall(call, zone, this::translate))
            : found;
      }
    };
  }

  private @Nullable Expression cast(RexCall call, Cast.Mode mode) {
    RexNode operand = call.getOperands().get(0);
    Type from = Types.of(operand.getType());
    Type to = Types.of(call.getType());
    boolean sameType = SqlTypeUtil.equalSansNullability(operand.getType(), call.getType());
    if (RexLiteral.isNullLiteral(operand)) {
      return new Constant(null, to);
    }
    if (!sameType && NestedCast.applies(operand.getType(), call.getType())) {
      return NestedCast.of(translate(operand), operand.getType(), call.getType(), mode, zone);
    }
    boolean needsCalcite =
        (to.kind() == Type.Kind.OTHER && !sameType)
            || (from.kind() == Type.Kind.OTHER
                && operand.getType().getSqlTypeName() == SqlTypeName.VARIANT);
    if (call.getOperands().size() > 1 || needsCalcite) {
      return null;
    }
    Expression cast =
        mode == Cast.Mode.FAIL && operand instanceof RexLiteral literal
            ? castLiteral(call, literal)
            : Cast.of(translate(operand), to, mode, zone);
    int length = call.getType().getPrecision();
    int given =
        from.kind() == Type.Kind.TEXT
            ? operand.getType().getPrecision()
            : RelDataType.PRECISION_NOT_SPECIFIED;
    boolean cuts = to.kind() == Type.Kind.TEXT && length >= 0 && (given < 0 || given > length);
    return cuts ? TextFunctions.limit(cast, length) : cast;
  }

  /** Casts at once, so that a malformed literal is reported with its place, even with no rows. */
  private Expression castLiteral(RexCall call, RexLiteral literal) {
    Type to = Types.of(call.getType());
    try {
      return new Constant(
          Values.cast(Literals.value(literal, zone), Types.of(literal.getType()), to, zone), to);
    } catch (LockstepException e) {
      throw failure(call, e.code(), String.valueOf(e.getMessage()));
    }
  }

  /** Returns a failure whose message begins with the call's place in the statement. */
  static LockstepException failure(RexCall call, Code code, String cause) {
    return new LockstepException(
        code, String.valueOf(new StatementException(call.getParserPosition(), cause).getMessage()));
  }

  private Expression choice(List<RexNode> operands, Type type) {
    List<Expression> conditions = new ArrayList<>();
    List<Expression> values = new ArrayList<>();
    for (int i = 0; i + 1 < operands.size(); i += 2) {
      conditions.add(translate(operands.get(i), Type.BOOLEAN));
      values.add(translate(operands.get(i + 1), type));
    }
    values.add(translate(operands.get(operands.size() - 1), type));
    return ChoiceExpression.when(type, conditions, values);
  }

  private Expression row(List<RexNode> fields) {
    BoxedCall.Lenient body =
        values -> {
          @Nullable Object[] row = new Object[values.length];
          for (int i = 0; i < row.length; i++) {
            row[i] = RuntimeValues.NESTED.toCalcite(values[i], fields.get(i).getType(), zone);
          }
          return row;
        };
    return BoxedCall.lenient(Type.OTHER, translate(fields), true, () -> body);
  }

  private Expression field(RexFieldAccess access) {
    int index = access.getField().getIndex();
    return BoxedCall.strict(
        Types.of(access.getType()),
        List.of(translate(access.getReferenceExpr())),
        values -> {
          Object field = SqlFunctions.structAccess(values[0], index, access.getField().getName());
          return RuntimeValues.NESTED.fromCalcite(field, access.getType(), zone);
        });
  }
}
