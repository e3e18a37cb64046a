package dev.lockstep.spark.internal.plan;

import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.TimeRange;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.Execution;
import dev.lockstep.engine.internal.Operator;
import dev.lockstep.engine.internal.RowLimit;
import dev.lockstep.engine.internal.expression.Constant;
import dev.lockstep.engine.internal.join.TimeOffsetsOperator;
import dev.lockstep.engine.internal.over.LatestRowsOperator;
import dev.lockstep.engine.internal.over.OverOperator;
import dev.lockstep.engine.internal.over.StreamingOverOperator;
import dev.lockstep.engine.internal.relational.LimitOperator;
import dev.lockstep.engine.internal.sort.SortKey;
import dev.lockstep.engine.internal.sort.SortOperator;
import dev.lockstep.rel.LogicalTimeOffsets;
import dev.lockstep.rel.internal.type.Types;
import dev.lockstep.rules.internal.base.ColumnarRel;
import dev.lockstep.rules.internal.base.ColumnarSort;
import dev.lockstep.rules.internal.scan.ColumnarScan;
import dev.lockstep.rules.internal.window.ColumnarSeries;
import dev.lockstep.spark.internal.split.KeySplit;
import dev.lockstep.spark.internal.split.OrderSplit;
import dev.lockstep.spark.internal.split.RowSplit;
import dev.lockstep.spark.internal.table.SparkSource;
import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Aggregate;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rel.core.Sort;
import org.apache.calcite.rel.core.Union;
import org.apache.calcite.rel.core.Values;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.util.ImmutableBitSet;

/** Turns the plan that one machine would run into steps, adding shuffles where nodes need them. */
final class PlanDistributor {
  private PlanDistributor() {}

  static PartitionedStep distribute(RelNode node) {
    PartitionedStep part = distributeNode(node);
    if (part.step() instanceof PlanStep.Shuffled shuffled
        && shuffled.inputs().stream().anyMatch(input -> input.types().contains(Type.OTHER))) {
      throw SparkRefusals.of(
          "an ARRAY, MAP or ROW value", "make it after the last join, group or sort");
    }
    return part;
  }

  private static PartitionedStep distributeNode(RelNode node) {
    if (node instanceof ColumnarScan scan) {
      return scan(scan, List.of());
    }
    if (node instanceof Filter filter) {
      return filter(filter, List.of());
    }
    if (node instanceof Project project) {
      return project(project);
    }
    if (node instanceof Values) {
      return PartitionedStep.ordered(
          new PlanStep.Local(StepOperators.of(node), List.of(), true, List.of()));
    }
    if (node instanceof Union) {
      return union(node);
    }
    if (node instanceof Sort sort) {
      return sort(sort);
    }
    if (node instanceof Aggregate aggregate) {
      return AggregateDistributor.distribute(aggregate, input(node, 0));
    }
    if (node instanceof ColumnarSeries series
        && !(series.logical() instanceof LogicalTimeOffsets)) {
      return WindowDistributor.distribute(series, input(node, 0));
    }
    return byOperator(node);
  }

  private static PartitionedStep byOperator(RelNode node) {
    Operator operator = StepOperators.of(node);
    if (JoinDistributor.joinOf(operator) != null) {
      return JoinDistributor.distribute(node, input(node, 0), input(node, 1));
    }
    if (operator instanceof TimeOffsetsOperator) {
      return new PartitionedStep(input(node, 0).inPlace(StepOperators.over(node)).step(), null, -1);
    }
    if (operator instanceof LatestRowsOperator) {
      // It need not see all of a key's rows, so it thins each partition before the shuffle.
      List<Integer> columns = ImmutableBitSet.range(operator.types().size()).asList();
      return distribute(node.getInput(0)).rowByRow(operator, true, columns);
    }
    if (operator instanceof StreamingOverOperator over) {
      return WindowDistributor.alongPartitions(node, input(node, 0), over.window().partition());
    }
    if (operator instanceof OverOperator over) {
      if (over.window().partition().isEmpty()) {
        throw SparkRefusals.unpartitioned("OVER");
      }
      return WindowDistributor.alongPartitions(node, input(node, 0), over.window().partition());
    }
    throw SparkRefusals.of(node);
  }

  /** Returns an input without the sort at its top, which is better done after the shuffle. */
  private static GatheredInput input(RelNode node, int index) {
    RelNode input = node.getInput(index);
    if (input instanceof Sort sort && sort.offset == null && sort.fetch == null) {
      return sorted(sort);
    }

    return new GatheredInput(distribute(input), List.of(), true)
        .thenBy(((ColumnarRel) node).requiredCollation(index).getKeys())
        .thenBy(StepOperators.ascendingColumns(input));
  }

