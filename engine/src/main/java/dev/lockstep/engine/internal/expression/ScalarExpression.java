package dev.lockstep.engine.internal.expression;

import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.Execution;
import dev.lockstep.engine.internal.Expression;
import java.util.BitSet;
import java.util.List;

/**
 * An expression that knows which columns it reads. One that reads none is computed once per run,
 * and only when a row needs it.
 */
public abstract class ScalarExpression implements Expression {
  private final Type type;
  private final BitSet columns = new BitSet();
  private final boolean constant;

  ScalarExpression(Type type, List<? extends Expression> operands) {
    this(type, operands, true);
  }

  ScalarExpression(Type type, List<? extends Expression> operands, boolean deterministic) {
    this.type = type;
    this.constant = deterministic && operands.stream().allMatch(ScalarExpression::isConstant);
    operands.forEach(operand -> columns.or(((ScalarExpression) operand).columns));
  }

  ScalarExpression(Type type, int column) {
    this.type = type;
    this.constant = false;
    columns.set(column);
  }

  /** Returns whether an expression has the same value for every row of a run. */
  public static boolean isConstant(Expression expression) {
    return expression instanceof ScalarExpression scalar && scalar.constant;
  }

  @Override
  public final Type type() {
    return type;
  }

  @Override
  public final Evaluator bind(Execution execution) {
    Evaluator evaluator = evaluator(execution);
    return constant ? new ConstantBroadcast(evaluator) : evaluator;
  }

  /** Returns an evaluator that computes every row, whether or not the expression is constant. */
  abstract Evaluator evaluator(Execution execution);

  /** Returns false only if an expression is known not to read a column. */
  public static boolean mayRead(Expression expression, int column) {
    return !(expression instanceof ScalarExpression scalar) || scalar.reads(column);
  }

  final boolean reads(int column) {
    return columns.get(column);
  }
}
