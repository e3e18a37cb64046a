package dev.lockstep.dialect.internal.function;

import dev.lockstep.rel.internal.function.ZoneDefinitions;
import dev.lockstep.rel.internal.table.TimeKind;
import dev.lockstep.rel.internal.type.LockstepTypeFactory;
import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.type.SqlTypeName;

/** The other systems' ways to convert between zones, and to make a timestamp of its fields. */
final class ZoneSpellings {
  /** The name of the function that the parser makes of the operator. */
  static final String AT_TIME_ZONE = "AT TIME ZONE";

  private static final int FIELDS = 6;

  private ZoneSpellings() {}

  static void register(CallRules rules) {
    rules.operator(AT_TIME_ZONE, call -> atTimeZone(call, 0, 1));
    rules.spelling(
        "TIMEZONE([zone, time])",
        "`time AT TIME ZONE zone`. Without arguments, the name of the connection's zone.",
        ZoneSpellings::timeZone);
    rules.spelling(
        "CONVERT_TIMEZONE([from,] to, time)",
        "What the clocks in one zone show when those in another show the time. Without `from`, `TO_TIMEZONE`.",
        ZoneSpellings::convert);
    rules.spelling(
        "MAKE_TIMESTAMP(microseconds or year [, month, day, hour, minute, seconds])",
        "The time so long after 1970, or with these fields.",
        ZoneSpellings::make);
    rules.spelling(
        "MAKE_TIMESTAMPTZ(microseconds or year [, month, day, hour, minute, seconds [, zone]])",
        "The same, with the fields on the clocks of a zone.",
        ZoneSpellings::make);
  }

  private static RexNode timeZone(FunctionCall call) {
    if (call.size() > 0) {
      call.expect(2, 2, "zone, time");
      return atTimeZone(call, 1, 0);
    }
    String name = call.language().zone().getId();
    return call.cast(call.text(name.equals("Z") ? "UTC" : name), SqlTypeName.VARCHAR);
  }

  private static RexNode atTimeZone(FunctionCall call, int timeIndex, int zoneIndex) {
    boolean isDate = call.category(timeIndex) == TypeCategory.DATE;
    RexNode time = call.timestamp(timeIndex);
    TimeKind kind = isDate ? TimeKind.WALL_CLOCK : call.timeKind(timeIndex);
    if (kind == TimeKind.UNKNOWN) {
      throw call.error(
          "AT TIME ZONE cannot tell whether this time is an instant or a clock's reading; write "
              + "to_timezone(time, zone) for what the zone's clocks show at an instant, or "
              + "to_utc(time, zone) for the instant at which they show it");
    }
    return call.apply(
        time.getType(),
        kind == TimeKind.ZONED ? ZoneDefinitions.TO_TIMEZONE : ZoneDefinitions.TO_UTC,
        time,
        call.zone(zoneIndex));
  }

  private static RexNode convert(FunctionCall call) {
    RexNode time = call.timestamp(call.size() - 1);
    RexNode instant =
        call.size() == 2
            ? time
            : call.apply(time.getType(), ZoneDefinitions.TO_UTC, time, call.zone(0));
    return call.apply(
        time.getType(), ZoneDefinitions.TO_TIMEZONE, instant, call.zone(call.size() - 2));
  }

  private static RexNode make(FunctionCall call) {
    if (call.size() == 1) {
      return TimeConversions.fromEpoch(call, 6);
    }
    call.expect(FIELDS, FIELDS + 1, "year, month, day, hour, minute, seconds");
    List<RexNode> operands = new ArrayList<>();
    operands.add(
        call.apply(
            call.type(SqlTypeName.DATE),
            ZoneDefinitions.MAKE_DATE,
            call.wholeNumber(0),
            call.wholeNumber(1),
            call.wholeNumber(2)));
    operands.add(
        call.apply(
            call.type(SqlTypeName.TIME),
            ZoneDefinitions.MAKE_TIME,
            call.wholeNumber(3),
            call.wholeNumber(4),
            call.number(5)));
    if (call.size() > FIELDS) {
      operands.add(call.zone(FIELDS));
    }
    return call.apply(
        call.timestampType(Math.max(6, call.language().timeDigits())),
        ZoneDefinitions.AT_TIME,
        operands);
  }

  /**
   * Returns the timestamp of a date and a time of day, with the digits of a plain TIMESTAMP or
   * more.
   */
  static RexNode atTime(TermBuilder terms, RexNode date, RexNode time) {
    int digits =
        Math.max(
            terms.language().timeDigits(),
            LockstepTypeFactory.storedDigits(time.getType().getPrecision()));
    return terms.apply(terms.timestampType(digits), ZoneDefinitions.AT_TIME, date, time);
  }
}
