package dev.lockstep.dialect.internal.function;

import static org.apache.calcite.sql.fun.SqlStdOperatorTable.MINUS;
import static org.apache.calcite.sql.fun.SqlStdOperatorTable.PLUS;

import dev.lockstep.dialect.internal.Dialect;
import dev.lockstep.dialect.internal.Dialect.Switch;
import dev.lockstep.rel.internal.function.TimeDefinitions;
import dev.lockstep.rel.internal.function.ZoneDefinitions;
import java.math.BigDecimal;
import java.time.DayOfWeek;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.apache.calcite.avatica.util.TimeUnit;
import org.apache.calcite.avatica.util.TimeUnitRange;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlIntervalQualifier;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNumericLiteral;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.type.SqlTypeName;
import org.jspecify.annotations.Nullable;

/** The clock, the fields of a time, and adding and counting units. */
final class CalendarFunctions {

  private CalendarFunctions() {}

  static void register(CallRules rules) {
    registerClock(rules);
    registerFields(rules);
    registerArithmetic(rules);
  }

  private static void registerClock(CallRules rules) {
    rules.spelling(
        "NOW | CURRENT_TIMESTAMP | LOCALTIMESTAMP | CURRENT_DATETIME | SYSDATE | SYSTIMESTAMP([digits])",
        "The moment at which the statement began, always with the digits of a plain `TIMESTAMP`. The first three need no parentheses.",
        CalendarFunctions::now);
    rules.spelling(
        "NOW_NS | SYSTIMESTAMP_NS()",
        "The same with nine digits.",
        call -> call.apply(call.timestampType(9), TimeDefinitions.NOW));

    rules.spelling("CURRENT_DATE()", "Its date.", call -> call.cast(now(call), SqlTypeName.DATE));
    rules.spelling(
        "CURRENT_TIME | LOCALTIME([digits])",
        "Its time of day.",
        call -> call.cast(now(call), SqlTypeName.TIME));
  }

  private static void registerFields(CallRules rules) {
    rules.refine(SqlStdOperatorTable.EXTRACT, CalendarFunctions::extract);
    rules.spelling("DATE_PART('unit', x)", "The same.", CalendarFunctions::extract);
    field(rules, "YEAR", "The year.", TimeUnit.YEAR);
    field(rules, "QUARTER", "The quarter, from 1.", TimeUnit.QUARTER);
    field(rules, "MONTH", "The month, from 1.", TimeUnit.MONTH);
    field(rules, "WEEKOFYEAR | WEEK_OF_YEAR", "The week of ISO 8601.", TimeUnit.WEEK);
    field(rules, "DAY | DAYOFMONTH | DAY_OF_MONTH", "The day of the month.", TimeUnit.DAY);
    field(rules, "DAYOFYEAR | DAY_OF_YEAR", "The day of the year, from 1.", TimeUnit.DOY);
    field(
        rules,
        "DAYOFWEEK | DAY_OF_WEEK_SUNDAY_FIRST",
        "The day of the week, from Sunday as 1.",
        TimeUnit.DOW);
    field(rules, "DAY_OF_WEEK | ISODOW", "The same from Monday as 1.", TimeUnit.ISODOW);
    field(rules, "HOUR", "The hour, from 0 to 23.", TimeUnit.HOUR);
    field(rules, "MINUTE", "The minute of the hour.", TimeUnit.MINUTE);
    field(rules, "SECOND", "The whole seconds of the minute.", TimeUnit.SECOND);
    rules.spelling(
        "MILLIS(time)",
        "The milliseconds of the second, from 0 to 999.",
        call -> thousandths(call, TimeUnit.MILLISECOND, 0));
    rules.spelling(
        "MICROS(time)",
        "The microseconds of the millisecond.",
        call -> thousandths(call, TimeUnit.MICROSECOND, 0));
    rules.spelling(
        "NANOS(time)",
        "The nanoseconds of the microsecond.",
        call -> thousandths(call, TimeUnit.NANOSECOND, 0));
    rules.spelling(
        "WEEKDAY(time)", "The day of the week, from Monday as 0.", CalendarFunctions::weekday);
    rules.spelling(
        "WEEK(time [, mode])",
        "The week by MySQL's modes 0 to 7. Without a mode it is ISO's, which is mode 3; in `tdengine`, mode 0.",
        CalendarFunctions::week);
  }

