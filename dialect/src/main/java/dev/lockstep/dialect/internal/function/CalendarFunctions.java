package dev.lockstep.dialect.internal.function;

import static org.apache.calcite.sql.fun.SqlStdOperatorTable.MINUS;
import static org.apache.calcite.sql.fun.SqlStdOperatorTable.PLUS;

import dev.lockstep.dialect.internal.Dialect;
import dev.lockstep.dialect.internal.Dialect.Switch;
import dev.lockstep.rel.internal.function.ScalarFunctions;
import java.math.BigDecimal;
import java.time.DayOfWeek;
import java.util.List;
import java.util.Map;
import org.apache.calcite.avatica.util.TimeUnit;
import org.apache.calcite.avatica.util.TimeUnitRange;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlIntervalQualifier;
import org.apache.calcite.sql.SqlNumericLiteral;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.fun.SqlLibraryOperators;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.type.SqlTypeName;
import org.jspecify.annotations.Nullable;

/** The clock, the fields of a time, and adding and counting units. */
final class CalendarFunctions {
  private static final Map<String, TimeUnit> FIELDS =
      Map.ofEntries(
          Map.entry("YEAR", TimeUnit.YEAR),
          Map.entry("QUARTER", TimeUnit.QUARTER),
          Map.entry("MONTH", TimeUnit.MONTH),
          Map.entry("WEEKOFYEAR", TimeUnit.WEEK),
          Map.entry("DAY", TimeUnit.DAY),
          Map.entry("DAYOFMONTH", TimeUnit.DAY),
          Map.entry("DAYOFYEAR", TimeUnit.DOY),
          Map.entry("DAYOFWEEK", TimeUnit.DOW),
          Map.entry("DAY_OF_WEEK", TimeUnit.ISODOW),
          Map.entry("HOUR", TimeUnit.HOUR),
          Map.entry("MINUTE", TimeUnit.MINUTE),
          Map.entry("SECOND", TimeUnit.SECOND));

  private CalendarFunctions() {}

  static void register(Map<String, FunctionCall.Rule> rules) {
    for (String name :
        List.of(
            "NOW",
            "CURRENT_TIMESTAMP",
            "LOCALTIMESTAMP",
            "CURRENT_DATETIME",
            "SYSDATE",
            "SYSTIMESTAMP")) {
      rules.put(name, CalendarFunctions::now);
    }
    rules.put(
        "TODAY",
        call -> TruncationFunctions.truncate(call, now(call), call.interval(1, TimeUnit.DAY)));
    rules.put("CURRENT_DATE", call -> call.cast(now(call), SqlTypeName.DATE));
    rules.put("CURRENT_TIME", call -> call.cast(now(call), SqlTypeName.TIME));
    rules.put("LOCALTIME", call -> call.cast(now(call), SqlTypeName.TIME));
    FIELDS.forEach((name, field) -> rules.put(name, call -> field(call, field)));
    rules.put("WEEK", CalendarFunctions::week);
    rules.put("WEEKDAY", CalendarFunctions::weekday);
    rules.put("EXTRACT", CalendarFunctions::extract);
    rules.put("DATE_PART", CalendarFunctions::extract);
    rules.put("TIMESTAMPADD", CalendarFunctions::addUnits);
    rules.put("DATEADD", CalendarFunctions::addUnits);
    rules.put("ADD_MONTHS", CalendarFunctions::addMonths);
    for (String prefix : List.of("DATE", "DATETIME", "TIMESTAMP")) {
      rules.put(prefix + "_ADD", call -> addInterval(call, PLUS));
      rules.put(prefix + "_SUB", call -> addInterval(call, MINUS));
    }
    rules.put("TIMESTAMPDIFF", CalendarFunctions::unitsBetween);
    rules.put("DATEDIFF", CalendarFunctions::boundariesBetween);
    rules.put("DATE_DIFF", CalendarFunctions::boundariesBetween);
    rules.put("TIMESTAMP_DIFF", call -> unitsBetween(call, TimeUnits.length(call, 2), 1, 0));
    rules.put("TIMEDIFF", CalendarFunctions::timeDifference);
    rules.put("AGE", CalendarFunctions::age);
  }

