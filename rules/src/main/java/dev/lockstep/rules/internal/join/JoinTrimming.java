package dev.lockstep.rules.internal.join;

import static dev.lockstep.rules.internal.join.Pairs.width;

import dev.lockstep.rel.LogicalTimeJoin;
import dev.lockstep.rel.LogicalTimeOffsets;
import dev.lockstep.rel.TimeMatch;
import dev.lockstep.rules.internal.base.ColumnTrimmer;
import dev.lockstep.rules.internal.base.Nodes;
import dev.lockstep.rules.internal.base.Trimmed;
import java.util.BitSet;
import java.util.List;
import java.util.function.BiFunction;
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

  /**
   * Returns a join over just the columns that it reads or that are needed, below a projection of
   * the needed ones.
   *
   * @param inputs gives an input with exactly some columns
   */
  static Trimmed join(
      LogicalTimeJoin join,
      ImmutableBitSet needed,
      BiFunction<RelNode, ImmutableBitSet, Trimmed> inputs) {
    int driverWidth = width(join.getLeft());
    int pairWidth = driverWidth + width(join.getRight());
    ImmutableBitSet kept = read(join, needed);
    BitSet read = kept.toBitSet();
    Trimmed driver =
        inputs.apply(join.getLeft(), ImmutableBitSet.fromBitSet(read.get(0, driverWidth)));
    Trimmed probe =
        inputs.apply(join.getRight(), ImmutableBitSet.fromBitSet(read.get(driverWidth, pairWidth)));
    RelNode trimmed =
        LogicalTimeJoin.create(
                driver.node(),
                probe.node(),
                join.joinType(),
                TimeMatch.of(join.match().shape().renumber(driver::column, probe::column)),
                Trimmed.renumber(join.condition(), kept),
                needed.get(pairWidth))
            .withInputs(driver.node(), probe.node(), join.filtersDerived());
    return new Trimmed(
        Nodes.select(trimmed, needed.asList().stream().map(kept::indexOf).toList()), needed);
  }

  /** Returns the needed columns of a join, and those that the join itself reads. */
  static ImmutableBitSet read(LogicalTimeJoin join, ImmutableBitSet needed) {
    BitSet read = needed.union(Pairs.columns(join.condition())).toBitSet();
    join.match().shape().renumber(noting(read, 0), noting(read, width(join.getLeft())));
    return ImmutableBitSet.fromBitSet(read);
  }

  static Trimmed offsets(LogicalTimeOffsets offsets, ImmutableBitSet needed, ColumnTrimmer inputs) {
    int width = width(offsets.getInput());
    ImmutableBitSet read = needed.intersect(ImmutableBitSet.range(width)).set(offsets.timeColumn());
    Trimmed input = inputs.trimExactly(offsets.getInput(), read);
    return new Trimmed(
        LogicalTimeOffsets.create(
            input.node(), input.column(offsets.timeColumn()), offsets.offsets()),
        read.set(width).set(width + 1));
  }

  /** Makes a join return only the columns that the projection above it reads. */
  static @Nullable RelNode narrowOutput(LogicalProject project, LogicalTimeJoin join) {
    List<RexNode> expressions = project.getProjects();
    if (expressions.stream().allMatch(RexInputRef.class::isInstance)) {
      List<Integer> columns =
          expressions.stream().map(column -> ((RexInputRef) column).getIndex()).toList();
      return ColumnarJoin.draft(join, columns, project.getRowType());
    }
    ImmutableBitSet read = RelOptUtil.InputFinder.bits(expressions, null);
    if (read.cardinality() == width(join) || !project.getVariablesSet().isEmpty()) {
      return null;
    }
    RelDataType type =
        join.getCluster()
            .getTypeFactory()
            .createStructType(
                read.asList().stream().map(join.getRowType().getFieldList()::get).toList());
    return project.copy(
        Nodes.draft(project),
        ColumnarJoin.draft(join, read.asList(), type),
        expressions.stream().map(expression -> Trimmed.renumber(expression, read)).toList(),
        project.getRowType());
  }

  /** Returns a renumbering that changes nothing, and notes each column that it is asked about. */
  private static IntUnaryOperator noting(BitSet seen, int offset) {
    return column -> {
      seen.set(offset + column);
      return column;
    };
  }
}
