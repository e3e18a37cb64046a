package dev.lockstep.dialect.internal.window;

import dev.lockstep.dialect.internal.MarkerOperator;
import dev.lockstep.rel.LogicalFill;
import org.apache.calcite.sql.type.ReturnTypes;

/** Marks an expression that FILL fills as a whole. A second operand is the value to fill in. */
final class FillMarker extends MarkerOperator {
  private final LogicalFill.Method method;

  FillMarker(LogicalFill.Method method) {
    super("$FILL_" + method, ReturnTypes.ARG0_FORCE_NULLABLE);
    this.method = method;
  }

  LogicalFill.Method method() {
    return method;
  }
}
