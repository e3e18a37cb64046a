package dev.lockstep.rules.internal.join;

import dev.lockstep.adapter.internal.catalog.SourceTable;
import dev.lockstep.rules.internal.base.Nodes;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rel.core.Sort;
import org.apache.calcite.rel.core.TableScan;
import org.apache.calcite.rel.core.Values;
import org.apache.calcite.rex.RexUtil;

/** Estimates the size of a join's input from the table that it reads. */
final class InputSizes {
  /** Up to this many rows, reading an input once for each thread's range is no real cost. */
  static final long SMALL = 20_000;

  private InputSizes() {}

  /** Returns about how many rows are read to compute an input, or -1 unless that is plain. */
  static long rows(RelNode node) {
    if (node instanceof TableScan scan) {
      SourceTable table = scan.getTable().unwrap(SourceTable.class);
      return table == null ? -1 : table.source().rowCount();
    }
    if (node instanceof Values values) {
      return values.getTuples().size();
    }
    boolean repeatable =
        (node instanceof Project project
                && project.getProjects().stream().allMatch(RexUtil::isDeterministic))
            || (node instanceof Filter filter && RexUtil.isDeterministic(filter.getCondition()))
            || node instanceof Sort;
    return repeatable ? rows(Nodes.input(node, 0)) : -1;
  }

  /** Returns whether an input is cheap to read again, and gives the same rows each time. */
  static boolean isSmall(RelNode node) {
    long rows = rows(node);
    return rows >= 0 && rows <= SMALL;
  }
}
