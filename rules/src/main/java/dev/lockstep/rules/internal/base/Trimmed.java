package dev.lockstep.rules.internal.base;

import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexShuttle;
import org.apache.calcite.util.ImmutableBitSet;

/**
 * A node from which columns have been removed.
 *
 * @param kept the columns of the original node that remain, in their old order
 */
public record Trimmed(RelNode node, ImmutableBitSet kept) {
  /** Returns a node below a projection of some of its columns, unless they are all. */
  public static Trimmed selecting(RelNode node, ImmutableBitSet kept) {
    return new Trimmed(Nodes.select(node, kept.asList()), kept);
  }

  /** Returns where a kept column now is. The -1 that stands for no column stays -1. */
  public int column(int original) {
    return original < 0 ? original : kept.indexOf(original);
  }

  /** Returns an expression over the original's columns as one over the remaining columns. */
  public RexNode rewrite(RexNode expression) {
    return renumber(expression, kept);
  }

  /** Renumbers the columns in an expression by their places among the kept columns. */
  public static RexNode renumber(RexNode expression, ImmutableBitSet kept) {
    return expression.accept(
        new RexShuttle() {
          @Override
          public RexNode visitInputRef(RexInputRef column) {
            return new RexInputRef(kept.indexOf(column.getIndex()), column.getType());
          }
        });
  }
}
