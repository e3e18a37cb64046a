package dev.lockstep.jdbc.internal.session;

import dev.lockstep.engine.Type;
import org.jspecify.annotations.Nullable;

/**
 * The value given for a {@code ?}. The statement converts it to the type that it needs there.
 *
 * @param value a stored value of the type, as {@link dev.lockstep.engine.Vector#get} returns it
 */
public record Argument(Type type, @Nullable Object value) {
  public static final Argument NULL = new Argument(Type.TEXT, null);
}
