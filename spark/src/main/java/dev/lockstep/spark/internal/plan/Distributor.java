package dev.lockstep.spark.internal.plan;

import dev.lockstep.adapter.internal.Types;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.TimeRange;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.Execution;
import dev.lockstep.engine.internal.Operator;
import dev.lockstep.engine.internal.expression.Constant;
import dev.lockstep.engine.internal.join.TimeOffsetsOperator;
import dev.lockstep.engine.internal.over.OverOperator;
import dev.lockstep.engine.internal.relational.Limit;
import dev.lockstep.engine.internal.relational.LimitOperator;
import dev.lockstep.engine.internal.sort.SortKey;
import dev.lockstep.engine.internal.sort.SortOperator;
import dev.lockstep.rules.internal.ColumnarRel;
import dev.lockstep.rules.internal.relational.ColumnarSort;
import dev.lockstep.rules.internal.scan.ColumnarScan;
import dev.lockstep.rules.internal.window.ColumnarSeries;
import dev.lockstep.spark.internal.split.KeySplit;
import dev.lockstep.spark.internal.split.OrderSplit;
import dev.lockstep.spark.internal.split.Split;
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
final class Distributor {
  private Distributor() {}

  static Part distribute(RelNode node) {
    Part part = distributeNode(node);
    if (part.step() instanceof Step.Shuffled shuffled
        && shuffled.inputs().stream().anyMatch(input -> input.types().contains(Type.OTHER))) {
      throw Refusals.of("an ARRAY, MAP or ROW value", "make it after the last join, group or sort");
    }
    return part;
  }

  private static Part distributeNode(RelNode node) {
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
      return Part.ordered(new Step.Local(Operators.of(node), List.of(), true, List.of()));
    }
    if (node instanceof Union) {
      return union(node);
    }
    if (node instanceof Sort sort) {
      return sort(sort);
    }
    if (node instanceof Aggregate aggregate) {
      return Aggregates.distribute(aggregate, input(node, 0));
    }
    if (node instanceof ColumnarSeries series) {
      return Windows.distribute(series, input(node, 0));
    }
    return byOperator(node);
  }

  private static Part byOperator(RelNode node) {
    Operator operator = Operators.of(node);
    if (Joins.joinOf(operator) != null) {
      return Joins.distribute(node, input(node, 0), input(node, 1));
    }
    if (operator instanceof TimeOffsetsOperator) {
      return new Part(input(node, 0).inPlace(Operators.over(node)).step(), null, -1);
    }
    if (operator instanceof OverOperator over) {
      if (over.partition().isEmpty()) {
        throw Refusals.unpartitioned("OVER");
      }
      return Windows.alongPartitions(node, input(node, 0), over.partition());
    }
    throw Refusals.of(node);
  }

  /** Returns an input without the sort at its top, which is better done after the shuffle. */
  private static Input input(RelNode node, int index) {
    RelNode input = node.getInput(index);
    if (input instanceof Sort sort && sort.offset == null && sort.fetch == null) {
      return sorted(sort);
    }
    int required = ((ColumnarRel) node).requiredOrder(index);
    return new Input(distribute(input), List.of(), true)
        .thenBy(required < 0 ? List.of() : List.of(required))
        .thenBy(Operators.ascendingColumns(input));
  }

  private static Input sorted(Sort sort) {
    return new Input(
        distribute(sort.getInput()), ColumnarSort.keys(sort.collation.getFieldCollations()), false);
  }

  private static Part scan(ColumnarScan scan, List<RexNode> conditions) {
    SparkSource source = (SparkSource) scan.source();
    scan.columns().forEach(source::checkReadable);
    Step step = new Step.Scan(scan, conditions);
    return source.shape().hasFixedOrder() ? Part.ordered(step) : new Part(step, null, -1);
  }

  private static Part filter(Filter filter, List<RexNode> later) {
    List<RexNode> conditions = new ArrayList<>(later);
    conditions.add(filter.getCondition());
    Part input;
    if (filter.getInput() instanceof ColumnarScan scan) {
      input = scan(scan, conditions);
    } else if (filter.getInput() instanceof Filter earlier) {
      input = filter(earlier, conditions);
    } else {
      input = distribute(filter.getInput());
    }
    return input.rowByRow(
        Operators.of(filter),
        RexUtil.isDeterministic(filter.getCondition()),
        ImmutableBitSet.range(filter.getRowType().getFieldCount()).asList());
  }

  private static Part project(Project project) {
    List<Integer> passed = new ArrayList<>();
    for (RexNode expression : project.getProjects()) {
      RexNode bare =
          RexUtil.removeNullabilityCast(project.getCluster().getTypeFactory(), expression);
      passed.add(bare instanceof RexInputRef column ? column.getIndex() : -1);
    }
    boolean repeatable = project.getProjects().stream().allMatch(RexUtil::isDeterministic);
    return distribute(project.getInput()).rowByRow(Operators.of(project), repeatable, passed);
  }

  private static Part union(RelNode union) {
    List<Part> parts = union.getInputs().stream().map(Distributor::distribute).toList();
    Step step =
        new Step.Concatenation(
            Types.ofFields(union.getRowType()), parts.stream().map(Part::step).toList());
    boolean ordered = parts.stream().allMatch(part -> ImmutableBitSet.of().equals(part.series()));
    return inOrderOf(union, ordered ? Part.ordered(step) : new Part(step, null, -1));
  }

  /** Gives each partition the order that the local plan expects of a node. */
  static Part inOrderOf(RelNode node, Part part) {
    Input input = new Input(part, List.of(), false).thenBy(Operators.ascendingColumns(node));
    return input.order().isEmpty() ? part : part.then(input.read(0), true);
  }

  private static Part sort(Sort sort) {
    Input unsorted = sorted(sort);
    Input input =
        unsorted.thenBy(Operators.ascendingColumns(sort.getInput())).withTiesBroken(List.of());
    Limit limit =
        new Limit(
            sort.offset == null ? null : Operators.expression(sort, sort.offset),
            sort.fetch == null ? null : Operators.expression(sort, sort.fetch));
    if (sort.fetch == null && sort.offset == null) {
      Split split = new OrderSplit(input.types(), unsorted.order());
      return Part.ordered(input.shuffle(input.read(0), split, Step.Sizing.SAMPLED));
    }
    Part leading = input.part().then(new LeadingRows(input.types(), input.order(), limit), true);
    return Part.ordered(
        new Input(leading, input.order(), true)
            .shuffle(
                new LimitOperator(input.read(0), limit),
                KeySplit.byKeys(List.of()),
                Step.Sizing.SINGLE));
  }

  /** The rows of one partition that an OFFSET and a LIMIT over all partitions may come to. */
  private record LeadingRows(List<Type> types, List<SortKey> order, Limit limit)
      implements Operator {
    @Override
    public BatchReader open(Execution execution, TimeRange range) {
      Limit leading = new Limit(null, new Constant(limit.end(execution), Type.BIGINT));
      Operator rows = new Inlet(0, types);
      return new LimitOperator(
              order.isEmpty() ? rows : new SortOperator(rows, order, leading), leading)
          .open(execution, range);
    }
  }
}
