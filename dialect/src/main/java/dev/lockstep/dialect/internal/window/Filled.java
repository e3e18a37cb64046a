package dev.lockstep.dialect.internal.window;

import dev.lockstep.dialect.internal.Marker;
import dev.lockstep.rel.LogicalFill;
import org.apache.calcite.sql.type.ReturnTypes;

/** Marks an expression that FILL fills as a whole. A second operand is the value to fill in. */
final class Filled extends Marker {
  private final LogicalFill.Method method;

  Filled(LogicalFill.Method method) {
    super("$FILL_" + method, ReturnTypes.ARG0_FORCE_NULLABLE);
    this.method = method;
  }

  LogicalFill.Method method() {
    return method;
  }
}
