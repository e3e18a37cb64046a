package dev.lockstep.rules.internal.relational;

import dev.lockstep.engine.Type;
import dev.lockstep.rel.internal.type.Types;
import dev.lockstep.rules.internal.base.ColumnTrimmer;
import dev.lockstep.rules.internal.base.Nodes;
import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.SetOp;
import org.apache.calcite.rel.logical.LogicalAggregate;
import org.apache.calcite.rel.logical.LogicalUnion;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.tools.RelBuilder;
import org.apache.calcite.util.ImmutableBitSet;
import org.jspecify.annotations.Nullable;

/** Reduces every set operation to UNION ALL and GROUP BY, which can spill and keep all digits. */
final class SetOperations {
  private SetOperations() {}

  /** Returns whether the columns of every input are stored as the node's own are. */
  static boolean isUniform(RelNode node) {
    List<Type> types = Types.ofFields(node.getRowType());
    return node.getInputs().stream()
        .allMatch(input -> Types.ofFields(input.getRowType()).equals(types));
  }

  static @Nullable RelNode castInputs(SetOp operation) {
    return isUniform(operation)
        ? null
        : Nodes.mapInputs(operation, input -> Nodes.cast(input, operation.getRowType()));
  }

  /** Makes one union of a union of unions. */
  static @Nullable RelNode merge(LogicalUnion union) {
    List<RelNode> branches = branches(union, union.all);
    return branches.size() == union.getInputs().size()
        ? null
        : LogicalUnion.create(branches, union.all);
  }

  private static List<RelNode> branches(LogicalUnion union, boolean all) {
    List<RelNode> branches = new ArrayList<>();
    for (int i = 0; i < union.getInputs().size(); i++) {
      if (Nodes.input(union, i) instanceof LogicalUnion inner
          && (inner.all || !all)
          && isUniform(inner)) {
        branches.addAll(branches(inner, all));
      } else {
        branches.add(union.getInput(i));
      }
    }
    return branches;
  }

  static @Nullable RelNode expand(SetOp operation) {
    if (!isUniform(operation)) {
      return null;
    }
    if (operation instanceof LogicalUnion union) {
      if (union.all) {
        return null;
      }
      RelNode rows = LogicalUnion.create(branches(union, false), true);
      return LogicalAggregate.create(
          rows, List.of(), ColumnTrimmer.allColumns(rows), null, List.of());
    }
    if (operation.kind == SqlKind.UNION) {
      return null;
    }
    RelNode result = operation.getInput(0);
    for (RelNode other : operation.getInputs().subList(1, operation.getInputs().size())) {
      result = compare(result, other, operation);
    }
    return Nodes.castExactly(result, operation.getRowType());
  }

  /** Groups the rows of both sides, and keeps the groups that come from the right sides. */
  private static RelNode compare(RelNode left, RelNode right, SetOp operation) {
    RelBuilder builder = Nodes.BUILDERS.create(left.getCluster(), null);
    int width = left.getRowType().getFieldCount();
    for (int side = 0; side < 2; side++) {
      builder.push(side == 0 ? left : right);
      if (operation.all) {
        // The n-th copy of a row on one side meets the n-th copy on the other.
        RexNode copy =
            builder
                .aggregateCall(SqlStdOperatorTable.ROW_NUMBER)
                .over()
                .partitionBy(builder.fields())
                .rowsUnbounded()
                .toRex();
        builder.projectPlus(copy);
      }
      builder.projectPlus(builder.literal(side));
    }
    builder.union(true);
    int side = builder.fields().size() - 1;
    builder.aggregate(
        builder.groupKey(ImmutableBitSet.range(side)),
        builder.min(builder.field(side)),
        builder.max(builder.field(side)));
    builder.filter(
        builder.equals(builder.field(side), builder.literal(0)),
        builder.equals(
            builder.field(side + 1), builder.literal(operation.kind == SqlKind.INTERSECT ? 1 : 0)));
    return Nodes.select(builder.build(), ImmutableBitSet.range(width).asList());
  }
}
