package dev.lockstep.spark.internal.plan;

import static java.util.Objects.requireNonNull;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.LongVector;
import dev.lockstep.engine.TimeRange;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.Vector;
import dev.lockstep.engine.internal.Execution;
import dev.lockstep.engine.internal.Operator;
import dev.lockstep.engine.internal.Readers;
import dev.lockstep.engine.internal.join.JoinOperator;
import dev.lockstep.engine.internal.join.JoinSpec;
import dev.lockstep.engine.internal.join.Pick;
import dev.lockstep.engine.internal.join.WindowAggregateOperator;
import dev.lockstep.spark.internal.shuffle.BlockAddresses;
import dev.lockstep.spark.internal.split.KeySplit;
import dev.lockstep.spark.internal.split.OwnedRows;
import dev.lockstep.spark.internal.split.RowPosition;
import dev.lockstep.spark.internal.split.TaskSite;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.util.ImmutableBitSet;
import org.jspecify.annotations.Nullable;

/** Distributes joins: each task runs the local join on its own rows and some of its neighbours'. */
final class JoinDistributor {
  private JoinDistributor() {}

  static @Nullable JoinSpec joinOf(Operator operator) {
    if (operator instanceof WindowAggregateOperator aggregates) {
      return aggregates.join();
    }
    return operator instanceof JoinOperator pairs ? pairs.join() : null;
  }

  static PartitionedStep distribute(
      RelNode node, GatheredInput givenDriver, GatheredInput givenProbe) {
    JoinSpec join = requireNonNull(joinOf(StepOperators.of(node)));
    if (join.window() == null && join.keys().isEmpty()) {
      throw SparkRefusals.of(
          "a join or subquery with neither an equality nor a time", "make a view of it in Spark");
    }
    KeySplit split = JoinSplit.of(join);
    List<Integer> driverKeys = split.lanes().get(0).position().keys();
    List<Integer> probeKeys = split.lanes().get(1).position().keys();
    boolean splices = join.pick().kind() == Pick.Kind.SPLICE;
    GatheredInput driver = splices ? givenDriver.withTiesBroken(driverKeys) : givenDriver;
    GatheredInput probe = givenProbe.withTiesBroken(probeKeys);
    split = driver.order().size() > 1 ? split.carryingTies(0) : split;
    split = probe.order().size() > 1 ? split.carryingTies(1) : split;

    Operator operator = StepOperators.of(node, List.of(driver.read(0), probe.read(1)));
    List<Integer> output =
        operator instanceof JoinOperator pairs
            ? pairs.output()
            : ((WindowAggregateOperator) operator).output();
    boolean followsDriver = !splices && !join.type().keepsUnmatchedProbe();
    if (!followsDriver && split.cutsTime()) {
      operator = ownedPairs((JoinOperator) operator, split, splices);
    }
    int rowNumber = output.indexOf(driver.types().size() + probe.types().size());
    PlanStep step =
        new PlanStep.Shuffled(
            rowNumber < 0 ? operator : new UniqueNumbers(operator, rowNumber),
            List.of(driver.part().step(), probe.part().step()),
            split,
            PlanStep.Sizing.SAMPLED,
            TimeScanLane.of(List.of(driver, probe), JoinSplit.withoutCarries(join)));
    boolean keepsOrder = followsDriver && driver.part().tieBreakers(driverKeys).isEmpty();
    PartitionedStep ofDriver =
        new PartitionedStep(step, keepsOrder ? ImmutableBitSet.of(driverKeys) : null, -1);
    return new PartitionedStep(step, ofDriver.seenThrough(output).series(), rowNumber);
  }

  /** Adds both sides' keys and times to the output, by which a task tells its own rows. */
  private static Operator ownedPairs(JoinOperator pairs, KeySplit split, boolean splices) {
    List<Integer> output = new ArrayList<>(pairs.output());
    List<RowPosition> positions = new ArrayList<>();
    for (int side = 0; side < 2; side++) {
      int offset = side * pairs.join().driver().types().size();
      RowPosition position = split.lanes().get(side).position();
      positions.add(position.movedTo(output.size()));
      position.keys().forEach(key -> output.add(offset + key));
      output.add(offset + position.time());
    }
    return new OwnedRows(
        new JoinOperator(pairs.join(), output), pairs.output().size(), positions, splices);
  }

  /** Gives each partition a range of its own for the numbers of its driver's rows. */
  private record UniqueNumbers(Operator input, int column) implements Operator {
    @Override
    public List<Type> types() {
      return input.types();
    }

    @Override
    public BatchReader open(Execution execution, TimeRange range) {
      long first =
          TaskSite.of(execution).partition() * (Long.MAX_VALUE / BlockAddresses.MAX_PARTITIONS);
      return Readers.map(
          input.open(execution, range),
          batch -> {
            Vector[] columns = new Vector[batch.width()];
            Arrays.setAll(columns, batch::column);
            long[] numbers = ((LongVector) columns[column]).values().clone();
            Arrays.setAll(numbers, row -> first + numbers[row]);
            columns[column] = new LongVector(numbers, columns[column].nulls(), batch.size());
            return new Batch(batch.size(), columns);
          });
    }
  }
}
