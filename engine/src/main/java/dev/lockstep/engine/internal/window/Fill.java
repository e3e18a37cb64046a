package dev.lockstep.engine.internal.window;

import dev.lockstep.engine.internal.Expression;
import org.jspecify.annotations.Nullable;

/**
 * How one column gets a value at a point that has none.
 *
 * @param value what {@link Method#VALUE} fills in: a constant, cast loosely to the column's type
 */
public record Fill(Method method, @Nullable Expression value) {
  /** Where the value comes from. */
  public enum Method {
    NULL,
    VALUE,
    PREV,
    NEXT,
    /** The nearer of both neighbours; at equal distance, the earlier. */
    NEAR,
    LINEAR;

    boolean canFill(boolean hasEarlier, boolean hasLater) {
      return switch (this) {
        case NULL, VALUE -> true;
        case PREV -> hasEarlier;
        case NEXT -> hasLater;
        case NEAR -> hasEarlier || hasLater;
        case LINEAR -> hasEarlier && hasLater;
      };
    }
  }
}
