package dev.lockstep.engine.internal.window;

import dev.lockstep.engine.internal.Expression;
import dev.lockstep.engine.internal.time.Span;
import org.jspecify.annotations.Nullable;

/**
 * How one column gets a value at a point that has none.
 *
 * @param value a constant, cast loosely to the column's type: what {@link Method#VALUE} fills in,
 *     and the others do if they lack a neighbour
 * @param reach how far away a neighbour may be, or null for any distance
 */
public record Fill(Method method, @Nullable Expression value, @Nullable Span reach) {
  /** Where the value comes from. */
  public enum Method {
    NULL,
    VALUE,
    PREV,
    /** The same, but a NULL in a row counts as a gap. */
    PREV_NOT_NULL,
    NEXT,
    /** The nearer of both neighbours; at equal distance, the earlier. */
    NEAR,
    LINEAR;

    boolean canFill(boolean hasEarlier, boolean hasLater) {
      return switch (this) {
        case NULL, VALUE -> true;
        case PREV, PREV_NOT_NULL -> hasEarlier;
        case NEXT -> hasLater;
        case NEAR -> hasEarlier || hasLater;
        case LINEAR -> hasEarlier && hasLater;
      };
    }
  }
}
