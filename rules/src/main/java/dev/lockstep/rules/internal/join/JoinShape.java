package dev.lockstep.rules.internal.join;

import dev.lockstep.engine.internal.join.JoinSpec;
import dev.lockstep.engine.internal.join.JoinType;
import dev.lockstep.engine.internal.join.Pick;
import dev.lockstep.engine.internal.join.TimeWindow;
import dev.lockstep.engine.internal.join.TimeWindow.Bound;
import dev.lockstep.engine.internal.join.TimeWindow.Time;
import dev.lockstep.rel.LogicalTimeJoin;
import dev.lockstep.rel.TimeMatch;
import dev.lockstep.rules.internal.base.Implementor;
import dev.lockstep.rules.internal.base.Nodes;
import dev.lockstep.rules.internal.base.Trimmed;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntUnaryOperator;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.util.ImmutableBitSet;
import org.jspecify.annotations.Nullable;

/**
 * How a physical join matches rows: a {@link JoinSpec} without its inputs.
 *
 * @param probeOrder if there is no window, the probe column that says which row is earliest, or -1
 * @param conditions the tests of a pair that are neither the window nor keys
 */
record JoinShape(
    JoinType type,
    Pick pick,
    @Nullable TimeWindow window,
    int probeOrder,
    List<JoinSpec.Key> keys,
    List<RexNode> conditions) {

  static JoinShape of(LogicalTimeJoin join) {
    TimeMatch match = join.match();
    TimeWindow window =
        match.driverTime() < 0
            ? null
            : new TimeWindow(
                new Time(match.driverTime(), null),
                new Time(match.probeTime(), null),
                bound(match.low()),
                bound(match.high()),
                Nodes.zone(join));
    Pick.Kind kind = Pick.Kind.valueOf(match.pick().name());
    RexNode factored = RexUtil.pullFactors(join.getCluster().getRexBuilder(), join.condition());
    return new JoinShape(
        JoinType.valueOf(join.joinType().name()),
        new Pick(kind, match.limit(), match.withTies(), match.ignoreNulls()),
        window,
        window == null ? match.probeTime() : -1,
        match.keys().stream()
            .map(k -> new JoinSpec.Key(k.driver(), k.probe(), k.nullsMatch()))
            .toList(),
        RelOptUtil.conjunctions(factored));
  }

  private static @Nullable Bound bound(TimeMatch.@Nullable Bound bound) {
    return bound == null
        ? null
        : new Bound(-1, bound.months(), bound.amount(), bound.column(), bound.inclusive());
  }

  JoinShape withType(JoinType newType) {
    return new JoinShape(newType, pick, window, probeOrder, keys, conditions);
  }

  JoinShape withWindow(TimeWindow newWindow) {
    return new JoinShape(type, pick, newWindow, -1, keys, conditions);
  }

  JoinShape withKeys(List<JoinSpec.Key> newKeys) {
    return new JoinShape(type, pick, window, probeOrder, newKeys, conditions);
  }

  JoinShape withConditions(List<RexNode> newConditions) {
    return new JoinShape(type, pick, window, probeOrder, keys, newConditions);
  }

  JoinShape without(RexNode condition) {
    return withConditions(conditions.stream().filter(other -> other != condition).toList());
  }

  /** Returns the shape for columns that have moved within each input, and so within a pair. */
  JoinShape renumber(IntUnaryOperator driver, IntUnaryOperator probe, IntUnaryOperator pair) {
    IntUnaryOperator optional = column -> column < 0 ? column : driver.applyAsInt(column);
    TimeWindow moved = null;
    if (window != null) {
      moved =
          window
              .withTimes(
                  new Time(driver.applyAsInt(window.driver().column()), window.driver().grid()),
                  new Time(probe.applyAsInt(window.probe().column()), window.probe().grid()))
              .mapBounds(
                  bound ->
                      new Bound(
                          optional.applyAsInt(bound.origin()),
                          bound.months(),
                          bound.amount(),
                          optional.applyAsInt(bound.column()),
                          bound.inclusive()));
    }
    List<JoinSpec.Key> movedKeys = new ArrayList<>();
    for (JoinSpec.Key key : keys) {
      movedKeys.add(
          new JoinSpec.Key(
              driver.applyAsInt(key.driver()), probe.applyAsInt(key.probe()), key.nullsMatch()));
    }
    return new JoinShape(
        type,
        pick,
        moved,
        probeOrder < 0 ? -1 : probe.applyAsInt(probeOrder),
        movedKeys,
        conditions.stream().map(condition -> Pairs.renumber(condition, pair)).toList());
  }

  /** Returns whether the inputs could change places. */
  boolean isSymmetric() {
    return window == null && pick.takesAll() && type != JoinType.ANTI;
  }

  /** Returns whether each output row is there because of one driver row, whatever the others. */
  boolean followsDriver() {
    return !type.keepsUnmatchedProbe() && pick.kind() != Pick.Kind.SPLICE;
  }

  int requiredOrder(int input) {
    if (window == null) {
      return input == 0 ? -1 : probeOrder;
    }
    return (input == 0 ? window.driver() : window.probe()).column();
  }

  JoinSpec implement(Implementor implementor, RelNode driver, RelNode probe) {
    List<RexNode> ofDriver = new ArrayList<>();
    List<RexNode> ofPair = new ArrayList<>();
    for (RexNode part : conditions) {
      (Pairs.isWithin(part, 0, Pairs.width(driver)) ? ofDriver : ofPair).add(part);
    }
    JoinSpec.Condition condition = null;
    if (!ofPair.isEmpty()) {
      RexNode test = Pairs.and(driver, ofPair);
      ImmutableBitSet read = Pairs.columns(test);
      condition =
          new JoinSpec.Condition(
              implementor.expression(Trimmed.renumber(test, read)), read.asList());
    }
    return new JoinSpec(
        implementor.input(driver),
        implementor.input(probe),
        type,
        pick,
        window,
        keys,
        ofDriver.isEmpty() ? null : implementor.expression(Pairs.and(driver, ofDriver)),
        condition,
        InputSizes.isSmall(probe));
  }
}
