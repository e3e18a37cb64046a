package dev.lockstep.spark.internal.range;

import com.google.common.collect.Iterators;
import dev.lockstep.engine.Batch;
import dev.lockstep.engine.LongVector;
import dev.lockstep.engine.TimeRange;
import dev.lockstep.spark.internal.split.TimeReach;
import java.util.Iterator;
import org.apache.spark.api.java.function.Function2;

/** Keeps, of the pages that a partition has read, the rows whose times it must see. */
record NeededTimesFilter(TimeCuts cuts, TimeReach reach, int column)
    implements Function2<Integer, Iterator<Batch>, Iterator<Batch>> {
  @Override
  public Iterator<Batch> call(Integer partition, Iterator<Batch> batches) {
    TimeRange range = cuts.seenBy(partition, reach);
    return Iterators.filter(
        Iterators.transform(batches, batch -> within(batch, range)), batch -> batch.size() > 0);
  }

  private Batch within(Batch batch, TimeRange range) {
    LongVector times = (LongVector) batch.column(column);
    long[] values = times.values();
    int[] kept = new int[batch.size()];
    int count = 0;
    for (int row = 0; row < kept.length; row++) {
      long time = times.isNull(row) ? TimeStretch.NULL_TIME : values[row];
      kept[count] = row;
      count += time >= range.first() && time <= range.last() ? 1 : 0;
    }
    return count == kept.length ? batch : batch.gather(kept, count);
  }
}
