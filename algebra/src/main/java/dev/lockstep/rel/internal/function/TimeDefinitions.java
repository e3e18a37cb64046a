package dev.lockstep.rel.internal.function;

import static java.util.Objects.requireNonNull;

import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.Expression;
import dev.lockstep.engine.internal.expression.Constant;
import dev.lockstep.engine.internal.expression.NumberFunctions;
import dev.lockstep.engine.internal.expression.PeriodFunctions;
import dev.lockstep.engine.internal.expression.TimeField;
import dev.lockstep.engine.internal.expression.TimeFunctions;
import dev.lockstep.engine.internal.time.Span;
import dev.lockstep.rel.internal.type.Literals;
import dev.lockstep.rel.internal.type.Types;
import java.util.List;
import org.apache.calcite.avatica.util.TimeUnit;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.type.ReturnTypes;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.jspecify.annotations.Nullable;

/** The operators and functions of times. Most have several spellings, which the dialect knows. */
public final class TimeDefinitions {
  static final ScalarDefinitions ALL = new ScalarDefinitions();

  /** {@code NOW()}: the moment at which the statement began. */
  public static final SqlOperator NOW =
      ALL.add(
          new ScalarFunction("NOW", null, ReturnTypes.TIMESTAMP, List.of(), true),
          call -> Constant.now(call.type()));

  /** Its duration and zone are literals. */
  public static final SqlOperator TIMETRUNCATE =
      ALL.function(
          "TIMETRUNCATE(time, duration [, zone])",
          "Buckets counted from the epoch: hours and less in UTC, days and weeks from local midnight of Thursday 1970-01-01. `zone` is `0` for UTC, `1` for the connection's, or a name. The duration may not be finer than a tick.",
          List.of(OperandKind.TIMESTAMP, OperandKind.INTERVAL, OperandKind.TEXT),
          ReturnTypes.ARG0,
          TimeDefinitions::truncate);

  /** {@code DATE_BIN(timestamp, literal interval, timestamp at which a bucket starts)}. */
  public static final SqlOperator DATE_BIN =
      ALL.internal("DATE_BIN", ReturnTypes.ARG0_NULLABLE, TimeDefinitions::bin);

  /** {@code UNITS_BETWEEN(unit, start, end)}: how many whole units pass. */
  public static final SqlOperator UNITS_BETWEEN =
      ALL.internal(
          "UNITS_BETWEEN",
          ReturnTypes.BIGINT_NULLABLE,
          call ->
              TimeFunctions.spansBetween(
                  span(requireNonNull(call.unit(0))),
                  call.operand(1),
                  call.operand(2),
                  call.zone()));

  /** {@code WEEK_IN_MODE(date, mode)}: the week of the year as MySQL's WEEK counts it. */
  public static final SqlOperator WEEK_IN_MODE =
      ALL.internal(
          "WEEK_IN_MODE",
          ReturnTypes.BIGINT_NULLABLE,
          call -> TimeFunctions.week(call.operand(0), call.operand(1)));

  /** Its zone is a literal. */
  public static final SqlOperator TO_CHAR =
      ALL.function(
          "TO_CHAR | TO_STR(time, pattern [, zone])",
          "The time as text, by the patterns below.",
          List.of(OperandKind.TIMESTAMP, OperandKind.TEXT, OperandKind.TEXT),
          ReturnTypes.VARCHAR_NULLABLE,
          call ->
              TimeFunctions.format(
                  call.operand(0), call.operand(1), Truncation.zoneOf(call.rex(), call.zone())));

  /** {@code IN_PERIOD(text, now, timestamp)}. */
  public static final SqlOperator IN_PERIOD =
      ALL.internal(
          "IN_PERIOD",
          ReturnTypes.BOOLEAN_NULLABLE,
          call ->
              PeriodFunctions.contains(
                  call.operand(0), call.operand(1), call.operand(2), call.zone()));

  /** {@code PERIOD_START(text, now)}: the first tick of a period. */
  public static final SqlOperator PERIOD_START =
      ALL.internal("PERIOD_START", ReturnTypes.TIMESTAMP_NULLABLE, call -> bound(call, false));

  /** {@code PERIOD_END(text, now)}: its last. */
  public static final SqlOperator PERIOD_END =
      ALL.internal("PERIOD_END", ReturnTypes.TIMESTAMP_NULLABLE, call -> bound(call, true));

  /** {@code TO_TIMESTAMP(text, pattern)}. */
  public static final SqlOperator TO_TIMESTAMP =
      ALL.internal("TO_TIMESTAMP", ReturnTypes.TIMESTAMP_NULLABLE, call -> parse(call, false));

  /** The same, but NULL for text that does not fit. */
  public static final SqlOperator TRY_TO_TIMESTAMP =
      ALL.internal("TRY_TO_TIMESTAMP", ReturnTypes.TIMESTAMP_NULLABLE, call -> parse(call, true));

