package dev.lockstep.dialect.internal;

import static dev.lockstep.dialect.internal.Dialect.Switch.DOUBLE_NULLS_SORT_HIGH;

import com.google.common.collect.Sets;
import dev.lockstep.dialect.internal.function.Convertlets;
import dev.lockstep.dialect.internal.function.OverTypes;
import dev.lockstep.dialect.internal.join.JoinMarker;
import dev.lockstep.dialect.internal.join.PendingJoin;
import dev.lockstep.dialect.internal.parser.DurationLiteral;
import dev.lockstep.dialect.internal.parser.Limits;
import dev.lockstep.dialect.internal.validate.LockstepValidator;
import dev.lockstep.rel.LogicalLimitFromEnd;
import dev.lockstep.rel.internal.Plans;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.plan.RelOptTable;
import org.apache.calcite.prepare.Prepare;
import org.apache.calcite.rel.RelCollation;
import org.apache.calcite.rel.RelCollations;
import org.apache.calcite.rel.RelFieldCollation;
import org.apache.calcite.rel.RelFieldCollation.Direction;
import org.apache.calcite.rel.RelFieldCollation.NullDirection;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rel.logical.LogicalSort;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlSelect;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.apache.calcite.sql2rel.SqlToRelConverter;
import org.jspecify.annotations.Nullable;

/** Calcite's converter from syntax trees to plans, taught our markers, durations and joins. */
final class Converter extends SqlToRelConverter {
  /** Expressions stay as written, since Calcite's folding loses digits and zones. */
  private static final Config SETTINGS =
      config()
          .withExpand(false)
          .withInSubQueryThreshold(Integer.MAX_VALUE)
          .withRemoveSortInSubQuery(false)
          .withRelBuilderConfigTransform(
              builder ->
                  builder
                      .withSimplify(false)
                      .withSimplifyValues(false)
                      .withAggregateUnique(true)
                      .withPruneInputOfAggregate(false)
                      .withPushJoinCondition(false));

  private final LockstepValidator lockstepValidator;
  private final Set<SqlNode> oversUnderWay = Sets.newIdentityHashSet();

  Converter(
      RelOptTable.ViewExpander views,
      LockstepValidator validator,
      Prepare.CatalogReader catalog,
      RelOptCluster cluster) {
    super(views, validator, catalog, cluster, new Convertlets(validator.language()), SETTINGS);
    this.lockstepValidator = validator;
  }

  @Override
  protected @Nullable RexNode convertExtendedExpression(SqlNode node, Blackboard blackboard) {
    if (node.getKind() == SqlKind.OVER && oversUnderWay.add(node)) {
      RexNode over = blackboard.convertExpression(node);
      oversUnderWay.remove(node);
      return OverTypes.retype(rexBuilder, over, lockstepValidator.getValidatedNodeType(node));
    }
    if (node instanceof DurationLiteral duration) {
      return duration.toRex(rexBuilder);
    }
    if (node instanceof SqlCall call && call.getOperator() instanceof Marker marker) {
      List<RexNode> operands = new ArrayList<>();
      call.getOperandList().forEach(operand -> operands.add(blackboard.convertExpression(operand)));
      return rexBuilder.makeCall(
          call.getParserPosition(),
          rexBuilder.deriveReturnType(marker, operands),
          marker,
          operands);
    }
    return null;
  }

  @Override
  protected RelNode createJoin(
      Blackboard blackboard, RelNode left, RelNode right, RexNode condition, JoinRelType type) {
    if (condition instanceof RexCall call && call.getOperator() instanceof JoinMarker) {
      return new PendingJoin(left, right, condition, type);
    }
    return super.createJoin(blackboard, left, right, condition, type);
  }

  /** Casts a table to the types that its join gives its columns. */
  @Override
  protected void convertFrom(
      Blackboard blackboard, @Nullable SqlNode from, @Nullable List<String> names) {
    super.convertFrom(blackboard, from, names);
    RelDataType row = from == null ? null : lockstepValidator.retypedRow(from);
    if (row != null) {
      RelNode table = Objects.requireNonNull(blackboard.root);
      blackboard.setRoot(Plans.project(table, Plans.columns(table), row), true);
    }
  }

  @Override
  protected RelFieldCollation convertOrderItem(
      SqlSelect select,
      SqlNode item,
      List<SqlNode> extras,
      Direction direction,
      NullDirection nulls) {
    boolean high =
        nulls == NullDirection.UNSPECIFIED
            && lockstepValidator.language().has(DOUBLE_NULLS_SORT_HIGH)
            && !item.isA(Set.of(SqlKind.DESCENDING, SqlKind.NULLS_FIRST, SqlKind.NULLS_LAST))
            && SqlTypeUtil.isApproximateNumeric(
                lockstepValidator.deriveType(
                    lockstepValidator.getOrderScope(select),
                    lockstepValidator.expandOrderExpr(select, item)));
    return super.convertOrderItem(
        select, item, extras, direction, high ? direction.defaultNullDirection() : nulls);
  }

  @Override
  protected void convertOrder(
      SqlSelect select,
      Blackboard blackboard,
      RelCollation collation,
      List<SqlNode> extras,
      @Nullable SqlNode offset,
      @Nullable SqlNode fetch) {
    if (!(fetch instanceof SqlCall range) || !Limits.FROM_END.marks(range)) {
      super.convertOrder(select, blackboard, collation, extras, offset, fetch);
      return;
    }
    super.convertOrder(select, blackboard, collation, extras, offset, null);
    long start = range.<SqlLiteral>operand(0).longValue(true);
    long dropped = range.<SqlLiteral>operand(1).longValue(true);
    RelNode limit =
        new LogicalLimitFromEnd(Objects.requireNonNull(blackboard.root), start, dropped);
    // Calcite insists on a Sort at the top of an ordered query; this one changes nothing.
    RexNode zero = rexBuilder.makeExactLiteral(BigDecimal.ZERO);
    blackboard.setRoot(LogicalSort.create(limit, RelCollations.EMPTY, zero, null), false);
  }
}
