package dev.lockstep.engine.internal.over;

import dev.lockstep.engine.Type;
import dev.lockstep.engine.Vector;
import dev.lockstep.engine.VectorBuilder;
import dev.lockstep.engine.internal.MemoryPool;
import dev.lockstep.engine.internal.aggregate.Accumulator;
import java.util.stream.IntStream;

/**
 * The groups of one accumulator, out of which frames are put together. First come the caller's own,
 * then one with the history of each partition, and then a chunk of results. Merges are queued, so
 * that the accumulator runs many in one loop.
 */
final class PartialResults {
  private static final int CHUNK = 1024;

  /** The most results that are put together at a time. */
  final int chunk;

  private final OverBlock block;
  private final Accumulator state;
  private final int firstHistory;
  private final int[] results;
  private final int[] sources;
  private final int[] targets;
  private int merges;

  /** Fills the results of the rows from {@code from} up to, but without, {@code to}. */
  interface ChunkStep {
    void fill(int from, int to, int firstResult);
  }

  PartialResults(
      FrameAggregate function, OverBlock block, int ownGroups, MemoryPool.Reservation memory) {
    this.block = block;
    this.chunk = chunkOf(block);
    this.state = function.aggregation().newAccumulator(block.types());
    this.firstHistory = ownGroups;
    this.sources = new int[2 * chunk];
    this.targets = new int[2 * chunk];
    int histories = function.isRunning() ? block.partitions.count() : 0;
    this.results = IntStream.range(0, chunk).map(i -> ownGroups + histories + i).toArray();
    state.ensureCapacity(chunk);
    memory.resize(state.bytes() * ((ownGroups + histories) / chunk + 1L));
    state.ensureCapacity(ownGroups + histories + chunk);
    block.history().recall(function, block.slotOf(0), histories, state, firstHistory);
  }

  static int chunkOf(OverBlock block) {
    return Math.min(CHUNK, block.size());
  }

  /** Adds each row of the block to a group of its own. */
  void addRows(int firstGroup) {
    int[] groups = new int[block.size()];
    for (int row = 0; row < groups.length; row++) {
      groups[row] = firstGroup + row;
    }
    state.add(block.rows, 0, groups.length, groups);
  }

  /** Returns the group with a partition's dropped rows, if the function is a running one. */
  int historyOf(int partition) {
    return firstHistory + partition;
  }

  /** Appends the rows of one group to another. */
  void merge(int source, int target) {
    if (merges == sources.length) {
      flush();
    }
    sources[merges] = source;
    targets[merges++] = target;
  }

  void reset(int from, int to) {
    flush();
    state.reset(from, to);
  }

  private void flush() {
    state.merge(state, sources, targets, merges);
    merges = 0;
  }

  /** Returns the results of all the block's rows. */
  Vector collect(Type type, ChunkStep step) {
    VectorBuilder output = new VectorBuilder(type, block.size());
    for (int from = 0; from < block.size(); from += chunk) {
      block.execution.checkCancelled();
      int count = Math.min(chunk, block.size() - from);
      reset(results[0], results[0] + count);
      step.fill(from, from + count, results[0]);
      flush();
      output.addRange(state.results(results, count), 0, count);
    }
    return output.build();
  }
}
