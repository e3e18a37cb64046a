package dev.lockstep.rules.internal.base;

import dev.lockstep.engine.internal.Operator;
import org.apache.calcite.plan.Convention;
import org.apache.calcite.rel.RelNode;

/** A physical node: one that runs as an engine operator over column batches. */
public interface ColumnarRel extends RelNode {
  Convention CONVENTION = new Convention.Impl("COLUMNAR", ColumnarRel.class);

  /** Builds this node's operator. */
  Operator implement(Implementor implementor);

  /** Returns whether the values of an output column, NULLs apart, are known to ascend. */
  default boolean isAscending(int column) {
    return false;
  }

  /** Returns whether an output column is known to hold no NULL. */
  default boolean isNeverNull(int column) {
    return !getRowType().getFieldList().get(column).getType().isNullable();
  }

  /** Returns the column by which an input must ascend, or -1. The planner sorts where needed. */
  default int requiredOrder(int input) {
    return -1;
  }
}
