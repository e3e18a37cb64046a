package dev.lockstep.spark.internal.shuffle;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchBuilder;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.Readers;
import dev.lockstep.engine.internal.sort.BatchCodec;
import dev.lockstep.engine.internal.sort.RowOrder;
import dev.lockstep.spark.internal.split.EvenShares;
import dev.lockstep.spark.internal.split.RowSplit;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.SplittableRandom;

/**
 * The positions of a few rows of one partition, and the size of all its rows.
 *
 * @param positions a block
 */
public record PartitionSample(byte[] positions, long rows, long bytes) implements Serializable {
  /**
   * Takes one row from each of some equal stretches, so that the same rows give the same sample.
   * There are from {@code wanted} to twice as many stretches, unless the rows are fewer.
   */
  public static PartitionSample take(
      Iterator<Batch> batches, List<Type> types, RowSplit split, int input, int wanted, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    BatchBuilder taken = new BatchBuilder(types, 2 * wanted);
    long stretch = 1;
    long next = 0;
    long rows = 0;
    long bytes = 0;
    while (batches.hasNext()) {
      Batch batch = batches.next();
      while (next < rows + batch.size()) {
        taken.addFrom(batch, (int) (next - rows));
        if (taken.size() == 2 * wanted) {
          Batch pairs = taken.build();
          for (int pair = 0; pair < wanted; pair++) {
            taken.addFrom(pairs, 2 * pair + random.nextInt(2));
          }
          stretch *= 2;
        }
        next = taken.size() * stretch + random.nextLong(stretch);
      }
      rows += batch.size();
      bytes += batch.bytes();
    }
    Batch positions = split.positions(input, taken.build());
    return new PartitionSample(
        new BatchCodec(split.order().types()).encode(positions), rows, bytes);
  }

  /** Returns cuts that make up to so many partitions with about the same number of rows. */
  public static Batch cuts(List<PartitionSample> samples, RowSplit split, int partitions) {
    RowOrder order = split.order();
    BatchCodec codec = new BatchCodec(order.types());
    List<Batch> batches = samples.stream().map(sample -> codec.decode(sample.positions)).toList();
    Batch positions = Readers.combine(order.types(), batches);
    double[] weights = new double[positions.size()];
    int start = 0;
    for (int i = 0; i < samples.size(); i++) {
      int size = batches.get(i).size();
      Arrays.fill(weights, start, start + size, (double) samples.get(i).rows / size);
      start += size;
    }
    return split.usable(EvenShares.cuts(order, positions, weights, partitions));
  }
}
