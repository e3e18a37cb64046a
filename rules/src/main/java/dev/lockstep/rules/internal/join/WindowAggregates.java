package dev.lockstep.rules.internal.join;

import dev.lockstep.engine.internal.aggregate.Aggregation;
import dev.lockstep.engine.internal.aggregate.StandardAggregates;
import dev.lockstep.engine.internal.join.JoinType;
import dev.lockstep.engine.internal.join.Pick;
import dev.lockstep.engine.internal.join.TimeWindow;
import dev.lockstep.rel.LogicalTimeJoin;
import dev.lockstep.rel.internal.Plans;
import dev.lockstep.rules.internal.aggregate.Aggregations;
import dev.lockstep.rules.internal.base.Nodes;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.RelFieldCollation;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Aggregate;
import org.apache.calcite.rel.core.AggregateCall;
import org.apache.calcite.rel.logical.LogicalAggregate;
import org.apache.calcite.rel.logical.LogicalFilter;
import org.apache.calcite.rel.logical.LogicalProject;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.type.SqlTypeName;
import org.jspecify.annotations.Nullable;

/**
 * Computes the aggregates of each driver row's window inside the join, without making the pairs.
 */
final class WindowAggregates {
  private static final Set<SqlKind> IGNORE_NULLS =
      Set.of(SqlKind.COUNT, SqlKind.SUM, SqlKind.AVG, SqlKind.MIN, SqlKind.MAX);

  private final LogicalAggregate aggregate;
  private final RexBuilder builder;
  private final LogicalTimeJoin join;
  private final JoinShape shape;
  private final int numberColumn;
  private final int probeTime;

  /** The aggregate's input columns and the filters below it, as expressions over a pair. */
  private final List<RexNode> inputs;

  private final List<RexNode> filters;
  private final List<RexNode> arguments = new ArrayList<>();
  private final List<Aggregation> aggregations = new ArrayList<>();
  private final List<String> names = new ArrayList<>();

  private WindowAggregates(LogicalAggregate aggregate, PairSource source, TimeWindow window) {
    this.aggregate = aggregate;
    this.builder = aggregate.getCluster().getRexBuilder();
    this.join = source.join;
    this.shape = JoinShape.of(join);
    this.numberColumn = Pairs.width(join.getLeft()) + Pairs.width(join.getRight());
    this.probeTime = Pairs.width(join.getLeft()) + window.probe().column();
    this.inputs = source.columns;
    this.filters = source.filters;
  }

  /** What some projections and filters make of a join's pairs. */
  private record PairSource(LogicalTimeJoin join, List<RexNode> columns, List<RexNode> filters) {}

  /** The rule starts from a projection, which shows that the driver row's number is not read. */
  static @Nullable RelNode fuse(LogicalProject project, RelNode below) {
    LogicalFilter having = below instanceof LogicalFilter filter ? filter : null;
    RelNode input = having == null ? below : Nodes.input(having, 0);
    RexNode condition = having == null ? null : having.getCondition();
    if (!(input instanceof LogicalAggregate aggregate)
        || aggregate.getGroupCount() != 1
        || !Aggregate.isSimple(aggregate)
        || RelOptUtil.InputFinder.bits(project.getProjects(), condition).get(0)) {
      return null;
    }
    PairSource source = sourceOf(Nodes.input(aggregate, 0));
    TimeWindow window = source == null ? null : source.join.match().shape().window();
    if (source == null || window == null) {
      return null;
    }
    RelNode fused = new WindowAggregates(aggregate, source, window).build();
    if (fused == null) {
      return null;
    }
    RelNode kept = condition == null ? fused : LogicalFilter.create(fused, condition);
    return project.copy(project.getTraitSet(), List.of(kept));
  }

  private static @Nullable PairSource sourceOf(RelNode node) {
    if (node instanceof LogicalTimeJoin join) {
      return new PairSource(join, Plans.columns(join), new ArrayList<>());
    }
    List<RexNode> expressions;
    if (node instanceof LogicalProject project && !project.containsOver()) {
      expressions = project.getProjects();
    } else if (node instanceof LogicalFilter filter) {
      expressions = List.of(filter.getCondition());
    } else {
      return null;
    }
    PairSource below = sourceOf(Nodes.input(node, 0));
    if (below == null || !expressions.stream().allMatch(RexUtil::isDeterministic)) {
      return null;
    }
    List<RexNode> expanded =
        expressions.stream()
            .map(expression -> Pairs.substitute(expression, below.columns::get))
            .toList();
    if (node instanceof LogicalProject) {
      return new PairSource(below.join, expanded, below.filters);
    }
    below.filters.addAll(expanded);
    return below;
  }

