package dev.lockstep.dialect.internal.function;

import static org.apache.calcite.sql.fun.SqlStdOperatorTable.CARDINALITY;

import dev.lockstep.dialect.internal.Dialect.Switch;
import dev.lockstep.dialect.internal.parser.ArrayText;
import dev.lockstep.dialect.internal.postgres.PostgresSyntax;
import dev.lockstep.engine.internal.time.Timestamps;
import dev.lockstep.rel.internal.function.FunctionCatalog;
import dev.lockstep.rel.internal.function.NumberDefinitions;
import dev.lockstep.rel.internal.function.PostgresDefinitions;
import dev.lockstep.rel.internal.type.LockstepTypeFactory;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import org.apache.calcite.avatica.util.TimeUnit;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlBasicTypeNameSpec;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlDataTypeSpec;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.fun.SqlLibraryOperators;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.type.SqlTypeName;
import org.jspecify.annotations.Nullable;

/**
 * What functions mean in PostgreSQL, where that differs or where it depends on their operands'
 * types.
 */
final class PostgresFunctions {
  private static final Set<String> KEEP_NUMERIC =
      Set.of(
          "+",
          "-",
          "*",
          "/",
          "ABS",
          "AVG",
          "SUM",
          "MIN",
          "MAX",
          "COALESCE",
          "GREATEST",
          "LEAST",
          PostgresSyntax.WIDE_SUM);

  private PostgresFunctions() {}

  /** Is called last, since it takes over some calls from the other rules. */
  static void register(CallRules rules) {
    rules.operator(PostgresSyntax.SERIES, call -> series(call, true));
    rules.operator(PostgresSyntax.RANGE, call -> series(call, false));
    rules.operator(PostgresSyntax.WIDE_SUM, PostgresFunctions::wideSum);
    rules.spelling(
        "ARRAY_UPPER | ARRAY_LENGTH(array [, dimension])",
        "The number of elements. With the dimension, which must be 1, an empty array gives NULL.",
        PostgresFunctions::upperBound);
    rules.spelling(
        "ARRAY_LOWER(array, dimension)",
        "1, or NULL for an empty array.",
        call -> {
          RexNode upper = upperBound(call);
          return call.apply(upper.getType(), SqlStdOperatorTable.SIGN, upper);
        });
    rules.precede(PostgresFunctions::cast, "CAST");
    rules.precede(
        call ->
            call.category(0) == TypeCategory.TEXT
                ? call.bySignature(
                    Objects.requireNonNull(FunctionCatalog.scalars().get("JSON_HAS_KEY")))
                : null,
        "CONTAINS");
    rules.precede(Switch.FUNCTIONS_FOLLOW_DUCKDB, PostgresFunctions::logarithm, "LOG");
    rules.precede(Switch.FUNCTIONS_FOLLOW_POSTGRES, PostgresFunctions::round, "ROUND");
    rules.precede(PostgresFunctions::compareWithArray, "=", "<>");
    rules.precede(Switch.FUNCTIONS_FOLLOW_POSTGRES, PostgresFunctions::logarithm, "LOG");
    rules.precede(
        Switch.FUNCTIONS_FOLLOW_POSTGRES, PostgresFunctions::field, "EXTRACT", "DATE_PART");
    rules.precede(
        Switch.FUNCTIONS_FOLLOW_POSTGRES,
        PostgresFunctions::like,
        "LIKE",
        "NOT LIKE",
        "ILIKE",
        "NOT ILIKE");
  }

  private static RexNode series(FunctionCall call, boolean includesEnd) {
    if (call.size() < 1 || call.size() > 3) {
      throw call.error("Wrong number of arguments; write generate_series([first,] end [, step])");
    }
    RelDataType element = call.type(SqlTypeName.BIGINT);
    List<RexNode> operands = new ArrayList<>();
    if (call.size() == 3
        && (call.category(2).isInterval()
            || (call.category(0) == TypeCategory.TIMESTAMP
                && call.has(Switch.NUMBERS_ARE_COLUMN_TICKS)))) {
      element =
          call.timestampType(
              Math.max(TermBuilder.digits(call.timestamp(0)), call.language().timeDigits()));
      RexNode step =
          call.category(2).isInterval()
              ? call.operand(2)
              : ArithmeticOperators.ticks(
                  call, call.wholeNumber(2), call.tickDigits(call.timestamp(0)));
      operands.addAll(List.of(call.cast(call.timestamp(0), element), call.timestamp(1), step));
    } else {
      if (call.size() == 1) {
        operands.add(call.integer(0));
      }
      for (int i = 0; i < call.size(); i++) {
        if (TermBuilder.category(call.operand(i, element)) != TypeCategory.INTEGER) {
          throw call.error("A series takes whole numbers, or two times and a duration");
        }
        operands.add(call.cast(call.operand(i), element));
      }
      if (operands.size() == 2) {
        operands.add(call.integer(1));
      }
    }
    operands.add(call.builder().makeLiteral(includesEnd));
    return call.apply(
        call.types().createArrayType(call.types().createTypeWithNullability(element, false), -1),
        PostgresDefinitions.SERIES,
        operands);
  }

