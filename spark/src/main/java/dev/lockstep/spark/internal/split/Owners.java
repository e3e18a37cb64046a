package dev.lockstep.spark.internal.split;

import java.io.Serializable;

/** Says which partition each {@link Position} belongs to. */
public interface Owners extends Serializable {
  int partitionOf(long hash, long code);
}
