package dev.lockstep.spark.internal.split;

import java.io.Serializable;

/** Says which partition each {@link RowPosition} belongs to. */
public interface PositionOwners extends Serializable {
  int partitionOf(long hash, long code);
}
