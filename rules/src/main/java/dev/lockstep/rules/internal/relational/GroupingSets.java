package dev.lockstep.rules.internal.relational;

import dev.lockstep.rules.internal.base.Nodes;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Aggregate;
import org.apache.calcite.rel.core.AggregateCall;
import org.apache.calcite.rel.core.Sample;
import org.apache.calcite.rel.core.SetOp;
import org.apache.calcite.rel.logical.LogicalAggregate;
import org.apache.calcite.rel.logical.LogicalUnion;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.util.ImmutableBitSet;
import org.jspecify.annotations.Nullable;

/** Reduces aggregates to ones with a single grouping set and calls that read rows. */
final class GroupingSets {
  private GroupingSets() {}

  /**
   * Makes a union of one aggregate for each set, in which GROUPING and the like are constants. That
   * is the quickest form, but only some inputs can be read again and again.
   */
  static @Nullable RelNode expand(LogicalAggregate aggregate) {
    List<ImmutableBitSet> sets = aggregate.getGroupSets();
    if (isPlain(aggregate)) {
      return null;
    }
    if (sets.size() > 1 && !mayBeRepeated(Nodes.input(aggregate, 0))) {
      return Nodes.castExactly(RepeatedRowSets.expand(aggregate), aggregate.getRowType());
    }
    List<RelNode> branches = new ArrayList<>();
    for (int i = 0; i < sets.size(); i++) {
      int repetition = Collections.frequency(sets.subList(0, i), sets.get(i));
      branches.add(branch(aggregate, sets.get(i), repetition));
    }
    RelNode all = branches.size() == 1 ? branches.get(0) : LogicalUnion.create(branches, true);
    return Nodes.castExactly(all, aggregate.getRowType());
  }

  /** Copies of copies would grow without bound, and each would draw its own random values. */
  private static boolean mayBeRepeated(RelNode node) {
    return !(node instanceof Aggregate || node instanceof SetOp || node instanceof Sample)
        && !Nodes.anyExpression(
            node, part -> part instanceof RexCall call && !call.getOperator().isDeterministic())
        && IntStream.range(0, node.getInputs().size())
            .allMatch(index -> mayBeRepeated(Nodes.input(node, index)));
  }

  static boolean isPlain(Aggregate aggregate) {
    return aggregate.getGroupSets().equals(List.of(aggregate.getGroupSet()))
        && aggregate.getAggCallList().stream().noneMatch(GroupingSets::isConstant);
  }

  static boolean isConstant(AggregateCall call) {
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
      } else {
        columns.add(constant(call, set, repetition, rex));
      }
    }
    return Nodes.project(groups, columns);
  }

  /** Returns the value of GROUPING or the like in a set that has come so many times before. */
  static RexLiteral constant(
      AggregateCall call, ImmutableBitSet set, int repetition, RexBuilder rex) {
    if (call.getAggregation().getKind() == SqlKind.LITERAL_AGG) {
      return (RexLiteral) call.rexList.get(0);
    }
    long value = call.getAggregation().getKind() == SqlKind.GROUP_ID ? repetition : 0;
    for (int argument : call.getArgList()) {
      value = 2 * value + (set.get(argument) ? 0 : 1);
    }
    return rex.makeExactLiteral(BigDecimal.valueOf(value), call.getType());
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
