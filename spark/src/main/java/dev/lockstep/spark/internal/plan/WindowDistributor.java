package dev.lockstep.spark.internal.plan;

import dev.lockstep.engine.internal.Operator;
import dev.lockstep.engine.internal.time.Span;
import dev.lockstep.engine.internal.time.Timestamps;
import dev.lockstep.engine.internal.window.WindowOperator;
import dev.lockstep.rel.LogicalFill;
import dev.lockstep.rel.LogicalPartitionLimit;
import dev.lockstep.rel.LogicalRowFunctions;
import dev.lockstep.rel.LogicalRowPattern;
import dev.lockstep.rel.LogicalTimeWindow;
import dev.lockstep.rel.LogicalUnpack;
import dev.lockstep.rel.SeriesRel;
import dev.lockstep.rel.WindowClause;
import dev.lockstep.rules.internal.aggregate.Aggregations;
import dev.lockstep.rules.internal.window.ColumnarSeries;
import dev.lockstep.spark.internal.split.CarriedRows;
import dev.lockstep.spark.internal.split.InputLane;
import dev.lockstep.spark.internal.split.KeySplit;
import dev.lockstep.spark.internal.split.OwnedRows;
import dev.lockstep.spark.internal.split.RowPosition;
import dev.lockstep.spark.internal.split.TimeReach;
import java.time.Duration;
import java.time.ZoneId;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.util.ImmutableBitSet;

/** Distributes time windows, and the other nodes that work along each partition. */
final class WindowDistributor {
  /** Clocks that go back can stretch a short window by less than this. */
  private static final long CLOCK_CHANGE_NANOS = Duration.ofHours(3).toNanos();

  private WindowDistributor() {}

  static PartitionedStep distribute(ColumnarSeries node, GatheredInput input) {
    SeriesRel logical = node.logical();
    if (logical instanceof LogicalTimeWindow window) {
      return windows(node, window, input);
    }
    if (logical instanceof LogicalFill fill) {
      // An open end of the range is that of all the rows, which only one task can then know.
      boolean bounded = fill.range().first() != null && fill.range().last() != null;
      PlanStep step =
          input.gather(
              IntStream.range(0, bounded ? fill.keyCount() : 0).boxed().toList(),
              StepOperators.over(node));
      return PartitionedStep.keyed(step, fill.keyCount());
    }
    if (logical instanceof LogicalRowFunctions functions) {
      if (functions.keys().isEmpty()) {
        throw SparkRefusals.unpartitioned(functions.calls().get(0).getAggregation().getName());
      }
      return alongPartitions(node, input, functions.keys());
    }
    if (logical instanceof LogicalPartitionLimit limit) {
      if (!limit.counts().subList(0, 2).stream().allMatch(n -> RexUtil.isNullLiteral(n, true))) {
        throw SparkRefusals.of("SLIMIT or SOFFSET", "choose the partitions in WHERE");
      }
      return alongPartitions(node, input, limit.keys());
    }
    if (logical instanceof LogicalRowPattern pattern) {
      List<Integer> keys = pattern.parts().keys();
      if (keys.isEmpty()) {
        throw SparkRefusals.unpartitioned("MATCH_RECOGNIZE");
      }
      return PartitionedStep.keyed(input.gather(keys, StepOperators.over(node)), keys.size());
    }
    if (logical instanceof LogicalUnpack) {
      return input.inPlace(StepOperators.over(node));
    }
    throw SparkRefusals.of(node);
  }

  /** Distributes a node whose output starts with its input's columns. */
  static PartitionedStep alongPartitions(RelNode node, GatheredInput input, List<Integer> keys) {
    return new PartitionedStep(
        input.gather(keys, StepOperators.over(node)),
        ImmutableBitSet.of(keys),
        input.isGathered(keys) ? input.part().rowNumber() : -1);
  }

  private static PartitionedStep windows(
      ColumnarSeries node, LogicalTimeWindow window, GatheredInput input) {
    List<Integer> keys = window.keys();
    TimeReach reach = TimeReach.ANY;
    String name = window.clause().toString().replaceFirst("\\(.*", "");
    if (window.clause() instanceof WindowClause.Interval interval) {
      if (interval.startsAtFirstRow()) {
        throw SparkRefusals.of(
            "ALIGN TO FIRST OBSERVATION", "align to the calendar, or write FROM");
      }
      if (looksPastEdges(node, window)) {
        name = "TWA or ELAPSED over " + name;
      } else {
        reach = length(interval, input.types().get(window.timeColumn()).precision());
      }
    }
    if (!reach.isBounded()) {
      if (keys.isEmpty()) {
        throw SparkRefusals.unpartitioned(name);
      }
      return PartitionedStep.keyed(input.gather(keys, StepOperators.over(node)), keys.size());
    }
    // A window belongs to the range in which it starts.
    RowPosition position = new RowPosition(keys, window.timeColumn(), null, 1);
    Operator all = StepOperators.of(node, List.of(input.withTiesBroken(keys).read(0)));
    Operator own = new OwnedRows(all, all.types().size(), List.of(position.movedTo(0)), false);
    List<InputLane> lanes = List.of(new InputLane(position, reach, CarriedRows.NONE));
    List<PlanStep> inputs = List.of(input.part().step());
    return PartitionedStep.keyed(
        new PlanStep.Shuffled(
            own,
            inputs,
            new KeySplit(lanes),
            PlanStep.Sizing.SAMPLED,
            TimeScanLane.of(List.of(input), lanes)),
        keys.size());
  }

  private static boolean looksPastEdges(ColumnarSeries node, LogicalTimeWindow window) {
    return WindowOperator.looksPastEdges(
        window.calls().stream()
            .map(call -> Aggregations.of(call, node.getInput()))
            .filter(Objects::nonNull)
            .toList(),
        window.timeColumn());
  }

  /** Returns how far after its start a window's rows may lie. */
  private static TimeReach length(WindowClause.Interval interval, int digits) {
    Span size = Span.of(interval.size());
    long nanosPerTick = Timestamps.nanosPerTick(digits);
    TimeReach length =
        size.unit() == Span.Unit.MONTHS
            ? TimeReach.ofMonths(size.amount(), nanosPerTick)
            : TimeReach.around(size.usualTicks(9), nanosPerTick);
    ZoneId zone = interval.zone();
    if (zone != null && !zone.getRules().isFixedOffset()) {
      boolean inDays = size.unit() != Span.Unit.NANOS;
      long stretch = inDays ? Timestamps.NANOS_PER_DAY : CLOCK_CHANGE_NANOS;
      length = length.plus(TimeReach.around(stretch, nanosPerTick));
    }
    return new TimeReach(0, length.most());
  }
}
