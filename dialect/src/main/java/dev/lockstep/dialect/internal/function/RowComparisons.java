package dev.lockstep.dialect.internal.function;

import static org.apache.calcite.sql.fun.SqlStdOperatorTable.AND;
import static org.apache.calcite.sql.fun.SqlStdOperatorTable.EQUALS;
import static org.apache.calcite.sql.fun.SqlStdOperatorTable.GREATER_THAN;
import static org.apache.calcite.sql.fun.SqlStdOperatorTable.LESS_THAN;
import static org.apache.calcite.sql.fun.SqlStdOperatorTable.OR;

import java.util.List;
import java.util.Objects;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.type.SqlTypeUtil;

/**
 * Compares rows as PostgreSQL does. Two that are written out, as in {@code (a, b) < (1, 2)},
 * compare field by field, and a NULL may leave the result unknown. In any other row NULL is a
 * value, above all others.
 */
final class RowComparisons {
  private RowComparisons() {}

  static RexNode of(FunctionCall call, SqlOperator operator, RexNode left, RexNode right) {
    boolean written =
        call.written(0).getKind() == SqlKind.ROW && call.written(1).getKind() == SqlKind.ROW;
    return written ? byField(call, operator, left, right) : whole(call, operator, left, right);
  }

  private static RexNode whole(
      TermBuilder terms, SqlOperator operator, RexNode left, RexNode right) {
    RelDataType common = ConditionalFunctions.commonType(terms, left.getType(), right.getType());
    return ComparisonOperators.plain(
        terms, operator, widen(terms, left, common), widen(terms, right, common));
  }

  private static RexNode widen(TermBuilder terms, RexNode row, RelDataType type) {
    return SqlTypeUtil.equalAsStructSansNullability(terms.types(), row.getType(), type, null)
        ? row
        : terms.cast(row, type);
  }

  private static RexNode byField(
      TermBuilder terms, SqlOperator operator, RexNode left, RexNode right) {
    if (!left.getType().isStruct() || !right.getType().isStruct()) {
      return ComparisonOperators.plain(terms, operator, left, right);
    }
    int count = left.getType().getFieldCount();
    if (count != right.getType().getFieldCount()) {
      throw terms.error(
          "Cannot compare a row of %s fields with one of %s"
              .formatted(count, right.getType().getFieldCount()));
    }
    RexNode result = null;
    for (int i = count - 1; i >= 0; i--) {
      RexNode first = field(terms, left, i);
      RexNode second = field(terms, right, i);
      result =
          result == null
              ? byField(terms, operator, first, second)
              : switch (operator.getKind()) {
                case EQUALS, IS_NOT_DISTINCT_FROM ->
                    join(terms, AND, byField(terms, operator, first, second), result);
                case NOT_EQUALS, IS_DISTINCT_FROM ->
                    join(terms, OR, byField(terms, operator, first, second), result);
                default ->
                    join(
                        terms,
                        OR,
                        byField(terms, strict(operator), first, second),
                        join(terms, AND, byField(terms, EQUALS, first, second), result));
              };
    }
    return Objects.requireNonNull(result);
  }

  private static SqlOperator strict(SqlOperator order) {
    SqlKind kind = order.getKind();
    return kind == SqlKind.LESS_THAN || kind == SqlKind.LESS_THAN_OR_EQUAL
        ? LESS_THAN
        : GREATER_THAN;
  }

  private static RexNode field(TermBuilder terms, RexNode row, int index) {
    return row.isA(SqlKind.ROW)
        ? ((RexCall) row).getOperands().get(index)
        : terms.builder().makeFieldAccess(row, index);
  }

  private static RexNode join(
      TermBuilder terms, SqlOperator junction, RexNode left, RexNode right) {
    return terms.apply(
        terms.type(SqlTypeName.BOOLEAN),
        junction,
        List.copyOf(RexUtil.flatten(List.of(left, right), junction)));
  }
}
