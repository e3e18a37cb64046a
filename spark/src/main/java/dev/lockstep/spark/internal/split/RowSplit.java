package dev.lockstep.spark.internal.split;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.sort.RowOrder;
import java.util.List;

/**
 * How the rows of a step's inputs are shared out. Every row has a position, positions have an
 * order, and cuts in that order divide the partitions.
 */
public sealed interface RowSplit permits KeySplit, OrderSplit {
  RowOrder order();

  Batch positions(int input, Batch rows);

  /** Returns those of some ascending, distinct cuts that are worth making. */
  default Batch usable(Batch cuts) {
    return cuts;
  }

  Router router(int input, List<Type> types, Batch cuts);

  /** Finds the partitions for the rows that one task reads from one input. */
  interface Router {
    /** Writes the first and the last of the consecutive partitions that get each row. */
    void route(Batch rows, int[] first, int[] last);

    /** Returns more rows for some partitions, once all have been routed. */
    default List<Parcel> finish() {
      return List.of();
    }
  }

  /** Rows for one partition. */
  record Parcel(int partition, Batch rows) {}
}
