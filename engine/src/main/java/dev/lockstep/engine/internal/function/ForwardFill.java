package dev.lockstep.engine.internal.function;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.DoubleVector;
import dev.lockstep.engine.LongVector;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.Vector;
import dev.lockstep.engine.VectorBuilder;
import org.jspecify.annotations.Nullable;

/** FILL_FORWARD: the last value so far that is not NULL. It keeps every row. */
public final class ForwardFill implements RunningFunction.Tracker {
  private static final int BYTES_WITH_OBJECT = 160;

  private final Type.Storage storage;
  private boolean known;
  private long whole;
  private double fraction;
  private @Nullable Object other;

  private ForwardFill(Type.Storage storage) {
    this.storage = storage;
  }

  public static RunningFunction of(Type type) {
    return new RunningFunction(type, () -> new ForwardFill(type.storage()), BYTES_WITH_OBJECT);
  }

  @Override
  public boolean advance(Batch arguments, int row, VectorBuilder output) {
    Vector values = arguments.column(0);
    if (!values.isNull(row)) {
      known = true;
      switch (storage) {
        case LONG -> whole = ((LongVector) values).values()[row];
        case DOUBLE -> fraction = ((DoubleVector) values).values()[row];
        case TEXT, OBJECT -> other = values.get(row);
      }
      output.addFrom(values, row);
    } else if (known) {
      switch (storage) {
        case LONG -> output.addLong(whole);
        case DOUBLE -> output.addDouble(fraction);
        case TEXT, OBJECT -> output.add(other);
      }
    }
    return true;
  }
}
