package dev.lockstep.dialect.internal.function;

import dev.lockstep.dialect.internal.Dialect.Switch;
import dev.lockstep.rel.internal.function.NumberDefinitions;
import dev.lockstep.rel.internal.function.TimeDefinitions;
import java.math.BigDecimal;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.avatica.util.TimeUnit;
import org.apache.calcite.avatica.util.TimeUnitRange;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlNumericLiteral;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.fun.SqlLibraryOperators;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.type.SqlTypeName;

/** The functions that turn times into text or epoch numbers, and back. */
final class TimeConversions {

  private TimeConversions() {}

  static void register(CallRules rules) {
    rules.refine(TimeDefinitions.TO_CHAR, TimeConversions::toText);
    rules.spelling(
        "TO_TIMESTAMP(text [, pattern])",
        "The time that text spells. A number counts seconds since 1970; in `tdengine` and `questdb`, ticks. In `questdb`, text that does not fit gives NULL.",
        TimeConversions::toTimestamp);
    rules.spelling(
        "TO_DATE(text [, pattern])",
        "Its date; in `questdb`, the time in milliseconds.",
        call ->
            call.cast(
                toTimestamp(call),
                call.has(Switch.DATE_HAS_TIME)
                    ? call.timestampType(3)
                    : call.type(SqlTypeName.DATE)));
    rules.spelling(
        "STRFTIME(time, pattern)",
        "The time as text, by the codes `%Y %y %m %b %B %d %j %a %A %H %I %M %S %g %f %n %p %z %F %T %R`. The pattern may come first.",
        TimeConversions::formatByPercents);
    rules.spelling(
        "STRPTIME(text, pattern)",
        "The time that text spells by those codes.",
        call -> parseByPercents(call, 0, 1));
    rules.spelling(
        "FORMAT_TIMESTAMP | FORMAT_DATETIME(pattern, time)",
        "The time as text, by BigQuery's codes.",
        TimeConversions::formatPatternFirst);
    rules.spelling(
        "PARSE_TIMESTAMP | PARSE_DATETIME(pattern, text)",
        "`STRPTIME(text, pattern)`.",
        call -> parseByPercents(call, 1, 0));
    rules.spelling(
        "DATE(value [, ...])",
        "The date of a time or text, or of a year, month and day.",
        call -> construct(call, SqlTypeName.DATE));
    rules.spelling(
        "TIME(value [, ...])",
        "The time of day of a time or text, or of an hour, minute and second.",
        call -> construct(call, SqlTypeName.TIME));
    rules.spelling(
        "TIMESTAMP | DATETIME(value [, ...])",
        "The timestamp of a date or text, of a date and a time of day, or of six fields.",
        call -> construct(call, SqlTypeName.TIMESTAMP));
    rules.spelling(
        "TO_ISO8601(time [, zone])", "`2024-01-02T03:04:05.678+0000`.", TimeConversions::toIso);
    rules.spelling(
        "TRY_STRPTIME(text, pattern)",
        "The same, or NULL if the text does not fit.",
        call -> orNull(call, parseByPercents(call, 0, 1)));
    rules.spelling(
        "TO_TIMESTAMP_NS(text, pattern)",
        "`TO_TIMESTAMP` with nine digits.",
        call -> parse(call, call.timestampType(9)));
    registerEpochs(rules);
  }

  private static void registerEpochs(CallRules rules) {
    rules.spelling(
        "TO_UNIXTIMESTAMP(text [, 0 or 1])",
        "The ticks of a time, or with 1 the time itself.",
        TimeConversions::toUnixTimestamp);
    rules.spelling(
        "EPOCH(x)",
        "The seconds since 1970, or in an interval, as a `DOUBLE`.",
        call -> epochSeconds(call, 0));
    rules.spelling("UNIX_SECONDS(x)", "The same in whole seconds.", call -> toEpoch(call, 0));
    rules.spelling("UNIX_MILLIS(x)", "The same in whole milliseconds.", call -> toEpoch(call, 3));
    rules.spelling(
        "EPOCH_MS(x)",
        "The same; but of a number, the time with so many.",
        call -> call.category(0).isNumber() ? fromEpoch(call, 3) : toEpoch(call, 3));
    rules.spelling(
        "EPOCH_US | UNIX_MICROS(x)", "The whole microseconds.", call -> toEpoch(call, 6));
    rules.spelling("EPOCH_NS(x)", "The nanoseconds.", call -> toEpoch(call, 9));
    rules.spelling(
        "TIMESTAMP_SECONDS(number)",
        "The time so many seconds after 1970.",
        call -> fromSeconds(call, 3));
    rules.spelling(
        "TIMESTAMP_MILLIS | MAKE_TIMESTAMP_MS(number)",
        "The same in milliseconds.",
        call -> fromEpoch(call, 3));
    rules.spelling(
        "TIMESTAMP_MICROS(number)", "The same in microseconds.", call -> fromEpoch(call, 6));
    rules.spelling(
        "MAKE_TIMESTAMP_NS(number)", "The same in nanoseconds.", call -> fromEpoch(call, 9));
  }

