package dev.lockstep.rules.internal.relational;

import dev.lockstep.rules.internal.base.Nodes;
import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.rel.RelCollations;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.AggregateCall;
import org.apache.calcite.rel.logical.LogicalAggregate;
import org.apache.calcite.sql.SqlAggFunction;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.apache.calcite.util.ImmutableBitSet;
import org.jspecify.annotations.Nullable;

/** Removes the duplicates for DISTINCT calls by a GROUP BY, which is vectorised and can spill. */
final class DistinctAggregates {
  private DistinctAggregates() {}

  /**
   * Applies if all DISTINCT calls have the same arguments, and every other call can be finished
   * from partial results.
   */
  static @Nullable RelNode group(LogicalAggregate aggregate) {
    List<AggregateCall> calls = aggregate.getAggCallList();
    List<AggregateCall> partials = calls.stream().filter(call -> !call.isDistinct()).toList();
    List<List<Integer>> arguments =
        calls.stream()
            .filter(AggregateCall::isDistinct)
            .map(AggregateCall::getArgList)
            .distinct()
            .toList();
    if (arguments.size() != 1
        || aggregate.getGroupSets().size() > 1
        || !calls.stream().allMatch(DistinctAggregates::canSplit)) {
      return null;
    }
    ImmutableBitSet keys = aggregate.getGroupSet();
    ImmutableBitSet columns = keys.union(ImmutableBitSet.of(arguments.get(0)));
    RelNode input = aggregate.getInput();
    RelNode distinct =
        LogicalAggregate.create(
            input,
            List.of(),
            columns,
            null,
            partials.stream().map(call -> GroupingSets.retyped(call, input, columns)).toList());
    List<AggregateCall> finals = new ArrayList<>();
    int partial = columns.cardinality();
    for (AggregateCall call : calls) {
      finals.add(
          call.isDistinct()
              ? call.withDistinct(false)
                  .withArgList(call.getArgList().stream().map(columns::indexOf).toList())
              : finish(call, partial++, distinct, keys));
    }
    ImmutableBitSet moved =
        ImmutableBitSet.of(keys.asList().stream().map(columns::indexOf).toList());
    return Nodes.castExactly(
        LogicalAggregate.create(distinct, List.of(), moved, null, finals), aggregate.getRowType());
  }

  /**
   * A sum of exact numbers is not split: a part of it could overflow although the whole does not.
   */
  private static boolean canSplit(AggregateCall call) {
    if (call.hasCollation() || call.distinctKeys != null) {
      return false;
    }
    SqlAggFunction function = call.getAggregation();
    return call.isDistinct()
        ? !call.hasFilter()
        : function.equals(SqlStdOperatorTable.COUNT)
            || function.equals(SqlStdOperatorTable.MIN)
            || function.equals(SqlStdOperatorTable.MAX)
            || (function.equals(SqlStdOperatorTable.SUM)
                && SqlTypeUtil.isApproximateNumeric(call.getType()));
  }

  private static AggregateCall finish(
      AggregateCall call, int partial, RelNode input, ImmutableBitSet keys) {
    boolean counts = call.getAggregation().equals(SqlStdOperatorTable.COUNT);
    return AggregateCall.create(
        call.getParserPosition(),
        counts ? SqlStdOperatorTable.SUM0 : call.getAggregation(),
        false,
        false,
        false,
        List.of(),
        List.of(partial),
        -1,
        null,
        RelCollations.EMPTY,
        keys.isEmpty(),
        input,
        null,
        call.getName());
  }
}
