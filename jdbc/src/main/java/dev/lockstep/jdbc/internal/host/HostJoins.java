package dev.lockstep.jdbc.internal.host;

import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import dev.lockstep.engine.Type;
import dev.lockstep.rel.LogicalTimeJoin;
import dev.lockstep.rel.TimeMatch;
import dev.lockstep.rel.internal.type.Types;
import dev.lockstep.rules.internal.join.AsofJoinToTimeJoinRule;
import java.time.Duration;
import java.util.List;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rel.type.RelDataTypeField;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.sql.SqlKind;

/** Builds time joins of two of a host's nodes from conditions in Calcite's terms. */
public final class HostJoins {
  private HostJoins() {}

  public static RelNode asof(List<RelNode> inputs, JoinRelType type, List<RexNode> conditions) {
    if (type != JoinRelType.INNER && type != JoinRelType.LEFT) {
      throw new IllegalArgumentException("An ASOF join is INNER or LEFT, not " + type);
    }
    List<RexNode> parts = parts(conditions);
    List<RexNode> inequalities = parts.stream().filter(part -> !part.isA(SqlKind.EQUALS)).toList();
    if (inequalities.size() != 1) {
      throw new IllegalArgumentException("An ASOF join needs exactly one inequality: " + parts);
    }
    RexNode keys = and(inputs, parts.stream().filter(part -> part.isA(SqlKind.EQUALS)).toList());
    RelNode join =
        AsofJoinToTimeJoinRule.timeJoin(
            inputs.get(0), inputs.get(1), type, inequalities.get(0), keys);
    if (join == null) {
      throw new IllegalArgumentException(
          inequalities.get(0)
              + " does not compare a value of the left input with one of the right");
    }
    return join;
  }

  public static RelNode window(
      List<RelNode> inputs, Duration from, Duration to, List<RexNode> keys) {
    if (from.compareTo(to) > 0) {
      throw new LockstepException(
          Code.INVALID_STATEMENT, "This window ends before it starts; swap its bounds");
    }
    TimeMatch match =
        TimeMatch.builder()
            .times(timeColumn(inputs.get(0)), timeColumn(inputs.get(1)))
            .from(from)
            .until(to)
            .build();
    return LogicalTimeJoin.create(
        inputs.get(0), inputs.get(1), JoinRelType.LEFT, match, and(inputs, parts(keys)), false);
  }

  private static int timeColumn(RelNode input) {
    for (RelDataTypeField field : input.getRowType().getFieldList()) {
      if (Types.of(field.getType()).kind() == Type.Kind.TIMESTAMP) {
        return field.getIndex();
      }
    }
    throw new LockstepException(
        Code.INVALID_STATEMENT,
        "A window join needs a TIMESTAMP among the columns " + input.getRowType().getFieldNames());
  }

  private static List<RexNode> parts(List<RexNode> conditions) {
    return conditions.stream().flatMap(part -> RelOptUtil.conjunctions(part).stream()).toList();
  }

  private static RexNode and(List<RelNode> inputs, List<RexNode> parts) {
    return RexUtil.composeConjunction(inputs.get(0).getCluster().getRexBuilder(), parts);
  }
}
