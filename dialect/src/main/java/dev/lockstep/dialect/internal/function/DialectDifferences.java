package dev.lockstep.dialect.internal.function;

import dev.lockstep.dialect.internal.Dialect.Switch;
import dev.lockstep.rel.internal.function.NumberDefinitions;
import dev.lockstep.rel.internal.function.TextDefinitions;
import java.math.BigDecimal;
import java.time.ZoneOffset;
import java.util.List;
import org.apache.calcite.avatica.util.TimeUnit;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlDataTypeSpec;
import org.apache.calcite.sql.SqlIntervalQualifier;
import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.fun.SqlLibraryOperators;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.fun.SqlTrimFunction;
import org.apache.calcite.sql.type.SqlTypeName;
import org.jspecify.annotations.Nullable;

/** The calls that run in every dialect, but give another answer in another system. */
final class DialectDifferences {
  private DialectDifferences() {}

  /** Is called after the usual rules, which get the calls that these leave. */
  static void register(CallRules rules) {
    rules.precede(Switch.LOG_IS_DECIMAL, DialectDifferences::logarithm, "LOG");
    rules.precede(
        Switch.FIELDS_FOLLOW_QUESTDB, DialectDifferences::questDbField, "EXTRACT", "DATE_PART");
    rules.precede(
        Switch.FIELDS_FOLLOW_IOTDB, DialectDifferences::iotDbField, "EXTRACT", "DATE_PART");

    rules.precede(
        Switch.FUNCTIONS_FOLLOW_DUCKDB, DialectDifferences::duckDbField, "EXTRACT", "DATE_PART");
    rules.precede(Switch.NULL_IS_A_VALUE, DialectDifferences::byteCount, "LENGTH_BYTES");
    rules.precede(Switch.TRIM_REMOVES_REPEATS, DialectDifferences::trim, "TRIM");
    rules.precede(Switch.NULL_IS_A_VALUE, DialectDifferences::concatenate, "||");
    rules.precede(
        Switch.NULL_IS_A_VALUE, call -> like(call, SqlStdOperatorTable.LIKE, false), "LIKE");
    rules.precede(
        Switch.NULL_IS_A_VALUE, call -> like(call, SqlStdOperatorTable.LIKE, true), "NOT LIKE");
    rules.precede(
        Switch.NULL_IS_A_VALUE, call -> like(call, SqlLibraryOperators.ILIKE, false), "ILIKE");
    rules.precede(
        Switch.NULL_IS_A_VALUE, call -> like(call, SqlLibraryOperators.ILIKE, true), "NOT ILIKE");
    rules.precede(Switch.NULL_IS_A_VALUE, DialectDifferences::match, "REGEXP_CONTAINS");
    rules.precede(Switch.UNREADABLE_TEXT_IS_NULL, DialectDifferences::readText, "CAST");
    rules.precede(Switch.TIMES_AS_TEXT_ARE_ISO, DialectDifferences::showTime, "CAST");
    rules.precede(Switch.NUMBERS_ROUND_AS_IN_JAVA, DialectDifferences::castToInteger, "CAST");
    rules.precede(
        Switch.NUMBERS_ROUND_AS_IN_JAVA,
        call -> rounded(call, NumberDefinitions.ROUND_HALF_EVEN),
        "ROUND");
    rules.precede(
        Switch.NUMBERS_ROUND_AS_IN_JAVA, call -> rounded(call, SqlStdOperatorTable.FLOOR), "FLOOR");
    rules.precede(
        Switch.NUMBERS_ROUND_AS_IN_JAVA, call -> rounded(call, SqlStdOperatorTable.CEIL), "CEIL");
  }

  private static @Nullable RexNode logarithm(FunctionCall call) {
    return call.size() == 1 ? CommonFunctions.partial(call, SqlStdOperatorTable.LOG10) : null;
  }

  private static @Nullable TimeUnit unitOf(FunctionCall call) {
    return call.size() == 2 ? TimeUnits.find(call, 0) : null;
  }

  private static @Nullable RexNode questDbField(FunctionCall call) {
    TimeUnit unit = unitOf(call);
    if (unit == TimeUnit.DOW) {
      return counted(call, SqlStdOperatorTable.MINUS, CalendarFunctions.extract(call, unit, 1), 1);
    }
    if (unit == null || !isFraction(unit)) {
      return null;
    }
    long perSecond = TimeUnit.SECOND.multiplier.divide(unit.multiplier).longValueExact();
    return counted(
        call, SqlStdOperatorTable.MOD, CalendarFunctions.extract(call, unit, 1), perSecond);
  }

  private static @Nullable RexNode duckDbField(FunctionCall call) {
    TimeUnit unit = unitOf(call);
    if (unit == TimeUnit.EPOCH) {
      return PostgresFunctions.field(call);
    }
    return unit == TimeUnit.DOW ? questDbField(call) : null;
  }

  private static @Nullable RexNode iotDbField(FunctionCall call) {
    TimeUnit unit = unitOf(call);
    if (unit == TimeUnit.DOW) {
      return CalendarFunctions.extract(call, TimeUnit.ISODOW, 1);
    }
    if (unit == TimeUnit.WEEK) {
      RexNode day =
          counted(
              call, SqlStdOperatorTable.PLUS, CalendarFunctions.extract(call, TimeUnit.DOY, 1), 6);
      return counted(call, SqlStdOperatorTable.DIVIDE, day, 7);
    }
    return unit != null && isFraction(unit) ? CalendarFunctions.thousandths(call, unit, 1) : null;
  }