  private static GatheredInput sorted(Sort sort) {
    return new GatheredInput(
        distribute(sort.getInput()), ColumnarSort.keys(sort.collation.getFieldCollations()), false);
  }

  private static PartitionedStep scan(ColumnarScan scan, List<RexNode> conditions) {
    SparkSource source = (SparkSource) scan.source();
    scan.columns().forEach(source::checkReadable);
    PlanStep step = new PlanStep.Scan(scan, conditions);
    return source.shape().hasFixedOrder()
        ? PartitionedStep.ordered(step)
        : new PartitionedStep(step, null, -1);
  }

  private static PartitionedStep filter(Filter filter, List<RexNode> later) {
    List<RexNode> conditions = new ArrayList<>(later);
    conditions.add(filter.getCondition());
    PartitionedStep input;
    if (filter.getInput() instanceof ColumnarScan scan) {
      input = scan(scan, conditions);
    } else if (filter.getInput() instanceof Filter earlier) {
      input = filter(earlier, conditions);
    } else {
      input = distribute(filter.getInput());
    }
    return input.rowByRow(
        StepOperators.of(filter),
        RexUtil.isDeterministic(filter.getCondition()),
        ImmutableBitSet.range(filter.getRowType().getFieldCount()).asList());
  }

  private static PartitionedStep project(Project project) {
    List<Integer> passed = new ArrayList<>();
    for (RexNode expression : project.getProjects()) {
      RexNode bare =
          RexUtil.removeNullabilityCast(project.getCluster().getTypeFactory(), expression);
      passed.add(bare instanceof RexInputRef column ? column.getIndex() : -1);
    }
    boolean repeatable = project.getProjects().stream().allMatch(RexUtil::isDeterministic);
    return distribute(project.getInput()).rowByRow(StepOperators.of(project), repeatable, passed);
  }

  private static PartitionedStep union(RelNode union) {
    List<PartitionedStep> parts =
        union.getInputs().stream().map(PlanDistributor::distribute).toList();
    PlanStep step =
        new PlanStep.Concatenation(
            Types.ofFields(union.getRowType()), parts.stream().map(PartitionedStep::step).toList());
    boolean ordered = parts.stream().allMatch(part -> ImmutableBitSet.of().equals(part.series()));
    return inOrderOf(
        union, ordered ? PartitionedStep.ordered(step) : new PartitionedStep(step, null, -1));
  }

  /** Gives each partition the order that the local plan expects of a node. */
  static PartitionedStep inOrderOf(RelNode node, PartitionedStep part) {
    GatheredInput input =
        new GatheredInput(part, List.of(), false).thenBy(StepOperators.ascendingColumns(node));
    return input.order().isEmpty() ? part : part.then(input.read(0), true);
  }

  private static PartitionedStep sort(Sort sort) {
    GatheredInput unsorted = sorted(sort);
    GatheredInput input =
        unsorted.thenBy(StepOperators.ascendingColumns(sort.getInput())).withTiesBroken(List.of());
    RowLimit limit =
        new RowLimit(
            sort.offset == null ? null : StepOperators.expression(sort, sort.offset),
            sort.fetch == null ? null : StepOperators.expression(sort, sort.fetch));
    if (sort.fetch == null && sort.offset == null) {
      RowSplit split = new OrderSplit(input.types(), unsorted.order());
      return PartitionedStep.ordered(input.shuffle(input.read(0), split, PlanStep.Sizing.SAMPLED));
    }
    PartitionedStep leading =
        input.part().then(new LeadingRows(input.types(), input.order(), limit), true);
    return PartitionedStep.ordered(
        new GatheredInput(leading, input.order(), true)
            .shuffle(
                new LimitOperator(input.read(0), limit),
                KeySplit.byKeys(List.of()),
                PlanStep.Sizing.SINGLE));
  }

  /** The rows of one partition that an OFFSET and a LIMIT over all partitions may come to. */
  private record LeadingRows(List<Type> types, List<SortKey> order, RowLimit limit)
      implements Operator {
    @Override
    public BatchReader open(Execution execution, TimeRange range) {
      RowLimit leading = new RowLimit(null, new Constant(limit.end(execution), Type.BIGINT));
      Operator rows = new StepInlet(0, types);
      return new LimitOperator(
              order.isEmpty() ? rows : new SortOperator(rows, order, leading), leading)
          .open(execution, range);
    }
  }
}
