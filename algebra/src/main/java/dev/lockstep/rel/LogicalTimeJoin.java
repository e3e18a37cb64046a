package dev.lockstep.rel;

import java.util.List;
import org.apache.calcite.plan.Convention;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.BiRel;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelWriter;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexShuttle;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.validate.SqlValidatorUtil;

/**
 * A join in which each row of the left input, the driver, picks rows of the right input, the probe.
 * It is no {@code Join}, so that no stock rule can move a filter into the probe. Its output is the
 * driver's columns, the probe's, and then the driver row's number if asked for.
 */
public class LogicalTimeJoin extends BiRel {
  private final JoinRelType joinType;
  private final TimeMatch match;
  private final RexNode condition;
  private final boolean numbered;

  /**
   * Creates a time join.
   *
   * @param joinType LEFT keeps drivers without a match, RIGHT keeps probe rows that nobody picked,
   *     FULL both; ANTI returns only the drivers without a match, with NULL probe columns
   * @param condition what else a candidate must satisfy, over the columns of both inputs
   * @param numbered whether to add a BIGINT that ascends, with gaps, from driver row to driver row
   */
  public LogicalTimeJoin(
      RelNode driver,
      RelNode probe,
      JoinRelType joinType,
      TimeMatch match,
      RexNode condition,
      boolean numbered) {
    super(driver.getCluster(), driver.getCluster().traitSetOf(Convention.NONE), driver, probe);
    this.joinType = joinType;
    this.match = match;
    this.condition = condition;
    this.numbered = numbered;
  }

  public JoinRelType joinType() {
    return joinType;
  }

  public TimeMatch match() {
    return match;
  }

  public RexNode condition() {
    return condition;
  }

  public boolean numbered() {
    return numbered;
  }

  @Override
  public RelNode copy(RelTraitSet traits, List<RelNode> inputs) {
    return with(inputs.get(0), inputs.get(1), condition);
  }

  @Override
  public RelNode accept(RexShuttle shuttle) {
    RexNode changed = shuttle.apply(condition);
    return changed == condition ? this : with(left, right, changed);
  }

  /** Returns the same join of other inputs, on another condition. */
  public LogicalTimeJoin with(RelNode driver, RelNode probe, RexNode newCondition) {
    return new LogicalTimeJoin(driver, probe, joinType, match, newCondition, numbered);
  }

  @Override
  protected RelDataType deriveRowType() {
    RelDataTypeFactory types = getCluster().getTypeFactory();
    JoinRelType padding = joinType == JoinRelType.ANTI ? JoinRelType.LEFT : joinType;
    RelDataType joined =
        SqlValidatorUtil.deriveJoinRowType(
            left.getRowType(), right.getRowType(), padding, types, null, List.of());
    return numbered
        ? types.builder().addAll(joined.getFieldList()).add("$row", SqlTypeName.BIGINT).build()
        : joined;
  }

  @Override
  public RelWriter explainTerms(RelWriter writer) {
    return super.explainTerms(writer)
        .item("type", joinType.lowerName)
        .item("match", match)
        .itemIf("condition", condition, !condition.isAlwaysTrue())
        .itemIf("numbered", true, numbered);
  }
}
