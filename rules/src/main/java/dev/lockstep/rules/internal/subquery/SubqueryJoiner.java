package dev.lockstep.rules.internal.subquery;

import dev.lockstep.engine.internal.join.Pick;
import dev.lockstep.rel.internal.Plans;
import dev.lockstep.rel.internal.function.FunctionCatalog;
import dev.lockstep.rules.internal.base.Nodes;
import dev.lockstep.rules.internal.subquery.OuterRows.Joined;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import org.apache.calcite.rel.RelFieldCollation;
import org.apache.calcite.rel.RelFieldCollation.Direction;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Aggregate;
import org.apache.calcite.rel.core.AggregateCall;
import org.apache.calcite.rel.core.Correlate;
import org.apache.calcite.rel.core.CorrelationId;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rel.core.Sort;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.util.Util;
import org.jspecify.annotations.Nullable;

/**
 * Turns one correlated subquery, and those within it, into time joins of the outer rows. A method
 * returns null for a shape that it cannot turn, and the joiner is then of no further use.
 */
final class SubqueryJoiner {
  /** A join gives its pairs in the order of time, not as stored, and these would show that. */
  private static final Set<SqlKind> SHOW_ORDER =
      Set.of(SqlKind.LISTAGG, SqlKind.STRING_AGG, SqlKind.ANY_VALUE, SqlKind.MODE);

  private final OuterRows outer;
  private final RexBuilder rex;

  /** For each correlation variable, its fields over the outer rows. */
  private final Map<CorrelationId, IntFunction<RexNode>> variables = new HashMap<>();

  private boolean mayFail;
  private boolean hasInnerSubquery;

  /** What is wanted of a subquery's rows. */
  private enum Use {
    ROWS,
    ANY_ROW,
    AGGREGATES
  }

  /** A subquery's rows, which a NOT EXISTS may restrict to the latest. */
  private record Subquery(FlatRows rows, @Nullable LaterRowTest latest) {}

  /** Takes the outer rows, and the values there of the fields of a variable. */
  SubqueryJoiner(OuterRows outer, CorrelationId id, IntFunction<RexNode> field) {
    this.outer = outer;
    this.rex = outer.rows().getCluster().getRexBuilder();
    variables.put(id, field);
  }

  /** Returns whether an outer row with several rows in the subquery is an error. */
  boolean mayFail() {
    return mayFail;
  }

  /**
   * Joins a subquery.
   *
   * @param padded whether an outer row without any must be there exactly once
   */
  @Nullable Joined join(RelNode plan, boolean padded) {
    Subquery subquery = flatten(plan);
    return subquery == null ? null : join(subquery, Use.ROWS, padded);
  }

  private @Nullable Joined join(Subquery subquery, Use use, boolean padded) {
    FlatRows rows = subquery.rows;
    boolean numbered = use == Use.AGGREGATES;
    if (subquery.latest != null) {
      LaterRowTest test = subquery.latest;
      Joined latest = latest(test, outer, numbered);
      return latest == null ? null : above(rows, latest, padded);
    }
    if (!Variables.affect(rows.base())) {
      return outer.join(rows, use == Use.ANY_ROW, numbered, hasInnerSubquery);
    }
    Joined below = null;
    if (rows.base() instanceof Aggregate aggregate && !numbered) {
      below = aggregate(aggregate);
    } else if (rows.base() instanceof Sort sort) {
      below = limited(sort, use);
    }
    return below == null ? null : above(rows, below, padded);
  }

  /** Joins the latest candidates, and gives the columns of their base. */
  static @Nullable Joined latest(LaterRowTest test, OuterRows outer, boolean numbered) {
    FlatRows candidates = test.candidates();
    FlatRows whole =
        new FlatRows(candidates.base(), Plans.columns(candidates.base()), candidates.conditions());
    return Variables.affect(whole.base())
        ? null
        : outer.joinFirst(whole, List.of(test.order()), 1, OuterRows.Ties.ALL, numbered);
  }

  /** Applies the projections and filters above a base that has been joined. */
  private @Nullable Joined above(FlatRows rows, Joined base, boolean padded) {
    FlatRows moved = rows.map(value -> FlatRows.withColumns(value, base.columns()::get));
    if (padded && !base.single() && !moved.conditions().isEmpty()) {
      return null;
    }
    RexNode tests = RexUtil.composeConjunction(rex, moved.conditions());
    RexNode present = tests.isAlwaysTrue() ? base.present() : outer.onlyIf(base.present(), tests);
    return new Joined(moved.columns(), present, base.single());
  }

