package dev.lockstep.rules.internal.subquery;

import dev.lockstep.engine.internal.join.Pick;
import dev.lockstep.engine.internal.sort.SortKey;
import dev.lockstep.rel.internal.LeadingRows;
import dev.lockstep.rel.internal.Plans;
import dev.lockstep.rel.internal.type.Types;
import dev.lockstep.rules.internal.base.ColumnarSort;
import dev.lockstep.rules.internal.base.Nodes;
import dev.lockstep.rules.internal.join.PickingJoin;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.calcite.rel.RelCollations;
import org.apache.calcite.rel.RelFieldCollation;
import org.apache.calcite.rel.RelFieldCollation.Direction;
import org.apache.calcite.rel.RelFieldCollation.NullDirection;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.AggregateCall;
import org.apache.calcite.rel.logical.LogicalAggregate;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexFieldCollation;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexLocalRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexShuttle;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.util.ImmutableBitSet;
import org.apache.calcite.util.Util;
import org.jspecify.annotations.Nullable;

/**
 * The rows of an outer query, to which time joins add columns. Expressions name these by {@link
 * RexLocalRef}s, which stay valid as the rows grow.
 */
final class OuterRows {
  private static final Pick ALL = new Pick(Pick.Kind.EARLIEST, Pick.NO_LIMIT, false, false);

  private final RexBuilder rex;
  private RelNode rows;
  private boolean keepsOrder = true;

  /** The first column of the latest join's probe, and the one that shows a match. */
  private int firstPadded;

  private int lastWitness = -1;

  /**
   * A subquery's rows beside the outer ones. An outer row for which it has none is there once.
   *
   * @param present whether a row is one of the subquery's; if not, its columns mean nothing
   * @param single whether each outer row is there just once
   */
  record Joined(List<RexNode> columns, RexNode present, boolean single) {}

  /** A key of ORDER BY, over the base of a subquery. */
  record OrderKey(RexNode value, RelFieldCollation order) {}

  OuterRows(RelNode rows) {
    this.rex = rows.getCluster().getRexBuilder();
    this.rows = rows;
  }

  RelNode rows() {
    return rows;
  }

  int width() {
    return rows.getRowType().getFieldCount();
  }

  /** Returns whether the joins so far are known to have left the rows in their order. */
  boolean keepsOrder() {
    return keepsOrder;
  }

  RexNode column(int index) {
    return new RexLocalRef(index, rows.getRowType().getFieldList().get(index).getType());
  }

  /** Returns an expression over these rows as a node above them must have it. */
  RexNode resolve(RexNode expression) {
    IntFunction<RexNode> column = index -> rex.makeInputRef(rows, index);
    return FlatRows.replace(expression, column, column);
  }

  /** Returns an expression that is NULL, and is not computed, unless a condition holds. */
  RexNode onlyIf(RexNode condition, RexNode value) {
    if (condition.isAlwaysTrue()) {
      return value;
    }
    RelDataType type = rex.getTypeFactory().createTypeWithNullability(value.getType(), true);
    // The columns of a join's probe are NULL together.
    boolean padded =
        condition.isA(SqlKind.IS_NOT_NULL)
            && Nodes.uncast(value) instanceof RexLocalRef column
            && column.getIndex() >= firstPadded
            && ((RexCall) condition).getOperands().get(0) instanceof RexLocalRef witness
            && witness.getIndex() == lastWitness;
    return padded
        ? value
        : rex.makeCall(
            type, SqlStdOperatorTable.CASE, List.of(condition, value, rex.makeNullLiteral(type)));
  }

  /**
   * Joins all of a subquery's rows, or any one; or returns null if no time join can.
   *
   * @param numbered whether a last column should tell the outer rows apart
   * @param onEquality whether to go ahead even if the subquery has only equalities
   */
  @Nullable Joined join(FlatRows subquery, boolean anyOne, boolean numbered, boolean onEquality) {
    RelNode probe = filtered(subquery);
    PickingJoin join = start(subquery.conditions(), probe, numbered);
    if (join.splits()) {
      keepsOrder = false;
      return joinWithoutTimes(subquery, probe, anyOne ? 1 : Pick.NO_LIMIT, numbered);
    }
    return merged(subquery, join.merge(anyOne ? null : ALL, -1, onEquality), anyOne);
  }

