package dev.lockstep.rules.internal.base;

import com.google.common.collect.ImmutableSet;
import dev.lockstep.adapter.internal.catalog.SourceTable;
import dev.lockstep.rel.internal.Plans;
import dev.lockstep.rel.internal.node.StatementZone;
import dev.lockstep.rel.internal.type.Types;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.apache.calcite.plan.Contexts;
import org.apache.calcite.plan.Convention;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.plan.volcano.RelSubset;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.CorrelationId;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rel.core.RelFactories;
import org.apache.calcite.rel.core.Sort;
import org.apache.calcite.rel.logical.LogicalFilter;
import org.apache.calcite.rel.logical.LogicalProject;
import org.apache.calcite.rel.logical.LogicalTableScan;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexCorrelVariable;
import org.apache.calcite.rex.RexDynamicParam;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexOver;
import org.apache.calcite.rex.RexShuttle;
import org.apache.calcite.rex.RexSubQuery;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.apache.calcite.tools.RelBuilder;
import org.apache.calcite.tools.RelBuilderFactory;
import org.jspecify.annotations.Nullable;

/** Small things that many rules do with nodes. None of them simplifies an expression. */
public final class Nodes {
  /**
   * Builders that leave expressions and projections as they are. Calcite's folding loses digits and
   * zones, and its merging of projections changes the row that a correlated subquery refers to.
   */
  public static final RelBuilderFactory BUILDERS =
      RelBuilder.proto(
          Contexts.of(
              (RelFactories.FilterFactory) Nodes::filter,
              RelBuilder.Config.DEFAULT
                  .withSimplify(false)
                  .withSimplifyValues(false)
                  .withBloat(-1)
                  .withPruneInputOfAggregate(false)
                  .withAggregateUnique(true)));

  /** The index of the first parameter that stands for a value of a subquery's outer row. */
  public static final int FIRST_OUTER_VALUE = 1_000_000;

  private Nodes() {}

  /** Returns whether a part of an expression is a value of a subquery's outer row. */
  public static boolean isOuterValue(RexNode part) {
    return part instanceof RexDynamicParam parameter && parameter.getIndex() >= FIRST_OUTER_VALUE;
  }

  /**
   * Returns the traits of a {@linkplain ColumnarRel draft} that stands in for, or above, a node.
   */
  public static RelTraitSet draft(RelNode node) {
    return node.getCluster().traitSetOf(Convention.NONE);
  }

  /**
   * Returns an input as a rule should see it if it looks deeper than its operands. Volcano's sets
   * can contain their own ancestors, so there it looks only at nodes older than the one above.
   */
  public static RelNode input(RelNode node, int index) {
    RelNode input = node.getInput(index);
    if (!(input instanceof RelSubset subset)) {
      return input.stripped();
    }
    RelNode original = subset.getOriginal();
    return original != null && original.getId() < node.getId() ? original : input;
  }

  /** Returns the time zone of the statement that a node belongs to. */
  public static ZoneId zone(RelNode node) {
    return StatementZone.of(node.getCluster());
  }

  /** Returns whether a column is known to hold no NULL. */
  public static boolean isNeverNull(RelNode node, int column) {
    RelNode seen = node.stripped();
    if (node instanceof RelSubset subset) {
      RelNode original = subset.getOriginal();
      seen = original != null && original.getInputs().isEmpty() ? original : node;
    }
    if (seen instanceof ColumnarRel columnar) {
      return columnar.isNeverNull(column);
    }
    SourceTable table =
        seen instanceof LogicalTableScan scan ? scan.getTable().unwrap(SourceTable.class) : null;
    return !node.getRowType().getFieldList().get(column).getType().isNullable()
        || (table != null && table.source().timeColumn() == column && table.source().isOrdered());
  }

  /** Returns whether any part of any of a node's own expressions passes a test. */
  public static boolean anyExpression(RelNode node, Predicate<RexNode> test) {
    PartFinder finder = new PartFinder(test);
    node.accept(finder);
    return finder.found;
  }

  /** Returns whether a part of an expression has its value from outside the node's inputs. */
  public static boolean isBoundOutside(RexNode part) {
    return part instanceof RexCorrelVariable || part instanceof RexSubQuery;
  }

  /** Returns whether an expression is the same for all rows, and the engine can compute it. */
  public static boolean isFixed(RexNode expression) {
    return !anyPart(expression, part -> part instanceof RexInputRef || isBoundOutside(part))
        && RexUtil.isDeterministic(expression);
  }

  /** Returns whether any call, column or variable in an expression passes a test. */
  public static boolean anyPart(RexNode expression, Predicate<RexNode> test) {
    PartFinder finder = new PartFinder(test);
    expression.accept(finder);
    return finder.found;
  }

  /** Returns the conjuncts of a condition, with Calcite's SEARCH written out as comparisons. */
  public static List<RexNode> conjuncts(Filter filter) {
    RexBuilder builder = filter.getCluster().getRexBuilder();
    return RelOptUtil.conjunctions(RexUtil.expandSearch(builder, null, filter.getCondition()));
  }

  /** Returns whether a plan draws no random numbers. */
  public static boolean isDeterministic(RelNode plan) {
    RelNode node = plan.stripped();
    return !anyExpression(
            node, part -> part instanceof RexCall call && !call.getOperator().isDeterministic())
        && node.getInputs().stream().allMatch(Nodes::isDeterministic);
  }

  /** Returns where an expression is in a list, to which it is added if need be. */
  public static int placeIn(List<RexNode> columns, RexNode expression) {
    if (!columns.contains(expression)) {
      columns.add(expression);
    }
    return columns.indexOf(expression);
  }