  private static RexNode age(FunctionCall call) {
    call.expect(1, 2, "[end,] start");
    RexNode end =
        call.size() == 2
            ? call.timestamp(0)
            : TruncationFunctions.truncate(
                call,
                call.apply(call.type(SqlTypeName.TIMESTAMP), ScalarFunctions.NOW),
                call.interval(1, TimeUnit.DAY));
    return call.apply(
        call.type(SqlTypeName.VARCHAR),
        SqlLibraryOperators.AGE,
        end,
        call.timestamp(call.size() - 1));
  }

  private static RexNode now(FunctionCall call) {
    // The standard's clock functions take a precision; a plain TIMESTAMP's digits serve for all.
    boolean takesPrecision =
        call.size() == 1
            && call.name().contains("TIME")
            && call.category(0) == TypeCategory.INTEGER;
    call.expect(0, takesPrecision ? 1 : 0, "");
    return call.apply(call.type(SqlTypeName.TIMESTAMP), ScalarFunctions.NOW);
  }

  private static RexNode field(FunctionCall call, TimeUnit field) {
    call.expect(1, 1, "time");
    return extract(call, field, 0);
  }

  /** The week of ISO 8601, or by one of the eight modes that TDengine shares with MySQL. */
  private static RexNode week(FunctionCall call) {
    call.expect(1, 2, "time [, mode]");
    if (call.size() == 1 && !call.has(Switch.FUNCTIONS_FOLLOW_MYSQL)) {
      return extract(call, TimeUnit.WEEK, 0);
    }
    RexNode mode = call.size() == 1 ? call.integer(0) : call.wholeNumber(1);
    if (call.size() == 2
        && !(call.written(1) instanceof SqlNumericLiteral written
            && written.toValue().matches("[0-7]"))) {
      throw call.error("Argument 2 of WEEK must be a mode from 0 to 7");
    }
    return call.apply(
        call.type(SqlTypeName.BIGINT),
        ScalarFunctions.WEEK_IN_MODE,
        call.cast(call.timestamp(0), SqlTypeName.DATE),
        mode);
  }

  private static RexNode weekday(FunctionCall call) {
    RexNode fromOne = field(call, TimeUnit.ISODOW);
    return call.apply(fromOne.getType(), MINUS, fromOne, call.integer(1));
  }

  private static @Nullable RexNode extract(FunctionCall call) {
    call.expect(2, 2, "'unit', time");
    TimeUnit field = TimeUnits.find(call, 0);
    if (field == null && call.name().equals("DATE_PART")) {
      throw call.error("Argument 1 of DATE_PART must be a unit, such as 'hour'");
    }
    boolean ownWeeks =
        call.written(0) instanceof SqlIntervalQualifier unit
            && String.valueOf(unit.timeFrameName).startsWith(TimeUnits.WEEK_FROM);
    return field == null || ownWeeks ? null : extract(call, field, 1);
  }

  private static RexNode extract(FunctionCall call, TimeUnit field, int index) {
    TypeCategory category = call.category(index);
    boolean onClock =
        field.multiplier != null
            && !field.yearMonth
            && field.multiplier.compareTo(TimeUnit.DAY.multiplier) < 0;
    boolean valid =
        switch (category) {
          case TIME -> onClock || field == TimeUnit.EPOCH;
          case DURATION -> onClock || field == TimeUnit.EPOCH || field == TimeUnit.DAY;
          case MONTHS -> field == TimeUnit.YEAR || field == TimeUnit.MONTH;
          default -> true;
        };
    if (!valid) {
      throw call.error(
          "A value of type "
              + CastOperators.describe(call.operand(index).getType())
              + " has no "
              + field);
    }
    RexNode time =
        category == TypeCategory.TIME || category.isInterval()
            ? call.operand(index)
            : call.timestamp(index);
    return call.apply(
        call.type(SqlTypeName.BIGINT), SqlStdOperatorTable.EXTRACT, flag(call, field), time);
  }

