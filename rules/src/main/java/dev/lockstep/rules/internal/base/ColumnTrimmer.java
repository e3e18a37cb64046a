package dev.lockstep.rules.internal.base;

import dev.lockstep.rules.internal.RuleBook;
import java.util.List;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.util.ImmutableBitSet;

/**
 * Removes the columns that nothing above them reads. Unlike Calcite's trimmer it may leave a node
 * with no columns, consults no metadata, and can be taught new nodes through the {@link RuleBook}.
 */
public final class ColumnTrimmer {
  private ColumnTrimmer() {}

  /** Returns a node with the needed columns and perhaps others, which it would cost to drop. */
  public static Trimmed trim(RelNode node, ImmutableBitSet needed) {
    for (RuleBook.Trimming<RelNode> trimming : RuleBook.instance().trimmings()) {
      Trimmed trimmed = trimming.trim(node, needed);
      if (trimmed != null) {
        return trimmed;
      }
    }
    RelNode whole = Nodes.mapInputs(node, input -> trim(input, allColumns(input)).node());
    return new Trimmed(whole, allColumns(node));
  }

  /** Returns a node with just the needed columns, adding a projection if that takes one. */
  public static Trimmed trimExactly(RelNode node, ImmutableBitSet needed) {
    Trimmed trimmed = trim(node, needed);
    List<Integer> columns = needed.asList().stream().map(trimmed::column).toList();
    return new Trimmed(Nodes.select(trimmed.node(), columns), needed);
  }

  public static ImmutableBitSet allColumns(RelNode node) {
    return ImmutableBitSet.range(node.getRowType().getFieldCount());
  }
}