  private static RexNode wideSum(FunctionCall call) {
    RexNode total = call.operand(0);
    SqlCall sum = (SqlCall) call.written(0);
    while (sum.getKind() == SqlKind.FILTER || sum.getKind() == SqlKind.OVER) {
      sum = sum.operand(0);
    }
    RelDataType summed =
        sum.operandCount() == 0
            ? null
            : call.validator().getValidatedNodeTypeIfKnown(sum.operand(0));
    return summed != null && summed.getSqlTypeName() == SqlTypeName.BIGINT
        ? call.cast(
            total,
            call.types().createSqlType(SqlTypeName.DECIMAL, total.getType().getPrecision(), 0))
        : total;
  }

  private static RexNode upperBound(FunctionCall call) {
    if (call.operand(0).getType().getComponentType() == null) {
      throw call.mismatch(0, "an array");
    }
    RexNode size = call.apply(call.type(SqlTypeName.INTEGER), CARDINALITY, call.operand(0));
    if (call.size() == 1) {
      return size;
    }
    if (!(call.written(1) instanceof SqlLiteral dimension && "1".equals(dimension.toValue()))) {
      throw call.error("The dimension must be written as 1");
    }
    return ConditionalFunctions.nullIf(call, size, call.integer(0));
  }

  private static @Nullable RexNode cast(FunctionCall call) {
    if (call.size() != 2 || !(call.written(1) instanceof SqlDataTypeSpec spec)) {
      return null;
    }
    boolean ofText = call.writtenText(0) != null;
    if (!ofText && !call.has(Switch.CASTS_ROUND)) {
      return null;
    }
    RelDataType type = spec.deriveType(call.validator());
    call.validator().setValidatedNodeType(spec, type);
    if (ofText) {
      return type.getComponentType() == null ? null : array(call, 0, type);
    }
    TypeCategory from = call.category(0);
    if (TypeCategory.of(type) == TypeCategory.INTEGER
        && (from == TypeCategory.FLOAT || from == TypeCategory.DECIMAL)) {
      RexNode whole =
          from == TypeCategory.FLOAT
              ? nearestWhole(call)
              : call.cast(
                  call.operand(0),
                  call.types()
                      .createSqlType(SqlTypeName.DECIMAL, LockstepTypeFactory.DECIMAL_DIGITS, 0));
      return call.cast(whole, type);
    }
    boolean toPlainNumeric =
        TypeCategory.of(type) == TypeCategory.DECIMAL
            && spec.getTypeNameSpec() instanceof SqlBasicTypeNameSpec name
            && name.getPrecision() < 0;
    return toPlainNumeric && (from == TypeCategory.DECIMAL || from == TypeCategory.INTEGER)
        ? call.cast(call.operand(0), call.types().decimalOf(call.operand(0).getType()))
        : null;
  }

  private static @Nullable RexNode round(FunctionCall call) {
    return call.size() == 1 && call.category(0) == TypeCategory.FLOAT ? nearestWhole(call) : null;
  }

  /** PostgreSQL rounds half of a float to the even number, and half of a numeric away from 0. */
  private static RexNode nearestWhole(FunctionCall call) {
    return call.apply(
        call.type(SqlTypeName.DOUBLE),
        isNumeric(call, call.written(0))
            ? SqlStdOperatorTable.ROUND
            : NumberDefinitions.ROUND_HALF_EVEN,
        call.cast(call.operand(0), SqlTypeName.DOUBLE));
  }

  /**
   * Returns whether an expression is exact in PostgreSQL, as a quotient or a mean is that is a
   * DOUBLE here.
   */
  private static boolean isNumeric(FunctionCall call, SqlNode expression) {
    RelDataType type = call.validator().getValidatedNodeTypeIfKnown(expression);
    if (expression.getKind() == SqlKind.EXTRACT
        || (type != null && TypeCategory.of(type) != TypeCategory.FLOAT)) {
      return true;
    }
    return expression instanceof SqlCall parts
        && KEEP_NUMERIC.contains(parts.getOperator().getName().toUpperCase(Locale.ROOT))
        && parts.getOperandList().stream().allMatch(part -> isNumeric(call, part));
  }

