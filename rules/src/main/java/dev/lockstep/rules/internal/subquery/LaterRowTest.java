package dev.lockstep.rules.internal.subquery;

import dev.lockstep.rules.internal.base.Nodes;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.IntFunction;
import org.apache.calcite.rel.RelFieldCollation;
import org.apache.calcite.rel.RelFieldCollation.Direction;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Aggregate;
import org.apache.calcite.rel.core.Correlate;
import org.apache.calcite.rel.core.CorrelationId;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexFieldAccess;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexLocalRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.sql.SqlKind;
import org.jspecify.annotations.Nullable;

/**
 * Recognises the NOT EXISTS that says "no candidate is later than this one", or earlier: it reads
 * the candidates' table again, with some of their conditions and a later time. The rows that pass
 * are the latest, with their ties, of those that meet these conditions.
 *
 * @param candidates the rows with the conditions that the subquery repeats
 * @param others their other conditions, which the latest rows must then meet
 */
record LaterRowTest(FlatRows candidates, OuterRows.OrderKey order, List<RexNode> others) {
  /** Returns the plan under EXISTS if a condition says that a correlation found no row there. */
  static @Nullable RelNode negatedBy(RexNode condition, Correlate correlate) {
    boolean negates =
        condition.isA(SqlKind.NOT)
            && Nodes.uncast(((RexCall) condition).getOperands().get(0)) instanceof RexCall test
            && test.isA(SqlKind.IS_NOT_NULL)
            && test.getOperands().get(0) instanceof RexInputRef witness
            && witness.getIndex() == correlate.getLeft().getRowType().getFieldCount();
    return negates
            && correlate.getJoinType() == JoinRelType.LEFT
            && correlate.getRight() instanceof Aggregate exists
            && isExists(exists)
        ? exists.getInput()
        : null;
  }

  /** Returns whether an aggregate gives one constant row if its input has any. */
  static boolean isExists(Aggregate aggregate) {
    return aggregate.getAggCallList().isEmpty()
        && aggregate.getGroupCount() == 1
        && Aggregate.isSimple(aggregate)
        && aggregate.getInput() instanceof Project project
        && project.getProjects().get(aggregate.getGroupSet().nth(0)).isAlwaysTrue();
  }

  /**
   * Returns the test, or null if the subquery is any other.
   *
   * @param later the subquery
   * @param field gives each field of the subquery's variable, as the candidates' columns are given
   */
  static @Nullable LaterRowTest of(
      FlatRows candidates, FlatRows later, CorrelationId id, IntFunction<RexNode> field) {
    if (!candidates.base().deepEquals(later.base()) || !Nodes.isDeterministic(later.base())) {
      return null;
    }
    List<RexNode> repeated = new ArrayList<>();
    OuterRows.OrderKey order = null;
    for (RexNode written : later.conditions()) {
      // Here, the columns of the candidate and of the other row look the same.
      RexNode condition = FlatRows.withFields(written, id, field);
      boolean readsCandidate =
          RexUtil.containsInputRef(
              FlatRows.withFields(
                  FlatRows.withColumns(written, i -> new RexLocalRef(0, written.getType())),
                  id,
                  field));
      RexNode same = readsCandidate ? null : sameAmong(candidates.conditions(), condition);
      int side = readsCandidate ? sideOfOtherRow(written, condition) : -1;
      RexNode column =
          side < 0 ? null : Nodes.uncast(((RexCall) condition).getOperands().get(side));
      if (column != null && condition.isA(SqlKind.EQUALS)) {
        same = equalityToOuterRow(candidates, column);
      } else if (column != null && order == null) {
        boolean latest = condition.isA(SqlKind.GREATER_THAN) == (side == 0);
        Direction direction = latest ? Direction.DESCENDING : Direction.ASCENDING;
        order = new OuterRows.OrderKey(column, new RelFieldCollation(0, direction));
        continue;
      }
      if (same == null) {
        return null;
      }
      repeated.add(same);
    }
    List<RexNode> others = new ArrayList<>(candidates.conditions());
    others.removeAll(repeated);
    return order == null
        ? null
        : new LaterRowTest(candidates.withConditions(repeated), order, others);
  }

  /** If a condition compares one column of both rows, returns the other row's side; else -1. */
  private static int sideOfOtherRow(RexNode written, RexNode condition) {
    if (!written.isA(Set.of(SqlKind.EQUALS, SqlKind.LESS_THAN, SqlKind.GREATER_THAN))) {
      return -1;
    }
    List<RexNode> sides = ((RexCall) written).getOperands().stream().map(Nodes::uncast).toList();
    List<RexNode> meant = ((RexCall) condition).getOperands().stream().map(Nodes::uncast).toList();
    int side = sides.get(0) instanceof RexInputRef ? 0 : 1;
    return sides.get(side) instanceof RexInputRef
            && sides.get(1 - side) instanceof RexFieldAccess
            && meant.get(0).equals(meant.get(1))
        ? side
        : -1;
  }

  private static @Nullable RexNode equalityToOuterRow(FlatRows candidates, RexNode column) {
    for (RexNode condition : candidates.conditions()) {
      RexNode other = FlatRows.otherSide(condition, column);
      if (other != null && !RexUtil.containsInputRef(other)) {
        return condition;
      }
    }
    return null;
  }

  private static @Nullable RexNode sameAmong(List<RexNode> conditions, RexNode wanted) {
    return conditions.stream().filter(wanted::equals).findFirst().orElse(null);
  }
}
