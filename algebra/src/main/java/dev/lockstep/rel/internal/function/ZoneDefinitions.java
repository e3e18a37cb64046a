package dev.lockstep.rel.internal.function;

import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.expression.TimeFunctions;
import dev.lockstep.engine.internal.expression.ZoneFunctions;
import dev.lockstep.rel.internal.type.Literals;
import java.util.Collections;
import java.util.List;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.type.ReturnTypes;

/** The functions that take a time zone, and those that make times of their fields. */
public final class ZoneDefinitions {
  static final ScalarDefinitions ALL = new ScalarDefinitions();

  public static final SqlOperator TO_TIMEZONE =
      ALL.function(
          "TO_TIMEZONE(time, zone)",
          "What the clocks in a zone show at an instant.",
          List.of(OperandKind.TIMESTAMP, OperandKind.ZONE),
          ReturnTypes.ARG0_NULLABLE,
          call ->
              ZoneFunctions.rezone(
                  call.operand(0), call.operand(1), ZoneFunctions.named(call.zone())));

  public static final SqlOperator TO_UTC =
      ALL.function(
          "TO_UTC(time, zone)",
          "The instant at which the clocks in a zone show a time.",
          List.of(OperandKind.TIMESTAMP, OperandKind.ZONE),
          ReturnTypes.ARG0_NULLABLE,
          call ->
              ZoneFunctions.rezone(
                  call.operand(0), ZoneFunctions.named(call.zone()), call.operand(1)));

  /** {@code BIN_IN_ZONE(timestamp, literal interval, instant at which a bucket starts, zone)}. */
  public static final SqlOperator BIN_IN_ZONE =
      ALL.internal(
          "BIN_IN_ZONE",
          ReturnTypes.ARG0_NULLABLE,
          call ->
              ZoneFunctions.floor(
                  call.operand(0),
                  Literals.span((RexLiteral) call.term(1)),
                  call.operand(2),
                  call.operand(3)));

  /** {@code ADD_IN_ZONE(timestamp, interval, zone)}. */
  public static final SqlOperator ADD_IN_ZONE =
      ALL.internal(
          "ADD_IN_ZONE",
          ReturnTypes.ARG0_NULLABLE,
          call ->
              ZoneFunctions.shift(call.type(), call.operand(0), call.operand(1), call.operand(2)));

  /** {@code AT_TIME(date, time of day [, zone])}: a timestamp. */
  public static final SqlOperator AT_TIME =
      ALL.internal(
          "AT_TIME",
          ReturnTypes.TIMESTAMP_NULLABLE,
          call ->
              ZoneFunctions.atTime(
                  call.type(),
                  call.operand(0),
                  call.operand(1),
                  call.size() > 2 ? call.operand(2) : ZoneFunctions.named(call.zone())));

  public static final SqlOperator MAKE_DATE =
      ALL.function(
          "MAKE_DATE(year, month, day)",
          "The date with these fields.",
          Collections.nCopies(3, OperandKind.WHOLE_NUMBER),
          ReturnTypes.DATE_NULLABLE,
          call -> TimeFunctions.date(call.operands()));

  public static final SqlOperator MAKE_TIME =
      ALL.function(
          "MAKE_TIME(hour, minute, seconds)",
          "The time of day with these fields. The seconds may have a fraction.",
          List.of(OperandKind.WHOLE_NUMBER, OperandKind.WHOLE_NUMBER, OperandKind.NUMBER),
          ReturnTypes.TIME_NULLABLE,
          call ->
              TimeFunctions.timeOfDay(
                  List.of(call.operand(0), call.operand(1), call.operand(2, Type.DOUBLE))));

  private ZoneDefinitions() {}
}
