package dev.lockstep.spark.internal.split;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.TimeRange;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.Execution;
import dev.lockstep.engine.internal.Operator;
import dev.lockstep.engine.internal.Readers;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Drops the output that a task made from its neighbours' rows, since they make it too.
 *
 * @param width how many of the input's columns to return
 * @param positions a row belongs where the first of these that has a time says, or else stays
 * @param latest whether the one with the latest time decides instead
 */
public record OwnedRows(Operator input, int width, List<RowPosition> positions, boolean latest)
    implements Operator {
  private static final int UNDECIDED = -1;

  @Override
  public List<Type> types() {
    return input.types().subList(0, width);
  }

  @Override
  public BatchReader open(Execution execution, TimeRange range) {
    TaskSite site = TaskSite.of(execution);
    List<Integer> columns = IntStream.range(0, width).boxed().toList();
    return Readers.map(
        input.open(execution, range),
        batch -> {
          int[] owners = owners(batch, site.owners());
          int[] kept = new int[owners.length];
          int count = 0;
          for (int row = 0; row < owners.length; row++) {
            kept[count] = row;
            count += owners[row] == UNDECIDED || owners[row] == site.partition() ? 1 : 0;
          }
          return batch.select(columns).gather(kept, count);
        });
  }

  private int[] owners(Batch batch, PositionOwners cuts) {
    int[] owners = new int[batch.size()];
    Arrays.fill(owners, UNDECIDED);
    for (RowPosition position : positions) {
      long[] hashes = position.hashes(batch);
      long[] codes = position.codes(batch);
      for (int row = 0; row < owners.length; row++) {
        if ((latest || owners[row] == UNDECIDED) && position.hasTime(batch, row)) {
          owners[row] = Math.max(owners[row], cuts.partitionOf(hashes[row], codes[row]));
        }
      }
    }
    return owners;
  }
}
