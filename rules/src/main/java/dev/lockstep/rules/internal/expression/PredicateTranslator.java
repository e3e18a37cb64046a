package dev.lockstep.rules.internal.expression;

import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.Expression;
import dev.lockstep.engine.internal.expression.Cast;
import dev.lockstep.engine.internal.expression.ComparisonExpression;
import dev.lockstep.engine.internal.expression.InList;
import dev.lockstep.engine.internal.expression.LogicFunctions;
import dev.lockstep.engine.internal.expression.ScalarExpression;
import dev.lockstep.rel.internal.type.Types;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.jspecify.annotations.Nullable;

/** Translates comparisons and logic. */
final class PredicateTranslator {
  /** From this many equalities on, one search is faster than a pass for each. */
  private static final int FEWEST_SEARCHED_ITEMS = 3;

  private final ExpressionTranslator translator;

  PredicateTranslator(ExpressionTranslator translator) {
    this.translator = translator;
  }

  /** Returns null for any other call. */
  @Nullable Expression translate(RexCall call) {
    List<RexNode> operands = call.getOperands();
    return switch (call.getKind()) {
      case AND -> LogicFunctions.and(operands.stream().map(this::condition).toList());
      case OR -> anyOf(operands);
      case NOT -> LogicFunctions.not(condition(operands.get(0)));
      case IS_TRUE -> LogicFunctions.isTrue(condition(operands.get(0)));
      case IS_NOT_TRUE -> LogicFunctions.not(LogicFunctions.isTrue(condition(operands.get(0))));
      case IS_FALSE -> LogicFunctions.isTrue(LogicFunctions.not(condition(operands.get(0))));
      case IS_NOT_FALSE ->
          LogicFunctions.not(LogicFunctions.isTrue(LogicFunctions.not(condition(operands.get(0)))));
      case IS_NULL -> LogicFunctions.isNull(translator.translate(operands.get(0)));
      case IS_NOT_NULL ->
          LogicFunctions.not(LogicFunctions.isNull(translator.translate(operands.get(0))));
      case EQUALS -> compare(ComparisonExpression.Operator.EQUAL, operands);
      case NOT_EQUALS -> compare(ComparisonExpression.Operator.NOT_EQUAL, operands);
      case LESS_THAN -> compare(ComparisonExpression.Operator.LESS, operands);
      case LESS_THAN_OR_EQUAL -> compare(ComparisonExpression.Operator.LESS_OR_EQUAL, operands);
      case GREATER_THAN -> compare(ComparisonExpression.Operator.GREATER, operands);
      case GREATER_THAN_OR_EQUAL ->
          compare(ComparisonExpression.Operator.GREATER_OR_EQUAL, operands);
      case IS_NOT_DISTINCT_FROM -> isNotDistinct(operands);
      case IS_DISTINCT_FROM -> LogicFunctions.not(isNotDistinct(operands));
      default -> null;
    };
  }

  private Expression condition(RexNode node) {
    return translator.translate(node, Type.BOOLEAN);
  }

  private Expression compare(ComparisonExpression.Operator operator, List<RexNode> operands) {
    List<Expression> sides = sides(operands.get(0), operands.get(1));
    return ComparisonExpression.of(operator, sides.get(0), sides.get(1));
  }

  private Expression isNotDistinct(List<RexNode> operands) {
    List<Expression> sides = sides(operands.get(0), operands.get(1));
    return LogicFunctions.isNotDistinct(sides.get(0), sides.get(1));
  }

