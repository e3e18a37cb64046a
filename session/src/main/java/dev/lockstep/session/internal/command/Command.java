package dev.lockstep.session.internal.command;

import dev.lockstep.engine.Column;
import dev.lockstep.engine.Type;
import dev.lockstep.rules.internal.Plan;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A statement that has been checked against the tables of one moment, and planned. */
public interface Command {
  default List<Column> columns() {
    return List.of();
  }

  /** Returns, for each column that holds arrays, the type of the elements. */
  default Map<Integer, Type> elementTypes() {
    return Map.of();
  }

  default List<Type> parameterTypes() {
    return List.of();
  }

  /** Returns whether the command must run while no other that writes does. */
  default boolean writesTables() {
    return false;
  }

  /** Returns the plan if this is a query, which any session with its language may then share. */
  default @Nullable Plan plan() {
    return null;
  }

  StatementOutcome run(CommandRun run);
}
