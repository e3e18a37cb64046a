package dev.lockstep.spark.internal.table;

import static java.util.Objects.requireNonNull;

import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.time.Timestamps;
import dev.lockstep.rel.internal.type.Types;
import java.time.Instant;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.sql.SqlKind;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.functions;
import org.jspecify.annotations.Nullable;

/**
 * Translates what it can of a condition for Spark, which passes it on to its scans. The result
 * keeps at least the rows that the condition keeps, and the engine still tests them all.
 *
 * @param columns Spark's form of each column that the condition can name
 * @param constants gives the stored value of an expression that reads no column
 */
record SparkScanFilter(List<Column> columns, Function<RexNode, @Nullable Object> constants) {
  /** Returns null if nothing is left of the condition. */
  @Nullable Column translate(RexNode condition) {
    if (!(condition instanceof RexCall call)) {
      return null;
    }
    List<RexNode> operands = call.getOperands();
    return switch (call.getKind()) {
      case AND ->
          operands.stream()
              .map(this::translate)
              .filter(Objects::nonNull)
              .reduce(Column::and)
              .orElse(null);
      case OR -> {
        List<@Nullable Column> choices = new ArrayList<>();
        operands.forEach(operand -> choices.add(translate(operand)));
        yield choices.contains(null) ? null : anyOf(choices);
      }
      case IS_NULL -> operands.get(0) instanceof RexInputRef one ? column(one).isNull() : null;
      case IS_NOT_NULL ->
          operands.get(0) instanceof RexInputRef one ? column(one).isNotNull() : null;
      case EQUALS, LESS_THAN, LESS_THAN_OR_EQUAL, GREATER_THAN, GREATER_THAN_OR_EQUAL ->
          operands.get(0) instanceof RexInputRef
              ? compare(operands.get(0), call.getKind(), operands.get(1))
              : compare(operands.get(1), call.getKind().reverse(), operands.get(0));
      default -> null;
    };
  }

  /** A long list of values must not become a deep tree, which Spark walks by recursion. */
  private static Column anyOf(List<@Nullable Column> choices) {
    int half = choices.size() / 2;
    return half == 0
        ? requireNonNull(choices.get(0))
        : anyOf(choices.subList(0, half)).or(anyOf(choices.subList(half, choices.size())));
  }

  private Column column(RexInputRef reference) {
    return columns.get(reference.getIndex());
  }

  private @Nullable Column compare(RexNode left, SqlKind kind, RexNode right) {
    if (!(left instanceof RexInputRef reference)
        || !RelOptUtil.InputFinder.bits(right).isEmpty()
        || !RexUtil.isDeterministic(right)) {
      return null;
    }
    Column value = literal(right, Types.of(left.getType()));
    if (value == null) {
      return null;
    }
    Column column = column(reference);
    return switch (kind) {
      case LESS_THAN -> column.lt(value);
      case LESS_THAN_OR_EQUAL -> column.leq(value);
      case GREATER_THAN -> column.gt(value);
      case GREATER_THAN_OR_EQUAL -> column.geq(value);
      default -> column.equalTo(value);
    };
  }

  /** Returns a constant that Spark compares with a column just as the engine does, or null. */
  private @Nullable Column literal(RexNode constant, Type columnType) {
    Type type = Types.of(constant.getType());
    Object value = type.storage() == columnType.storage() ? constants.apply(constant) : null;
    if (value == null) {
      return null;
    }
    Set<Type> integers = Set.of(Type.TINYINT, Type.SMALLINT, Type.INTEGER, Type.BIGINT);
    if (integers.contains(type) && integers.contains(columnType)) {
      return functions.lit(value);
    }
    if (type.kind() != columnType.kind()) {
      return null;
    }
    return switch (type.kind()) {
      case TIMESTAMP -> {
        Instant instant = Timestamps.toInstant((Long) value, type.precision());
        boolean exact = instant.equals(instant.truncatedTo(ChronoUnit.MICROS));
        yield exact ? functions.lit(instant) : null;
      }
      case DATE -> functions.lit(LocalDate.ofEpochDay((Long) value));
      case TEXT, DOUBLE -> functions.lit(value);
      default -> null;
    };
  }
}
