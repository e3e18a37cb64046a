package dev.lockstep.rules.internal.join;

import dev.lockstep.adapter.Source;
import dev.lockstep.adapter.internal.catalog.SourceTable;
import dev.lockstep.adapter.internal.scan.PartitionedSource;
import dev.lockstep.adapter.internal.scan.ResidentSource;
import dev.lockstep.rel.LogicalTimeJoin;
import dev.lockstep.rules.internal.base.Nodes;
import dev.lockstep.rules.internal.scan.ColumnarScan;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.TableScan;
import org.apache.calcite.rel.logical.LogicalFilter;
import org.apache.calcite.rel.logical.LogicalProject;
import org.apache.calcite.rel.logical.LogicalSort;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;

/** Follows a column of a join's input down to the table that it comes from. */
final class ColumnSources {
  private ColumnSources() {}

  /**
   * Returns the column of a node's first input that a filter can test in a column's place, or -1.
   */
  static int below(RelNode node, int column) {
    if (node instanceof LogicalProject project && !project.containsOver()) {
      return Nodes.uncast(project.getProjects().get(column)) instanceof RexInputRef input
          ? input.getIndex()
          : -1;
    }
    if (node instanceof LogicalTimeJoin join) {
      return join.followsDriver() && column < Pairs.width(join.getLeft()) ? column : -1;
    }
    boolean passes =
        node instanceof LogicalFilter
            || (node instanceof LogicalSort sort && sort.offset == null && sort.fetch == null);
    return passes ? column : -1;
  }

  /** Returns the lowest node to which a column can be followed. */
  static RelNode leaf(RelNode node, int column) {
    int below = below(node, column);
    return below < 0 ? node : leaf(Nodes.input(node, 0), below);
  }

  static boolean isLockstepTable(RelNode node) {
    return node instanceof TableScan scan && scan.getTable().unwrap(SourceTable.class) != null;
  }

  /** Returns a node with a condition on a column just above its table, if the table gains by it. */
  static RelNode filterLeaf(RelNode node, int column, UnaryOperator<RexNode> condition) {
    RelNode input = node instanceof LogicalFilter ? Nodes.input(node, 0) : node;
    if (input instanceof TableScan scan && node.getVariablesSet().isEmpty()) {
      if (!gains(scan, column)) {
        return node;
      }
      List<RexNode> conditions = new ArrayList<>();
      if (node instanceof LogicalFilter filter) {
        conditions.add(filter.getCondition());
      }
      conditions.add(condition.apply(RexInputRef.of(column, scan.getRowType())));
      return Nodes.filter(scan, conditions);
    }
    int below = below(node, column);
    if (below < 0) {
      return node;
    }
    RelNode first = Nodes.input(node, 0);
    List<RelNode> inputs = new ArrayList<>(node.getInputs());
    inputs.set(0, filterLeaf(first, below, condition));
    return inputs.get(0) == first ? node : node.copy(node.getTraitSet(), inputs);
  }

  /** A merge passes over rows in memory faster than a filter could, unless whole parts drop out. */
  private static boolean gains(TableScan scan, int column) {
    SourceTable table = scan.getTable().unwrap(SourceTable.class);
    if (table == null) {
      return true;
    }
    Source source = table.source();
    int own = scan instanceof ColumnarScan columnar ? columnar.columns().get(column) : column;
    return !(source instanceof ResidentSource && source.isOrdered())
        || own == source.timeColumn()
        || (source instanceof PartitionedSource parts && parts.partitionColumns().contains(own));
  }
}