  private static RexNode toText(FunctionCall call) {
    RexNode time =
        call.category(0) == TypeCategory.TIME
            ? call.cast(call.operand(0), call.timestampType(9))
            : call.timestamp(0);
    ZoneId zone = call.size() == 3 ? TruncationFunctions.zoneInDialect(call, 2) : null;
    RelDataType text = call.type(SqlTypeName.VARCHAR);
    return zone == null
        ? call.apply(text, TimeDefinitions.TO_CHAR, time, pattern(call))
        : call.apply(text, TimeDefinitions.TO_CHAR, time, pattern(call), call.text(zone.getId()));
  }

  private static RexNode toTimestamp(FunctionCall call) {
    if (call.size() == 2) {
      return parse(call, call.type(SqlTypeName.TIMESTAMP));
    }
    return call.category(0).isNumber() && !call.has(Switch.NUMBERS_ARE_COLUMN_TICKS)
        ? fromSeconds(call, 6)
        : call.timestamp(0);
  }

  private static RexNode parse(FunctionCall call, RelDataType type) {
    RexNode time = call.apply(type, TimeDefinitions.TO_TIMESTAMP, call.string(0), pattern(call));
    return call.has(Switch.UNREADABLE_TEXT_IS_NULL) ? orNull(call, time) : time;
  }

  private static RexNode orNull(TermBuilder terms, RexNode parsing) {
    return terms.apply(
        terms.nullable(parsing.getType()),
        TimeDefinitions.TRY_TO_TIMESTAMP,
        ((RexCall) parsing).getOperands());
  }

  private static RexNode pattern(FunctionCall call) {
    String written = call.has(Switch.FUNCTIONS_FOLLOW_MYSQL) ? call.writtenText(1) : null;
    if (written != null) {
      call.string(1);
      return call.text(TimePatterns.withWholeOffsets(written));
    }
    RexNode pattern = call.string(1);
    if (!call.has(Switch.CASE_SENSITIVE_UNITS)) {
      return pattern;
    }
    String letters = call.writtenText(1);
    if (letters == null) {
      throw call.error("The pattern of " + call.name() + " must be a string literal");
    }
    return call.text(TimePatterns.fromLetters(letters));
  }

  private static RexNode percentPattern(FunctionCall call, int index) {
    call.string(index);
    String written = call.writtenText(index);
    String fields = written == null ? null : TimePatterns.fromPercents(written);
    if (fields == null) {
      throw call.error(
          "The pattern of "
              + call.name()
              + " must be a string literal with the codes %Y %y %m %b %B %d %j %a %A %H %I %M %S %g %f %n %p %z %F %T or %R");
    }
    return call.text(fields);
  }

  private static RexNode formatByPercents(FunctionCall call) {
    int index = call.writtenText(0) != null && call.writtenText(1) == null ? 0 : 1;
    RexNode pattern = percentPattern(call, index);
    return call.apply(
        call.type(SqlTypeName.VARCHAR),
        TimeDefinitions.TO_CHAR,
        call.timestamp(1 - index),
        pattern);
  }

  private static RexNode parseByPercents(FunctionCall call, int textIndex, int patternIndex) {
    RexNode pattern = percentPattern(call, patternIndex);
    return call.apply(
        call.type(SqlTypeName.TIMESTAMP),
        TimeDefinitions.TO_TIMESTAMP,
        call.string(textIndex),
        pattern);
  }

  /**
   * Handles {@code DATE(x)} and its like. Calcite builds a value from fields, but its zones are not
   * ours.
   */
  private static RexNode construct(FunctionCall call, SqlTypeName type) {
    if (call.size() == 2 && call.category(1) != TypeCategory.TIME) {
      throw call.error(
          call.name() + " takes no zone; set timeZone, or use TO_TIMEZONE(time, 'zone')");
    }
    if (call.size() == 2 && type == SqlTypeName.TIMESTAMP) {
      return ZoneSpellings.atTime(
          call, call.cast(call.timestamp(0), SqlTypeName.DATE), call.operand(1));
    }
    if (call.size() != 1) {
      return fromFields(call, type);
    }
    if (type == SqlTypeName.TIMESTAMP) {
      return call.timestamp(0);
    }
    return call.cast(
        call.category(0) == TypeCategory.TEXT ? call.operand(0) : call.timestamp(0), type);
  }

  /**
   * Leaves the rarer codes to Calcite, which has milliseconds only. To BigQuery, %g and %n are no
   * fractions.
   */
  private static RexNode formatPatternFirst(FunctionCall call) {
    String written = call.writtenText(0);
    RexNode pattern = call.string(0);
    String fields =
        written == null || written.contains("%g") || written.contains("%n")
            ? null
            : TimePatterns.fromPercents(written);
    RelDataType text = call.type(SqlTypeName.VARCHAR);
    return fields == null
        ? call.apply(text, SqlLibraryOperators.FORMAT_DATETIME, pattern, call.timestamp(1))
        : call.apply(text, TimeDefinitions.TO_CHAR, call.timestamp(1), call.text(fields));
  }