  private @Nullable Joined limited(Sort sort, Use use) {
    Subquery input = flatten(sort.getInput());
    if (input == null
        || input.latest != null
        || Variables.affect(input.rows.base())
        || sort.offset != null
        || !(sort.fetch instanceof RexLiteral fetch)
        || !(fetch.getValue() instanceof BigDecimal amount)
        || amount.signum() <= 0
        || amount.compareTo(BigDecimal.valueOf(Pick.NO_LIMIT)) >= 0
        || sort.collation.getKeys().isEmpty()) {
      return null;
    }
    int count = amount.intValue();
    List<OuterRows.OrderKey> order =
        sort.collation.getFieldCollations().stream()
            .map(key -> new OuterRows.OrderKey(input.rows.columns().get(key.getFieldIndex()), key))
            .toList();
    boolean reverses =
        use == Use.ROWS && count > 1 && order.get(0).order().direction.isDescending();
    boolean numbered = reverses || use == Use.AGGREGATES;
    Joined first = outer.joinFirst(input.rows, order, count, OuterRows.Ties.IN_ORDER, numbered);
    if (first != null && reverses) {
      outer.reverseMatches();
    }
    return first == null && count == 1 ? outer.joinFirstOfKey(input.rows, order, numbered) : first;
  }

  private @Nullable Joined aggregate(Aggregate aggregate) {
    Subquery input = flatten(aggregate.getInput());
    List<AggregateCall> calls = aggregate.getAggCallList();
    if (input == null) {
      return null;
    }
    if (LaterRowTest.isExists(aggregate)) {
      Joined any = join(input, Use.ANY_ROW, true);
      return any == null || !any.single()
          ? null
          : new Joined(List.of(rex.makeLiteral(true)), any.present(), true);
    }
    if (aggregate.getGroupCount() > 0
        || !Aggregate.isSimple(aggregate)
        || calls.isEmpty()
        || !calls.stream().allMatch(SubqueryJoiner::ignoresOrder)
        || (calls.size() > 1
            && !calls.stream().allMatch(each -> each.getAggregation().allowsFilter()))) {
      return null;
    }
    AggregateCall call = calls.get(0);
    SqlKind kind =
        calls.size() == 1 && !call.hasFilter() ? call.getAggregation().getKind() : SqlKind.OTHER;
    if (kind == SqlKind.SINGLE_VALUE && hasOneRowAtMost(input.rows.base())) {
      Joined row = join(input, Use.ROWS, true);
      return row == null ? null : valueOf(row, call);
    }
    if ((kind == SqlKind.MAX || kind == SqlKind.MIN)
        && input.latest == null
        && !Variables.affect(input.rows.base())) {
      Direction direction = kind == SqlKind.MAX ? Direction.DESCENDING : Direction.ASCENDING;
      OuterRows.OrderKey time =
          new OuterRows.OrderKey(
              input.rows.columns().get(call.getArgList().get(0)),
              new RelFieldCollation(0, direction));
      Joined row = outer.joinFirst(input.rows, List.of(time), 1, OuterRows.Ties.ANY, false);
      if (row != null) {
        return valueOf(row, call);
      }
    }
    mayFail |= kind == SqlKind.SINGLE_VALUE;
    Joined pairs = join(input, Use.AGGREGATES, kind == SqlKind.SINGLE_VALUE);
    return pairs == null ? null : outer.aggregate(pairs, calls);
  }

  private static boolean ignoresOrder(AggregateCall call) {
    return FunctionCatalog.aggregateOf(call.getAggregation()) != null
        && (call.getAggregation().allowsFilter()
            || call.getAggregation().getKind() == SqlKind.SINGLE_VALUE)
        && call.rexList.isEmpty()
        && call.distinctKeys == null
        && (call.hasCollation() || !SHOW_ORDER.contains(call.getAggregation().getKind()));
  }

  private static boolean hasOneRowAtMost(RelNode base) {
    return Variables.affect(base)
        && ((base instanceof Aggregate total && total.getGroupCount() == 0)
            || (base instanceof Sort sort
                && sort.fetch instanceof RexLiteral fetch
                && fetch.getValue() instanceof BigDecimal count
                && count.compareTo(BigDecimal.ONE) == 0));
  }

  private Joined valueOf(Joined row, AggregateCall call) {
    RexNode value = outer.onlyIf(row.present(), row.columns().get(call.getArgList().get(0)));
    return new Joined(List.of(Nodes.cast(rex, value, call.getType())), rex.makeLiteral(true), true);
  }

  private FlatRows bound(RelNode plan) {
    FlatRows rows = FlatRows.of(plan);
    for (Map.Entry<CorrelationId, IntFunction<RexNode>> variable : variables.entrySet()) {
      rows = rows.map(value -> FlatRows.withFields(value, variable.getKey(), variable.getValue()));
    }
    return rows;
  }

