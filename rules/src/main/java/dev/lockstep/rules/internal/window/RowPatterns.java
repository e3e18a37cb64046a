package dev.lockstep.rules.internal.window;

import com.google.common.collect.Iterables;
import dev.lockstep.engine.internal.Operator;
import dev.lockstep.engine.internal.pattern.PatternCondition;
import dev.lockstep.engine.internal.pattern.PatternReference;
import dev.lockstep.engine.internal.pattern.RowPatternOperator;
import dev.lockstep.engine.internal.sort.SortOperator;
import dev.lockstep.rel.LogicalRowPattern;
import dev.lockstep.rel.LogicalRowPattern.Parts;
import dev.lockstep.rules.internal.aggregate.Aggregations;
import dev.lockstep.rules.internal.base.ColumnTrimmer;
import dev.lockstep.rules.internal.base.ColumnarSort;
import dev.lockstep.rules.internal.base.Implementor;
import dev.lockstep.rules.internal.base.Orders;
import dev.lockstep.rules.internal.base.Trimmed;
import dev.lockstep.rules.internal.relational.Filters;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.RelCollations;
import org.apache.calcite.rel.RelFieldCollation;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.logical.LogicalFilter;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.util.ImmutableBitSet;
import org.apache.calcite.util.mapping.Mappings;
import org.jspecify.annotations.Nullable;

/** Plans a {@link LogicalRowPattern}, and builds its operator. */
final class RowPatterns {
  private RowPatterns() {}

  /** A condition on the keys keeps or drops whole partitions, so it can run first. */
  static @Nullable RelNode filterPartitions(LogicalFilter filter, LogicalRowPattern node) {
    List<Integer> keys = node.parts().keys();
    return Filters.intoFirstInput(filter, node, keys.size(), keys::get);
  }

  /** Drops the outputs that nothing reads, and then the calls and input columns. */
  static Trimmed trim(LogicalRowPattern node, ImmutableBitSet needed, ColumnTrimmer inputs) {
    Parts parts = node.parts();
    ImmutableBitSet kept = needed.union(ImmutableBitSet.range(parts.keys().size()));
    List<PatternReference> outputs = kept.asList().stream().map(parts.outputs()::get).toList();
    ImmutableBitSet.Builder read = ImmutableBitSet.builder().addAll(parts.order().getKeys());
    ImmutableBitSet.Builder called = ImmutableBitSet.builder();
    for (PatternReference reference : Iterables.concat(outputs, parts.operands())) {
      if (reference.readsColumn()) {
        read.set(reference.source());
      } else if (reference.source() >= 0) {
        called.set(reference.source());
        read.addAll(parts.calls().get(reference.source()).getArgList());
      }
    }
    ImmutableBitSet calls = called.build();
    Trimmed input = inputs.trim(node.getInput(), read.build());
    Mappings.TargetMapping places =
        Mappings.target(input.kept().asList(), node.getInput().getRowType().getFieldCount());
    UnaryOperator<PatternReference> move =
        reference ->
            reference.source() < 0
                ? reference
                : reference.withSource(
                    (reference.readsColumn() ? input.kept() : calls).indexOf(reference.source()));
    Parts trimmed =
        new Parts(
            parts.keys().stream().map(input::column).toList(),
            RelCollations.permute(parts.order(), places),
            parts.search(),
            parts.conditions(),
            parts.operands().stream().map(move).toList(),
            outputs.stream().map(move).toList(),
            calls.asList().stream().map(call -> parts.calls().get(call).transform(places)).toList(),
            input.column(parts.classifier()));
    return new Trimmed(LogicalRowPattern.create(input.node(), trimmed), kept);
  }

  /** Returns the operator over a columnar input, which is sorted unless it is in order. */
  static Operator implement(Parts parts, RelNode input, Implementor implementor) {
    Map<Integer, RelFieldCollation> keys = new LinkedHashMap<>();
    parts.keys().forEach(key -> keys.put(key, new RelFieldCollation(key)));
    parts.order().getFieldCollations().forEach(key -> keys.putIfAbsent(key.getFieldIndex(), key));
    List<RelFieldCollation> order = List.copyOf(keys.values());
    Operator rows = implementor.input(input);
    return new RowPatternOperator(
        Orders.satisfies(input, RelCollations.of(order))
            ? rows
            : new SortOperator(rows, ColumnarSort.keys(order)),
        parts.keys(),
        parts.search(),
        conditions(parts, input.getCluster().getRexBuilder(), implementor),
        parts.outputs(),
        parts.calls().stream()
            .map(call -> Aggregations.inAnyOrder(call, input, -1, implementor.zone()))
            .toList(),
        parts.classifier());
  }

  /** Splits each variable's condition into what depends on the match so far, and the rest. */
  private static List<PatternCondition> conditions(
      Parts parts, RexBuilder builder, Implementor implementor) {
    List<PatternCondition> conditions = new ArrayList<>();
    for (int variable = 0; variable < parts.conditions().size(); variable++) {
      Map<Boolean, List<RexNode>> halves =
          RelOptUtil.conjunctions(parts.conditions().get(variable)).stream()
              .collect(
                  Collectors.partitioningBy(
                      part -> PatternCondition.isFixed(operands(parts, part), parts.classifier())));
      for (List<RexNode> half : halves.values()) {
        if (!half.isEmpty()) {
          RexNode test = RexUtil.composeConjunction(builder, half);
          conditions.add(
              new PatternCondition(
                  variable,
                  operands(parts, test),
                  implementor.expression(
                      Trimmed.renumber(test, RelOptUtil.InputFinder.bits(test)))));
        }
      }
    }
    return conditions;
  }

  private static List<PatternReference> operands(Parts parts, RexNode test) {
    return RelOptUtil.InputFinder.bits(test).asList().stream().map(parts.operands()::get).toList();
  }
}
