package dev.lockstep.rules.internal;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.Execution;
import dev.lockstep.engine.internal.ResultReader;
import dev.lockstep.engine.internal.Timeline;
import dev.lockstep.rules.internal.base.ColumnarRel;
import dev.lockstep.rules.internal.base.HostData;
import java.util.List;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.TableScan;
import org.apache.calcite.rel.core.Values;

/** A query that is ready to run, any number of times and on any number of threads at once. */
public final class Plan {
  private final RelNode logical;
  private final ColumnarRel root;
  private final HostData host;
  private final OperatorTree steps;
  private final long expectedRows;

  Plan(RelNode logical, ColumnarRel root, HostData host) {
    this.logical = logical;
    this.root = root;
    this.host = host;
    this.steps = OperatorTree.build(root, host, false);
    this.expectedRows = expectedRows(root);
  }

  private static long expectedRows(RelNode node) {
    if (node instanceof TableScan scan) {
      return (long) scan.getTable().getRowCount();
    }
    if (node instanceof Values values) {
      return values.getTuples().size();
    }

    return node.getInputs().stream().mapToLong(Plan::expectedRows).sum();
  }

  /** Returns the plan as it was given to the planner. */
  public RelNode logical() {
    return logical;
  }

  /** Returns the column that ascends and is never NULL because it is a table's time, or -1. */
  public int timelineColumn() {
    Timeline timeline = steps.operator().timeline();
    return timeline == null ? -1 : timeline.column();
  }

  public ColumnarRel root() {
    return root;
  }

  public List<Type> types() {
    return steps.operator().types();
  }

  public BatchReader open(Execution execution) {
    execution.progress().expect(expectedRows);
    return ResultReader.open(steps.operator(), execution);
  }

  /** Returns one line for each operator, indented below the one that reads it. */
  public synchronized String explain() {
    return steps.describe();
  }

  /** Runs the query, drops its rows, and returns {@link #explain} with rows and times added. */
  public String analyze(Execution execution) {
    OperatorTree measured;
    synchronized (this) {
      measured = OperatorTree.build(root, host, true);
    }
    execution.progress().expect(expectedRows);
    try (BatchReader rows = ResultReader.open(measured.operator(), execution)) {
      for (Batch batch = rows.next(); batch != null; batch = rows.next()) {
        execution.checkCancelled();
      }
    }
    synchronized (this) {
      return measured.describe();
    }
  }
}