  private static @Nullable RexNode compareWithArray(FunctionCall call) {
    if (call.size() != 2
        || call.writtenText(1) == null
        || call.operand(0).getType().getComponentType() == null) {
      return null;
    }
    return call.predicate(
        call.node().getOperator(), call.operand(0), array(call, 1, call.operand(0).getType()));
  }

  /** Reads an operand that is written as text, such as <code>'{1,2}'</code>, as an array. */
  private static RexNode array(FunctionCall call, int index, RelDataType type) {
    List<@Nullable String> items = ArrayText.parse(String.valueOf(call.writtenText(index)));
    if (items == null) {
      throw call.error("This text is no array; write one of one dimension, such as '{1,2}'");
    }
    RelDataType element = call.nullable(Objects.requireNonNull(type.getComponentType()));
    return call.applyExactly(
        call.types().createArrayType(element, -1),
        SqlStdOperatorTable.ARRAY_VALUE_CONSTRUCTOR,
        items.stream()
            .map(item -> item == null ? call.nullOf(element) : call.cast(call.text(item), element))
            .toList());
  }

  private static @Nullable RexNode logarithm(FunctionCall call) {
    if (call.size() < 1 || call.size() > 2) {
      return null;
    }
    RelDataType real = call.type(SqlTypeName.DOUBLE);
    RexNode common = call.apply(real, SqlStdOperatorTable.LOG10, call.number(call.size() - 1));
    return call.size() == 1
        ? common
        : call.apply(
            real,
            SqlStdOperatorTable.DIVIDE,
            common,
            call.apply(real, SqlStdOperatorTable.LOG10, call.number(0)));
  }

  /** Every field is a DOUBLE, so that dividing one keeps its fraction. */
  static @Nullable RexNode field(FunctionCall call) {
    TimeUnit unit = call.size() == 2 ? TimeUnits.find(call, 0) : null;
    if (unit == null) {
      return null;
    }
    RelDataType real = call.type(SqlTypeName.DOUBLE);
    TypeCategory category = call.category(1);
    if (unit == TimeUnit.SECOND || unit == TimeUnit.MILLISECOND) {
      return call.apply(
          real,
          NumberDefinitions.QUOTIENT,
          CalendarFunctions.extract(call, TimeUnit.NANOSECOND, 1),
          call.integer(unit == TimeUnit.SECOND ? 1_000_000_000 : 1_000_000));
    }
    if (unit == TimeUnit.EPOCH && category == TypeCategory.DATE) {
      // A date has no zone, so it starts at midnight in UTC.
      RexNode days =
          call.apply(
              call.type(SqlTypeName.INTEGER), SqlLibraryOperators.UNIX_DATE, call.operand(1));
      return call.apply(
          real,
          SqlStdOperatorTable.MULTIPLY,
          call.cast(days, real),
          call.integer(Timestamps.SECONDS_PER_DAY));
    }
    if (unit == TimeUnit.EPOCH && category == TypeCategory.TIME) {
      RexNode midnight = call.cast(call.text("00:00:00"), call.operand(1).getType());
      RexNode elapsed =
          call.apply(call.durationType(9), SqlStdOperatorTable.MINUS, call.operand(1), midnight);
      return ArithmeticOperators.ratio(
          call, elapsed, call.interval(1, TimeUnit.SECOND), TypeCategory.FLOAT);
    }
    if (unit == TimeUnit.EPOCH && category != TypeCategory.MONTHS) {
      return TimeConversions.epochSeconds(call, 1);
    }
    RexNode field = call.cast(CalendarFunctions.extract(call, unit, 1), real);
    return unit == TimeUnit.DOW
        ? call.apply(real, SqlStdOperatorTable.MINUS, field, call.integer(1))
        : field;
  }

  private static @Nullable RexNode like(FunctionCall call) {
    if (call.size() != 2) {
      return null;
    }
    SqlOperator operator =
        call.name().endsWith("ILIKE") ? SqlLibraryOperators.ILIKE : SqlStdOperatorTable.LIKE;
    String pattern = call.writtenText(1);
    if (pattern != null && pattern.indexOf('\\') < 0) {
      return null;
    }
    RexNode like = call.predicate(operator, call.string(0), call.string(1), call.text("\\"));
    return call.name().startsWith("NOT") ? call.predicate(SqlStdOperatorTable.NOT, like) : like;
  }
}
