package dev.lockstep.spark.internal.plan;

import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.Operator;
import dev.lockstep.rel.internal.type.Types;
import dev.lockstep.rules.internal.scan.ColumnarScan;
import dev.lockstep.spark.internal.split.RowSplit;
import java.util.List;
import org.apache.calcite.rex.RexNode;

/** A part of a distributed plan. It becomes one RDD of batches. */
public sealed interface PlanStep {
  List<Type> types();

  List<PlanStep> inputs();

  /**
   * Spark's scan of some columns of a table.
   *
   * @param conditions what later steps will test, so that Spark may drop rows early
   */
  record Scan(ColumnarScan node, List<RexNode> conditions) implements PlanStep {
    @Override
    public List<Type> types() {
      return Types.ofFields(node.getRowType());
    }

    @Override
    public List<PlanStep> inputs() {
      return List.of();
    }
  }

  /** The partitions of each input in turn. */
  record Concatenation(List<Type> types, List<PlanStep> inputs) implements PlanStep {}

  /** A step in which each task runs an operator whose leaves are {@link StepInlet}s. */
  sealed interface Computed extends PlanStep {
    Operator operator();

    @Override
    default List<Type> types() {
      return operator().types();
    }
  }

  /**
   * Works on its input where that lies; without an input it has one partition.
   *
   * @param repeatable whether the same input always gives the same rows
   * @param passed for each column, the input's column that it copies, or -1; empty unless the
   *     operator takes each row by itself
   */
  record Local(Operator operator, List<PlanStep> inputs, boolean repeatable, List<Integer> passed)
      implements Computed {}

  /**
   * Works on its inputs once they have been shared out.
   *
   * @param timeLanes one for each input if the tasks may read ranges of time instead, else empty
   */
  record Shuffled(
      Operator operator,
      List<PlanStep> inputs,
      RowSplit split,
      Sizing sizing,
      List<TimeScanLane> timeLanes)
      implements Computed {
    Shuffled(Operator operator, List<PlanStep> inputs, RowSplit split, Sizing sizing) {
      this(operator, inputs, split, sizing, List.of());
    }
  }

  /** How the cuts of a shuffle are found. */
  enum Sizing {
    /** A pass over the inputs finds cuts that give every task the same number of rows. */
    SAMPLED,
    /** Every task gets the same share of the hashes. */
    EVEN,
    /** There are none. */
    SINGLE
  }
}