  private static RexNode fromFields(FunctionCall call, SqlTypeName type) {
    int count = type == SqlTypeName.TIMESTAMP ? 6 : 3;
    call.expect(count, count, "one value, or " + count + " fields");
    List<RexNode> fields = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      fields.add(call.cast(call.wholeNumber(i), SqlTypeName.INTEGER));
    }
    SqlOperator operator =
        switch (type) {
          case DATE -> SqlLibraryOperators.DATE;
          case TIME -> SqlLibraryOperators.TIME;
          default -> SqlLibraryOperators.DATETIME;
        };
    return call.apply(call.type(type), operator, fields);
  }

  private static RexNode toIso(FunctionCall call) {
    RexNode time = call.timestamp(0);

    ZoneId zone = call.size() == 2 ? TruncationFunctions.zone(call, 1) : null;
    // An offset is shown as it was written.
    String written = call.size() == 2 ? call.writtenText(1) : null;
    String offset =
        written != null && written.matches("[zZ]|[+-].*") ? '"' + written + '"' : "TZHTZM";
    return iso(call, time, offset, zone == null ? call.language().zone() : zone);
  }

  /** Returns a time as ISO 8601 writes it, with all its digits and a pattern for the offset. */
  static RexNode iso(TermBuilder terms, RexNode time, String offset, ZoneId zone) {
    String fraction = List.of("MS", "US", "NS").get(TermBuilder.digits(time) / 3 - 1);
    return terms.apply(
        terms.type(SqlTypeName.VARCHAR),
        TimeDefinitions.TO_CHAR,
        time,
        terms.text("YYYY-MM-DD\"T\"HH24:MI:SS." + fraction + offset),
        terms.text(zone.getId()));
  }

  private static RexNode toUnixTimestamp(FunctionCall call) {
    RexNode time = call.cast(call.timestamp(0), SqlTypeName.TIMESTAMP);
    call.operands();
    String flag =
        call.size() == 1
            ? "0"
            : call.written(1) instanceof SqlNumericLiteral number ? number.toValue() : "";
    if (!flag.equals("0") && !flag.equals("1")) {
      throw call.error(
          "Argument 2 of TO_UNIXTIMESTAMP must be 0 for a number or 1 for a timestamp");
    }
    return flag.equals("1") ? time : call.cast(time, SqlTypeName.BIGINT);
  }

  static RexNode epochSeconds(FunctionCall call, int index) {
    RexNode second = call.interval(1, TimeUnit.SECOND);
    if (call.category(index) == TypeCategory.DURATION) {
      return ArithmeticOperators.ratio(call, call.operand(index), second, TypeCategory.FLOAT);
    }
    RexNode time = call.timestamp(index);
    RexNode perSecond = call.integer((long) Math.pow(10, TermBuilder.digits(time)));
    return call.apply(
        call.type(SqlTypeName.DOUBLE),
        NumberDefinitions.QUOTIENT,
        call.cast(time, SqlTypeName.BIGINT),
        perSecond);
  }

  private static RexNode toEpoch(FunctionCall call, int digits) {
    if (call.category(0) == TypeCategory.DURATION) {
      return ArithmeticOperators.ratio(
          call, call.operand(0), call.ticks(BigDecimal.ONE, digits), TypeCategory.INTEGER);
    }
    RexNode time = call.timestamp(0);
    if (digits == 0) {
      RexNode epoch = call.builder().makeFlag(TimeUnitRange.EPOCH);
      return call.apply(call.type(SqlTypeName.BIGINT), SqlStdOperatorTable.EXTRACT, epoch, time);
    }
    return call.cast(call.cast(time, call.timestampType(digits)), SqlTypeName.BIGINT);
  }

  static RexNode fromEpoch(FunctionCall call, int digits) {
    call.operand(0, call.type(SqlTypeName.BIGINT));
    return call.cast(call.number(0), call.timestampType(digits));
  }

  private static RexNode fromSeconds(FunctionCall call, int digits) {
    RelDataType exact = call.types().createSqlType(SqlTypeName.DECIMAL, 30, digits);
    RexNode seconds = call.number(0);
    boolean whole = TermBuilder.category(seconds) == TypeCategory.INTEGER;
    RexNode ticks =
        call.apply(
            whole ? call.type(SqlTypeName.BIGINT) : exact,
            SqlStdOperatorTable.MULTIPLY,
            whole ? seconds : call.cast(seconds, exact),
            call.integer((long) Math.pow(10, digits)));
    return call.cast(ticks, call.timestampType(digits));
  }
}
