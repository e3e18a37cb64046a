package dev.lockstep.engine.internal.over;

import dev.lockstep.engine.Vector;
import dev.lockstep.engine.internal.MemoryPool;

/**
 * Puts together frames whose ends never move back, with four merges a row whatever their size.
 *
 * <p>Each row starts as a group of its own. A frame is cut at a pivot. The group of each row before
 * the pivot has been extended to cover all rows up to the pivot, and the rows from the pivot on are
 * collected in one group, the tail. Once a frame starts after the pivot, its end is the new pivot.
 */
final class SlidingFrames {
  private final FrameAggregate function;
  private final OverBlock block;
  private final PartialResults groups;
  private final int[] starts;
  private final int[] ends;
  private final boolean running;

  /** A chunk's tails follow this group, which is where the last tail of the one before waits. */
  private final int spare;

  private int tail;
  private int pivot;
  private int tailEnd;
  private int partition = -1;
  private int partitionEnd;

  SlidingFrames(FrameAggregate function, OverBlock block, MemoryPool.Reservation memory) {
    this.function = function;
    this.block = block;
    this.running = function.isRunning();
    this.spare = block.size();
    this.tail = spare + 1;
    this.groups =
        new PartialResults(function, block, tail + 1 + 2 * PartialResults.chunkOf(block), memory);
    this.starts = block.spans(function.frame()).starts();
    this.ends = block.spans(function.frame()).ends();
  }

  Vector compute() {
    groups.addRows(0);
    return groups.collect(function.type(), this::fill);
  }

  private void fill(int from, int to, int firstResult) {
    recycleTails();
    for (int row = from, result = firstResult; row < to; row++, result++) {
      if (row == partitionEnd) {
        startPartition(row);
      }
      int start = starts[row];
      int end = ends[row];
      if (start >= end && !running) {
        continue;
      }
      if (start > pivot) {
        for (int later = end - 1; later > start; later--) {
          groups.merge(later, later - 1);
        }
        startTail(end);
      }
      for (; tailEnd < end; tailEnd++) {
        groups.merge(tailEnd, tail);
      }
      if (start < pivot) {
        groups.merge(start, result);
      }
      groups.merge(tail, result);
    }
  }

  private void startPartition(int row) {
    partitionEnd = block.partitions.end(++partition);
    startTail(row);
    if (running) {
      groups.merge(groups.historyOf(partition), tail);
    }
  }

  private void startTail(int row) {
    pivot = row;
    tailEnd = row;
    tail++;
  }

  private void recycleTails() {
    groups.merge(tail, spare);
    groups.reset(spare + 1, tail + 1);
    tail = spare + 1;
    groups.merge(spare, tail);
    groups.reset(spare, spare + 1);
  }
}
