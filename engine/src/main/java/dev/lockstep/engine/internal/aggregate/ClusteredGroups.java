package dev.lockstep.engine.internal.aggregate;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.internal.Execution;
import dev.lockstep.engine.internal.Readers;
import dev.lockstep.engine.internal.sort.RowOrder;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Aggregates an input in which the rows that agree on some key columns, a cluster, come together.
 * Groups are output soon after their cluster ends, so memory follows one cluster and not the input.
 */
final class ClusteredGroups implements BatchReader {
  private final BatchReader input;
  private final GroupBySpec grouping;
  private final Execution execution;
  private final RowOrder clusters;

  /** A column whose NULLs may be anywhere, and which are therefore kept until the end; or -1. */
  private final int scatteredNulls;

  private final SpillingGroups nullGroups;
  private SpillingGroups groups;
  private @Nullable Batch previous;
  private BatchReader output = Readers.EMPTY;
  private boolean inputEnded;
  private boolean nullsOutput;

  private ClusteredGroups(
      BatchReader input,
      GroupBySpec grouping,
      Execution execution,
      List<Integer> clusterColumns,
      int scatteredNulls) {
    this.input = input;
    this.grouping = grouping;
    this.execution = execution;
    this.clusters = RowOrder.ascending(grouping.inputTypes(), clusterColumns);
    this.scatteredNulls = scatteredNulls;
    this.groups = newGroups();
    this.nullGroups = newGroups();
  }

  /** Aggregates an input in which one of the key columns ascends, NULLs apart. */
  static BatchReader ascending(
      BatchReader input, GroupBySpec grouping, Execution execution, int column) {
    return new ClusteredGroups(input, grouping, execution, List.of(column), column);
  }

  static BatchReader sortedByKeys(BatchReader input, GroupBySpec grouping, Execution execution) {
    return new ClusteredGroups(input, grouping, execution, grouping.keys(), -1);
  }

  private SpillingGroups newGroups() {
    // A cluster that is a single group gains nothing from being sorted.
    return new SpillingGroups(grouping, execution, clusters.keys().size() < grouping.keys().size());
  }

  @Override
  public @Nullable Batch next() {
    while (true) {
      Batch results = output.next();
      if (results != null || nullsOutput) {
        return results;
      }
      output.close();
      output = Readers.EMPTY;
      Batch rows = inputEnded ? null : input.next();
      if (rows != null) {
        add(withoutNulls(rows));
      } else if (inputEnded) {
        output = nullGroups.results();
        nullsOutput = true;
      } else {
        output = groups.results();
        inputEnded = true;
      }
    }
  }

  /** Adds rows, and outputs all groups before their last cluster if that has begun among them. */
  private void add(Batch rows) {
    if (rows.size() == 0) {
      return;
    }
    int start = clusters.startOfLastRun(rows);
    if (start > 0) {
      groups.add(rows.slice(0, start));
    }
    if (start > 0
        || (previous != null && clusters.compare(previous, previous.size() - 1, rows, 0) != 0)) {
      output = groups.results();
      groups = newGroups();
    }
    groups.add(rows.slice(start, rows.size()));
    previous = rows;
  }

  private Batch withoutNulls(Batch rows) {
    boolean[] nulls = scatteredNulls < 0 ? null : rows.column(scatteredNulls).nulls();
    if (nulls == null) {
      return rows;
    }
    int[] present = new int[rows.size()];
    int[] absent = new int[rows.size()];
    int count = 0;
    for (int row = 0; row < rows.size(); row++) {
      if (nulls[row]) {
        absent[row - count] = row;
      } else {
        present[count++] = row;
      }
    }
    if (count == rows.size()) {
      return rows;
    }
    nullGroups.add(rows.gather(absent, rows.size() - count));
    return rows.gather(present, count);
  }

  @Override
  public void close() {
    try (input;
        nullGroups) {
      output.close();
      groups.close();
    }
  }
}
