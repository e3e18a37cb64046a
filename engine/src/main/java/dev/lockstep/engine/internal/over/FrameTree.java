package dev.lockstep.engine.internal.over;

import dev.lockstep.engine.Vector;
import dev.lockstep.engine.internal.MemoryPool;

/**
 * Puts any frame together from a segment tree of partial results: row r is node {@code size + r},
 * and node n covers nodes 2n and 2n + 1.
 */
final class FrameTree {
  private final FrameAggregate function;
  private final OverBlock block;
  private final PartialResults nodes;
  private final Frame.Cursor cursor;
  private final int[] rightNodes = new int[Integer.SIZE];

  FrameTree(FrameAggregate function, OverBlock block, MemoryPool.Reservation memory) {
    this.function = function;
    this.block = block;
    this.nodes = new PartialResults(function, block, 2 * block.size(), memory);
    this.cursor = function.frame().cursor(block);
  }

  Vector compute() {
    nodes.addRows(block.size());
    for (int node = block.size() - 1; node > 0; node--) {
      nodes.merge(2 * node, node);
      nodes.merge(2 * node + 1, node);
    }
    return nodes.collect(function.type(), this::fill);
  }

  private void fill(int from, int to, int firstResult) {
    ExtendedFrames previous = new ExtendedFrames();
    for (int row = from, result = firstResult; row < to; row++, result++) {
      cursor.moveTo(row);
      int known = previous.advance(cursor);
      if (known >= 0) {
        nodes.merge(result - 1, result);
      }
      for (int piece = 0; piece < cursor.pieces; piece++) {
        mergeRows(Math.max(known, cursor.starts[piece]), cursor.ends[piece], result);
      }
    }
  }

  /** Merges the nodes that cover some rows, in the order of the rows. */
  private void mergeRows(int from, int to, int target) {
    int waiting = 0;
    int size = block.size();
    for (int left = size + from, right = size + to; left < right; left /= 2, right /= 2) {
      if (left % 2 == 1) {
        nodes.merge(left++, target);
      }
      if (right % 2 == 1) {
        rightNodes[waiting++] = --right;
      }
    }
    while (waiting > 0) {
      nodes.merge(rightNodes[--waiting], target);
    }
  }
}
