package dev.lockstep.engine.internal.expression;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.Vector;
import dev.lockstep.engine.internal.Expression.Evaluator;
import dev.lockstep.engine.internal.Prefixes;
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
    return vector.size() == size ? vector : Prefixes.of(vector, size);
  }
}
