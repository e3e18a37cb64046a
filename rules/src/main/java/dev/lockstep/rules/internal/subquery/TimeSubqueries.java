package dev.lockstep.rules.internal.subquery;

import dev.lockstep.rel.internal.LeadingRows;
import dev.lockstep.rel.internal.Plans;
import dev.lockstep.rules.internal.base.Nodes;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.RelCollations;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Correlate;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rel.logical.LogicalFilter;
import org.apache.calcite.rel.logical.LogicalJoin;
import org.apache.calcite.rel.logical.LogicalSort;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.util.Util;
import org.jspecify.annotations.Nullable;

/**
 * Replaces the correlated subqueries that compare a time with the outer row's by time joins, which
 * read each input once. It is a pass and no rule, since it looks at a subquery whole, before the
 * rules have moved its parts.
 *
 * <table>
 *   <caption>What becomes of a subquery</caption>
 *   <tr><td>ORDER BY time LIMIT n, MAX(time), MIN(time)<td>a join that picks the latest or earliest
 *   <tr><td>EXISTS<td>a join that picks one row
 *   <tr><td>other aggregates<td>a window join
 *   <tr><td>the rows themselves<td>a join on a range
 *   <tr><td>a {@link LaterRowTest}<td>one join in place of the candidates' join and the subquery
 * </table>
 */
public final class TimeSubqueries {
  private TimeSubqueries() {}

  /**
   * Returns a logical plan with the same rows.
   *
   * @param keepsOrder whether the outer rows of each subquery must stay in their order
   */
  public static RelNode rewrite(RelNode plan, boolean keepsOrder) {
    if (plan instanceof LogicalFilter filter && filter.getInput() instanceof Correlate correlate) {
      RelNode latest = latestCandidates(filter, correlate);
      if (latest != null) {
        return rewrite(latest, keepsOrder);
      }
    }
    RelNode node = Nodes.mapInputs(plan, input -> rewrite(input, keepsOrder));
    // Within another subquery, a join would read its whole probe for each outer row.
    if (!(node instanceof Correlate correlate)
        || !Set.of(JoinRelType.INNER, JoinRelType.LEFT).contains(correlate.getJoinType())
        || Variables.affect(correlate)) {
      return node;
    }
    RelNode joined = onOneSide(correlate);
    joined = joined == null ? onAllRows(correlate, keepsOrder) : joined;
    return joined == null ? node : Plans.project(joined, Plans.columns(joined), node.getRowType());
  }

  /** Joins a subquery to its outer rows, and sorts them back if they must not have moved. */
  private static @Nullable RelNode onAllRows(Correlate correlate, boolean keepsOrder) {
    RelNode left = correlate.getLeft();
    OuterRows outer = new OuterRows(left);
    RelNode joined = join(outer, correlate, outer::column, true);
    if (joined == null || !keepsOrder || outer.keepsOrder()) {
      return joined;
    }
    List<RexNode> columns = Plans.columns(left);
    int width = columns.size();
    columns.add(LeadingRows.number(left.getCluster().getRexBuilder(), List.of(), List.of()));
    OuterRows numbered = new OuterRows(Plans.project(left, columns));
    RelNode moved = Objects.requireNonNull(join(numbered, correlate, numbered::column, true));
    RelNode sorted = LogicalSort.create(moved, RelCollations.of(width), null, null);
    List<RexNode> wanted = Plans.columns(sorted);
    wanted.remove(width);
    return Plans.project(sorted, wanted);
  }

  /** Returns the outer rows' columns and then the subquery's, or null. */
  private static @Nullable RelNode join(
      OuterRows outer, Correlate correlate, IntFunction<RexNode> field, boolean mayFail) {
    int width = outer.width();
    boolean padded = correlate.getJoinType() == JoinRelType.LEFT;
    SubqueryJoiner joiner = new SubqueryJoiner(outer, correlate.getCorrelationId(), field);
    OuterRows.Joined joined = joiner.join(correlate.getRight(), padded);
    if (joined == null || (joiner.mayFail() && !mayFail)) {
      return null;
    }
    RelNode rows = outer.rows();
    RelNode kept = padded ? rows : Nodes.filter(rows, List.of(outer.resolve(joined.present())));
    List<RexNode> columns = Plans.columns(rows).subList(0, width);
    for (RexNode value : joined.columns()) {
      columns.add(outer.resolve(padded ? outer.onlyIf(joined.present(), value) : value));
    }
    return Plans.project(kept, columns);
  }

  /**
   * Joins a subquery to the one input of an inner join that it reads. A condition above can then
   * become part of that join, as in {@code a, b WHERE b.ts = (SELECT max(ts) .. <= a.ts)}.
   */
  private static @Nullable RelNode onOneSide(Correlate correlate) {
    FlatRows pairs = FlatRows.of(correlate.getLeft());
    if (!(pairs.base() instanceof LogicalJoin join) || join.getJoinType() != JoinRelType.INNER) {
      return null;
    }
    for (int side = 0; side < 2; side++) {
      OuterRows outer = new OuterRows(join.getInput(side));
      int width = outer.width();
      FlatRows seen = fromSide(join, side, pairs.columns(), conditions(pairs, join), outer);
      Map<Integer, @Nullable RexNode> fields = new HashMap<>();
      correlate
          .getRequiredColumns()
          .forEachInt(i -> fields.put(i, seen.outerEqual(seen.columns().get(i))));
      RelNode wider =
          fields.containsValue(null)
              ? null
              : join(outer, correlate, i -> Objects.requireNonNull(fields.get(i)), false);
      if (wider != null) {
        return rejoin(wider, width, seen);
      }
    }
    return null;
  }