  private @Nullable RelNode build() {
    if (!joinAllowsIt()) {
      return null;
    }
    List<AggregateCall> calls = aggregate.getAggCallList();
    List<AggregateCall> carried = calls.stream().filter(call -> driverColumn(call) >= 0).toList();
    List<AggregateCall> computed = calls.stream().filter(call -> driverColumn(call) < 0).toList();
    boolean pads = !filters.isEmpty() || !computed.stream().allMatch(this::ignoresPadding);
    RelDataTypeFactory.Builder type = builder.getTypeFactory().builder().uniquify();
    for (AggregateCall call : carried) {
      type.add(join.getLeft().getRowType().getFieldNames().get(driverColumn(call)), call.getType());
    }
    for (AggregateCall call : computed) {
      if (!add(call, pads)) {
        return null;
      }
      type.add(aggregate.getRowType().getFieldNames().get(1 + calls.indexOf(call)), call.getType());
    }
    if (!filters.isEmpty()) {
      aggregations.add(new Aggregation(StandardAggregates.count(), List.of()));
      names.add("COUNT()");
      type.add("$pairs", SqlTypeName.BIGINT);
    }
    RelNode fused =
        new ColumnarWindowJoin(
            Nodes.draft(join),
            join.getLeft(),
            join.getRight(),
            shape.withType(pads ? JoinType.LEFT : JoinType.INNER),
            carried.stream().map(this::driverColumn).toList(),
            new ColumnarWindowJoin.Calls(Pairs.and(join, filters), arguments, aggregations, names),
            type.build());
    RexNode zero = builder.makeBigintLiteral(BigDecimal.ZERO);
    if (!filters.isEmpty()) {
      RexNode pairs = builder.makeInputRef(fused, Pairs.width(fused) - 1);
      fused =
          LogicalFilter.create(
              fused, builder.makeCall(SqlStdOperatorTable.GREATER_THAN, pairs, zero));
    }
    List<RexNode> columns = new ArrayList<>(List.of(zero));
    int nextCarried = 0;
    int nextComputed = carried.size();
    for (AggregateCall call : calls) {
      columns.add(
          builder.makeInputRef(fused, driverColumn(call) >= 0 ? nextCarried++ : nextComputed++));
    }
    return Nodes.project(fused, columns);
  }

  private boolean joinAllowsIt() {

    Pick pick = shape.pick();
    int driverWidth = Pairs.width(join.getLeft());
    return isColumn(inputs.get(aggregate.getGroupSet().nth(0)), numberColumn)
        && shape.type() == JoinType.LEFT
        && (pick.kind() == Pick.Kind.EARLIEST || pick.kind() == Pick.Kind.PREVAILING)
        && !pick.ignoreNulls()
        && shape.conditions().stream().allMatch(part -> Pairs.isWithin(part, 0, driverWidth))
        && filters.stream().allMatch(part -> Pairs.isWithin(part, 0, numberColumn));
  }

  /** Returns the driver column that a call merely carries past the aggregate, or -1. */
  private int driverColumn(AggregateCall call) {
    if (call.getAggregation().getKind() != SqlKind.ANY_VALUE || call.hasFilter()) {
      return -1;
    }
    RexNode value =
        RexUtil.removeNullabilityCast(
            builder.getTypeFactory(), inputs.get(call.getArgList().get(0)));
    return value instanceof RexInputRef column && column.getIndex() < Pairs.width(join.getLeft())
        ? column.getIndex()
        : -1;
  }

  private boolean add(AggregateCall call, boolean pads) {
    if (!pads
        && !call.isDistinct()
        && call.getAggregation().getKind() == SqlKind.COUNT
        && call.getArgList().size() == 1
        && isColumn(inputs.get(call.getArgList().get(0)), probeTime)) {
      // Every real pair has a time, and to count rows takes no column.
      return add(call.withArgList(List.of()), false);
    }
    Aggregation own = Aggregations.of(call, aggregate.getInput());
    if (own == null || !call.collation.getFieldCollations().stream().allMatch(this::isTimeOrder)) {
      return false;
    }
    List<RexNode> values = call.getArgList().stream().map(inputs::get).toList();
    List<RexNode> tests = new ArrayList<>(testsOf(call));
    tests.removeIf(test -> !pads && skipsPadding(test));
    RexNode test = Pairs.and(join, tests);
    if (RelOptUtil.InputFinder.bits(values, test).get(numberColumn)) {
      return false;
    }
    aggregations.add(
        new Aggregation(
            own.function(),
            values.stream().map(this::argument).toList(),
            tests.isEmpty() ? -1 : argument(test),
            own.distinct()));
    names.add(
        call.getAggregation().getName()
            + values.stream().map(RexNode::toString).collect(Collectors.joining(", ", "(", ")"))
            + (tests.isEmpty() ? "" : " FILTER " + test));
    return true;
  }

  private int argument(RexNode value) {
    if (!arguments.contains(value)) {
      arguments.add(value);
    }
    return arguments.indexOf(value);
  }

  private List<RexNode> testsOf(AggregateCall call) {
    return call.hasFilter() ? RelOptUtil.conjunctions(inputs.get(call.filterArg)) : List.of();
  }

  private boolean ignoresPadding(AggregateCall call) {
    if (testsOf(call).stream().anyMatch(this::skipsPadding)) {
      return true;
    }
    int driverWidth = Pairs.width(join.getLeft());
    return IGNORE_NULLS.contains(call.getAggregation().getKind())
        && call.getArgList().stream()
            .map(inputs::get)
            .anyMatch(
                value -> value instanceof RexInputRef column && column.getIndex() >= driverWidth);
  }

  /**
   * Returns whether a test holds for every real pair, and not for the padding of an empty window.
   */
  private boolean skipsPadding(RexNode test) {
    return test.isA(SqlKind.IS_NOT_NULL)
        && isColumn(((RexCall) test).getOperands().get(0), probeTime);
  }

  private boolean isTimeOrder(RelFieldCollation order) {
    return !order.getDirection().isDescending()
        && isColumn(inputs.get(order.getFieldIndex()), probeTime);
  }

  private boolean isColumn(RexNode expression, int column) {
    return RexUtil.removeNullabilityCast(builder.getTypeFactory(), expression)
            instanceof RexInputRef reference
        && reference.getIndex() == column;
  }
}
