package dev.lockstep.rules.internal.relational;

import dev.lockstep.rules.internal.base.Nodes;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Aggregate;
import org.apache.calcite.rel.core.AggregateCall;
import org.apache.calcite.rel.logical.LogicalAggregate;
import org.apache.calcite.rel.logical.LogicalUnion;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.util.ImmutableBitSet;
import org.jspecify.annotations.Nullable;

/** Reduces aggregates to ones with a single grouping set and calls that read rows. */
final class GroupingSets {
  private GroupingSets() {}

  /** Makes a union of one aggregate for each set, in which GROUPING and the like are constants. */
  static @Nullable RelNode expand(LogicalAggregate aggregate) {
    List<ImmutableBitSet> sets = aggregate.getGroupSets();
    if (isPlain(aggregate)) {
      return null;
    }
    List<RelNode> branches = new ArrayList<>();
    for (int i = 0; i < sets.size(); i++) {
      int repetition = Collections.frequency(sets.subList(0, i), sets.get(i));
      branches.add(branch(aggregate, sets.get(i), repetition));
    }
    RelNode all = branches.size() == 1 ? branches.get(0) : LogicalUnion.create(branches, true);
    return Nodes.castExactly(all, aggregate.getRowType());
  }

  static boolean isPlain(Aggregate aggregate) {
    return aggregate.getGroupSets().equals(List.of(aggregate.getGroupSet()))
        && aggregate.getAggCallList().stream().noneMatch(GroupingSets::isConstant);
  }

  private static boolean isConstant(AggregateCall call) {
    SqlKind kind = call.getAggregation().getKind();
    return kind == SqlKind.GROUPING || kind == SqlKind.GROUP_ID || kind == SqlKind.LITERAL_AGG;
  }

  private static RelNode branch(LogicalAggregate aggregate, ImmutableBitSet set, int repetition) {
    RelNode input = aggregate.getInput();
    RexBuilder rex = input.getCluster().getRexBuilder();
    List<AggregateCall> calls =
        aggregate.getAggCallList().stream()
            .filter(call -> !isConstant(call))
            .map(call -> retyped(call, input, set))
            .toList();
    RelNode groups = LogicalAggregate.create(input, List.of(), set, null, calls);
    List<RexNode> columns = new ArrayList<>();
    for (int key : aggregate.getGroupSet()) {
      RelDataType type = input.getRowType().getFieldList().get(key).getType();
      columns.add(
          set.get(key)
              ? RexInputRef.of(set.indexOf(key), groups.getRowType())
              : rex.makeNullLiteral(type));
    }
    int next = set.cardinality();
    for (AggregateCall call : aggregate.getAggCallList()) {
      if (!isConstant(call)) {
        columns.add(RexInputRef.of(next++, groups.getRowType()));
      } else if (call.getAggregation().getKind() == SqlKind.LITERAL_AGG) {
        columns.add(call.rexList.get(0));
      } else {
        long value = call.getAggregation().getKind() == SqlKind.GROUP_ID ? repetition : 0;
        for (int argument : call.getArgList()) {
          value = 2 * value + (set.get(argument) ? 0 : 1);
        }
        columns.add(rex.makeExactLiteral(BigDecimal.valueOf(value), call.getType()));
      }
    }
    return Nodes.project(groups, columns);
  }

  /** Without keys a group can be empty, which decides whether a call's type admits NULL. */
  static AggregateCall retyped(AggregateCall call, RelNode input, ImmutableBitSet keys) {
    return AggregateCall.create(
        call.getParserPosition(),
        call.getAggregation(),
        call.isDistinct(),
        call.isApproximate(),
        call.ignoreNulls(),
        call.rexList,
        call.getArgList(),
        call.filterArg,
        call.distinctKeys,
        call.collation,
        keys.isEmpty(),
        input,
        null,
        call.getName());
  }
}
