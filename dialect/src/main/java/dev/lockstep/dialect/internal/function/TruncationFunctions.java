package dev.lockstep.dialect.internal.function;

import static java.util.Objects.requireNonNull;

import dev.lockstep.dialect.internal.Dialect.Switch;
import dev.lockstep.dialect.internal.parser.DurationLiteral;
import dev.lockstep.engine.internal.time.ZoneNames;
import dev.lockstep.rel.internal.function.NumberDefinitions;
import dev.lockstep.rel.internal.function.TimeDefinitions;
import dev.lockstep.rel.internal.function.ZoneDefinitions;
import java.math.BigDecimal;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.temporal.TemporalAdjusters;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.calcite.avatica.util.TimeUnit;
import org.apache.calcite.avatica.util.TimeUnitRange;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlIntervalQualifier;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNumericLiteral;
import org.apache.calcite.sql.SqlUtil;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.util.TimestampString;
import org.jspecify.annotations.Nullable;

/**
 * The functions that round a time down or up. Nearly all become TIMETRUNCATE or DATE_BIN, which the
 * planner knows to keep the order of their input.
 */
final class TruncationFunctions {
  private static final Pattern STRIDE = Pattern.compile("(\\d{0,9})\\s*([a-zA-Z]+)");
  private static final Pattern CLOCK_OFFSET = Pattern.compile("([+-]?)(\\d\\d):(\\d\\d)");
  private static final LocalDate DUCKDB_FIRST_WEEK = LocalDate.of(2000, 1, 3);
  private static final LocalDate DUCKDB_FIRST_MONTH = LocalDate.of(2000, 1, 1);

  private TruncationFunctions() {}

  static void register(CallRules rules) {
    rules.operator(BucketSpellings.ZONE, call -> call.zone(0));
    rules.refine(TimeDefinitions.TIMETRUNCATE, TruncationFunctions::timeTruncate);
    rules.spelling(
        "FIRST_DAY_OF_WEEK()",
        "The day on which the weeks of `TIMETRUNCATE` and `INTERVAL` start, from 0 for Sunday. It is 4 until `SET FIRST_DAY_OF_WEEK n`.",
        call -> call.integer(call.language().firstDayOfWeek().getValue() % 7));
    rules.spelling(
        "DATE_BIN(duration, time [, origin])",
        "Buckets counted from the origin, by default 1970-01-01 00:00 UTC, whatever the zone.",
        call -> bin(call, false));
    rules.spelling(
        "TIME_BUCKET(duration, time [, zone] [, origin] [, offset])",
        "The same from local Monday 2000-01-03, or for months from 2000-01-01, moved later by the offset. With a zone, the buckets are on its clocks; name one that comes from a column, as in `timezone => c`. The duration may be text, and integers are bucketed too.",
        call -> bin(call, true));
    rules.spelling(
        "TIMESTAMP_FLOOR('5m', time [, origin [, 'hh:mm', zone]])",
        "The same from local 1970-01-01, with QuestDB's letters and weeks from Monday. With an offset and a zone, it gives the reading of that zone's clocks.",
        TruncationFunctions::timestampFloor);
    rules.spelling(
        "TIMESTAMP_CEIL('5m', time)",
        "The start of the next such bucket.",
        call -> {
          RexNode start = timestampFloor(call);
          return ArithmeticOperators.shift(
              call, SqlStdOperatorTable.PLUS, start, ((RexCall) start).getOperands().get(1));
        });
    rules.spelling(
        "DATE_TRUNC | TIMESTAMP_TRUNC | DATETIME_TRUNC('unit', time [, zone])",
        "The start of the unit by the local clock and calendar, or a zone's; weeks start on Monday. With the time first and a bare unit, it is `FLOOR`.",
        TruncationFunctions::dateTruncate);
    rules.refine(
        SqlStdOperatorTable.FLOOR,
        call ->
            call.size() == 2
                ? toUnit(call, 0, 1, false)
                : CommonFunctions.round(call, SqlStdOperatorTable.FLOOR));
    rules.refine(
        SqlStdOperatorTable.CEIL,
        call ->
            call.size() == 2
                ? toUnit(call, 0, 1, true)
                : CommonFunctions.round(call, SqlStdOperatorTable.CEIL));
  }

