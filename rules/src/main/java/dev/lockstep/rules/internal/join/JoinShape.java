package dev.lockstep.rules.internal.join;

import dev.lockstep.engine.internal.join.JoinSpec;
import dev.lockstep.engine.internal.join.JoinType;
import dev.lockstep.engine.internal.join.Pick;
import dev.lockstep.engine.internal.join.TimeWindow;
import dev.lockstep.rel.LogicalTimeJoin;
import dev.lockstep.rel.TimeMatch;
import dev.lockstep.rel.internal.node.MatchShape;
import dev.lockstep.rel.internal.node.MatchTerms;
import dev.lockstep.rules.internal.base.ColumnarCosts;
import dev.lockstep.rules.internal.base.Implementor;
import dev.lockstep.rules.internal.base.Trimmed;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.apache.calcite.plan.RelOptCost;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelWriter;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rel.metadata.RelMetadataQuery;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.util.ImmutableBitSet;
import org.jspecify.annotations.Nullable;

/**
 * How a join matches rows: a {@link JoinSpec} without its inputs.
 *
 * @param conditions the tests of a pair that are neither the window nor keys
 */
record JoinShape(JoinType type, MatchShape match, List<RexNode> conditions) {
  static JoinShape of(LogicalTimeJoin join) {
    RexBuilder builder = join.getCluster().getRexBuilder();
    List<RexNode> conditions = new ArrayList<>();
    for (RexNode part : RelOptUtil.conjunctions(RexUtil.pullFactors(builder, join.condition()))) {
      if (part.isA(SqlKind.NOT)
          && ((RexCall) part).getOperands().get(0) instanceof RexCall any
          && any.isA(SqlKind.OR)) {
        RelOptUtil.disjunctions(any)
            .forEach(each -> conditions.add(builder.makeCall(SqlStdOperatorTable.NOT, each)));
      } else {
        conditions.add(part);
      }
    }
    return new JoinShape(
        JoinType.valueOf(join.joinType().name()), join.match().shape(), conditions);
  }

  /** Returns the logical join that has this shape. */
  LogicalTimeJoin over(RelNode driver, RelNode probe, boolean numbered) {
    return LogicalTimeJoin.create(
        driver,
        probe,
        JoinRelType.valueOf(type.name()),
        TimeMatch.of(match),
        Pairs.and(driver, conditions),
        numbered);
  }

  Pick pick() {
    return match.pick();
  }

  @Nullable TimeWindow window() {
    return match.window();
  }

  List<JoinSpec.Key> keys() {
    return match.keys();
  }

  JoinShape withType(JoinType newType) {
    return new JoinShape(newType, match, conditions);
  }

  JoinShape withWindow(TimeWindow newWindow) {
    return new JoinShape(type, match.withWindow(newWindow), conditions);
  }

  JoinShape withKeys(List<JoinSpec.Key> newKeys) {
    return new JoinShape(type, match.withKeys(newKeys), conditions);
  }

  JoinShape withConditions(List<RexNode> newConditions) {
    return new JoinShape(type, match, newConditions);
  }

  JoinShape without(RexNode condition) {
    return withConditions(conditions.stream().filter(other -> other != condition).toList());
  }

  /** Returns whether the inputs could change places. */
  boolean isSymmetric() {
    return window() == null && pick().takesAll() && type != JoinType.ANTI;
  }

  /** Returns whether each output row is there because of one driver row, whatever the others. */
  boolean followsDriver() {
    return !type.keepsUnmatchedProbe() && pick().kind() != Pick.Kind.SPLICE;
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
        pick(),
        window(),
        keys(),
        ofDriver.isEmpty() ? null : implementor.expression(Pairs.and(driver, ofDriver)),
        condition,
        InputSizes.isSmall(probe));
  }

  /** Returns what the join costs, so that a planner that searches prefers what the rules make. */
  RelOptCost cost(RelNode driver, RelNode probe, RelMetadataQuery metadata) {
    double drivers = metadata.getRowCount(driver);
    double probes = metadata.getRowCount(probe);
    TimeWindow window = window();
    double work = ColumnarCosts.cells(driver, metadata) + ColumnarCosts.cells(probe, metadata);
    if (window == null && keys().isEmpty()) {
      work += drivers * probes;
    } else if (window != null
        && (window.driver().grid() != null || window.probe().grid() != null)) {
      work /= 2;
    }
    return ColumnarCosts.ofRows(driver.getCluster().getPlanner(), work * (1 + conditions.size()));
  }

  /** Adds all that tells this shape from another to a node's terms. */
  RelWriter explain(RelWriter writer) {
    writer.item("joinType", type.name().toLowerCase(Locale.ROOT));
    return MatchTerms.write(match, writer).itemIf("conditions", conditions, !conditions.isEmpty());
  }
}