  /**
   * Joins a subquery's first rows in an order, or returns null if no time join can. Several rows
   * come in the order of time.
   *
   * @param ties what becomes of the rows of the time at which the count is reached
   */
  @Nullable Joined joinFirst(
      FlatRows subquery, List<OrderKey> order, int count, Ties ties, boolean numbered) {
    RexNode time = Nodes.uncast(order.get(0).value());
    if (order.stream().map(OrderKey::value).anyMatch(FlatRows::readsOuterRow)) {
      return null;
    }
    boolean latest = order.get(0).order().direction.isDescending();
    List<RexNode> columns = Plans.columns(subquery.base());
    int timeColumn = Nodes.placeIn(columns, time);
    List<RelFieldCollation> within = new ArrayList<>();
    for (OrderKey key : Util.skip(order)) {
      RelFieldCollation own = key.order().withFieldIndex(Nodes.placeIn(columns, key.value()));
      within.add(latest ? reversed(own) : own);
    }
    RelNode probe = Plans.project(filtered(subquery), columns);
    RexNode timeReference = rex.makeInputRef(probe, timeColumn);
    if (ties == Ties.IN_ORDER && (latest || !within.isEmpty())) {
      boolean known = time instanceof RexInputRef && Nodes.isNeverNull(subquery.base(), timeColumn);
      RexNode present = rex.makeCall(SqlStdOperatorTable.IS_NOT_NULL, timeReference);
      RelNode timed = known ? probe : Nodes.filter(probe, List.of(present));
      probe = new ColumnarTieOrder(Nodes.draft(timed), timed, timeColumn, within, latest);
    }
    List<RexNode> conditions =
        new RexShuttle() {
          @Override
          public RexNode visitCall(RexCall call) {
            return call.equals(time) ? timeReference : super.visitCall(call);
          }
        }.apply(subquery.conditions());
    Pick pick =
        new Pick(latest ? Pick.Kind.LATEST : Pick.Kind.EARLIEST, count, ties == Ties.ALL, false);
    return merged(
        subquery,
        start(conditions, probe, numbered).merge(pick, timeColumn, false),
        count == 1 && ties != Ties.ALL);
  }

  /** Which of the rows with one time are wanted. */
  enum Ties {
    ANY,
    /** The first by the further keys, and then the first stored. */
    IN_ORDER,
    ALL
  }

  private static RelFieldCollation reversed(RelFieldCollation order) {
    SortKey key = ColumnarSort.keys(List.of(order)).get(0);
    return new RelFieldCollation(
        key.column(),
        key.descending() ? Direction.ASCENDING : Direction.DESCENDING,
        key.nullsFirst() ? NullDirection.LAST : NullDirection.FIRST);
  }

  /**
   * Joins the first row in an order of a subquery that is tied to the outer row by equalities
   * alone, which is the first row of each key. Returns null for any other.
   */
  @Nullable Joined joinFirstOfKey(FlatRows subquery, List<OrderKey> order, boolean numbered) {
    List<RexNode> keys = new ArrayList<>();
    for (RexNode condition : subquery.conditions()) {
      if (FlatRows.readsOuterRow(condition)) {
        List<RexNode> sides =
            condition.isA(SqlKind.EQUALS) ? ((RexCall) condition).getOperands() : List.of();
        int own = sides.isEmpty() || FlatRows.readsOuterRow(sides.get(0)) ? 1 : 0;
        if (sides.isEmpty()
            || FlatRows.readsOuterRow(sides.get(own))
            || RexUtil.containsInputRef(sides.get(1 - own))
            || !Types.storeAlike(sides.get(0).getType(), sides.get(1).getType())) {
          return null;
        }
        keys.add(sides.get(own));
      }
    }
    if (keys.isEmpty() || order.stream().map(OrderKey::value).anyMatch(FlatRows::readsOuterRow)) {
      return null;
    }
    List<RexFieldCollation> within =
        order.stream().map(key -> LeadingRows.key(key.value(), key.order())).toList();
    return joinWithoutTimes(
        subquery, LeadingRows.first(filtered(subquery), keys, within), 1, numbered);
  }

