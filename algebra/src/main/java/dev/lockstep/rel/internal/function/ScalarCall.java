package dev.lockstep.rel.internal.function;

import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.Expression;
import dev.lockstep.engine.internal.expression.Cast;
import dev.lockstep.rel.internal.type.Types;
import java.time.ZoneId;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import org.apache.calcite.avatica.util.TimeUnit;
import org.apache.calcite.avatica.util.TimeUnitRange;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.rex.RexNode;
import org.jspecify.annotations.Nullable;

/**
 * A call in a plan, as the kernel of its function sees it.
 *
 * @param zone the connection's
 * @param translator gives the engine's form of an operand
 */
public record ScalarCall(RexCall rex, ZoneId zone, Function<RexNode, Expression> translator) {
  /** Builds the engine's form of the calls of a function. */
  public interface Kernel {
    /** Returns null for operands that the engine has no code for; Calcite then runs the call. */
    @Nullable Expression of(ScalarCall call);
  }

  Type type() {
    return Types.of(rex.getType());
  }

  int size() {
    return rex.getOperands().size();
  }

  /** Returns an operand as the plan has it. */
  RexNode term(int index) {
    return rex.getOperands().get(index);
  }

  Expression operand(int index) {
    return translator.apply(term(index));
  }

  Expression operand(int index, Type type) {
    return Cast.of(operand(index), type, zone);
  }

  List<Expression> operands() {
    return rex.getOperands().stream().map(translator).toList();
  }

  /** Returns whether the types of the operands from some index on all pass a test. */
  boolean allFrom(int first, Predicate<RelDataType> test) {
    return rex.getOperands().stream().skip(first).map(RexNode::getType).allMatch(test);
  }

  boolean all(Predicate<RelDataType> test) {
    return allFrom(0, test);
  }

  /** Returns the unit that an operand stands for, or null if it is something else. */
  @Nullable TimeUnit unit(int index) {
    return term(index) instanceof RexLiteral flag && flag.getValue() instanceof TimeUnitRange range
        ? range.startUnit
        : null;
  }
}
