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
    for (int row = 0; row < block.size(); row++) {
      int first = block.partitions.start(row);
      int size = block.partitions.end(row) - first;
      int rowsBefore = block.peers.start(row) - first;
      switch (kind) {
        case ROW_NUMBER -> output.addLong(PartitionHistory.rowsBefore(block, row) + 1);
        case RANK -> output.addLong(PartitionHistory.rowsBeforePeers(block, row) + 1);
        case DENSE_RANK -> output.addLong(PartitionHistory.peerGroupsBefore(block, row) + 1);
        case NTILE ->
            output.addLong(tile(row - first, size, block.count(tiles, row, 1, "NTILE's argument")));
        case PERCENT_RANK -> output.addDouble(rowsBefore / (double) Math.max(1, size - 1));
        case CUME_DIST -> output.addDouble((block.peers.end(row) - first) / (double) size);
      }
    }
    return output.build();
  }

  @Override
  public int settled(OverBlock block) {
    return needsSize() ? block.startOfLastPartition() : block.size();
  }

  @Override
  public int earliestNeeded(OverBlock block, int row) {
    return needsSize() ? block.startOfLastPartition() : row;
  }

  private boolean needsSize() {
    return kind == Kind.NTILE || kind == Kind.PERCENT_RANK || kind == Kind.CUME_DIST;
  }

  /** The first tiles take one more row each where the rows do not divide evenly. */
  private static int tile(int index, int size, int count) {
    int small = size / count;
    int larger = size % count;
    int inLarger = larger * (small + 1);
    return 1 + (index < inLarger ? index / (small + 1) : larger + (index - inLarger) / small);
  }
}