  private static void field(CallRules rules, String names, String summary, TimeUnit field) {
    rules.spelling(names + "(time)", summary, call -> extract(call, field, 0));
  }

  private static void registerArithmetic(CallRules rules) {
    for (TimeUnit unit :
        List.of(
            TimeUnit.MICROSECOND,
            TimeUnit.MILLISECOND,
            TimeUnit.SECOND,
            TimeUnit.MINUTE,
            TimeUnit.HOUR)) {
      rules.spelling(
          "TO_" + unit + "S(count)",
          "An interval of so many " + unit.name().toLowerCase(Locale.ROOT) + "s.",
          call -> ArithmeticOperators.times(call, call.interval(1, unit), call.number(0)));
    }
    rules.spelling(
        "TIMESTAMPADD | DATEADD(unit, count, time [, zone])",
        "The time moved by so many units; with a zone, on its clocks.",
        CalendarFunctions::addUnits);
    rules.spelling(
        "ADD_MONTHS(time, count)",
        "The time moved by so many months.",
        CalendarFunctions::addMonths);
    rules.spelling(
        "DATE_ADD | DATETIME_ADD | TIMESTAMP_ADD(time, interval)",
        "`time + interval`; a number counts days.",
        call -> addInterval(call, PLUS));
    rules.spelling(
        "DATE_SUB | DATETIME_SUB | TIMESTAMP_SUB(time, interval)",
        "`time - interval`.",
        call -> addInterval(call, MINUS));
    rules.spelling(
        "TIMESTAMPDIFF(unit, start, end)",
        "The whole units that pass.",
        CalendarFunctions::unitsBetween);
    rules.spelling(
        "TIMESTAMP_DIFF(end, start, unit)",
        "The same.",
        call -> unitsBetween(call, TimeUnits.length(call, 2), 1, 0));
    rules.spelling(
        "DATEDIFF | DATE_DIFF('unit', start, end)",
        "The starts of a unit that pass; in `questdb`, the whole units, without a sign. BigQuery's `(end, start, unit)` works too.",
        CalendarFunctions::boundariesBetween);
    rules.spelling(
        "TIMEDIFF(end, start [, duration])",
        "The whole durations that pass, by default ticks.",
        CalendarFunctions::timeDifference);
    rules.spelling(
        "AGE([end,] start)",
        "The difference field by field, as text. The end is by default today's midnight. `EXTRACT` takes its fields. Its `EPOCH`, that of its mean or sum, and a comparison with a written interval count a month as 30 days.",
        call -> age(call, call.type(SqlTypeName.VARCHAR), TimeDefinitions.AGE));
    rules.operator(AgeUses.LENGTH, call -> age(call, call.durationType(9), TimeDefinitions.AGE));
    rules.operator(AgeUses.REST, call -> age(call, call.durationType(9), TimeDefinitions.AGE_PART));
    rules.operator(
        AgeUses.MONTHS,
        call -> age(call, call.interval(1, TimeUnit.MONTH).getType(), TimeDefinitions.AGE_PART));
  }

  private static RexNode age(FunctionCall call, RelDataType type, SqlOperator function) {
    call.expect(1, 2, "[end,] start");
    RexNode end =
        call.size() == 2
            ? call.timestamp(0)
            : TruncationFunctions.truncate(
                call,
                call.apply(call.type(SqlTypeName.TIMESTAMP), TimeDefinitions.NOW),
                call.interval(1, TimeUnit.DAY));
    return call.apply(type, function, end, call.timestamp(call.size() - 1));
  }

