package dev.lockstep.rules.internal.join;

import static dev.lockstep.rules.internal.join.Pairs.width;

import dev.lockstep.engine.internal.join.JoinSpec;
import dev.lockstep.engine.internal.join.JoinType;
import dev.lockstep.rel.LogicalTimeJoin;
import dev.lockstep.rel.internal.node.MatchShape;
import dev.lockstep.rules.internal.base.Nodes;
import dev.lockstep.rules.internal.base.PlanRule;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntUnaryOperator;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.apache.calcite.plan.RelOptRuleCall;
import org.apache.calcite.plan.RelRule;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rex.RexNode;
import org.jspecify.annotations.Nullable;

/** A join while a rule works on it, whose inputs the rule can give more columns. */
final class JoinDraft {
  /** The operands of a rule for a time join: the join, its driver and its probe. */
  static final RelRule.OperandTransform OPERANDS =
      join ->
          join.operand(LogicalTimeJoin.class)
              .inputs(
                  driver -> driver.operand(RelNode.class).anyInputs(),
                  probe -> probe.operand(RelNode.class).anyInputs());

  private final LogicalTimeJoin join;
  private final JoinShape shape;
  private final JoinInput driver;
  private final JoinInput probe;

  /** For each column of the join that the rule matched, the column of this one. */
  private final IntUnaryOperator output;

  private JoinDraft(LogicalTimeJoin join, RelNode driver, RelNode probe, IntUnaryOperator output) {
    this.join = join;
    this.shape = JoinShape.of(join);
    this.driver = new JoinInput(driver, 0);
    this.probe = new JoinInput(probe, width(driver));
    this.output = output;
  }

  JoinDraft(LogicalTimeJoin join, RelNode driver, RelNode probe) {
    this(join, driver, probe, column -> column);
  }

  /** Returns the draft of a call with the {@link #OPERANDS}. */
  static JoinDraft of(RelOptRuleCall call) {
    return new JoinDraft(call.rel(0), call.rel(1), call.rel(2));
  }

  /** Returns a rule for the time joins that pass a test. */
  static PlanRule rule(
      String name,
      Predicate<LogicalTimeJoin> test,
      Function<JoinDraft, @Nullable RelNode> rewrite) {
    return PlanRule.of(
        name, OPERANDS, call -> test.test(call.rel(0)) ? rewrite.apply(of(call)) : null);
  }

  LogicalTimeJoin join() {
    return join;
  }

  JoinShape shape() {
    return shape;
  }

  JoinInput driver() {
    return driver;
  }

  JoinInput probe() {
    return probe;
  }

  /** Returns whether {@link #swap} is possible. */
  boolean canSwap() {
    return shape.isSymmetric() && !join.numbered();
  }

  /** Returns a draft of the same rows, in another order, with the probe driving. */
  JoinDraft swap() {
    IntUnaryOperator place = Pairs.swapped(width(join.getLeft()), width(join.getRight()));
    JoinType type =
        switch (shape.type()) {
          case LEFT -> JoinType.RIGHT;
          case RIGHT -> JoinType.LEFT;
          default -> shape.type();
        };
    List<JoinSpec.Key> keys =
        shape.keys().stream()
            .map(key -> new JoinSpec.Key(key.probe(), key.driver(), key.nullsMatch()))
            .toList();
    JoinShape swapped =
        new JoinShape(
            type,
            new MatchShape(shape.pick(), null, -1, keys),
            shape.conditions().stream().map(part -> Pairs.renumber(part, place)).toList());
    return new JoinDraft(
        swapped.over(probe.original(), driver.original(), false),
        probe.original(),
        driver.original(),
        output.andThen(place));
  }

  /**
   * Returns the join with a new shape, and with the columns that it had. The shape's window and
   * keys may name added columns; its conditions count columns as the old join does.
   */
  RelNode build(JoinShape newShape) {
    RelNode left = driver.build();
    RelNode right = probe.build();
    int driverWidth = width(join.getLeft());
    int pairWidth = driverWidth + width(join.getRight());
    IntUnaryOperator place =
        column -> {
          if (column < driverWidth) {
            return column;
          }
          return width(left) + (column < pairWidth ? column - driverWidth : width(right));
        };
    List<RexNode> conditions =
        newShape.conditions().stream().map(part -> Pairs.renumber(part, place)).toList();
    RelNode built =
        newShape
            .withConditions(conditions)
            .over(left, right, join.numbered())
            .withInputs(left, right, join.filtersDerived());
    return Nodes.select(
        built, IntStream.range(0, width(join)).map(output.andThen(place)).boxed().toList());
  }
}
