package dev.lockstep.engine.internal.key;

import static java.util.Objects.requireNonNull;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.DoubleVector;
import dev.lockstep.engine.LongVector;
import dev.lockstep.engine.Vector;
import dev.lockstep.engine.internal.time.Values;

/** Hashes keys, so that those that a {@link KeyTable} takes as equal have the same hash. */
public final class KeyHashes {
  private KeyHashes() {}

  /** Returns the hash of each row of a batch that holds the key columns only. */
  public static long[] of(Batch keys) {
    long[] hashes = new long[keys.size()];
    for (int column = 0; column < keys.width(); column++) {
      for (int row = 0; row < hashes.length; row++) {
        hashes[row] = LongIds.mix(hashes[row] + bits(keys.column(column), row));
      }
    }
    return hashes;
  }

  private static long bits(Vector vector, int row) {
    if (vector.isNull(row)) {
      return 0;
    }
    if (vector instanceof LongVector longs) {
      return longs.values()[row];
    }
    if (vector instanceof DoubleVector doubles) {
      return NumberColumnIds.bits(doubles.values()[row]);
    }
    return Values.key(requireNonNull(vector.get(row))).hashCode();
  }
}