  private static RexNode timeTruncate(FunctionCall call) {
    RexNode time = call.timestamp(0);
    checkSize(call, time, call.duration(1));
    ZoneId zone = call.size() == 3 ? zoneInDialect(call, 2) : null;
    int days = call.language().daysToFirstWeek();
    if (days > 0
        && call.written(1) instanceof DurationLiteral size
        && size.unit() == DurationLiteral.Unit.WEEK) {
      RexNode origin = midnight(call, LocalDate.EPOCH.plusDays(days));
      return zone == null
          ? call.apply(time.getType(), TimeDefinitions.DATE_BIN, time, call.operand(1), origin)
          : inZone(call, time, call.operand(1), origin, call.text(zone.getId()));
    }
    return zone == null
        ? truncate(call, time, call.operand(1))
        : call.apply(
            time.getType(),
            TimeDefinitions.TIMETRUNCATE,
            time,
            call.operand(1),
            call.text(zone.getId()));
  }

  /** Does what {@link #zone} does, but counts an offset in the direction that the dialect does. */
  static @Nullable ZoneId zoneInDialect(FunctionCall call, int index) {
    ZoneId zone = zone(call, index);
    return zone == null
        ? null
        : call.language().inDialect(String.valueOf(call.writtenText(index)), zone);
  }

  /** Returns the zone that an operand names, or null for the connection's. */
  static @Nullable ZoneId zone(FunctionCall call, int index) {
    // Deriving the operand's type records it for later steps of the validator.
    call.operand(index, call.type(SqlTypeName.VARCHAR));
    if (call.written(index) instanceof SqlNumericLiteral flag
        && List.of("0", "1").contains(flag.toValue())) {
      return flag.toValue().equals("0") ? ZoneOffset.UTC : null;
    }
    String name = call.writtenText(index);
    ZoneId zone = name == null ? null : ZoneNames.find(name);
    if (zone == null) {
      throw call.error(
          "Argument %s of %s must be 0 for UTC, 1 for the connection's zone, or a zone such as '+08:00'"
              .formatted(index + 1, call.name()));
    }
    return zone;
  }

  private static void checkSize(FunctionCall call, RexNode time, @Nullable RexLiteral size) {
    if (size == null) {
      return;
    }
    BigDecimal amount = requireNonNull(TermBuilder.numberOf(size));
    if (amount.signum() <= 0) {
      throw call.error("The duration of " + call.name() + " must be longer than zero");
    }
    int digits = TermBuilder.digits(time);
    if (TermBuilder.category(size) == TypeCategory.DURATION
        && amount.stripTrailingZeros().scale() > digits - 3) {
      throw call.error(
          "The duration of %s is finer than its TIMESTAMP(%s); use a coarser one, or cast the time to more digits"
              .formatted(call.name(), digits));
    }
  }

  private static RexNode bin(FunctionCall call, boolean fromYear2000) {
    if (call.has(Switch.FUNCTIONS_FOLLOW_IOTDB)
        && call.written(0) instanceof DurationLiteral size
        && size.amount() == 0) {
      call.operands();
      return call.timestamp(1);
    }
    if (fromYear2000
        && call.category(0) == TypeCategory.INTEGER
        && call.category(1) == TypeCategory.INTEGER) {
      return binInteger(call);
    }
    RexNode time = call.timestamp(1);
    checkSize(call, time, call.duration(0));
    RexNode size = call.operand(0);
    int next = 2;
    RexNode zone =
        fromYear2000 && next < call.size() && namesZone(call, next) ? call.zone(next++) : null;
    RexNode origin =
        next < call.size() && !call.category(next).isInterval() ? call.timestamp(next++) : null;
    if (origin == null) {
      origin = origin(call, size, fromYear2000);
      origin =
          zone == null
              ? origin
              : call.apply(origin.getType(), ZoneDefinitions.TO_UTC, origin, zone);
    }
    if (next < call.size() && call.category(next).isInterval()) {
      origin =
          ArithmeticOperators.shift(call, SqlStdOperatorTable.PLUS, origin, call.operand(next++));
    }
    if (next < call.size()) {
      throw call.error(
          "After the time, "
              + call.name()
              + " takes a zone, an origin and an offset, in that order");
    }
    if (zone != null) {
      return call.apply(time.getType(), ZoneDefinitions.BIN_IN_ZONE, time, size, origin, zone);
    }
    BigDecimal millis =
        TermBuilder.category(size) == TypeCategory.DURATION ? TermBuilder.numberOf(size) : null;
    if (!fromYear2000 && call.size() == 2 && millis != null) {
      // Days that count from midnight UTC all have 24 hours.
      size = call.nanos(millis.movePointRight(6));
    }
    return call.apply(time.getType(), TimeDefinitions.DATE_BIN, time, size, origin);
  }

