package dev.lockstep.rules.internal.base;

import java.util.List;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.util.ImmutableBitSet;
import org.jspecify.annotations.Nullable;

/**
 * Removes the columns that nothing above them reads. Unlike Calcite's trimmer it may leave a node
 * with no columns, keeps no column just because it is sorted, and simplifies no expression.
 */
public final class ColumnTrimmer {
  private final List<Trimming<?>> trimmings;

  /** Removes unused columns from one node. */
  public interface Step<R extends RelNode> {
    /** Returns the node with at least the needed columns, or null to keep it whole. */
    @Nullable Trimmed trim(R node, ImmutableBitSet needed, ColumnTrimmer inputs);
  }

  /** How to trim one class of node. Other nodes keep all their columns, and their inputs'. */
  public record Trimming<R extends RelNode>(Class<R> nodeClass, Step<R> step) {
    private @Nullable Trimmed trim(RelNode node, ImmutableBitSet needed, ColumnTrimmer inputs) {
      return nodeClass.isInstance(node) ? step.trim(nodeClass.cast(node), needed, inputs) : null;
    }
  }

  public ColumnTrimmer(List<Trimming<?>> trimmings) {
    this.trimmings = trimmings;
  }

  /** Returns a node with the needed columns and perhaps others, which it would cost to drop. */
  public Trimmed trim(RelNode node, ImmutableBitSet needed) {
    // A subquery may read any column of its node's input.
    boolean opaque = !node.getVariablesSet().isEmpty();
    for (int i = 0; !opaque && i < trimmings.size(); i++) {
      Trimmed trimmed = trimmings.get(i).trim(node, needed, this);
      if (trimmed != null) {
        return trimmed;
      }
    }
    RelNode whole = Nodes.mapInputs(node, input -> trim(input, allColumns(input)).node());
    return new Trimmed(whole, allColumns(node));
  }

  /** Returns a node with just the needed columns, adding a projection if that takes one. */
  public Trimmed trimExactly(RelNode node, ImmutableBitSet needed) {
    Trimmed trimmed = trim(node, needed);
    List<Integer> columns = needed.asList().stream().map(trimmed::column).toList();
    return new Trimmed(Nodes.select(trimmed.node(), columns), needed);
  }

  public static ImmutableBitSet allColumns(RelNode node) {
    return ImmutableBitSet.range(node.getRowType().getFieldCount());
  }
}