  /**
   * {@code AGE(end, start)}: the difference of two timestamps, field by field, as text or as a
   * duration.
   */
  public static final SqlOperator AGE =
      ALL.internal(
          "AGE",
          ReturnTypes.VARCHAR_NULLABLE,
          call ->
              TimeFunctions.age(call.type(), true, call.operand(0), call.operand(1), call.zone()));

  /** {@code AGE_PART(end, start)}: as its type says, the whole months between them or the rest. */
  public static final SqlOperator AGE_PART =
      ALL.internal(
          "AGE_PART",
          ReturnTypes.VARCHAR_NULLABLE,
          call ->
              TimeFunctions.age(call.type(), false, call.operand(0), call.operand(1), call.zone()));

  static {
    ALL.calcite(
        "EXTRACT(unit FROM x)",
        "A field of a time or an interval, as a `BIGINT`. `MILLISECOND`, `MICROSECOND` and `NANOSECOND` count from the start of the minute, `DOW` from Sunday as 1, and `WEEK` is ISO's.",
        TimeDefinitions::extract,
        SqlKind.EXTRACT);
    ALL.function(
        "DAYS_IN_MONTH(time)",
        "The length of the month.",
        List.of(OperandKind.TIMESTAMP),
        ReturnTypes.BIGINT_NULLABLE,
        call -> TimeField.DAYS_IN_MONTH.of(call.operand(0), call.zone()));
    ALL.function(
        "IS_LEAP_YEAR(time)",
        "Whether the year has 366 days.",
        List.of(OperandKind.TIMESTAMP),
        ReturnTypes.BOOLEAN_NULLABLE,
        call -> TimeField.LEAP_DAYS.of(call.operand(0), call.zone()));
  }

  private TimeDefinitions() {}

  private static @Nullable Expression extract(ScalarCall call) {
    TimeUnit unit = call.unit(0);
    return unit == null ? null : TimeField.valueOf(unit.name()).of(call.operand(1), call.zone());
  }

  private static @Nullable Expression truncate(ScalarCall call) {
    Truncation truncation = Truncation.of(call.rex(), call.zone());
    return truncation == null ? null : TimeFunctions.floor(call.operand(0), truncation.grid());
  }

  private static Expression bound(ScalarCall call, boolean last) {
    return PeriodFunctions.bound(call.type(), call.operand(0), call.operand(1), last, call.zone());
  }

  private static Expression bin(ScalarCall call) {
    Expression fixed = truncate(call);
    return fixed != null
        ? fixed
        : TimeFunctions.floor(
            call.operand(0),
            Literals.span((RexLiteral) call.term(1)),
            call.operand(2),
            call.zone());
  }

  /** Returns a time moved by an interval, or the difference of two times; else null. */
  static @Nullable Expression sum(ScalarCall call, boolean subtracts) {
    if (call.all(TimeDefinitions::isOnCalendar)) {
      return difference(call);
    }
    if (!SqlTypeUtil.isDatetime(call.rex().getType())) {
      return null;
    }
    int interval = SqlTypeUtil.isInterval(call.term(0).getType()) ? 0 : 1;
    Expression amount = call.operand(interval);
    return TimeFunctions.shift(
        call.type(),
        call.operand(1 - interval),
        subtracts ? NumberFunctions.negate(amount) : amount,
        call.term(interval).getType().getSqlTypeName() == SqlTypeName.INTERVAL_DAY,
        call.zone());
  }

  private static Expression difference(ScalarCall call) {
    Expression end = call.operand(0);
    Expression start = call.operand(1);
    if (call.type().kind() != Type.Kind.MONTHS) {
      return TimeFunctions.difference(call.type(), end, start, call.zone());
    }
    Type finer =
        Type.timestamp(Math.max(3, Math.max(start.type().precision(), end.type().precision())));
    return TimeFunctions.spansBetween(
        Span.months(1), call.operand(1, finer), call.operand(0, finer), call.zone());
  }

  private static boolean isOnCalendar(RelDataType type) {
    Type.Kind kind = Types.of(type).kind();
    return kind == Type.Kind.TIMESTAMP || kind == Type.Kind.DATE;
  }

  private static Span span(TimeUnit unit) {
    if (unit.yearMonth) {
      return Span.months(unit.multiplier.longValueExact());
    }
    return switch (unit) {
      case DAY -> Span.days(1);
      case WEEK -> Span.days(7);
      default -> Span.nanos(unit.multiplier.movePointRight(6).longValueExact());
    };
  }

  private static Expression parse(ScalarCall call, boolean orNull) {
    return TimeFunctions.parse(call.type(), call.operand(0), call.operand(1), call.zone(), orNull);
  }
}
