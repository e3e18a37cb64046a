package dev.lockstep.spark.internal.shuffle;

import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import org.apache.spark.Partitioner;

/**
 * Reads the keys of a shuffle. A key holds the partition that a block is for, the one that it came
 * from, and its number there; so blocks sorted by key have their rows in the order of the input,
 * whichever task ran first or ran again.
 */
public final class BlockAddresses extends Partitioner {
  private static final long serialVersionUID = 1;
  private static final int BITS = 21;

  /** The most partitions on either side of a shuffle. */
  public static final int MAX_PARTITIONS = 1 << BITS;

  private final int partitions;

  public BlockAddresses(int partitions) {
    this.partitions = partitions;
  }

  static long of(int target, int source, int number) {
    if (Math.max(source, number) >= MAX_PARTITIONS) {
      throw new LockstepException(
          Code.LIMIT,
          "An input can have "
              + MAX_PARTITIONS
              + " partitions of as many blocks each; repartition it");
    }
    return (long) target << (2 * BITS) | (long) source << BITS | number;
  }

  @Override
  public int numPartitions() {
    return partitions;
  }

  @Override
  public int getPartition(Object key) {
    return (int) ((Long) key >>> (2 * BITS));
  }
}
