package dev.lockstep.engine.internal;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.DoubleVector;
import dev.lockstep.engine.LongVector;
import dev.lockstep.engine.ObjectVector;
import dev.lockstep.engine.TextVector;
import dev.lockstep.engine.Vector;
import java.util.Arrays;

/**
 * Takes the first rows of vectors without copying. The result keeps the whole arrays alive and
 * counts only its own rows, so it suits arrays that something else holds anyway.
 */
public final class Prefixes {
  private Prefixes() {}

  public static Batch of(Batch batch, int size) {
    if (size == batch.size()) {
      return batch;
    }
    Vector[] columns = new Vector[batch.width()];
    Arrays.setAll(columns, column -> of(batch.column(column), size));
    return new Batch(size, columns);
  }

  public static Vector of(Vector vector, int size) {
    if (vector instanceof LongVector longs) {
      return new LongVector(longs.values(), vector.nulls(), size);
    }
    if (vector instanceof DoubleVector doubles) {
      return new DoubleVector(doubles.values(), vector.nulls(), size);
    }
    if (vector instanceof TextVector texts) {
      return new TextVector(texts.codes(), texts.dictionary(), vector.nulls(), size);
    }
    ObjectVector objects = (ObjectVector) vector;
    LongVector digits = objects.unscaled();
    return digits == null
        ? new ObjectVector(objects.values(), vector.nulls(), size)
        : ObjectVector.ofUnscaled(
            new LongVector(digits.values(), vector.nulls(), size), objects.scale());
  }
}
