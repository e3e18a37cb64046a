package dev.lockstep.jdbc.internal.host;

import dev.lockstep.rules.internal.base.PlanRule;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.calcite.plan.RelOptRule;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rel.logical.LogicalAsofJoin;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.validate.SqlValidatorUtil;
import org.jspecify.annotations.Nullable;

/**
 * Time joins of two of a host's nodes, written as queries over the tables l and r. Their columns
 * are named by position, so nothing that the host has named becomes part of the text.
 */
public final class HostJoins {
  public static final RelOptRule ASOF_RULE =
      PlanRule.of("LockstepAsofJoinRule", LogicalAsofJoin.class, HostJoins::replace);

  private HostJoins() {}

  public static RelNode asof(List<RelNode> inputs, JoinRelType type, List<RexNode> conditions) {
    if (type != JoinRelType.INNER && type != JoinRelType.LEFT) {
      throw new IllegalArgumentException("An ASOF join is INNER or LEFT, not " + type);
    }
    List<RexNode> parts = parts(conditions);
    if (parts.stream().filter(part -> !part.isA(SqlKind.EQUALS)).count() != 1) {
      throw new IllegalArgumentException("An ASOF join needs exactly one inequality: " + parts);
    }
    return join(inputs, type, "ASOF " + type + " JOIN r" + on(parts));
  }

  public static RelNode window(
      List<RelNode> inputs, Duration from, Duration to, List<RexNode> keys) {
    String offsets = " WINDOW_OFFSET(" + from.toNanos() + "ns, " + to.toNanos() + "ns)";
    return join(inputs, JoinRelType.LEFT, "LEFT WINDOW JOIN r" + on(parts(keys)) + offsets);
  }

  private static @Nullable RelNode replace(LogicalAsofJoin join) {
    List<RexNode> parts = parts(List.of(join.getMatchCondition(), join.getCondition()));
    JoinRelType type =
        join.getJoinType() == JoinRelType.LEFT_ASOF ? JoinRelType.LEFT : JoinRelType.INNER;
    return parts.stream().allMatch(HostJoins::comparesColumns)
        ? asof(join.getInputs(), type, parts)
        : null;
  }

  private static List<RexNode> parts(List<RexNode> conditions) {
    return conditions.stream().flatMap(part -> RelOptUtil.conjunctions(part).stream()).toList();
  }

  private static boolean comparesColumns(RexNode condition) {
    return condition.isA(SqlKind.BINARY_COMPARISON)
        && ((RexCall) condition).getOperands().stream().allMatch(RexInputRef.class::isInstance);
  }

  private static String on(List<RexNode> conditions) {
    List<String> texts = new ArrayList<>();
    for (RexNode condition : conditions) {
      if (!comparesColumns(condition)) {
        throw new IllegalArgumentException(
            condition + " is not a comparison of two columns; project its operands first");
      }
      texts.add(
          ((RexCall) condition)
              .getOperands().stream()
                  .map(column -> "c" + ((RexInputRef) column).getIndex())
                  .collect(
                      Collectors.joining(
                          " " + ((RexCall) condition).getOperator().getName() + " ")));
    }
    return texts.isEmpty() ? "" : " ON " + String.join(" AND ", texts);
  }

  private static RelNode join(List<RelNode> inputs, JoinRelType type, String clause) {
    RelNode left = inputs.get(0);
    RelNode right = inputs.get(1);
    RelDataType rowType =
        SqlValidatorUtil.deriveJoinRowType(
            left.getRowType(),
            right.getRowType(),
            type,
            left.getCluster().getTypeFactory(),
            null,
            List.of());
    List<String> names =
        IntStream.range(0, rowType.getFieldCount()).mapToObj(i -> "c" + i).toList();
    int width = left.getRowType().getFieldCount();
    HostQuery query =
        HostQuery.over(
            List.of(
                HostInput.of("l", names.subList(0, width), left),
                HostInput.of("r", names.subList(width, names.size()), right)),
            "SELECT * FROM l " + clause);
    return new LogicalQueryNode(left.getCluster(), inputs, query, rowType);
  }
}
