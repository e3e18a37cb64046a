package dev.lockstep.dialect.internal.convert;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableSortedMultiset;
import dev.lockstep.rel.internal.Plans;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.BiFunction;
import org.apache.calcite.rel.RelCollations;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.AggregateCall;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rel.logical.LogicalAggregate;
import org.apache.calcite.rel.logical.LogicalJoin;
import org.apache.calcite.rel.logical.LogicalValues;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlAggFunction;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlStaticAggFunction;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.util.ImmutableBitSet;
import org.apache.calcite.util.Util;

/** Makes the aggregates that Calcite's builder would get wrong, or make too large. */
final class AggregateBuilder {
  private final RelNode rows;
  private final RexBuilder rex;
  private final ImmutableBitSet keys;

  /** Calcite's way to aggregate the current rows by some sets. */
  private final BiFunction<ImmutableList<ImmutableBitSet>, List<AggregateCall>, RelNode> stock;

  AggregateBuilder(
      RelNode rows,
      ImmutableBitSet keys,
      BiFunction<ImmutableList<ImmutableBitSet>, List<AggregateCall>, RelNode> stock) {
    this.rows = rows;
    this.rex = rows.getCluster().getRexBuilder();
    this.keys = keys;
    this.stock = stock;
  }

  RelNode aggregate(ImmutableList<ImmutableBitSet> sets, List<AggregateCall> calls) {
    ImmutableSortedMultiset<ImmutableBitSet> counted =
        ImmutableSortedMultiset.copyOf(ImmutableBitSet.COMPARATOR, sets);
    if (counted.elementSet().size() < sets.size()
        && keys.cardinality() < Long.SIZE
        && !keys.isEmpty()) {
      return withRepeatedSets(counted, calls);
    }
    if (calls.stream()
        .anyMatch(call -> call.getAggregation().unwrap(SqlStaticAggFunction.class) == null)) {
      return stock.apply(sets, calls);
    }
    // Without a real aggregate, Calcite asks if the rows are distinct already, and can fail there.
    if (calls.isEmpty() && sets.equals(List.of(keys))) {
      return LogicalAggregate.create(rows, List.of(), keys, sets, calls);
    }
    RelNode groups = stock.apply(sets, plus(calls, SqlStdOperatorTable.COUNT, List.of()));
    return Plans.project(groups, Util.skipLast(Plans.columns(groups)));
  }

  /**
   * Computes each set once, and repeats its groups by a join. Calcite would copy the input for each
   * repeat, which in nested queries multiplies.
   */
  private RelNode withRepeatedSets(
      ImmutableSortedMultiset<ImmutableBitSet> sets, List<AggregateCall> calls) {
    List<AggregateCall> once = calls.stream().filter(call -> !isGroupId(call)).toList();
    RelNode groups =
        aggregate(
            sets.elementSet().asList(), plus(once, SqlStdOperatorTable.GROUPING, keys.asList()));
    int grouping = keys.cardinality() + once.size();
    RexNode sameSet =
        rex.makeCall(
            SqlStdOperatorTable.EQUALS,
            rex.makeInputRef(groups, grouping),
            rex.makeInputRef(bigint(), grouping + 1));
    RelNode repeated =
        LogicalJoin.create(groups, repeats(sets), List.of(), sameSet, Set.of(), JoinRelType.INNER);
    List<RexNode> columns = new ArrayList<>(Plans.columns(repeated).subList(0, keys.cardinality()));
    int next = keys.cardinality();
    for (AggregateCall call : calls) {
      columns.add(rex.makeInputRef(repeated, isGroupId(call) ? grouping + 2 : next++));
    }
    return Plans.project(repeated, columns);
  }

  /** Returns a row for each repeat of a set: the GROUPING of all keys, and the GROUP_ID. */
  private RelNode repeats(ImmutableSortedMultiset<ImmutableBitSet> sets) {
    ImmutableList.Builder<ImmutableList<RexLiteral>> values = ImmutableList.builder();
    for (ImmutableBitSet set : sets.elementSet()) {
      long grouping = 0;
      for (int key : keys) {
        grouping = 2 * grouping + (set.get(key) ? 0 : 1);
      }
      for (long repeat = 0; repeat < sets.count(set); repeat++) {
        values.add(ImmutableList.of(literal(grouping), literal(repeat)));
      }
    }
    RelDataType row =
        rex.getTypeFactory().builder().add("grouping", bigint()).add("repeat", bigint()).build();
    return LogicalValues.create(rows.getCluster(), row, values.build());
  }

  private RexLiteral literal(long value) {
    return rex.makeBigintLiteral(BigDecimal.valueOf(value));
  }

  private static boolean isGroupId(AggregateCall call) {
    return call.getAggregation().getKind() == SqlKind.GROUP_ID;
  }

  private List<AggregateCall> plus(
      List<AggregateCall> calls, SqlAggFunction function, List<Integer> arguments) {
    List<AggregateCall> more = new ArrayList<>(calls);
    more.add(
        AggregateCall.create(
            function,
            false,
            false,
            false,
            List.of(),
            arguments,
            -1,
            null,
            RelCollations.EMPTY,
            bigint(),
            null));
    return more;
  }

  private RelDataType bigint() {
    return rex.getTypeFactory().createSqlType(SqlTypeName.BIGINT);
  }
}
