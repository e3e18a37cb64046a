package dev.lockstep.spark.internal.split;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.LongVector;

/** The ascending {@linkplain Position positions} at which the second and later partitions begin. */
public final class PartitionCuts implements PositionOwners {
  private static final long serialVersionUID = 1;

  private final long[] hashes;
  private final long[] codes;
  private final int size;

  public PartitionCuts(Batch positions) {
    this.hashes = ((LongVector) positions.column(0)).values();
    this.codes = ((LongVector) positions.column(1)).values();
    this.size = positions.size();
  }

  int size() {
    return size;
  }

  long hash(int cut) {
    return hashes[cut];
  }

  long code(int cut) {
    return codes[cut];
  }

  /** Returns whether there is such a cut, and it may part rows that have a hash. */
  boolean parts(int cut, long hash) {
    return cut >= 0 && cut < size && hashes[cut] == hash;
  }

  @Override
  public int partitionOf(long hash, long code) {
    int low = 0;
    int high = size;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (isAtOrBefore(middle, hash, code)) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  /** Returns the same as {@link #partitionOf}, and faster if that is the guess. */
  int near(int guess, long hash, long code) {
    boolean right =
        (guess == 0 || isAtOrBefore(guess - 1, hash, code))
            && (guess == size || !isAtOrBefore(guess, hash, code));
    return right ? guess : partitionOf(hash, code);
  }

  private boolean isAtOrBefore(int cut, long hash, long code) {
    return hashes[cut] < hash || (hashes[cut] == hash && codes[cut] <= code);
  }
}
