package dev.lockstep.session.internal.command;

import dev.lockstep.engine.Type;
import org.jspecify.annotations.Nullable;

/**
 * The value given for a {@code ?}. The statement converts it to the type that it needs there.
 *
 * @param value a stored value of the type, as {@link dev.lockstep.engine.Vector#get} returns it
 */
public record ParameterValue(Type type, @Nullable Object value) {
  public static final ParameterValue NULL = new ParameterValue(Type.TEXT, null);
}
