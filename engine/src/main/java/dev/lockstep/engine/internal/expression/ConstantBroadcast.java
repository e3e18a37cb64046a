package dev.lockstep.engine.internal.expression;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.DoubleVector;
import dev.lockstep.engine.LongVector;
import dev.lockstep.engine.ObjectVector;
import dev.lockstep.engine.TextVector;
import dev.lockstep.engine.Vector;
import dev.lockstep.engine.internal.Expression.Evaluator;
import org.jspecify.annotations.Nullable;

/**
 * Repeats a constant for every row. Batches share one filled array, so the loops over two columns
 * serve for a column and a constant as well.
 */
final class ConstantBroadcast implements Evaluator {
  private final Evaluator source;
  private @Nullable Vector filled;

  ConstantBroadcast(Evaluator source) {
    this.source = source;
  }

  @Override
  public Vector evaluate(Batch batch) {
    int size = batch.size();
    Vector vector = filled == null ? source.evaluate(new Batch(1)) : filled;
    if (vector.size() < size) {
      int length = Math.max(size, 2 * vector.size());
      vector = vector.gather(new int[length], length);
    }
    filled = vector;
    return vector.size() == size ? vector : prefix(vector, size);
  }

  private static Vector prefix(Vector vector, int size) {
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