  private static RexNode flag(TermBuilder terms, TimeUnit unit) {
    return terms.builder().makeFlag(TimeUnitRange.of(unit, null));
  }

  private static RexNode addUnits(FunctionCall call) {
    call.expect(3, 3, "unit, count, time");
    return add(call, 2, 1, TimeUnits.length(call, 0));
  }

  private static RexNode addMonths(FunctionCall call) {
    call.expect(2, 2, "time, count");
    return add(call, 0, 1, TimeUnit.MONTH);
  }

  private static RexNode add(FunctionCall call, int timeIndex, int countIndex, TimeUnit unit) {
    return ArithmeticOperators.shift(
        call, PLUS, movable(call, timeIndex), units(call, countIndex, unit));
  }

  private static RexNode addInterval(FunctionCall call, SqlOperator operator) {
    call.expect(2, 2, "time, interval");
    RexNode interval =
        call.category(1).isInterval() ? call.operand(1) : units(call, 1, TimeUnit.DAY);
    return ArithmeticOperators.shift(call, operator, movable(call, 0), interval);
  }

  private static RexNode units(FunctionCall call, int index, TimeUnit unit) {
    return ArithmeticOperators.times(call, call.interval(1, unit), call.wholeNumber(index));
  }

  private static RexNode movable(FunctionCall call, int index) {
    TypeCategory category = call.category(index);
    return category == TypeCategory.DATE || category == TypeCategory.TIME
        ? call.operand(index)
        : call.timestamp(index);
  }

  private static RexNode unitsBetween(FunctionCall call) {
    call.expect(3, 3, "unit, start, end");
    return unitsBetween(call, TimeUnits.length(call, 0), 1, 2);
  }

  private static RexNode unitsBetween(FunctionCall call, TimeUnit unit, int start, int end) {
    return call.apply(
        call.type(SqlTypeName.BIGINT),
        ScalarFunctions.UNITS_BETWEEN,
        flag(call, unit),
        instant(call, start),
        instant(call, end));
  }

  /**
   * Counts the starts of a unit that pass, as DuckDB and BigQuery do; QuestDB counts whole units
   * either way.
   */
  private static RexNode boundariesBetween(FunctionCall call) {
    call.expect(3, 3, "'unit', start, end");
    if (call.has(Dialect.Switch.CASE_SENSITIVE_UNITS)) {
      RexNode count = unitsBetween(call);
      return call.apply(count.getType(), SqlStdOperatorTable.ABS, count);
    }
    boolean unitLast = TimeUnits.find(call, 0) == null && call.name().equals("DATE_DIFF");
    int unitIndex = unitLast ? 2 : 0;
    TimeUnit unit = TimeUnits.length(call, unitIndex);
    DayOfWeek firstDay = TruncationFunctions.firstDayOfWeek(call.written(unitIndex));
    return call.apply(
        call.type(SqlTypeName.BIGINT),
        ScalarFunctions.UNITS_BETWEEN,
        flag(call, unit),
        TruncationFunctions.floor(call, instant(call, 1), unit, firstDay),
        TruncationFunctions.floor(call, instant(call, unitLast ? 0 : 2), unit, firstDay));
  }

  private static RexNode instant(FunctionCall call, int index) {
    return call.category(index) == TypeCategory.TIME
        ? call.cast(call.operand(index), call.timestampType(9))
        : call.timestamp(index);
  }

  private static RexNode timeDifference(FunctionCall call) {
    call.expect(2, 3, "end, start [, duration]");
    RexNode end = call.timestamp(0);
    RexNode start = call.timestamp(1);
    int digits = Math.max(TermBuilder.digits(end), TermBuilder.digits(start));
    RexNode unit = call.size() == 3 ? call.operand(2) : call.ticks(BigDecimal.ONE, digits);
    if (TermBuilder.category(unit) != TypeCategory.DURATION) {
      throw call.mismatch(2, "a fixed duration, such as 1s");
    }
    RexNode elapsed =
        call.apply(call.durationType(digits), SqlStdOperatorTable.MINUS_DATE, end, start);
    return ArithmeticOperators.ratio(call, elapsed, unit, TypeCategory.INTEGER);
  }
}
