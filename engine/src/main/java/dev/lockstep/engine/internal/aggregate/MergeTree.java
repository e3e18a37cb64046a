package dev.lockstep.engine.internal.aggregate;

import com.google.common.math.IntMath;
import dev.lockstep.engine.Batch;
import org.jspecify.annotations.Nullable;

/**
 * The rolling state of a function whose groups merge in constant time. Each row is a leaf, and a
 * change merges the nodes above it anew, so that nothing is ever subtracted.
 */
final class MergeTree implements RollingState {
  private static final int[] ROOT = {1};

  private final Batch rows;
  private final Accumulator nodes;
  private final int firstLeaf;
  private final int[] sources = new int[2 * Integer.SIZE];
  private final int[] targets = new int[sources.length];

  MergeTree(Batch rows, AggregateFunction function) {
    this.rows = rows;
    this.nodes = function.newAccumulator();
    this.firstLeaf = IntMath.ceilingPowerOfTwo(Math.max(1, rows.size()));
    nodes.ensureCapacity(2 * firstLeaf);
  }

  @Override
  public void add(int row) {
    int leaf = firstLeaf + row;
    nodes.add(rows.slice(row, row + 1), 0, 1, leaf);
    mergeAbove(leaf);
  }

  @Override
  public void remove(int row) {
    int leaf = firstLeaf + row;
    nodes.reset(leaf, leaf + 1);
    mergeAbove(leaf);
  }

  private void mergeAbove(int leaf) {
    int merges = 0;
    for (int node = leaf / 2; node > 0; node /= 2) {
      nodes.reset(node, node + 1);
      for (int child = 2 * node; child <= 2 * node + 1; child++) {
        sources[merges] = child;
        targets[merges++] = node;
      }
    }
    nodes.merge(nodes, sources, targets, merges);
  }

  @Override
  public @Nullable Object result() {
    return nodes.results(ROOT, 1).get(0);
  }
}
