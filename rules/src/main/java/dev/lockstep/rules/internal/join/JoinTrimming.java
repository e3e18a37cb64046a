package dev.lockstep.rules.internal.join;

import static dev.lockstep.rules.internal.join.Pairs.width;

import dev.lockstep.rel.LogicalTimeJoin;
import dev.lockstep.rel.LogicalTimeOffsets;
import dev.lockstep.rules.internal.base.ColumnTrimmer;
import dev.lockstep.rules.internal.base.Nodes;
import dev.lockstep.rules.internal.base.Trimmed;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntUnaryOperator;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.logical.LogicalProject;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.util.ImmutableBitSet;
import org.jspecify.annotations.Nullable;

/** Keeps joins from reading, and from gathering, the columns that nothing uses. */
final class JoinTrimming {
  private JoinTrimming() {}

  static Trimmed join(LogicalTimeJoin join, ImmutableBitSet needed) {
    int driverWidth = width(join.getLeft());
    int pairWidth = driverWidth + width(join.getRight());
    BitSet read = needed.union(Pairs.columns(join.condition())).toBitSet();
    join.match().renumber(noting(read, 0), noting(read, driverWidth));
    ImmutableBitSet driverColumns = ImmutableBitSet.fromBitSet(read.get(0, driverWidth));
    ImmutableBitSet probeColumns = ImmutableBitSet.fromBitSet(read.get(driverWidth, pairWidth));
    Trimmed driver = ColumnTrimmer.trimExactly(join.getLeft(), driverColumns);
    Trimmed probe = ColumnTrimmer.trimExactly(join.getRight(), probeColumns);
    ImmutableBitSet kept = ImmutableBitSet.fromBitSet(read);
    RelNode trimmed =
        new LogicalTimeJoin(
            driver.node(),
            probe.node(),
            join.joinType(),
            join.match().renumber(driver::column, probe::column),
            Trimmed.renumber(join.condition(), kept),
            needed.get(pairWidth));
    return new Trimmed(
        Nodes.select(trimmed, needed.asList().stream().map(kept::indexOf).toList()), needed);
  }

  static Trimmed offsets(LogicalTimeOffsets offsets, ImmutableBitSet needed) {
    int width = width(offsets.getInput());
    ImmutableBitSet read = needed.intersect(ImmutableBitSet.range(width)).set(offsets.timeColumn());
    Trimmed input = ColumnTrimmer.trimExactly(offsets.getInput(), read);
    return new Trimmed(
        new LogicalTimeOffsets(input.node(), input.column(offsets.timeColumn()), offsets.offsets()),
        read.set(width).set(width + 1));
  }

  /** Makes a join return only the columns that the projection above it reads. */
  static @Nullable RelNode narrowOutput(LogicalProject project) {
    if (!(project.getInput() instanceof ColumnarJoin join)) {
      return null;
    }
    List<RexNode> expressions = project.getProjects();
    if (expressions.stream().allMatch(RexInputRef.class::isInstance)) {
      List<Integer> columns =
          expressions.stream().map(column -> ((RexInputRef) column).getIndex()).toList();
      return select(join, columns, project.getRowType());
    }
    ImmutableBitSet read = RelOptUtil.InputFinder.bits(expressions, null);
    if (read.cardinality() == width(join)) {
      return null;
    }
    RelDataType type =
        join.getCluster()
            .getTypeFactory()
            .createStructType(
                read.asList().stream().map(join.getRowType().getFieldList()::get).toList());
    return project.copy(
        project.getTraitSet(),
        select(join, read.asList(), type),
        expressions.stream().map(expression -> Trimmed.renumber(expression, read)).toList(),
        project.getRowType());
  }

  private static RelNode select(ColumnarJoin join, List<Integer> columns, RelDataType type) {
    return new JoinDraft(join.select(columns, type)).build(join.shape());
  }

  /** Returns a renumbering that changes nothing, and notes each column that it is asked about. */
  static IntUnaryOperator noting(BitSet seen, int offset) {
    return column -> {
      seen.set(offset + column);
      return column;
    };
  }
}
