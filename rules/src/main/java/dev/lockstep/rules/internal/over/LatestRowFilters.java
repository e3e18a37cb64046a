package dev.lockstep.rules.internal.over;

import dev.lockstep.engine.Type;
import dev.lockstep.rel.internal.Plans;
import dev.lockstep.rel.internal.type.Types;
import dev.lockstep.rules.internal.base.Nodes;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.RelFieldCollation;
import org.apache.calcite.rel.RelFieldCollation.Direction;
import org.apache.calcite.rel.RelFieldCollation.NullDirection;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.logical.LogicalFilter;
import org.apache.calcite.rel.logical.LogicalProject;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexFieldCollation;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexOver;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.rex.RexWindow;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.jspecify.annotations.Nullable;

/**
 * Recognises the filters that keep the first few rows of each key, by ROW_NUMBER or a rank, or its
 * last row, by {@code LEAD(constant) IS NULL}.
 */
final class LatestRowFilters {
  /** Beyond this, the ranks of a batch's worth of keys take too much memory. */
  private static final int MOST_ROWS = 200;

  private LatestRowFilters() {}

  /** Puts a {@link ColumnarLatestRows} under the projection, where that changes no value of it. */
  static @Nullable RelNode narrowInput(LogicalFilter filter, LogicalProject project) {
    if (!project.containsOver() || Nodes.input(project, 0) instanceof ColumnarLatestRows) {
      return null;
    }
    List<RexOver> calls = OverRules.calls(project);
    RexWindow window = calls.get(0).getWindow();
    boolean last = calls.stream().allMatch(LatestRowFilters::seesNextRow);
    if (!calls.stream().allMatch(call -> OverRules.haveSameKeys(call.getWindow(), window))
        || !(last || calls.stream().allMatch(LatestRowFilters::countsEarlierRows))
        || !canRank(window, last)
        || Nodes.anyExpression(project, part -> part instanceof RexOver && !calls.contains(part))) {
      return null;
    }
    long count = Long.MAX_VALUE;
    for (RexNode part :
        RelOptUtil.conjunctions(RelOptUtil.pushPastProject(filter.getCondition(), project))) {
      boolean isLast =
          part.isA(SqlKind.IS_NULL) && ((RexCall) part).getOperands().get(0) instanceof RexOver;
      count = Math.min(count, last ? isLast ? 1 : count : greatestNumber(part));
    }
    if (count < 1 || count > MOST_ROWS) {
      return null;
    }
    RelNode rows = latestRows(Nodes.input(project, 0), window, last, (int) count);
    return filter.copy(
        filter.getTraitSet(), List.of(project.copy(project.getTraitSet(), List.of(rows))));
  }

  private static boolean countsEarlierRows(RexOver call) {
    return call.isA(Set.of(SqlKind.ROW_NUMBER, SqlKind.RANK, SqlKind.DENSE_RANK));
  }

  private static boolean seesNextRow(RexOver call) {
    return call.isA(SqlKind.LEAD)
        && call.getOperands().size() == 1
        && call.getOperands().get(0) instanceof RexLiteral value
        && !value.isNull();
  }

  private static boolean canRank(RexWindow window, boolean last) {
    if (!window.partitionKeys.stream().allMatch(RexUtil::isDeterministic)) {
      return false;
    }
    if (window.orderKeys.isEmpty()) {
      return !last && !window.partitionKeys.isEmpty();
    }
    RexNode key = window.orderKeys.get(0).getKey();
    Type.Storage storage = Types.of(key.getType()).storage();
    return RexUtil.isDeterministic(key)
        && (storage == Type.Storage.LONG || storage == Type.Storage.DOUBLE);
  }

  /** Returns how many leading rows of a key, with their ties, include all that pass a test. */
  private static long greatestNumber(RexNode condition) {
    if (!(condition instanceof RexCall call) || !call.isA(SqlKind.BINARY_COMPARISON)) {
      return Long.MAX_VALUE;
    }
    int side = Nodes.uncast(call.getOperands().get(0)) instanceof RexOver ? 0 : 1;
    SqlKind kind = side == 0 ? call.getKind() : call.getKind().reverse();
    if (!(Nodes.uncast(call.getOperands().get(side)) instanceof RexOver number)
        || !(Nodes.uncast(call.getOperands().get(1 - side)) instanceof RexLiteral literal)
        || !SqlTypeUtil.isIntType(literal.getType())
        || !(literal.getValue() instanceof BigDecimal bound)
        || !kind.belongsTo(Set.of(SqlKind.EQUALS, SqlKind.LESS_THAN, SqlKind.LESS_THAN_OR_EQUAL))) {
      return Long.MAX_VALUE;
    }
    long count = Math.max(0, bound.longValue()) - (kind == SqlKind.LESS_THAN ? 1 : 0);
    boolean bounded =
        number.isA(SqlKind.ROW_NUMBER)
            || (!number.getWindow().orderKeys.isEmpty()
                && (number.isA(SqlKind.RANK) || count == 1));
    return bounded ? count : Long.MAX_VALUE;
  }

  private static RelNode latestRows(RelNode input, RexWindow window, boolean last, int count) {
    List<RexNode> columns = Plans.columns(input);
    List<Integer> keys = new ArrayList<>();
    window.partitionKeys.forEach(key -> keys.add(Nodes.placeIn(columns, key)));
    List<RelFieldCollation> order = new ArrayList<>();
    if (!window.orderKeys.isEmpty()) {
      RexFieldCollation key = window.orderKeys.get(0);
      boolean descending = key.getDirection().isDescending() != last;
      boolean nullsFirst = (key.getNullDirection() == NullDirection.FIRST) != last;
      order.add(
          new RelFieldCollation(
              Nodes.placeIn(columns, key.getKey()),
              descending ? Direction.DESCENDING : Direction.ASCENDING,
              nullsFirst ? NullDirection.FIRST : NullDirection.LAST));
    }
    RelNode rows = Plans.project(input, columns);
    return new ColumnarLatestRows(
        Nodes.draft(rows), rows, keys, order, count, KeyCounts.atMost(rows, keys));
  }
}
