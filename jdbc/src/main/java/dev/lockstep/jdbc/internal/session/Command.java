package dev.lockstep.jdbc.internal.session;

import dev.lockstep.engine.Column;
import dev.lockstep.engine.Type;
import java.util.List;

/** A statement that has been checked against the tables of one moment, and planned. */
interface Command {
  default List<Column> columns() {
    return List.of();
  }

  default List<Type> parameterTypes() {
    return List.of();
  }

  /** Returns whether what the command assumes about the tables still holds. */
  default boolean isCurrent() {
    return true;
  }

  /** Returns whether the command must run while no other that writes does. */
  default boolean writesTables() {
    return false;
  }

  Outcome run(Run run);
}
