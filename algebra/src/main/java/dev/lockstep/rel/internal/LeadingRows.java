package dev.lockstep.rel.internal;

import com.google.common.collect.ImmutableList;
import java.math.BigDecimal;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.apache.calcite.rel.RelFieldCollation;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.logical.LogicalFilter;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexFieldCollation;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexWindowBounds;
import org.apache.calcite.sql.SqlAggFunction;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.util.Util;

/** Builds the plans that keep one row of each key. */
public final class LeadingRows {
  private LeadingRows() {}

  /** Keeps the first row in an order, where {@code ROW_NUMBER() = 1}. */
  public static RelNode first(RelNode rows, List<RexNode> keys, List<RexFieldCollation> order) {
    RexBuilder rex = rows.getCluster().getRexBuilder();
    RexNode number = number(rex, keys, order);
    RexNode one = rex.makeBigintLiteral(BigDecimal.ONE);
    return where(rows, rex.makeCall(SqlStdOperatorTable.EQUALS, number, one));
  }

  /** Keeps the last row in an order, where {@code LEAD(TRUE) IS NULL}: of ties, the last stored. */
  public static RelNode last(RelNode rows, List<RexNode> keys, List<RexFieldCollation> order) {
    RexBuilder rex = rows.getCluster().getRexBuilder();
    RexNode present = rex.makeLiteral(true);
    RelDataType type = rex.getTypeFactory().createTypeWithNullability(present.getType(), true);
    RexNode next = over(rex, type, SqlStdOperatorTable.LEAD, List.of(present), keys, order);
    return where(rows, rex.makeCall(SqlStdOperatorTable.IS_NULL, next));
  }

  /** Returns a call of ROW_NUMBER. */
  public static RexNode number(RexBuilder rex, List<RexNode> keys, List<RexFieldCollation> order) {
    RelDataType type = rex.getTypeFactory().createSqlType(SqlTypeName.BIGINT);
    return over(rex, type, SqlStdOperatorTable.ROW_NUMBER, List.of(), keys, order);
  }

  /** Returns a window's key that orders a value as a sort's key orders its column. */
  public static RexFieldCollation key(RexNode value, RelFieldCollation order) {
    boolean descending = order.direction.isDescending();
    Set<SqlKind> flags = EnumSet.noneOf(SqlKind.class);
    if (descending) {
      flags.add(SqlKind.DESCENDING);
    }
    // Calcite's own plans leave out the usual place of NULL.
    if (order.nullDirection
        == (descending
            ? RelFieldCollation.NullDirection.LAST
            : RelFieldCollation.NullDirection.FIRST)) {
      flags.add(descending ? SqlKind.NULLS_LAST : SqlKind.NULLS_FIRST);
    }
    return new RexFieldCollation(value, flags);
  }

  private static RexNode over(
      RexBuilder rex,
      RelDataType type,
      SqlAggFunction function,
      List<RexNode> arguments,
      List<RexNode> keys,
      List<RexFieldCollation> order) {
    return rex.makeOver(
        type,
        function,
        arguments,
        keys,
        ImmutableList.copyOf(order),
        RexWindowBounds.UNBOUNDED_PRECEDING,
        RexWindowBounds.CURRENT_ROW,
        true,
        true,
        false,
        false,
        false);
  }

  private static RelNode where(RelNode rows, RexNode condition) {
    List<RexNode> columns = Plans.columns(rows);
    columns.add(condition);
    RelNode marked = Plans.project(rows, columns);
    RelNode kept = LogicalFilter.create(marked, Util.last(Plans.columns(marked)));
    return Plans.project(kept, Plans.columns(rows), rows.getRowType());
  }
}
