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

  /** Returns so many bits of the hash of each row of a batch that holds the key columns only. */
  public static long[] of(Batch keys, int bits) {
    long[] hashes = new long[keys.size()];
    for (int column = 0; column < keys.width(); column++) {
      Vector vector = keys.column(column);
      for (int row = 0; row < hashes.length; row++) {
        hashes[row] = mix(hashes[row] + bits(vector, row));
      }
    }
    for (int row = 0; row < hashes.length; row++) {
      hashes[row] >>>= Long.SIZE - bits;
    }
    return hashes;
  }

  /**
   * This must be unrelated to the hash within a table. Rows that are brought together by one would
   * otherwise all want the same few slots.
   */
  private static long mix(long value) {
    long mixed = (value ^ (value >>> 30)) * 0xBF58476D1CE4E5B9L;
    mixed = (mixed ^ (mixed >>> 27)) * 0x94D049BB133111EBL;
    return mixed ^ (mixed >>> 31);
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
