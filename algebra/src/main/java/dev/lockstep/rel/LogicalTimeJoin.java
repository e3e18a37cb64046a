package dev.lockstep.rel;

import static com.google.common.base.Preconditions.checkArgument;

import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.join.JoinSpec;
import dev.lockstep.engine.internal.join.Pick;
import dev.lockstep.rel.internal.node.MatchShape;
import dev.lockstep.rel.internal.node.MatchTerms;
import dev.lockstep.rel.internal.node.NodeTerms;
import dev.lockstep.rel.internal.node.PlannerRules;
import dev.lockstep.rel.internal.type.Types;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.apache.calcite.plan.Convention;
import org.apache.calcite.plan.RelOptPlanner;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.BiRel;
import org.apache.calcite.rel.RelInput;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelWriter;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rel.metadata.RelMetadataQuery;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexShuttle;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.validate.SqlValidatorUtil;
import org.apache.calcite.sql2rel.RelStructuredTypeFlattener;
import org.apiguardian.api.API;

/**
 * A join in which each row of the left input, the driver, picks rows of the right input, the probe.
 * It is no {@code Join}, so that no stock rule can move a filter into the probe. Its output is the
 * driver's columns, the probe's, and then the driver row's number if asked for.
 */
public final class LogicalTimeJoin extends BiRel
    implements RelStructuredTypeFlattener.SelfFlatteningRel {
  /** The guess at how many candidates a driver row has in its window. */
  private static final double ROWS_PER_WINDOW = 10;

  private static final Set<JoinRelType> OUTER =
      Set.of(JoinRelType.LEFT, JoinRelType.RIGHT, JoinRelType.FULL);

  private final JoinRelType joinType;
  private final TimeMatch match;
  private final RexNode condition;
  private final boolean numbered;
  private final boolean filtersDerived;

  private LogicalTimeJoin(
      List<RelNode> inputs,
      JoinRelType joinType,
      TimeMatch match,
      RexNode condition,
      boolean numbered,
      boolean filtersDerived) {
    super(
        inputs.get(0).getCluster(),
        inputs.get(0).getCluster().traitSetOf(Convention.NONE),
        inputs.get(0),
        inputs.get(1));
    this.joinType = joinType;
    this.match = match;
    this.condition = condition;
    this.numbered = numbered;
    this.filtersDerived = filtersDerived;
  }

  /** Reads the node from JSON. */
  public LogicalTimeJoin(RelInput input) {
    this(
        input.getInputs(),
        NodeTerms.choice(input, "joinType", JoinRelType.class),
        TimeMatch.of(MatchTerms.read(input)),
        Objects.requireNonNullElse(
            input.getExpression("condition"), input.getCluster().getRexBuilder().makeLiteral(true)),
        input.getBoolean("numbered", false),
        input.getBoolean("filtersDerived", false));
  }

  /** Creates a time join with no further condition. The inputs may be in any order. */
  public static LogicalTimeJoin create(
      RelNode driver, RelNode probe, JoinRelType joinType, TimeMatch match) {
    RexNode always = driver.getCluster().getRexBuilder().makeLiteral(true);
    return create(driver, probe, joinType, match, always, false);
  }

  /**
   * Creates a time join. The inputs may be in any order.
   *
   * @param joinType LEFT keeps drivers without a match, RIGHT keeps probe rows that nobody picked,
   *     FULL both; ANTI returns only the drivers without a match, with NULL probe columns
   * @param condition what else a candidate must satisfy, over the columns of both inputs
   * @param numbered whether to add a BIGINT that ascends, with gaps, from driver row to driver row
   * @throws IllegalArgumentException if the match compares columns that are stored differently
   */
  public static LogicalTimeJoin create(
      RelNode driver,
      RelNode probe,
      JoinRelType joinType,
      TimeMatch match,
      RexNode condition,
      boolean numbered) {
    checkArgument(
        joinType == JoinRelType.INNER || joinType == JoinRelType.ANTI || OUTER.contains(joinType),
        "A time join is INNER, LEFT, RIGHT, FULL or ANTI, not %s",
        joinType);
    if (match.driverTime() >= 0) {
      checkAlike(driver, match.driverTime(), probe, match.probeTime(), true);
    }
    for (JoinSpec.Key key : match.shape().keys()) {
      checkAlike(driver, key.driver(), probe, key.probe(), false);
    }
    return new LogicalTimeJoin(List.of(driver, probe), joinType, match, condition, numbered, false);
  }

  private static void checkAlike(
      RelNode driver, int driverColumn, RelNode probe, int probeColumn, boolean areTimes) {
    RelDataType one = driver.getRowType().getFieldList().get(driverColumn).getType();
    RelDataType other = probe.getRowType().getFieldList().get(probeColumn).getType();
    boolean areTimestamps =
        Types.of(one).kind() == Type.Kind.TIMESTAMP
            && Types.of(other).kind() == Type.Kind.TIMESTAMP;
    checkArgument(
        (areTimes && areTimestamps) || Types.storeAlike(one, other),
        "A time join cannot match %s with %s; cast one of them first",
        one,
        other);
  }

  /** Returns which rows without a match are kept. */
  public JoinRelType joinType() {
    return joinType;
  }

  /** Returns which probe rows a driver row gets. */
  public TimeMatch match() {
    return match;
  }

  /** Returns what else a candidate must satisfy, over the columns of both inputs. */
  public RexNode condition() {
    return condition;
  }

  /** Returns whether the last column is the driver row's number. */
  public boolean numbered() {
    return numbered;
  }

  @Override
  public RelNode copy(RelTraitSet traits, List<RelNode> inputs) {
    return new LogicalTimeJoin(inputs, joinType, match, condition, numbered, filtersDerived);
  }

  @Override
  public RelNode accept(RexShuttle shuttle) {
    RexNode changed = shuttle.apply(condition);
    return changed == condition
        ? this
        : new LogicalTimeJoin(getInputs(), joinType, match, changed, numbered, filtersDerived);
  }

  /**
   * Returns whether each output row is there because of one driver row, whatever the others. If so,
   * a filter on the driver's columns can run before the join.
   */
  public boolean followsDriver() {
    return !joinType.generatesNullsOnLeft() && match.shape().pick().kind() != Pick.Kind.SPLICE;
  }

  /** Returns whether the probe's columns hold one probe row, and no blend of several. */
  public boolean copiesProbeRows() {
    Pick pick = match.shape().pick();
    return pick.kind() != Pick.Kind.INTERPOLATE && !pick.ignoreNulls();
  }

  /** Returns whether the inputs have been given the filters that follow from each other's. */
  @API(status = API.Status.INTERNAL)
  public boolean filtersDerived() {
    return filtersDerived;
  }

  /** Returns the same join of other inputs, for which {@link #filtersDerived} is as given. */
  @API(status = API.Status.INTERNAL)
  public LogicalTimeJoin withInputs(RelNode driver, RelNode probe, boolean derived) {
    return new LogicalTimeJoin(
        List.of(driver, probe), joinType, match, condition, numbered, derived);
  }

  @Override
  public double estimateRowCount(RelMetadataQuery metadata) {
    double drivers = metadata.getRowCount(left);
    double probes = metadata.getRowCount(right);
    MatchShape shape = match.shape();
    double candidates = probes;
    if (shape.window() != null) {
      candidates = Math.min(probes, ROWS_PER_WINDOW);
    } else if (!shape.keys().isEmpty() || !condition.isAlwaysTrue()) {
      candidates = probes / Math.max(1, drivers);
    }
    double picked = joinType == JoinRelType.ANTI ? 1 : Math.min(candidates, shape.pick().limit());
    return drivers * Math.max(1, picked) + (followsDriver() ? 0 : probes);
  }

  @Override
  public RelNode onRegister(RelOptPlanner planner) {
    PlannerRules.beforeRegistering(planner);
    return super.onRegister(planner);
  }

  @Override
  public void flattenRel(RelStructuredTypeFlattener flattener) {
    flattener.rewriteGeneric(this);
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
    super.explainTerms(writer).item("joinType", joinType.lowerName);
    return MatchTerms.write(match.shape(), writer)
        .itemIf("condition", condition, !condition.isAlwaysTrue())
        .itemIf("numbered", true, numbered)
        .itemIf("filtersDerived", true, filtersDerived);
  }
}