  /** Flattens a plan, also through the joins that its own subqueries have become. */
  private @Nullable Subquery flatten(RelNode plan) {
    FlatRows rows = bound(plan);
    RelNode base = rows.base();
    JoinRelType type =
        base instanceof Join join
            ? join.getJoinType()
            : base instanceof Correlate correlate ? correlate.getJoinType() : null;
    if ((type != JoinRelType.INNER && type != JoinRelType.LEFT) || !Variables.affect(base)) {
      return new Subquery(rows, null);
    }
    Subquery left = flatten(base.getInput(0));
    if (left == null || left.latest != null) {
      return null;
    }
    Subquery latest =
        base instanceof Correlate correlate ? latest(rows, correlate, left.rows) : null;
    if (latest != null) {
      return latest;
    }
    FlatRows below =
        base instanceof Join join && !Variables.affect(join.getRight())
            ? besideFixedRows(left.rows, join)
            : besideSubquery(left.rows, base, type == JoinRelType.INNER);
    return below == null ? null : new Subquery(rows.over(below), null);
  }

  /** Returns the subquery if its conditions include a NOT EXISTS on a later time. */
  private @Nullable Subquery latest(FlatRows rows, Correlate correlate, FlatRows candidates) {
    for (RexNode condition : rows.conditions()) {
      RelNode later = LaterRowTest.negatedBy(condition, correlate);
      LaterRowTest test =
          later == null
              ? null
              : LaterRowTest.of(
                  candidates,
                  bound(later),
                  correlate.getCorrelationId(),
                  candidates.columns()::get);
      if (test != null) {
        List<RexNode> columns = new ArrayList<>(candidates.columns());
        columns.add(
            rex.makeNullLiteral(Util.last(correlate.getRowType().getFieldList()).getType()));
        FlatRows rest =
            rows.withConditions(
                rows.conditions().stream().filter(part -> part != condition).toList());
        return new Subquery(
            rest.over(new FlatRows(candidates.base(), columns, test.others())), test);
      }
    }
    return null;
  }

  /** Takes the conditions on the left input of a join above it. */
  private @Nullable FlatRows besideFixedRows(FlatRows left, Join join) {
    int oldWidth = left.columns().size();
    int width = left.base().getRowType().getFieldCount();
    RelNode right = join.getRight();
    RexNode condition =
        FlatRows.withColumns(
            join.getCondition(),
            i ->
                i < oldWidth
                    ? left.columns().get(i)
                    : RexUtil.shift(rex.makeInputRef(right, i - oldWidth), width));
    if (FlatRows.readsOuterRow(condition)
        || Variables.occurIn(condition)
        || Variables.affect(left.base())) {
      return null;
    }
    Map<Boolean, List<RexNode>> tests =
        left.conditions().stream().collect(Collectors.partitioningBy(FlatRows::readsOuterRow));
    RelNode own = Nodes.filter(left.base(), tests.getOrDefault(false, List.of()));
    RelNode joined =
        join.copy(join.getTraitSet(), condition, own, right, join.getJoinType(), false);
    List<RexNode> columns = new ArrayList<>(left.columns());
    columns.addAll(Util.skip(Plans.columns(joined), width));
    return new FlatRows(joined, columns, tests.getOrDefault(true, List.of()));
  }

  /**
   * Joins a subquery's own subquery to the outer rows first. That takes one row at most, and a
   * subquery that reads only such columns as equal the outer row's.
   */
  private @Nullable FlatRows besideSubquery(FlatRows left, RelNode join, boolean required) {
    if (join instanceof Correlate correlate) {
      Map<Integer, RexNode> fields = new HashMap<>();
      for (int field : correlate.getRequiredColumns()) {
        RexNode value = left.outerEqual(left.columns().get(field));
        if (value == null) {
          return null;
        }
        fields.put(field, value);
      }
      variables.put(
          correlate.getCorrelationId(), field -> Objects.requireNonNull(fields.get(field)));
    } else if (!((Join) join).getCondition().isAlwaysTrue()) {
      return null;
    }
    Joined inner = join(join.getInput(1), true);
    if (inner == null || !inner.single() || mayFail) {
      return null;
    }
    hasInnerSubquery = true;
    List<RexNode> columns = new ArrayList<>(left.columns());
    inner.columns().forEach(value -> columns.add(outer.onlyIf(inner.present(), value)));
    List<RexNode> conditions = new ArrayList<>(left.conditions());
    if (required) {
      conditions.add(inner.present());
    }
    return new FlatRows(left.base(), columns, conditions);
  }
}
