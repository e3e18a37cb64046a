package dev.lockstep.rules.internal.base;

import dev.lockstep.engine.internal.Expression;
import dev.lockstep.engine.internal.Operator;
import java.time.ZoneId;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rex.RexNode;

/** What a {@link ColumnarRel} needs in order to build its operator. */
public interface Implementor {
  /** Returns the operator of one of the node's inputs. */
  Operator input(RelNode input);

  /** Returns the engine's form of an expression. */
  Expression expression(RexNode expression);

  /** Returns the connection's time zone. */
  ZoneId zone();

  /** Returns whether an input's operator can be opened a second time. */
  default boolean reopensInputs() {
    return true;
  }

  /** Returns what the parts of the plan that Calcite runs need from outside. */
  default HostData host() {
    return HostData.NONE;
  }
}