  /** A string is an origin if it starts with a digit. Other text is one if it stands alone. */
  private static boolean namesZone(FunctionCall call, int index) {
    String text = call.writtenText(index);
    if (text != null) {
      return !text.matches("(?s)\\s*\\d.*");
    }
    boolean named =
        call.written(index) instanceof SqlCall zone
            && zone.getOperator().getName().equals(BucketSpellings.ZONE);
    return named
        || (call.category(index) == TypeCategory.TEXT
            && (index + 1 < call.size() || call.has(Switch.FUNCTIONS_FOLLOW_POSTGRES)));
  }

  private static RexNode binInteger(FunctionCall call) {
    call.expect(2, 3, "width, integer [, offset]");
    RelDataType type = call.type(SqlTypeName.BIGINT);
    if (call.size() == 2) {
      return call.apply(
          type, NumberDefinitions.FLOOR_TO_MULTIPLE, call.operand(1), call.operand(0));
    }
    RexNode offset = call.cast(call.wholeNumber(2), type);
    RexNode moved = call.apply(type, SqlStdOperatorTable.MINUS, call.operand(1), offset);
    return call.apply(
        type,
        SqlStdOperatorTable.PLUS,
        call.apply(type, NumberDefinitions.FLOOR_TO_MULTIPLE, moved, call.operand(0)),
        offset);
  }

  private static RexNode origin(TermBuilder terms, RexNode size, boolean fromYear2000) {
    if (!fromYear2000) {
      return terms.cast(terms.integer(0), terms.timestampType(3));
    }
    return midnight(
        terms,
        TermBuilder.category(size) == TypeCategory.MONTHS ? DUCKDB_FIRST_MONTH : DUCKDB_FIRST_WEEK);
  }

  private static RexNode midnight(TermBuilder terms, LocalDate day) {
    return terms
        .builder()
        .makeTimestampLiteral(
            new TimestampString(day.getYear(), day.getMonthValue(), day.getDayOfMonth(), 0, 0, 0),
            3);
  }

  private static RexNode timestampFloor(FunctionCall call) {
    call.string(0);
    String text = call.writtenText(0);
    Matcher stride = STRIDE.matcher(text == null ? "" : text.strip());
    TimeUnit unit = stride.matches() ? TimeUnits.named(call.language(), stride.group(2)) : null;
    if (unit == null || !TimeUnits.isLength(unit)) {
      throw call.error(
          "Argument 1 of " + call.name() + " must be a unit with an optional count, such as '5m'");
    }
    RexNode time = call.timestamp(1);
    RexNode size =
        call.interval(stride.group(1).isEmpty() ? 1 : Long.parseLong(stride.group(1)), unit);
    checkSize(call, time, (RexLiteral) size);
    LocalDate first = unit == TimeUnit.WEEK ? weekBeforeEpoch(DayOfWeek.MONDAY) : LocalDate.EPOCH;
    boolean hasOrigin =
        call.size() > 2 && !(call.size() > 3 && SqlUtil.isNullLiteral(call.written(2), false));
    RexNode origin = hasOrigin ? call.timestamp(2) : midnight(call, first);
    if (call.size() <= 3) {
      return call.apply(time.getType(), TimeDefinitions.DATE_BIN, time, size, origin);
    }
    call.expect(5, 5, "'5m', time, origin, 'hh:mm', zone");
    call.operands();
    call.operand(2, time.getType());
    Matcher offset = CLOCK_OFFSET.matcher(String.valueOf(call.writtenText(3)));
    if (!offset.matches()) {
      throw call.error("Argument 4 of TIMESTAMP_FLOOR must be an offset such as '00:30'");
    }
    long minutes = Long.parseLong(offset.group(2)) * 60 + Long.parseLong(offset.group(3));
    RexNode moved =
        ArithmeticOperators.shift(
            call,
            offset.group(1).equals("-") ? SqlStdOperatorTable.MINUS : SqlStdOperatorTable.PLUS,
            origin,
            call.interval(minutes, TimeUnit.MINUTE));
    return call.apply(
        time.getType(),
        ZoneDefinitions.TO_TIMEZONE,
        inZone(call, time, size, moved, call.zone(4)),
        call.zone(4));
  }

  /** Returns the bucket on the clocks of a zone, given what they show at the start of one. */
  private static RexNode inZone(
      FunctionCall call, RexNode time, RexNode size, RexNode reading, RexNode zone) {
    RexNode origin = call.apply(reading.getType(), ZoneDefinitions.TO_UTC, reading, zone);
    return call.apply(time.getType(), ZoneDefinitions.BIN_IN_ZONE, time, size, origin, zone);
  }

