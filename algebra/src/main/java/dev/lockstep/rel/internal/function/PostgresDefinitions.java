package dev.lockstep.rel.internal.function;

import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.Expression;
import dev.lockstep.engine.internal.expression.BoxedCall;
import dev.lockstep.engine.internal.function.ChosenRow;
import dev.lockstep.engine.internal.time.Span;
import dev.lockstep.engine.internal.time.Timestamps;
import dev.lockstep.rel.internal.type.Types;
import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.type.ReturnTypes;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.type.SqlTypeTransforms;

/** The functions that PostgreSQL's and TimescaleDB's spellings become. */
public final class PostgresDefinitions {
  static final ScalarDefinitions SCALARS = new ScalarDefinitions();
  static final List<AggregateDefinition> AGGREGATES = new ArrayList<>();

  private static final long MOST_ELEMENTS = 1_000_000;

  /**
   * {@code SERIES(first, end, step, whether the end is included)}: an array of integers or times.
   */
  public static final SqlOperator SERIES =
      SCALARS.internal(
          "SERIES",
          ReturnTypes.ARG0
              .andThen(SqlTypeTransforms.TO_ARRAY)
              .andThen(SqlTypeTransforms.TO_NULLABLE),
          PostgresDefinitions::series);

  public static final AggregateDefinition ARG_MIN_NULL =
      byKey("ARG_MIN_NULL", "least", ChosenRow.Choice.LOWEST);

  public static final AggregateDefinition ARG_MAX_NULL =
      byKey("ARG_MAX_NULL", "greatest", ChosenRow.Choice.HIGHEST);

  private PostgresDefinitions() {}

  private static AggregateDefinition byKey(String name, String end, ChosenRow.Choice choice) {
    return new AggregateDefinition.Builder(
            AGGREGATES,
            AggregateDefinition.Role.AGGREGATE,
            name + "(x, key)",
            "`x`, even if it is NULL, of the first row with the " + end + " key.")
        .values(OperandKind.COMPARABLE, OperandKind.COMPARABLE)
        .gives(ReturnTypes.ARG0_FORCE_NULLABLE)
        .runs(call -> ChosenRow.ofRanked(choice, call.arguments()));
  }

  private static Expression series(ScalarCall call) {
    Type type = Types.of(call.term(0).getType());
    boolean ofTimes = type.kind() == Type.Kind.TIMESTAMP;
    int endDigits = Types.of(call.term(1).getType()).precision();
    return BoxedCall.strict(
        Type.OTHER,
        call.operands(),
        given -> {
          long end = (Long) given[1];
          long step = (Long) given[2];
          if (step == 0) {
            throw new LockstepException(Code.INVALID_VALUE, "The step of a series cannot be 0");
          }
          Span span = ofTimes ? span(step, call.term(2).getType(), type) : Span.ZERO;
          List<Long> values = new ArrayList<>();
          for (long value = (Long) given[0]; ; ) {
            int order =
                ofTimes
                    ? Timestamps.compare(value, type.precision(), end, endDigits)
                    : Long.compare(value, end);
            if (order == 0 ? (Long) given[3] == 0 : (order > 0) == (step > 0)) {
              return values;
            }
            if (values.size() == MOST_ELEMENTS) {
              throw new LockstepException(
                  Code.LIMIT,
                  "A computed series may have "
                      + MOST_ELEMENTS
                      + " values; for more, put it in FROM and write its bounds out");
            }
            values.add(value);
            long next = ofTimes ? span.addTo(value, type.precision(), call.zone()) : value + step;
            if (Long.compare(next, value) != Long.signum(step)) {
              return values;
            }
            value = next;
          }
        });
  }

  /** Returns the span of a stored interval, by which a time of a type can move exactly. */
  private static Span span(long amount, RelDataType interval, Type time) {
    if (Types.of(interval).kind() == Type.Kind.MONTHS) {
      return Span.months(amount);
    }
    if (amount % Timestamps.nanosPerTick(time.precision()) != 0) {
      throw new LockstepException(
          Code.INVALID_VALUE,
          "The step of a series is finer than its first value, a " + time + "; cast that");
    }
    return interval.getSqlTypeName() == SqlTypeName.INTERVAL_DAY
            && amount % Timestamps.NANOS_PER_DAY == 0
        ? Span.days(amount / Timestamps.NANOS_PER_DAY)
        : Span.nanos(amount);
  }
}