  private Joined joinWithoutTimes(FlatRows subquery, RelNode probe, int limit, boolean numbered) {
    List<RexNode> columns = Plans.columns(probe);
    columns.add(rex.makeLiteral(true));
    RelNode joined =
        start(subquery.conditions(), Plans.project(probe, columns), numbered).withoutTimes(limit);
    return take(subquery, joined, columns.size() - 1, limit == 1);
  }

  private static RelNode filtered(FlatRows subquery) {
    return Nodes.filter(
        subquery.base(),
        subquery.conditions().stream().filter(part -> !FlatRows.readsOuterRow(part)).toList());
  }

  private PickingJoin start(List<RexNode> conditions, RelNode probe, boolean numbered) {
    IntFunction<RexNode> own = index -> RexUtil.shift(rex.makeInputRef(probe, index), width());
    List<RexNode> overPair =
        conditions.stream()
            .filter(FlatRows::readsOuterRow)
            .map(part -> FlatRows.replace(part, own, index -> rex.makeInputRef(rows, index)))
            .toList();
    return new PickingJoin(rows, probe, RexUtil.composeConjunction(rex, overPair), numbered);
  }

  private @Nullable Joined merged(
      FlatRows subquery, PickingJoin.@Nullable Merge merge, boolean single) {
    if (merge == null) {
      return null;
    }
    keepsOrder &= merge.keepsOrder();
    return take(subquery, merge.rows(), merge.probeTime(), single);
  }

  private Joined take(FlatRows subquery, RelNode joined, int witness, boolean single) {
    int first = width();
    rows = joined;
    firstPadded = first;
    lastWitness = first + witness;
    return new Joined(
        subquery
            .map(value -> FlatRows.withColumns(value, index -> column(first + index)))
            .columns(),
        rex.makeCall(SqlStdOperatorTable.IS_NOT_NULL, column(lastWitness)),
        single);
  }

  /** Turns round the rows that the latest join, which was numbered, has for each outer row. */
  void reverseMatches() {
    rows = new ColumnarTieOrder(Nodes.draft(rows), rows, width() - 1, List.of(), true);
  }

  /**
   * Aggregates the rows that the latest join, which was numbered, has for each outer row.
   *
   * @param calls over the joined columns
   */
  Joined aggregate(Joined pairs, List<AggregateCall> calls) {
    List<RexNode> inputs = new ArrayList<>();
    pairs.columns.forEach(value -> inputs.add(resolve(onlyIf(pairs.present, value))));
    List<AggregateCall> all = new ArrayList<>();
    int width = firstPadded;
    for (RexNode column : Plans.columns(rows).subList(0, width)) {
      all.add(anyValue(inputs.size(), column.getType()));
      inputs.add(column);
    }
    for (AggregateCall call : calls) {
      RexNode counts = pairs.present;
      if (call.hasFilter()) {
        counts = rex.makeCall(SqlStdOperatorTable.AND, counts, pairs.columns.get(call.filterArg));
      }
      RexNode test = resolve(counts);
      test = test.getType().isNullable() ? rex.makeCall(SqlStdOperatorTable.IS_TRUE, test) : test;
      // SINGLE_VALUE takes no filter, and needs none: the padding is one row of NULL.
      int filter = call.getAggregation().allowsFilter() ? Nodes.placeIn(inputs, test) : -1;
      all.add(call.withFilter(filter).withName(null));
    }
    inputs.add(Util.last(Plans.columns(rows)));
    RelNode groups =
        LogicalAggregate.create(
            Plans.project(rows, inputs),
            List.of(),
            ImmutableBitSet.of(inputs.size() - 1),
            null,
            all);
    rows = Plans.project(groups, Util.skip(Plans.columns(groups)));
    lastWitness = -1;
    return new Joined(
        IntStream.range(width, width()).mapToObj(this::column).toList(),
        rex.makeLiteral(true),
        true);
  }

  private static AggregateCall anyValue(int column, RelDataType type) {
    return AggregateCall.create(
        SqlStdOperatorTable.ANY_VALUE,
        false,
        false,
        false,
        List.of(),
        List.of(column),
        -1,
        null,
        RelCollations.EMPTY,
        type,
        null);
  }
}