  /** Returns a node with each input replaced, or the node itself if none changes. */
  public static RelNode mapInputs(RelNode node, UnaryOperator<RelNode> replacement) {
    List<RelNode> inputs = new ArrayList<>();
    for (RelNode input : node.getInputs()) {
      inputs.add(replacement.apply(input));
    }
    return inputs.equals(node.getInputs()) ? node : node.copy(node.getTraitSet(), inputs);
  }

  /** Returns a logical filter on all the conditions, or the input if there are none. */
  public static RelNode filter(RelNode input, List<RexNode> conditions) {
    RexNode condition = RexUtil.composeConjunction(input.getCluster().getRexBuilder(), conditions);
    return condition.isAlwaysTrue() ? input : filter(input, condition, Set.of());
  }

  /** Calcite's filters insist on a form of condition that its simplifier would have produced. */
  private static RelNode filter(RelNode input, RexNode condition, Set<CorrelationId> variables) {
    RexBuilder builder = input.getCluster().getRexBuilder();
    return LogicalFilter.create(
        input, Plans.flat(builder, condition), ImmutableSet.copyOf(variables));
  }

  /** Returns a logical projection. Columns that are passed on keep their names. */
  public static RelNode project(RelNode input, List<? extends RexNode> expressions) {
    List<String> inputNames = input.getRowType().getFieldNames();
    List<@Nullable String> names = new ArrayList<>();
    for (RexNode expression : expressions) {
      names.add(
          expression instanceof RexInputRef column ? inputNames.get(column.getIndex()) : null);
    }
    return LogicalProject.create(input, List.of(), expressions, names, Set.of());
  }

  /** Returns the given columns of a node, which is the node itself if they are all, in order. */
  public static RelNode select(RelNode input, List<Integer> columns) {
    List<RexInputRef> references =
        columns.stream().map(column -> RexInputRef.of(column, input.getRowType())).toList();
    return RexUtil.isIdentity(references, input.getRowType()) ? input : project(input, references);
  }

  /** Removes a cast that changes no value, such as one that only admits NULL or more digits. */
  public static RexNode uncast(RexNode expression) {
    if (!expression.isA(SqlKind.CAST)) {
      return expression;
    }
    RexNode operand = ((RexCall) expression).getOperands().get(0);
    RelDataType from = operand.getType();
    RelDataType to = expression.getType();
    boolean keepsValues =
        from.getFamily() == to.getFamily()
            && (RexUtil.isLosslessCast(expression)
                || SqlTypeUtil.equalSansNullability(from, to)
                || (to.getSqlTypeName() == SqlTypeName.VARCHAR
                    && to.getPrecision() == RelDataType.PRECISION_NOT_SPECIFIED)
                || (SqlTypeUtil.isTimestamp(from)
                    && to.getPrecision() >= Types.of(from).precision()));
    return keepsValues ? uncast(operand) : expression;
  }

  /** Returns an expression that is stored like the given type, casting only if it is not yet. */
  public static RexNode cast(RexBuilder builder, RexNode expression, RelDataType type) {
    if (Types.of(expression.getType()).equals(Types.of(type))) {
      return expression;
    }
    boolean nullable = type.isNullable() || expression.getType().isNullable();
    return builder.makeAbstractCast(
        builder.getTypeFactory().createTypeWithNullability(type, nullable), expression, false);
  }

  /** Returns a node whose columns are stored like those of a row type. */
  public static RelNode cast(RelNode input, RelDataType rowType) {
    RexBuilder builder = input.getCluster().getRexBuilder();
    List<RexNode> columns = new ArrayList<>();
    for (RexNode column : Plans.columns(input)) {
      columns.add(cast(builder, column, rowType.getFieldList().get(columns.size()).getType()));
    }
    return Plans.project(input, columns);
  }

  /** Returns a node with exactly the types of a row type, as a rule's result must have. */
  public static RelNode castExactly(RelNode input, RelDataType rowType) {
    return RelOptUtil.areRowTypesEqual(input.getRowType(), rowType, false)
        ? input
        : Plans.project(input, Plans.columns(input), rowType);
  }

  /** Returns the expression of a column if it is the same in every row, else null. */
  public static @Nullable RexNode constant(RelNode node, int column) {
    if (node instanceof Project project) {
      RexNode expression = project.getProjects().get(column);
      if (expression instanceof RexInputRef reference) {
        return constant(project.getInput(), reference.getIndex());
      }
      return RexUtil.isConstant(expression) ? expression : null;
    }
    return node instanceof Filter || node instanceof Sort
        ? constant(node.getInput(0), column)
        : null;
  }

  /** Looks for a call, a column or a variable that passes a test. */
  private static final class PartFinder extends RexShuttle {
    private final Predicate<RexNode> test;
    private boolean found;

    PartFinder(Predicate<RexNode> test) {
      this.test = test;
    }

    private <R extends RexNode> R note(R part) {
      found |= test.test(part);
      return part;
    }

    @Override
    public RexNode visitCall(RexCall call) {
      return super.visitCall(note(call));
    }

    @Override
    public RexNode visitOver(RexOver call) {
      return super.visitOver(note(call));
    }

    @Override
    public RexNode visitSubQuery(RexSubQuery subquery) {
      return note(subquery);
    }

    @Override
    public RexNode visitInputRef(RexInputRef column) {
      return note(column);
    }

    @Override
    public RexNode visitCorrelVariable(RexCorrelVariable variable) {
      return note(variable);
    }

    @Override
    public RexNode visitDynamicParam(RexDynamicParam parameter) {
      return note(parameter);
    }
  }
}
