package dev.lockstep.rules.internal.expression;

import static java.util.Map.entry;

import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.Expression;
import dev.lockstep.engine.internal.expression.ArithmeticKernel;
import dev.lockstep.engine.internal.expression.Constant;
import dev.lockstep.engine.internal.expression.NumberFunctions;
import dev.lockstep.engine.internal.expression.TextFunctions;
import dev.lockstep.rel.internal.function.ScalarFunctions;
import dev.lockstep.rel.internal.type.Types;
import java.math.RoundingMode;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.function.LongBinaryOperator;
import java.util.function.Predicate;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.fun.SqlTrimFunction;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.apache.calcite.sql.validate.SqlUserDefinedFunction;
import org.jspecify.annotations.Nullable;

/** Translates the usual functions of numbers and text. */
final class ValueCalls {
  private static final Map<String, DoubleUnaryOperator> REAL_FUNCTIONS =
      Map.ofEntries(
          entry("SQRT", Math::sqrt),
          entry("CBRT", Math::cbrt),
          entry("EXP", Math::exp),
          entry("LN", Math::log),
          entry("LOG10", Math::log10),
          entry("SIN", Math::sin),
          entry("COS", Math::cos),
          entry("TAN", Math::tan),
          entry("ASIN", Math::asin),
          entry("ACOS", Math::acos),
          entry("ATAN", Math::atan),
          entry("DEGREES", Math::toDegrees),
          entry("RADIANS", Math::toRadians));

  private static final Map<String, LongBinaryOperator> BIT_FUNCTIONS =
      Map.of(
          "BITAND", (left, right) -> left & right,
          "&", (left, right) -> left & right,
          "BITOR", (left, right) -> left | right,
          "BITXOR", (left, right) -> left ^ right,
          "^", (left, right) -> left ^ right);

  private final ExpressionTranslator translator;

  ValueCalls(ExpressionTranslator translator) {
    this.translator = translator;
  }

  /** Returns null for any other call. */
  @Nullable Expression translate(RexCall call) {
    if (call.getOperator() instanceof SqlUserDefinedFunction) {
      return null;
    }
    Type type = Types.of(call.getType());
    String name = call.getOperator().getName();
    if (name.equals("GREATEST") || name.equals("LEAST")) {
      List<Expression> values =
          call.getOperands().stream().map(value -> translator.translate(value, type)).toList();
      return NumberFunctions.extreme(
          values, name.equals("GREATEST"), call.getKind().name().endsWith("_PG"));
    }
    if (all(
        call.getOperands(),
        operand ->
            SqlTypeUtil.isNumeric(operand) || SqlTypeUtil.isInterval(operand) || isTime(operand))) {
      return ofNumbers(call, type);
    }
    return ofText(call);
  }

  private static boolean isTime(RelDataType type) {
    return Types.of(type).kind() == Type.Kind.TIME;
  }

  private static boolean all(List<RexNode> operands, Predicate<RelDataType> test) {
    return operands.stream().map(RexNode::getType).allMatch(test);
  }

  private @Nullable Expression ofNumbers(RexCall call, Type type) {
    ArithmeticKernel operator =
        switch (call.getKind()) {
          case PLUS, CHECKED_PLUS -> ArithmeticKernel.ADD;
          case MINUS, CHECKED_MINUS -> ArithmeticKernel.SUBTRACT;
          case TIMES, CHECKED_TIMES -> ArithmeticKernel.MULTIPLY;
          case DIVIDE, CHECKED_DIVIDE -> ArithmeticKernel.DIVIDE;
          case MOD -> ArithmeticKernel.REMAINDER;
          default -> null;
        };
    if (operator != null) {
      return operator.of(type, operand(call, 0), operand(call, 1));
    }
    String name = call.getOperator().getName();
    if (REAL_FUNCTIONS.containsKey(name)) {
      return NumberFunctions.real(operand(call, 0), REAL_FUNCTIONS.get(name));
    }
    if (BIT_FUNCTIONS.containsKey(name)
        && call.getOperands().size() == 2
        && all(call.getOperands(), SqlTypeUtil::isIntType)) {
      return NumberFunctions.whole(operand(call, 0), operand(call, 1), BIT_FUNCTIONS.get(name));
    }
    return switch (name) {
      case "-" -> NumberFunctions.negate(operand(call, 0));
      case "ABS" -> NumberFunctions.absolute(operand(call, 0));
      case "SIGN" -> NumberFunctions.sign(operand(call, 0));
      case "PI" -> new Constant(Math.PI, Type.DOUBLE);
      case "POWER" -> NumberFunctions.real(operand(call, 0), operand(call, 1), Math::pow);
      case "ATAN2" -> NumberFunctions.real(operand(call, 0), operand(call, 1), Math::atan2);
      case "FINITE_OR_NULL" -> NumberFunctions.finiteOrNull(operand(call, 0));
      case "FLOOR" -> round(call, type, RoundingMode.FLOOR);
      case "CEIL" -> round(call, type, RoundingMode.CEILING);
      case "ROUND" -> round(call, type, RoundingMode.HALF_UP);
      case "TRUNCATE", "TRUNC" -> round(call, type, RoundingMode.DOWN);
      default -> null;
    };
  }

  private @Nullable Expression round(RexCall call, Type type, RoundingMode mode) {
    if (!all(call.getOperands(), SqlTypeUtil::isNumeric)) {
      return null;
    }
    Expression places =
        call.getOperands().size() > 1 ? operand(call, 1) : new Constant(0L, Type.BIGINT);
    return NumberFunctions.round(type, operand(call, 0), places, mode);
  }

  private @Nullable Expression ofText(RexCall call) {
    List<RexNode> operands = call.getOperands();
    if (operands.get(0) instanceof RexLiteral first
        && first.getValue() instanceof SqlTrimFunction.Flag ends) {
      List<RexNode> texts = operands.subList(1, operands.size());
      return all(texts, SqlTypeUtil::isCharacter)
          ? TextFunctions.trim(
              translator.translate(texts), ends.getLeft() == 1, ends.getRight() == 1)
          : null;
    }
    boolean fromEnd = call.getOperator().equals(ScalarFunctions.SUBSTR);
    if ((fromEnd || call.getOperator().getName().equals("SUBSTRING"))
        && SqlTypeUtil.isCharacter(operands.get(0).getType())
        && all(operands.subList(1, operands.size()), SqlTypeUtil::isIntType)) {
      return TextFunctions.substring(translator.translate(operands), fromEnd);
    }
    if (!all(operands, SqlTypeUtil::isCharacter)) {
      return null;
    }
    return switch (call.getOperator().getName()) {
      case "UPPER" -> TextFunctions.upper(translator.translate(operands));
      case "LOWER" -> TextFunctions.lower(translator.translate(operands));
      case "CHAR_LENGTH", "CHARACTER_LENGTH" ->
          TextFunctions.length(translator.translate(operands));
      case "OCTET_LENGTH" -> TextFunctions.byteLength(translator.translate(operands));
      case "||" -> TextFunctions.concat(translator.translate(operands));
      case "REPLACE" ->
          operands.size() == 3 ? TextFunctions.replace(translator.translate(operands)) : null;
      case "STRCMP" -> TextFunctions.compare(translator.translate(operands));
      case "POSITION" -> TextFunctions.position(translator.translate(operands));
      case "LIKE" -> TextFunctions.like(translator.translate(operands), false);
      case "ILIKE" -> TextFunctions.like(translator.translate(operands), true);
      default -> null;
    };
  }

  private Expression operand(RexCall call, int index) {
    return translator.translate(call.getOperands().get(index));
  }
}