  private static @Nullable RexNode dateTruncate(FunctionCall call) {
    if (call.size() == 3) {
      int unitIndex = TimeUnits.find(call, 1) == null ? 0 : 1;
      TimeUnit unit = TimeUnits.length(call, unitIndex);
      RexNode time = call.timestamp(1 - unitIndex);
      RexNode size = call.interval(1, unit);
      checkSize(call, time, (RexLiteral) size);
      return inZone(
          call,
          time,
          size,
          midnight(call, firstOf(unit, firstDayOfWeek(call.written(unitIndex)))),
          call.zone(2));
    }
    if (call.written(1) instanceof SqlIntervalQualifier) {
      if (TimeUnits.find(call, 1) != TimeUnit.ISOYEAR) {
        TimeUnits.length(call, 1);
      }
      return toUnit(call, 0, 1, false);
    }
    int unitIndex = call.writtenText(0) != null && TimeUnits.find(call, 1) == null ? 0 : 1;
    call.string(unitIndex);
    TimeUnits.length(call, unitIndex);
    return toUnit(call, 1 - unitIndex, unitIndex, false);
  }

  private static @Nullable RexNode toUnit(
      FunctionCall call, int timeIndex, int unitIndex, boolean up) {
    TimeUnit unit = TimeUnits.find(call, unitIndex);
    TypeCategory category = call.category(timeIndex);
    if (unit == null
        || !TimeUnits.isLength(unit)
        || category == TypeCategory.TIME
        || category.isNumber()) {
      return null;
    }
    RexNode time = call.timestamp(timeIndex);
    DayOfWeek firstDay = firstDayOfWeek(call.written(unitIndex));
    RexNode rounded = floor(call, time, unit, firstDay);
    if (up && !rounded.equals(time)) {
      RexNode next =
          ArithmeticOperators.shift(
              call, SqlStdOperatorTable.PLUS, rounded, call.interval(1, unit));
      RexNode exact = call.predicate(SqlStdOperatorTable.EQUALS, rounded, time);
      rounded =
          ConditionalFunctions.choose(
              call, List.of(exact, time, floor(call, next, unit, firstDay)));
    }
    return category == TypeCategory.DATE ? call.cast(rounded, SqlTypeName.DATE) : rounded;
  }

  /** Calcite's keyword WEEK starts on Sunday or on the day named; the string 'week', on Monday. */
  static DayOfWeek firstDayOfWeek(SqlNode unit) {
    if (!(unit instanceof SqlIntervalQualifier qualifier)) {
      return DayOfWeek.MONDAY;
    }
    String name = String.valueOf(qualifier.timeFrameName).toUpperCase(Locale.ROOT);
    if (name.startsWith(TimeUnits.WEEK_FROM)) {
      return DayOfWeek.valueOf(name.substring(TimeUnits.WEEK_FROM.length()));
    }
    return name.equals("ISOWEEK") ? DayOfWeek.MONDAY : DayOfWeek.SUNDAY;
  }

  static RexNode floor(TermBuilder terms, RexNode time, TimeUnit unit, DayOfWeek firstDay) {
    RexNode size = terms.interval(1, unit);
    boolean isTick =
        unit == TimeUnit.NANOSECOND
            || (unit == TimeUnit.MICROSECOND && TermBuilder.digits(time) <= 6)
            || (unit == TimeUnit.MILLISECOND && TermBuilder.digits(time) == 3);
    if (isTick) {
      return time;
    }
    if (unit == TimeUnit.HOUR && !terms.language().zone().getRules().isFixedOffset()) {
      return terms.apply(
          time.getType(),
          SqlStdOperatorTable.FLOOR,
          time,
          terms.builder().makeFlag(TimeUnitRange.HOUR));
    }
    return switch (unit) {
      case HOUR, WEEK, CENTURY, MILLENNIUM ->
          terms.apply(
              time.getType(),
              TimeDefinitions.DATE_BIN,
              time,
              size,
              midnight(terms, firstOf(unit, firstDay)));
      default -> truncate(terms, time, size);
    };
  }

  /** Returns a day on which one of a unit starts. */
  private static LocalDate firstOf(TimeUnit unit, DayOfWeek firstDay) {
    return switch (unit) {
      case WEEK -> weekBeforeEpoch(firstDay);
      case CENTURY, MILLENNIUM -> LocalDate.of(2001, 1, 1);
      default -> LocalDate.EPOCH;
    };
  }

  private static LocalDate weekBeforeEpoch(DayOfWeek firstDay) {
    return LocalDate.EPOCH.with(TemporalAdjusters.previousOrSame(firstDay));
  }

  static RexNode truncate(TermBuilder terms, RexNode time, RexNode size) {
    return terms.apply(time.getType(), TimeDefinitions.TIMETRUNCATE, time, size);
  }
}