  private static List<RexNode> conditions(FlatRows pairs, Join join) {
    List<RexNode> conditions = RelOptUtil.conjunctions(join.getCondition());
    conditions.addAll(pairs.conditions());
    return conditions;
  }

  /** Returns expressions over a join with one input as the outer row, and the other as the base. */
  private static FlatRows fromSide(
      Join join, int side, List<RexNode> columns, List<RexNode> conditions, OuterRows outer) {
    RelNode other = join.getInput(1 - side);
    int leftWidth = join.getLeft().getRowType().getFieldCount();
    IntFunction<RexNode> column =
        i -> {
          int own = i < leftWidth ? i : i - leftWidth;
          return (i < leftWidth) == (side == 0)
              ? outer.column(own)
              : RexInputRef.of(own, other.getRowType());
        };
    return new FlatRows(other, columns, conditions)
        .map(value -> FlatRows.withColumns(value, column));
  }

  /** Joins some rows to an outer side, whose columns after the first few are a subquery's. */
  private static RelNode rejoin(RelNode outer, int ownWidth, FlatRows other) {
    RexBuilder rex = outer.getCluster().getRexBuilder();
    RelNode pairs =
        LogicalJoin.create(
            outer, other.base(), List.of(), rex.makeLiteral(true), Set.of(), JoinRelType.INNER);
    List<RexNode> all = Plans.columns(pairs);
    int width = outer.getRowType().getFieldCount();
    FlatRows placed =
        other.map(value -> FlatRows.replace(value, i -> all.get(width + i), all::get));
    List<RexNode> columns = new ArrayList<>(placed.columns());
    columns.addAll(all.subList(ownWidth, width));
    return Plans.project(Nodes.filter(pairs, placed.conditions()), columns);
  }

  /** Returns one time join for a join whose pairs are filtered by a {@link LaterRowTest}. */
  private static @Nullable RelNode latestCandidates(Filter filter, Correlate correlate) {
    RelNode later = LaterRowTest.negatedBy(filter.getCondition(), correlate);
    FlatRows pairs = later == null ? null : FlatRows.of(correlate.getLeft());
    if (later == null
        || pairs == null
        || !(pairs.base() instanceof LogicalJoin join)
        || Variables.affect(correlate)) {
      return null;
    }
    boolean inner = join.getJoinType() == JoinRelType.INNER;
    int sides = inner ? 2 : join.getJoinType() == JoinRelType.LEFT ? 1 : 0;
    for (int side = 0; side < sides; side++) {
      OuterRows outer = new OuterRows(join.getInput(side));
      List<RexNode> on =
          inner ? conditions(pairs, join) : RelOptUtil.conjunctions(join.getCondition());
      FlatRows base = FlatRows.of(join.getInput(1 - side));
      FlatRows candidates = fromSide(join, side, pairs.columns(), on, outer).over(base);
      // WHERE sees the padding of a LEFT join, so it stays above.
      FlatRows where =
          fromSide(join, side, List.of(), inner ? List.of() : pairs.conditions(), outer);
      LaterRowTest test =
          LaterRowTest.of(
              candidates,
              FlatRows.of(later),
              correlate.getCorrelationId(),
              candidates.columns()::get);
      OuterRows.Joined latest =
          test == null || !(inner || test.others().isEmpty())
              ? null
              : SubqueryJoiner.latest(test, outer, false);
      if (test == null || latest == null) {
        continue;
      }
      UnaryOperator<RexNode> ofBase = value -> FlatRows.withColumns(value, latest.columns()::get);
      IntFunction<RexNode> ofInput =
          i -> outer.onlyIf(latest.present(), ofBase.apply(base.columns().get(i)));
      UnaryOperator<RexNode> placed = value -> outer.resolve(FlatRows.withColumns(value, ofInput));
      List<RexNode> tests = new ArrayList<>(where.map(placed).conditions());
      if (inner) {
        tests.add(outer.resolve(latest.present()));
        test.others()
            .forEach(
                part ->
                    tests.add(outer.resolve(outer.onlyIf(latest.present(), ofBase.apply(part)))));
      }
      List<RexNode> columns =
          new ArrayList<>(
              fromSide(join, side, pairs.columns(), List.of(), outer).map(placed).columns());
      RelDataType row = filter.getRowType();
      columns.add(
          join.getCluster()
              .getRexBuilder()
              .makeNullLiteral(Util.last(row.getFieldList()).getType()));
      return Plans.project(Nodes.filter(outer.rows(), tests), columns, row);
    }
    return null;
  }
}
