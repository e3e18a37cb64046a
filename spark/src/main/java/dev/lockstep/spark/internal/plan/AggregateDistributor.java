package dev.lockstep.spark.internal.plan;

import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.Operator;
import dev.lockstep.engine.internal.aggregate.AggregateFunction;
import dev.lockstep.engine.internal.aggregate.AggregateOperator;
import dev.lockstep.engine.internal.aggregate.Aggregation;
import dev.lockstep.engine.internal.aggregate.GroupBySpec;
import dev.lockstep.engine.internal.aggregate.StandardAggregates;
import dev.lockstep.engine.internal.aggregate.SumResult;
import dev.lockstep.spark.internal.split.KeySplit;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.calcite.rel.core.Aggregate;
import org.apache.calcite.rel.core.AggregateCall;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.util.ImmutableBitSet;

/**
 * Distributes GROUP BY. Where the functions allow it each task aggregates its own rows first, so
 * that only one row for each group and task is shuffled.
 */
final class AggregateDistributor {
  private final GroupBySpec whole;
  private final List<Aggregation> partial = new ArrayList<>();
  private final List<Aggregation> merging = new ArrayList<>();

  private AggregateDistributor(GroupBySpec whole) {
    this.whole = whole;
  }

  static PartitionedStep distribute(Aggregate node, GatheredInput input) {
    List<Integer> keys = node.getGroupSet().asList();
    if (!input.isGathered(keys) && StepOperators.of(node) instanceof AggregateOperator local) {
      AggregateDistributor phases = new AggregateDistributor(local.grouping());
      if (phases.split(node.getAggCallList())) {
        return PlanDistributor.inOrderOf(
            node, PartitionedStep.keyed(phases.build(input), keys.size()));
      }
    }
    return new PartitionedStep(
        input.gather(keys, StepOperators.over(node)),
        ImmutableBitSet.range(keys.size()),
        keys.indexOf(input.part().rowNumber()));
  }

  private PlanStep build(GatheredInput input) {
    Operator first =
        new AggregateOperator(
            new StepInlet(0, input.types()),
            new GroupBySpec(input.types(), whole.keys(), partial),
            -1);
    List<Integer> keys = IntStream.range(0, whole.keys().size()).boxed().toList();
    Operator second =
        new AggregateOperator(
            new StepInlet(0, first.types()), new GroupBySpec(first.types(), keys, merging), -1);
    return new PlanStep.Shuffled(
        second,
        List.of(input.part().then(first, true).step()),
        KeySplit.byKeys(keys),
        keys.isEmpty() ? PlanStep.Sizing.SINGLE : PlanStep.Sizing.EVEN);
  }

  /** Returns whether every call has two phases. */
  private boolean split(List<AggregateCall> calls) {
    for (int i = 0; i < calls.size(); i++) {
      AggregateCall call = calls.get(i);
      if (call.isDistinct()
          || call.hasCollation()
          || !split(call.getAggregation().getKind(), whole.aggregations().get(i))) {
        return false;
      }
    }
    return true;
  }

  private boolean split(SqlKind kind, Aggregation call) {
    Type type = call.type();
    switch (kind) {
      case COUNT, SUM0 ->
          merge(StandardAggregates.total(SumResult.SUM_OR_ZERO, type, type), call, call.function());
      case SUM -> merge(StandardAggregates.sum(type, type), call, call.function());
      case MIN, MAX, ANY_VALUE, BIT_AND, BIT_OR, BIT_XOR -> {
        if (!type.equals(argument(call)) || type.equals(Type.OTHER)) {
          return false;
        }
        merge(call.function(), call, call.function());
      }
      case AVG, VAR_POP, VAR_SAMP, STDDEV_POP, STDDEV_SAMP -> {
        if (!type.equals(Type.DOUBLE)) {
          return false;
        }
        moments(kind, call);
      }
      default -> {
        return false;
      }
    }
    return true;
  }

  private void moments(SqlKind kind, Aggregation call) {
    AggregateFunction count = StandardAggregates.count();
    AggregateFunction sum = StandardAggregates.sum(argument(call), Type.DOUBLE);
    if (kind == SqlKind.AVG) {
      merge(
          AggregateFunction.buffered(
              Type.DOUBLE, List.of(Type.BIGINT, Type.DOUBLE), PartialMoments::mean),
          call,
          count,
          sum);
      return;
    }
    boolean sample = kind == SqlKind.VAR_SAMP || kind == SqlKind.STDDEV_SAMP;
    boolean root = kind == SqlKind.STDDEV_POP || kind == SqlKind.STDDEV_SAMP;
    merge(
        AggregateFunction.buffered(
            Type.DOUBLE,
            List.of(Type.BIGINT, Type.DOUBLE, Type.DOUBLE),
            parts -> PartialMoments.variance(parts, sample, root)),
        call,
        count,
        StandardAggregates.centre(),
        StandardAggregates.variance(false, false));
  }

  private Type argument(Aggregation call) {
    return whole.inputTypes().get(call.arguments().get(0));
  }

  /** Computes a call by a function of what some others give for its arguments in each task. */
  private void merge(AggregateFunction function, Aggregation call, AggregateFunction... parts) {
    List<Integer> columns = new ArrayList<>();
    for (AggregateFunction part : parts) {
      columns.add(whole.keys().size() + partial.size());
      partial.add(new Aggregation(part, call.arguments(), call.filter(), false));
    }
    merging.add(new Aggregation(function, columns));
  }
}
