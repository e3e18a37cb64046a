package dev.lockstep.rel.internal.function;

import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.expression.BoxedCall;
import dev.lockstep.engine.internal.function.ChosenRow;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.LongStream;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.type.ReturnTypes;
import org.apache.calcite.sql.type.SqlTypeTransforms;

/** The functions that PostgreSQL's and TimescaleDB's spellings become. */
public final class PostgresDefinitions {
  static final ScalarDefinitions SCALARS = new ScalarDefinitions();
  static final List<AggregateDefinition> AGGREGATES = new ArrayList<>();

  private static final long MOST_ELEMENTS = 1_000_000;

  /** {@code SERIES(first, last, step)}: an array of the integers from one to another. */
  public static final SqlOperator SERIES =
      SCALARS.internal(
          "SERIES",
          ReturnTypes.BIGINT
              .andThen(SqlTypeTransforms.TO_ARRAY)
              .andThen(SqlTypeTransforms.TO_NULLABLE),
          call ->
              BoxedCall.strict(
                  Type.OTHER,
                  call.operands(),
                  given -> series((Long) given[0], (Long) given[1], (Long) given[2])));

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

  private static List<Long> series(long first, long last, long step) {
    if (step == 0) {
      throw new LockstepException(Code.INVALID_VALUE, "The step of a series cannot be 0");
    }
    if (step > 0 ? first > last : first < last) {
      return List.of();
    }
    long steps = Long.divideUnsigned(step > 0 ? last - first : first - last, Math.abs(step));
    if (steps < 0 || steps >= MOST_ELEMENTS) {
      throw new LockstepException(
          Code.LIMIT,
          "A computed series may have "
              + MOST_ELEMENTS
              + " values; for more, put it in FROM and write its bounds as numbers");
    }
    return LongStream.rangeClosed(0, steps).mapToObj(count -> first + count * step).toList();
  }
}
