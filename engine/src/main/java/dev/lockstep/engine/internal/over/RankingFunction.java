package dev.lockstep.engine.internal.over;

import dev.lockstep.engine.Type;
import dev.lockstep.engine.Vector;
import dev.lockstep.engine.VectorBuilder;

/**
 * The functions of a row's place in its partition.
 *
 * @param tiles for NTILE, the BIGINT column with the number of tiles; else -1
 */
public record RankingFunction(Kind kind, int tiles, Type type) implements OverFunction {
  /** A history has the number of dropped rows, and the function's value at the first row left. */
  private static final int COUNTS = 2;

  /** The functions, by their names in SQL. */
  public enum Kind {
    ROW_NUMBER,
    RANK,
    DENSE_RANK,
    NTILE,
    PERCENT_RANK,
    CUME_DIST
  }

  @Override
  public Vector compute(OverBlock block) {
    VectorBuilder output = new VectorBuilder(type, block.size());
    long[] history = block.history().counts(this, COUNTS);
    for (int partition = 0; partition < block.partitions.count(); partition++) {
      int first = block.partitions.start(partition);
      int size = block.partitions.end(partition) - first;
      for (int row = first; row < first + size; row++) {
        switch (kind) {
          case ROW_NUMBER, RANK, DENSE_RANK ->
              output.addLong(place(block, history, partition, row));
          case NTILE ->
              output.addLong(
                  tile(row - first, size, block.count(tiles, row, 1, "NTILE's argument")));
          case PERCENT_RANK ->
              output.addDouble(
                  (block.peers().startAround(row) - first) / (double) Math.max(1, size - 1));
          case CUME_DIST ->
              output.addDouble((block.peers().endAround(row) - first) / (double) size);
        }
      }
    }
    return output.build();
  }

  private long place(OverBlock block, long[] history, int partition, int row) {
    int first = block.partitions.start(partition);
    int slot = COUNTS * block.slotOf(partition);
    long atFirst = slot < history.length ? history[slot + 1] : 1;
    if (kind == Kind.DENSE_RANK) {
      return atFirst + block.peers().runOf(row) - block.peers().runOf(first);
    }
    int counted = kind == Kind.RANK ? block.peers().startAround(row) : row;
    return counted == first ? atFirst : dropped(block, history, partition) + counted - first + 1;
  }

  private static long dropped(OverBlock block, long[] history, int partition) {
    int slot = COUNTS * block.slotOf(partition);
    return slot < history.length ? history[slot] : 0;
  }

  @Override
  public void remember(OverBlock block, int[] firstKept, PartitionHistory next) {
    if (seesWholePartition()) {
      return;
    }
    long[] history = block.history().counts(this, COUNTS);
    long[] counts = next.counts(this, COUNTS);
    for (int i = 0; i < firstKept.length; i++) {
      int partition = block.openPartition(i);
      int slot = COUNTS * block.slotOf(i);
      counts[slot] =
          dropped(block, history, partition) + firstKept[i] - block.partitions.start(partition);
      counts[slot + 1] = place(block, history, partition, firstKept[i]);
    }
  }

  @Override
  public boolean seesWholePartition() {
    return kind == Kind.NTILE || kind == Kind.PERCENT_RANK || kind == Kind.CUME_DIST;
  }

  @Override
  public int settled(OverBlock block, int partition) {
    return seesWholePartition()
        ? block.partitions.start(partition)
        : block.partitions.end(partition);
  }

  @Override
  public int earliestNeeded(OverBlock block, int partition, int row) {
    return seesWholePartition() ? block.partitions.start(partition) : row;
  }

  /** The first tiles take one more row each where the rows do not divide evenly. */
  private static int tile(int index, int size, int count) {
    int small = size / count;
    int larger = size % count;
    int inLarger = larger * (small + 1);
    return 1 + (index < inLarger ? index / (small + 1) : larger + (index - inLarger) / small);
  }
}