  private static boolean isFraction(TimeUnit unit) {
    return unit == TimeUnit.MILLISECOND
        || unit == TimeUnit.MICROSECOND
        || unit == TimeUnit.NANOSECOND;
  }

  private static RexNode counted(
      TermBuilder terms, SqlOperator operator, RexNode field, long number) {
    return terms.apply(
        field.getType(),
        operator,
        field,
        terms.builder().makeBigintLiteral(BigDecimal.valueOf(number)));
  }

  private static @Nullable RexNode trim(FunctionCall call) {
    return call.size() == 3
            && call.written(0) instanceof SqlLiteral flag
            && flag.getValue() instanceof SqlTrimFunction.Flag ends
            && call.category(2) == TypeCategory.TEXT
        ? call.apply(
            call.type(SqlTypeName.VARCHAR),
            TextDefinitions.TRIM_REPEATS,
            call.builder().makeFlag(ends),
            call.string(1),
            call.string(2))
        : null;
  }

  private static @Nullable RexNode byteCount(FunctionCall call) {
    if (call.size() != 1) {
      return null;
    }
    RexNode count =
        call.apply(
            call.type(SqlTypeName.INTEGER), SqlStdOperatorTable.OCTET_LENGTH, call.string(0));
    return ConditionalFunctions.coalesce(call, List.of(count, call.integer(-1)));
  }

  private static @Nullable RexNode concatenate(FunctionCall call) {
    return CommonFunctions.joinsText(call) ? CommonFunctions.concat(call) : null;
  }

  /** A backslash escapes, and NULL is unlike every pattern. */
  private static @Nullable RexNode like(FunctionCall call, SqlOperator operator, boolean negated) {
    if (call.size() != 2) {
      return null;
    }
    RexNode like = call.predicate(operator, call.string(0), call.string(1), call.text("\\"));
    return negated ? call.test(SqlStdOperatorTable.IS_NOT_TRUE, like) : like;
  }

  private static @Nullable RexNode match(FunctionCall call) {
    return call.size() == 2
        ? call.test(
            SqlStdOperatorTable.IS_TRUE,
            call.predicate(SqlLibraryOperators.REGEXP_LIKE, call.string(0), call.string(1)))
        : null;
  }

  /** Returns the type of a cast without FORMAT, else null. */
  private static @Nullable RelDataType targetOf(FunctionCall call) {
    if (call.size() != 2 || !(call.written(1) instanceof SqlDataTypeSpec spec)) {
      return null;
    }
    RelDataType type = spec.deriveType(call.validator());
    call.validator().setValidatedNodeType(spec, type);
    return type;
  }

  /**
   * A literal time stays a plain cast, by which a scan can seek and in which a slip is reported.
   */
  private static @Nullable RexNode readText(FunctionCall call) {
    RelDataType type = targetOf(call);
    if (type == null || call.category(0) != TypeCategory.TEXT) {
      return null;
    }
    TypeCategory to = TypeCategory.of(type);
    if (to == TypeCategory.BOOLEAN) {
      RexNode read =
          call.apply(call.nullable(type), SqlLibraryOperators.SAFE_CAST, call.operand(0));
      return ConditionalFunctions.choose(
          call,
          List.of(
              call.test(SqlStdOperatorTable.IS_NULL, call.operand(0)),
              call.nullOf(type),
              call.test(SqlStdOperatorTable.IS_TRUE, read)));
    }
    return to.isNumber() || (to == TypeCategory.TIMESTAMP && call.writtenText(0) == null)
        ? call.apply(call.nullable(type), SqlLibraryOperators.SAFE_CAST, call.operand(0))
        : null;
  }

  private static @Nullable RexNode showTime(FunctionCall call) {
    RelDataType type = targetOf(call);
    if (type == null
        || TypeCategory.of(type) != TypeCategory.TEXT
        || call.category(0) != TypeCategory.TIMESTAMP) {
      return null;
    }
    return call.cast(TimeConversions.iso(call, call.operand(0), "\"Z\"", ZoneOffset.UTC), type);
  }

  private static @Nullable RexNode castToInteger(FunctionCall call) {
    RelDataType type = targetOf(call);
    if (type == null
        || TypeCategory.of(type) != TypeCategory.INTEGER
        || !call.category(0).isNumber()
        || call.category(0) == TypeCategory.INTEGER) {
      return null;
    }
    RelDataType real = call.type(SqlTypeName.DOUBLE);
    RexNode half = call.builder().makeApproxLiteral(BigDecimal.valueOf(0.5));
    RexNode raised =
        call.apply(real, SqlStdOperatorTable.PLUS, call.cast(call.operand(0), real), half);
    return call.cast(call.apply(real, SqlStdOperatorTable.FLOOR, raised), type);
  }

  private static @Nullable RexNode rounded(FunctionCall call, SqlOperator operator) {
    if (call.size() < 1
        || call.size() > 2
        || !call.category(0).isNumber()
        || (call.size() == 2 && call.written(1) instanceof SqlIntervalQualifier)) {
      return null;
    }
    RelDataType real = call.type(SqlTypeName.DOUBLE);
    RexNode number = call.cast(call.operand(0), real);
    return call.size() == 1
        ? call.apply(real, operator, number)
        : call.apply(real, operator, number, call.wholeNumber(1));
  }
}
