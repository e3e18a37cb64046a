package dev.lockstep.engine.internal.aggregate;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.Vector;
import dev.lockstep.engine.internal.Execution;
import dev.lockstep.engine.internal.MemoryPool;
import dev.lockstep.engine.internal.Readers;
import dev.lockstep.engine.internal.key.KeyTable;
import java.util.Arrays;
import java.util.List;

/** Groups in memory, in the order in which they were first seen. Without keys there is one. */
final class GroupTable {
  private final List<Integer> keyColumns;
  private final KeyTable keys;
  private final Accumulator[] accumulators;
  private int[] ids = {};

  GroupTable(GroupBySpec grouping) {
    keyColumns = grouping.keys();
    keys = new KeyTable(grouping.keyTypes());
    accumulators =
        grouping.aggregations().stream()
            .map(aggregation -> aggregation.newAccumulator(grouping.inputTypes()))
            .toArray(Accumulator[]::new);
    if (keyColumns.isEmpty()) {
      addKeys(new Batch(1));
    }
  }

  int size() {
    return keys.size();
  }

  void add(Batch rows) {
    if (!keyColumns.isEmpty()) {
      addKeys(rows.select(keyColumns));
    }
    int last = rows.size() - 1;
    boolean oneGroup = size() == 1 || (last > 0 && Arrays.equals(ids, 0, last, ids, 1, last + 1));
    for (Accumulator accumulator : accumulators) {
      if (oneGroup) {
        accumulator.add(rows, 0, rows.size(), size() == 1 ? 0 : ids[0]);
      } else {
        accumulator.add(rows, 0, rows.size(), ids);
      }
    }
  }

  /** Adds the rows whose groups exist already, and returns the others. */
  Batch addKnown(Batch rows) {
    int[] found = new int[rows.size()];
    keys.find(rows.select(keyColumns), found);
    int[] known = new int[rows.size()];
    int[] unknown = new int[rows.size()];
    int knownCount = 0;
    for (int row = 0; row < found.length; row++) {
      if (found[row] == KeyTable.ABSENT) {
        unknown[row - knownCount] = row;
      } else {
        found[knownCount] = found[row];
        known[knownCount++] = row;
      }
    }
    Batch knownRows = rows.gather(known, knownCount);
    for (Accumulator accumulator : accumulators) {
      accumulator.add(knownRows, 0, knownCount, found);
    }
    return rows.gather(unknown, rows.size() - knownCount);
  }

  /**
   * Adds the groups of a table whose rows came after this one's, or returns false if the
   * reservation, which is this table's, cannot grow.
   */
  boolean merge(GroupTable later, Execution execution, MemoryPool.Reservation memory) {
    for (int from = 0; from < later.size(); from += execution.batchSize()) {
      execution.checkCancelled();
      int[] groups = range(from, Math.min(later.size(), from + execution.batchSize()));
      if (!memory.tryResize(bytesToGrow(groups.length))) {
        return false;
      }
      addKeys(later.keys.keys(groups, groups.length));
      for (int i = 0; i < accumulators.length; i++) {
        accumulators[i].merge(later.accumulators[i], groups, ids, groups.length);
      }
    }
    return true;
  }

  /**
   * Returns the groups of this table and of one whose rows came after. Those that only the later
   * has are output from there, which spares this one from growing to hold them.
   */
  BatchReader resultsWith(GroupTable later, Execution execution) {
    int[] found = keys.findAll(later.keys, execution::checkCancelled);
    int[] shared = new int[execution.batchSize()];
    int[] own = new int[shared.length];
    int others = 0;
    for (int from = 0; from < found.length; from += shared.length) {
      execution.checkCancelled();
      int count = 0;
      for (int group = from; group < Math.min(found.length, from + shared.length); group++) {
        if (found[group] == KeyTable.ABSENT) {
          found[others++] = group;
        } else {
          own[count] = found[group];
          shared[count++] = group;
        }
      }
      for (int i = 0; i < accumulators.length; i++) {
        accumulators[i].merge(later.accumulators[i], shared, own, count);
      }
    }
    BatchReader rest =
        Readers.slices(
            execution, 0, others, (from, to) -> later.results(Arrays.copyOfRange(found, from, to)));
    return Readers.concat(List.of(results(execution), rest), reader -> reader);
  }

  private void addKeys(Batch keyRows) {
    if (ids.length < keyRows.size()) {
      ids = new int[keyRows.size()];
    }
    keys.add(keyRows, ids);
    for (Accumulator accumulator : accumulators) {
      accumulator.ensureCapacity(size());
    }
  }

  BatchReader results(Execution execution) {
    return Readers.slices(execution, 0, size(), (from, to) -> results(range(from, to)));
  }

  private Batch results(int[] groups) {
    Batch keyRows = keys.keys(groups, groups.length);
    int width = keyRows.width();
    Vector[] columns = new Vector[width + accumulators.length];
    Arrays.setAll(
        columns,
        i ->
            i < width ? keyRows.column(i) : accumulators[i - width].results(groups, groups.length));
    return new Batch(groups.length, columns);
  }

  long bytes() {
    long total = keys.bytes();
    for (Accumulator accumulator : accumulators) {
      total += accumulator.bytes();
    }
    return total;
  }

  /** Returns what the table may take while up to so many groups are added. */
  long bytesToGrow(int groups) {
    long keyBytes = keys.bytes();
    // The states grow by half when they are full, which is not known here.
    return keyBytes + keys.growthBytes(Math.min(groups, size())) + 5 * (bytes() - keyBytes) / 2;
  }

  private static int[] range(int from, int to) {
    int[] numbers = new int[to - from];
    Arrays.setAll(numbers, i -> from + i);
    return numbers;
  }
}
