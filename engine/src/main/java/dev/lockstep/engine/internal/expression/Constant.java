package dev.lockstep.engine.internal.expression;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.VectorBuilder;
import dev.lockstep.engine.internal.Execution;
import dev.lockstep.engine.internal.Expression;
import dev.lockstep.engine.internal.time.Timestamps;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A value that is fixed for a run: a literal, a parameter or the clock. */
public final class Constant extends ScalarExpression {
  private interface Origin {
    @Nullable Object value(Execution execution);
  }

  private final Origin origin;

  /** Creates a literal from a value in the form that {@code Vector.get} returns. */
  public Constant(@Nullable Object value, Type type) {
    this(type, execution -> value);
  }

  private Constant(Type type, Origin origin) {
    super(type, List.of());
    this.origin = origin;
  }

  public static Constant parameter(int index, Type type) {
    return new Constant(type, execution -> execution.parameter(index));
  }

  /** Returns the moment at which the statement began. */
  public static Constant now(Type type) {
    return new Constant(
        type, execution -> Timestamps.fromInstant(execution.now(), type.precision()));
  }

  /** Returns the value of an expression that reads no column. */
  public static @Nullable Object valueOf(Expression expression, Execution execution) {
    return expression.bind(execution).evaluate(new Batch(1)).get(0);
  }

  @Override
  Evaluator evaluator(Execution execution) {
    return batch -> {
      VectorBuilder single = new VectorBuilder(type(), 1);
      single.add(origin.value(execution));
      return single.build();
    };
  }
}
