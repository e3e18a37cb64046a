package dev.lockstep.rules.internal.join;

import dev.lockstep.engine.internal.join.JoinSpec;
import dev.lockstep.engine.internal.join.JoinType;
import dev.lockstep.rel.LogicalTimeJoin;
import dev.lockstep.rel.internal.node.MatchShape;
import dev.lockstep.rules.internal.base.Nodes;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.logical.LogicalAggregate;
import org.apache.calcite.rel.logical.LogicalUnion;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.util.ImmutableBitSet;
import org.jspecify.annotations.Nullable;

/**
 * Makes a union of joins out of one whose condition gives neither a key nor a closed window, but
 * falls into cases that each do, and that no pair is in twice:
 *
 * <ul>
 *   <li>An OR of equalities, or of ranges. A pair belongs to the first that holds.
 *   <li>Intervals that overlap. Either the probe's starts within the driver's, or the driver's
 *       starts later, within the probe's.
 * </ul>
 */
final class SplitJoins {
  /** With an input this short, testing every pair is as quick. */
  private static final int FEW_ROWS = 32;

  private static final int MOST_CASES = 8;

  /** Each case copies the inputs, so joins that split within them would multiply. */
  private static final int MOST_NESTED = 2;

  private SplitJoins() {}

  /** The comparisons {@code probe end > driver start} and {@code probe start < driver end}. */
  private record Overlap(TimeComparison ofStart, TimeComparison ofEnd) {}

  static boolean hasCases(JoinDraft draft) {
    if (!draft.shape().keys().isEmpty()) {
      return false;
    }
    List<TimeComparison> comparisons = TimeConditions.comparisons(draft);
    return (alternatives(draft) != null || overlap(comparisons) != null)
        && !closesWindow(comparisons);
  }

  static @Nullable RelNode split(JoinDraft draft) {
    JoinShape shape = draft.shape();
    boolean plain = shape.pick().takesAll() && !draft.join().numbered();
    if (!hasCases(draft) || !isWorthIt(draft) || (!plain && !shape.followsDriver())) {
      return null;
    }
    if (!plain || shape.type() != JoinType.INNER) {
      return shape.followsDriver() ? throughInnerJoin(draft) : withUnmatchedProbe(draft);
    }
    RexCall alternatives = alternatives(draft);
    return alternatives != null ? byAlternatives(draft, alternatives) : byStarts(draft);
  }

  private static boolean isWorthIt(JoinDraft draft) {
    int nested = 0;
    for (RelNode input : List.of(draft.driver().original(), draft.probe().original())) {
      long rows = InputSizes.rows(input);
      if ((rows >= 0 && rows <= FEW_ROWS) || !Nodes.isDeterministic(input)) {
        return false;
      }
      nested += joinsThatMaySplit(input);
    }
    return nested <= MOST_NESTED && RexUtil.isDeterministic(draft.join().condition());
  }

  private static int joinsThatMaySplit(RelNode input) {
    RelNode node = input.stripped();
    boolean may = node instanceof LogicalTimeJoin join && JoinRules.mayHaveCases(join);
    return (may ? 1 : 0) + node.getInputs().stream().mapToInt(SplitJoins::joinsThatMaySplit).sum();
  }

  private static boolean closesWindow(List<TimeComparison> comparisons) {
    for (TimeComparison low : comparisons) {
      for (TimeComparison high : comparisons) {
        boolean ends =
            low.operator() == SqlKind.EQUALS || high.operator() == SqlKind.EQUALS
                ? low == high && low.isOnTimestamps()
                : low.limitsBelow() && high.limitsAbove();
        if (ends && (low.probe().equals(high.probe()) || low.driver().equals(high.driver()))) {
          return true;
        }
      }
    }
    return false;
  }

  private static @Nullable RexCall alternatives(JoinDraft draft) {
    for (RexNode condition : draft.shape().conditions()) {
      List<RexNode> cases = RelOptUtil.disjunctions(condition);
      if (condition instanceof RexCall or
          && cases.size() > 1
          && cases.size() <= MOST_CASES
          && cases.stream().allMatch(each -> hasKey(each, draft) || hasWindow(each, draft))) {
        return or;
      }
    }
    return null;
  }

  private static boolean hasWindow(RexNode condition, JoinDraft draft) {
    return closesWindow(
        RelOptUtil.conjunctions(condition).stream()
            .flatMap(part -> TimeComparison.of(part, draft).stream())
            .toList());
  }

  private static boolean hasKey(RexNode condition, JoinDraft draft) {
    for (RexNode part : RelOptUtil.conjunctions(condition)) {
      if (part instanceof RexCall call
          && (call.isA(SqlKind.EQUALS) || call.isA(SqlKind.IS_NOT_DISTINCT_FROM))) {
        int side = draft.driver().owns(call.getOperands().get(0)) ? 0 : 1;
        if (draft.driver().owns(call.getOperands().get(side))
            && draft.probe().owns(call.getOperands().get(1 - side))) {
          return true;
        }
      }
    }
    return false;
  }

