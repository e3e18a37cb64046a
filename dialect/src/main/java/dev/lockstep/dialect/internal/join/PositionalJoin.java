package dev.lockstep.dialect.internal.join;

import com.google.common.collect.ImmutableList;
import dev.lockstep.dialect.internal.MarkerOperator;
import dev.lockstep.rel.internal.Plans;
import java.util.List;
import java.util.Set;
import org.apache.calcite.rel.RelCollations;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rel.logical.LogicalJoin;
import org.apache.calcite.rel.logical.LogicalSort;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexWindowBounds;
import org.apache.calcite.sql.JoinConditionType;
import org.apache.calcite.sql.JoinType;
import org.apache.calcite.sql.SqlJoin;
import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.sql.type.ReturnTypes;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.util.Util;

/** DuckDB's POSITIONAL JOIN: a full join on the rows' numbers, in their order. */
public final class PositionalJoin {
  /** The whole condition of such a join. */
  private static final MarkerOperator SAME_POSITION =
      new MarkerOperator("$SAME_POSITION", ReturnTypes.BOOLEAN);

  private PositionalJoin() {}

  public static SqlNode of(SqlNode left, SqlNode right, SqlParserPos position) {
    return new SqlJoin(
        position,
        left,
        SqlLiteral.createBoolean(false, position),
        JoinType.FULL.symbol(position),
        right,
        JoinConditionType.ON.symbol(position),
        SAME_POSITION.createCall(position));
  }

  /** Returns a node as it is, unless it is such a join. */
  static RelNode lower(RelNode node) {
    if (!(node instanceof Join join
        && join.getCondition() instanceof RexCall call
        && call.getOperator() == SAME_POSITION)) {
      return node;
    }
    RexBuilder builder = node.getCluster().getRexBuilder();
    RelNode left = numbered(join.getLeft());
    RelNode right = numbered(join.getRight());
    int leftNumber = left.getRowType().getFieldCount() - 1;
    int rightNumber = leftNumber + right.getRowType().getFieldCount();
    RelDataType number = left.getRowType().getFieldList().get(leftNumber).getType();
    RexNode same =
        builder.makeCall(
            SqlStdOperatorTable.EQUALS,
            new RexInputRef(leftNumber, number),
            new RexInputRef(rightNumber, number));
    RelNode pairs = LogicalJoin.create(left, right, List.of(), same, Set.of(), JoinRelType.FULL);
    List<RexNode> columns = Plans.columns(pairs);
    List<RexNode> numbers = List.of(columns.remove(rightNumber), columns.remove(leftNumber));
    columns.add(builder.makeCall(numbers.get(0).getType(), SqlStdOperatorTable.COALESCE, numbers));
    RelNode sorted =
        LogicalSort.create(
            Plans.project(pairs, columns), RelCollations.of(columns.size() - 1), null, null);
    return Plans.project(sorted, Util.skipLast(Plans.columns(sorted)), join.getRowType());
  }

  private static RelNode numbered(RelNode rows) {
    RexBuilder builder = rows.getCluster().getRexBuilder();
    List<RexNode> columns = Plans.columns(rows);
    columns.add(
        builder.makeOver(
            builder.getTypeFactory().createSqlType(SqlTypeName.BIGINT),
            SqlStdOperatorTable.ROW_NUMBER,
            List.of(),
            List.of(),
            ImmutableList.of(),
            RexWindowBounds.UNBOUNDED_PRECEDING,
            RexWindowBounds.CURRENT_ROW,
            true,
            true,
            false,
            false,
            false));
    return Plans.project(rows, columns);
  }
}
