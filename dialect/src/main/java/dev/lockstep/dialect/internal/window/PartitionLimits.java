package dev.lockstep.dialect.internal.window;

import static dev.lockstep.dialect.internal.Dialect.Switch.LIMIT_WITHIN_GROUPS;

import dev.lockstep.dialect.internal.MarkerOperator;
import dev.lockstep.dialect.internal.over.OverMarker;
import dev.lockstep.rel.internal.StatementException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.SqlSelect;
import org.apache.calcite.sql.SqlUtil;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.sql.type.ReturnTypes;
import org.apache.calcite.sql.type.SqlTypeName;
import org.jspecify.annotations.Nullable;

/** Turns SLIMIT, and a LIMIT that counts within partitions, into a marker among the conditions. */
final class PartitionLimits {
  /** Its operands are SOFFSET, SLIMIT, OFFSET and LIMIT, each NULL if absent, and then the keys. */
  static final MarkerOperator LIMITS = new MarkerOperator("$PARTITION_LIMITS", ReturnTypes.BOOLEAN);

  static final int FIRST_KEY = 4;

  private final SeriesQuery query;
  private final SqlSelect select;
  private final List<SqlNode> keys;
  private final boolean limitsEach;

  /** Notes what a partition is, given the keys of PARTITION BY and before any others are added. */
  PartitionLimits(SeriesQuery query, List<SqlNode> partitionKeys) {
    this.query = query;
    this.select = query.select();
    boolean partitioned = query.clauses().has(SeriesClause.PARTITION_BY);
    boolean groups =
        query.clauses().hasGroupKeys() && query.keys().stream().allMatch(PartitionLimits::isPlain);
    this.limitsEach = partitioned || (groups && query.has(LIMIT_WITHIN_GROUPS));
    this.keys = new ArrayList<>(partitionKeys);
    if (groups && (!partitioned || query.has(LIMIT_WITHIN_GROUPS))) {
      query.keys().forEach(key -> keys.add(PlainColumns.meaning(query, key)));
    } else if (!partitioned && query.clauses().has(SeriesClause.SLIMIT)) {
      throw new StatementException(
          query.clauses().position(SeriesClause.SLIMIT),
          "SLIMIT counts partitions, so it needs PARTITION BY or a plain GROUP BY");
    }
  }

  static boolean isPlain(SqlNode key) {
    return !(key instanceof SqlNodeList)
        && !SqlUtil.containsCall(key, call -> call.isA(SqlKind.QUERY))
        && !key.isA(
            Set.of(
                SqlKind.ROLLUP,
                SqlKind.CUBE,
                SqlKind.GROUPING_SETS,
                SqlKind.GROUP_BY_DISTINCT,
                SqlKind.ROW));
  }

  /** ORDER BY and DISTINCT merge the partitions into one before anything is counted. */
  void apply(boolean grouped) {
    SqlNodeList order = select.getOrderList();
    SqlNode fetch = select.getFetch();
    boolean merged = select.isDistinct() || (order != null && !order.isEmpty());
    boolean movesLimit =
        limitsEach
            && !merged
            && (select.getOffset() != null || fetch != null)
            && !(fetch instanceof SqlCall);
    if (!movesLimit && !query.clauses().has(SeriesClause.SLIMIT)) {
      return;
    }
    SqlParserPos position = select.getParserPosition();
    if (!merged && (select.getQualify() != null || OverMarker.occursIn(select.getSelectList()))) {
      throw new StatementException(
          position, "A limit on partitions cannot be combined with OVER; move one to a subquery");
    }
    List<SqlNode> operands = new ArrayList<>();
    operands.add(count(query.clauses().operand(SeriesClause.SLIMIT, 1)));
    operands.add(count(query.clauses().operand(SeriesClause.SLIMIT, 0)));
    operands.add(count(movesLimit ? select.getOffset() : null));
    operands.add(count(movesLimit ? fetch : null));
    if (!merged) {
      keys.forEach(key -> operands.add(query.overRows(key, "A key")));
    }
    if (movesLimit) {
      select.setOffset(null);
      select.setFetch(null);
    }
    if (grouped) {
      query.addToHaving(LIMITS.createCall(position, operands));
    } else {
      query.addToWhere(LIMITS.createCall(position, operands));
    }
  }

  private static SqlNode count(@Nullable SqlNode count) {
    if (count instanceof SqlLiteral) {
      ClauseConstants.wholeNumber(count, "A limit or an offset", 0, Long.MAX_VALUE);
    }
    return ClauseConstants.cast(
        count == null ? SqlLiteral.createNull(SqlParserPos.ZERO) : count, SqlTypeName.BIGINT);
  }
}
