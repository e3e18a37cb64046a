package dev.lockstep.dialect.internal.function;

import dev.lockstep.dialect.internal.Dialect.Switch;
import dev.lockstep.rel.internal.function.ValueDefinitions;
import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.fun.SqlLibraryOperators;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.type.SqlTypeName;
import org.jspecify.annotations.Nullable;

/** DuckDB's functions of lists, its hash, and its tests for infinite times. */
final class ValueSpellings {
  private ValueSpellings() {}

  static void register(CallRules rules) {
    rules.precede(ValueSpellings::testEnds, "ISFINITE", "ISINF");
    rules.spelling(
        "HASH(value, ...)",
        "A `BIGINT` from 0 up that is the same for equal values of one type, NULL included. It is not DuckDB's number.",
        ValueSpellings::hash);
    rules.spelling(
        "STRING_SPLIT | STR_SPLIT(text, separator)",
        "The parts between the separators, of which empty text has one; for an empty separator, the characters.",
        ValueSpellings::split);
    rules.spelling(
        "ARRAY_CONTAINS | LIST_CONTAINS | LIST_HAS(array, value)",
        "Whether some element equals the value.",
        call -> call.predicate(SqlStdOperatorTable.GREATER_THAN, position(call), call.integer(0)));
    rules.spelling(
        "ARRAY_POSITION | LIST_POSITION(array, value)",
        "The place of the first that does, from 1. If none does, 0; in `duckdb`, `postgres` and `questdb`, NULL.",
        call ->
            call.has(Switch.MISSING_POSITION_IS_NULL)
                ? ConditionalFunctions.nullIf(call, position(call), call.integer(0))
                : position(call));
    rules.precede(ValueSpellings::refuseNetworks, "<<");
  }

  private static @Nullable RexNode testEnds(FunctionCall call) {
    if (call.size() != 1 || call.category(0) != TypeCategory.TIMESTAMP) {
      return null;
    }
    RexNode finite =
        call.predicate(
            SqlStdOperatorTable.AND,
            ComparisonOperators.plain(
                call, SqlStdOperatorTable.GREATER_THAN, call.operand(0), call.text("-infinity")),
            ComparisonOperators.plain(
                call, SqlStdOperatorTable.LESS_THAN, call.operand(0), call.text("infinity")));
    return call.name().equals("ISFINITE")
        ? finite
        : call.predicate(SqlStdOperatorTable.NOT, finite);
  }

  private static RexNode hash(FunctionCall call) {
    List<RexNode> values = new ArrayList<>();
    for (int i = 0; i < call.size(); i++) {
      if (call.category(i) == TypeCategory.OTHER) {
        throw call.mismatch(i, "a single value");
      }
      values.add(call.operand(i, call.type(SqlTypeName.VARCHAR)));
    }
    return call.applyExactly(call.type(SqlTypeName.BIGINT), ValueDefinitions.HASH, values);
  }

  /** To STRING_TO_ARRAY, an empty separator and NULL mean the opposite. */
  private static RexNode split(FunctionCall call) {
    RexNode text = call.string(0);
    RexNode separator = call.string(1);
    RexNode empty = call.text("");
    RelDataType type = call.types().createArrayType(call.type(SqlTypeName.VARCHAR), -1);
    RexNode swapped =
        ConditionalFunctions.choose(
            call,
            List.of(
                call.predicate(SqlStdOperatorTable.EQUALS, separator, empty),
                call.nullOf(separator.getType()),
                ConditionalFunctions.coalesce(call, List.of(separator, empty))));
    return call.apply(
        type,
        SqlStdOperatorTable.CASE,
        call.predicate(SqlStdOperatorTable.EQUALS, text, empty),
        call.apply(
            type,
            SqlStdOperatorTable.ARRAY_VALUE_CONSTRUCTOR,
            call.cast(empty, SqlTypeName.VARCHAR)),
        call.apply(type, SqlLibraryOperators.STRING_TO_ARRAY, text, swapped));
  }

  private static @Nullable RexNode refuseNetworks(FunctionCall call) {
    if (call.category(0) == TypeCategory.TEXT || call.category(1) == TypeCategory.TEXT) {
      throw call.error("<< shifts whole numbers; testing IPv4 networks is not supported");
    }
    return null;
  }

  private static RexNode position(FunctionCall call) {
    RelDataType element = call.operand(0).getType().getComponentType();
    if (element == null) {
      throw call.mismatch(0, "an array");
    }
    RexNode value = call.operand(1, element);
    RelDataType common = ConditionalFunctions.commonType(call, element, value.getType());
    return call.apply(
        call.type(SqlTypeName.BIGINT),
        ValueDefinitions.LIST_POSITION,
        call.operand(0),
        TypeCategory.of(common) == TypeCategory.TEXT ? call.string(1) : call.cast(value, common));
  }
}