  /**
   * Returns both sides in one storage. Ours are so already, but not all that Calcite's rules make.
   */
  private List<Expression> sides(RexNode left, RexNode right) {
    RexNode leftInteger = integerBeside(left, right);
    RexNode rightInteger = integerBeside(right, left);
    if (leftInteger != null || rightInteger != null) {
      return List.of(
          translator.translate(leftInteger == null ? left : leftInteger, Type.DOUBLE),
          translator.translate(rightInteger == null ? right : rightInteger, Type.DOUBLE));
    }
    Expression first = translator.translate(left);
    Expression second = translator.translate(right);
    if (isAlike(first.type(), second.type())) {
      return List.of(first, second);
    }
    Type common = rank(first.type()) >= rank(second.type()) ? first.type() : second.type();
    common =
        common.kind() == Type.Kind.DECIMAL
            ? Type.decimal(Integer.MAX_VALUE, common.scale())
            : common;
    common =
        RexLiteral.isNullLiteral(left)
            ? second.type()
            : RexLiteral.isNullLiteral(right) ? first.type() : common;
    return List.of(
        Cast.of(first, common, translator.zone()), Cast.of(second, common, translator.zone()));
  }

  /**
   * Returns the integer in {@code CAST(integer AS DECIMAL)} beside a literal such as 1.5, else
   * null. As doubles the two compare just as exactly, since the literal is far from the integers
   * that a double rounds, and a hundred times as fast.
   */
  private static @Nullable RexNode integerBeside(RexNode cast, RexNode other) {
    if (!cast.isA(SqlKind.CAST)
        || !(other instanceof RexLiteral literal
            && literal.getValue() instanceof BigDecimal number)) {
      return null;
    }
    RexNode integer = ((RexCall) cast).getOperands().get(0);
    boolean lossless =
        SqlTypeUtil.isIntType(integer.getType())
            && Types.of(cast.getType()).kind() == Type.Kind.DECIMAL
            && RexUtil.isLosslessCast(cast);
    return lossless && number.precision() < 15 && number.scale() >= 0 ? integer : null;
  }

  private static boolean isAlike(Type first, Type second) {
    return first.storage() == second.storage()
        && (first.kind() == Type.Kind.TIMESTAMP) == (second.kind() == Type.Kind.TIMESTAMP);
  }

  /** Of two types that are not stored alike, the one of lower rank is cast to the other. */
  private static int rank(Type type) {
    return switch (type.kind()) {
      case OTHER -> 0;
      case TEXT -> 1;
      case DECIMAL -> 3;
      case REAL, DOUBLE -> 4;
      case TIMESTAMP -> 5;
      default -> 2;
    };
  }

  /** Turns the equalities of one expression with constants into a search. */
  private Expression anyOf(List<RexNode> operands) {
    Map<RexNode, List<Expression>> items = new LinkedHashMap<>();
    List<@Nullable RexNode> subjects = new ArrayList<>();
    for (RexNode operand : operands) {
      RexNode subject = null;
      if (operand.isA(SqlKind.EQUALS)
          && RexUtil.isConstant(((RexCall) operand).getOperands().get(1))) {
        RexNode left = ((RexCall) operand).getOperands().get(0);
        Expression item = translator.translate(((RexCall) operand).getOperands().get(1));
        Type type = Types.of(left.getType());
        boolean sameTicks = type.kind() != Type.Kind.TIMESTAMP || type.equals(item.type());
        if (ScalarExpression.isConstant(item) && isAlike(type, item.type()) && sameTicks) {
          subject = left;
          items.computeIfAbsent(left, key -> new ArrayList<>()).add(item);
        }
      }
      subjects.add(subject);
    }
    items.values().removeIf(list -> list.size() < FEWEST_SEARCHED_ITEMS);
    Map<RexNode, List<Expression>> pending = new LinkedHashMap<>(items);
    List<Expression> tests = new ArrayList<>();
    for (int i = 0; i < operands.size(); i++) {
      RexNode subject = subjects.get(i);
      if (subject == null || !items.containsKey(subject)) {
        tests.add(condition(operands.get(i)));
      } else if (pending.containsKey(subject)) {
        tests.add(new InList(translator.translate(subject), pending.remove(subject)));
      }
    }
    return tests.size() == 1 ? tests.get(0) : LogicFunctions.or(tests);
  }
}