  private static @Nullable Overlap overlap(List<TimeComparison> comparisons) {
    for (TimeComparison low : comparisons) {
      for (TimeComparison high : comparisons) {
        if (!low.limitsAbove()
            && !high.limitsBelow()
            && TimeComparison.isLike(low.driver(), high.probe())) {
          return new Overlap(low, high);
        }
      }
    }
    return null;
  }

  private static RelNode byAlternatives(JoinDraft draft, RexCall alternatives) {
    RexBuilder rex = draft.join().getCluster().getRexBuilder();
    List<RexNode> others = new ArrayList<>(draft.shape().without(alternatives).conditions());
    List<List<RexNode>> cases = new ArrayList<>();
    for (RexNode alternative : RelOptUtil.disjunctions(alternatives)) {
      List<RexNode> conditions = new ArrayList<>(RelOptUtil.conjunctions(alternative));
      conditions.addAll(others);
      // One OR is enough to split by, so the others are hidden.
      conditions.replaceAll(
          part -> part.isA(SqlKind.OR) ? rex.makeCall(SqlStdOperatorTable.IS_TRUE, part) : part);
      cases.add(conditions);
      others.add(rex.makeCall(SqlStdOperatorTable.IS_NOT_TRUE, alternative));
    }
    return union(draft, cases);
  }

  private static RelNode byStarts(JoinDraft draft) {
    Overlap overlap = Objects.requireNonNull(overlap(TimeConditions.comparisons(draft)));
    int driverStart = draft.driver().column(overlap.ofStart.driver());
    int probeStart = draft.probe().column(overlap.ofEnd.probe());
    LogicalTimeJoin join = draft.join();
    int width = Pairs.width(join.getLeft());
    if (driverStart >= width || probeStart >= Pairs.width(join.getRight())) {
      // The rule comes back to this join, in which the starts are columns.
      return draft.build(draft.shape());
    }
    RexBuilder rex = join.getCluster().getRexBuilder();
    List<RexNode> starts =
        List.of(rex.makeInputRef(join, width + probeStart), rex.makeInputRef(join, driverStart));
    List<List<RexNode>> cases = new ArrayList<>();
    for (SqlOperator order :
        List.of(SqlStdOperatorTable.GREATER_THAN_OR_EQUAL, SqlStdOperatorTable.LESS_THAN)) {
      List<RexNode> conditions = new ArrayList<>(List.of(rex.makeCall(order, starts)));
      conditions.addAll(draft.shape().conditions());
      cases.add(conditions);
    }
    return union(draft, cases);
  }

  private static RelNode union(JoinDraft draft, List<List<RexNode>> cases) {
    List<RelNode> joins = new ArrayList<>();
    for (List<RexNode> conditions : cases) {
      LogicalTimeJoin join =
          draft
              .shape()
              .withConditions(conditions)
              .over(draft.driver().original(), draft.probe().original(), false);
      joins.add(Objects.requireNonNullElse(FilterIntoTimeJoinRule.pushCondition(join), join));
    }
    return LogicalUnion.create(joins, true);
  }

  /**
   * Finds the matches of each distinct set of the driver's values by an inner join, which splits,
   * and then joins the driver to those by its values.
   */
  private static RelNode throughInnerJoin(JoinDraft draft) {
    JoinShape shape = draft.shape();
    RelNode driver = draft.driver().original();
    int width = Pairs.width(driver);
    ImmutableBitSet read =
        Pairs.columns(draft.join().condition()).intersect(ImmutableBitSet.range(width));
    int count = read.cardinality();
    RelNode values = LogicalAggregate.create(driver, List.of(), read, null, List.of());
    IntUnaryOperator place =
        column -> column < width ? read.indexOf(column) : column - width + count;
    RelNode matches =
        new JoinShape(
                JoinType.INNER,
                OrdinaryJoins.EVERY_ROW.shape(),
                shape.conditions().stream().map(part -> Pairs.renumber(part, place)).toList())
            .over(values, draft.probe().original(), false);
    List<JoinSpec.Key> keys =
        read.asList().stream().map(i -> new JoinSpec.Key(i, read.indexOf(i), true)).toList();
    MatchShape byValues = shape.match().renumber(i -> i, i -> i + count).withKeys(keys);
    RelNode joined =
        new JoinShape(shape.type(), byValues, List.of())
            .over(driver, matches, draft.join().numbered());
    return Nodes.select(
        joined,
        IntStream.range(0, Pairs.width(draft.join()))
            .map(column -> column < width ? column : column + count)
            .boxed()
            .toList());
  }

  /** Adds the probe rows without a match to the rest of a RIGHT or FULL join. */
  private static RelNode withUnmatchedProbe(JoinDraft draft) {
    JoinShape shape = draft.shape();
    JoinDraft swapped = draft.swap();
    List<RelNode> parts =
        List.of(
            draft.build(
                shape.withType(shape.type() == JoinType.FULL ? JoinType.LEFT : JoinType.INNER)),
            swapped.build(swapped.shape().withType(JoinType.ANTI)));
    RelDataType row = draft.join().getRowType();
    return LogicalUnion.create(
        parts.stream().map(part -> Nodes.castExactly(part, row)).toList(), true);
  }
}
