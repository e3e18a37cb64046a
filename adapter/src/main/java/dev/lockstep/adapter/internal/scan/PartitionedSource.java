package dev.lockstep.adapter.internal.scan;

import dev.lockstep.adapter.Source;
import dev.lockstep.engine.Batch;
import java.util.BitSet;
import java.util.List;

/**
 * A source made of parts, in each of which some columns have a single value. A condition on those
 * columns alone is tested once for each part, and never on the rows.
 */
public interface PartitionedSource extends Source {
  /** Returns the indexes of the columns that are constant within a part. */
  List<Integer> partitionColumns();

  /** Returns the values of those columns, in one row for each part. */
  Batch partitions();

  /** Returns a source of just the given parts, with this one's columns, time column and order. */
  Source select(BitSet parts);
}
