package dev.lockstep.dialect.internal.subquery;

import dev.lockstep.rel.internal.Plans;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.CorrelationId;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rel.logical.LogicalCorrelate;
import org.apache.calcite.rel.logical.LogicalJoin;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexDynamicParam;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexShuttle;
import org.apache.calcite.util.ImmutableBitSet;

/** Builds one join whose right input may read the row of its left. */
final class CorrelatedJoin {
  private final RelNode left;
  private final RexBuilder builder;
  private final CorrelationId id;
  private final ImmutableBitSet.Builder read = ImmutableBitSet.builder();

  CorrelatedJoin(RelNode left) {
    this.left = left;
    this.builder = left.getCluster().getRexBuilder();
    this.id = left.getCluster().createCorrel();
  }

  /** Returns an expression over the joined row as the right input sees it. */
  RexNode fromRight(RexNode expression) {
    int width = left.getRowType().getFieldCount();
    return expression.accept(
        new RexShuttle() {
          @Override
          public RexNode visitInputRef(RexInputRef column) {
            int index = column.getIndex();
            if (index >= width) {
              return new RexInputRef(index - width, column.getType());
            }
            read.set(index);
            return builder.makeFieldAccess(builder.makeCorrel(left.getRowType(), id), index);
          }
        });
  }

  /** Replaces placeholders in a plan by their values, which are expressions over the left row. */
  RelNode fill(RelNode plan, Map<RexNode, RexNode> values) {
    if (values.isEmpty()) {
      return plan;
    }
    return Plans.mapChildren(plan, child -> fill(child, values))
        .accept(
            new RexShuttle() {
              @Override
              public RexNode visitDynamicParam(RexDynamicParam placeholder) {
                RexNode value = values.get(placeholder);
                if (value == null) {
                  return placeholder;
                }
                return value.getType().equals(placeholder.getType())
                    ? fromRight(value)
                    : builder.makeAbstractCast(placeholder.getType(), fromRight(value), false);
              }
            });
  }

  /** Pairs each left row with all the rows that the right input has for it. */
  RelNode join(RelNode right, JoinRelType type) {
    return read.isEmpty()
        ? LogicalJoin.create(left, right, List.of(), builder.makeLiteral(true), Set.of(), type)
        : LogicalCorrelate.create(left, right, List.of(), id, read.build(), type);
  }
}