  private static RexNode now(FunctionCall call) {
    if (call.size() == 1 && call.category(0) != TypeCategory.INTEGER) {
      throw call.mismatch(0, "a number of digits");
    }
    return call.apply(call.type(SqlTypeName.TIMESTAMP), TimeDefinitions.NOW);
  }

  /** The week of ISO 8601, or by one of the eight modes that TDengine shares with MySQL. */
  private static RexNode week(FunctionCall call) {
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
        TimeDefinitions.WEEK_IN_MODE,
        call.cast(call.timestamp(0), SqlTypeName.DATE),
        mode);
  }

  static RexNode thousandths(FunctionCall call, TimeUnit field, int index) {
    RexNode inMinute = extract(call, field, index);
    return call.apply(
        inMinute.getType(),
        SqlStdOperatorTable.MOD,
        inMinute,
        call.cast(call.integer(1000), SqlTypeName.BIGINT));
  }

  private static RexNode weekday(FunctionCall call) {
    RexNode fromOne = extract(call, TimeUnit.ISODOW, 0);
    return call.apply(fromOne.getType(), MINUS, fromOne, call.integer(1));
  }

  private static @Nullable RexNode extract(FunctionCall call) {
    TimeUnit field = TimeUnits.find(call, 0);
    if (field == null && !call.node().isA(Set.of(SqlKind.EXTRACT))) {
      throw call.error("Argument 1 of DATE_PART must be a unit, such as 'hour'");
    }
    boolean ownWeeks =
        call.written(0) instanceof SqlIntervalQualifier unit
            && String.valueOf(unit.timeFrameName).startsWith(TimeUnits.WEEK_FROM);
    return field == null || ownWeeks ? null : extract(call, field, 1);
  }

  static RexNode extract(FunctionCall call, TimeUnit field, int index) {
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
    TimeUnit unit = TimeUnits.length(call, 0);
    if (call.size() == 3) {
      return add(call, 2, 1, unit);
    }
    RexNode time = call.timestamp(2);
    RexNode amount = units(call, 1, unit);
    RelDataType type = ArithmeticOperators.shift(call, PLUS, time, amount).getType();
    return call.apply(type, ZoneDefinitions.ADD_IN_ZONE, time, amount, call.zone(3));
  }

  private static RexNode addMonths(FunctionCall call) {
    return add(call, 0, 1, TimeUnit.MONTH);
  }

  private static RexNode add(FunctionCall call, int timeIndex, int countIndex, TimeUnit unit) {
    return ArithmeticOperators.shift(
        call, PLUS, movable(call, timeIndex), units(call, countIndex, unit));
  }

  private static RexNode addInterval(FunctionCall call, SqlOperator operator) {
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
    return unitsBetween(call, TimeUnits.length(call, 0), 1, 2);
  }

  private static RexNode unitsBetween(FunctionCall call, TimeUnit unit, int start, int end) {
    return call.apply(
        call.type(SqlTypeName.BIGINT),
        TimeDefinitions.UNITS_BETWEEN,
        flag(call, unit),
        instant(call, start),
        instant(call, end));
  }

  /**
   * Counts the starts of a unit that pass, as DuckDB and BigQuery do; QuestDB counts whole units
   * either way.
   */
  private static RexNode boundariesBetween(FunctionCall call) {
    if (call.has(Dialect.Switch.CASE_SENSITIVE_UNITS)) {
      RexNode count = unitsBetween(call);
      return call.apply(count.getType(), SqlStdOperatorTable.ABS, count);
    }
    boolean unitLast = TimeUnits.find(call, 0) == null && TimeUnits.find(call, 2) != null;
    int unitIndex = unitLast ? 2 : 0;
    TimeUnit unit = TimeUnits.length(call, unitIndex);
    DayOfWeek firstDay = TruncationFunctions.firstDayOfWeek(call.written(unitIndex));
    return call.apply(
        call.type(SqlTypeName.BIGINT),
        TimeDefinitions.UNITS_BETWEEN,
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
