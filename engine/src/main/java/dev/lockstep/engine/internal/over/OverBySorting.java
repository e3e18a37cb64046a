package dev.lockstep.engine.internal.over;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.LongVector;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.Execution;
import dev.lockstep.engine.internal.Readers;
import dev.lockstep.engine.internal.sort.RowOrder;
import dev.lockstep.engine.internal.sort.SortKey;
import dev.lockstep.engine.internal.sort.Sorter;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * Computes a window with one partition in memory at a time: the rows are numbered, sorted by
 * partition, given their values, and sorted back.
 */
final class OverBySorting {
  private OverBySorting() {}

  /**
   * Takes over a reader, and returns its rows in their order with their values.
   *
   * @param skipped how many of the first rows to leave out
   */
  static BatchReader read(
      BatchReader input, List<Type> types, OverWindow window, long skipped, Execution execution) {
    int number = types.size();
    List<Type> numberedTypes = Stream.concat(types.stream(), Stream.of(Type.BIGINT)).toList();
    List<SortKey> keys = new ArrayList<>();
    window.partition().forEach(column -> keys.add(SortKey.ascending(column)));
    keys.addAll(window.orderBy(window.carried()::get));
    BatchReader partitions =
        Sorter.sort(numbered(input), execution, new RowOrder(numberedTypes, keys), Long.MAX_VALUE);

    List<Type> all = Stream.concat(numberedTypes.stream(), window.resultTypes().stream()).toList();
    Sorter back = new Sorter(execution, RowOrder.ascending(all, List.of(number)));
    try {
      try (BatchReader rows = OverOperator.read(partitions, numberedTypes, window, execution)) {
        for (Batch batch = rows.next(); batch != null; batch = rows.next()) {
          long[] numbers = ((LongVector) batch.column(number)).values();
          int[] wanted =
              IntStream.range(0, batch.size()).filter(row -> numbers[row] >= skipped).toArray();
          back.add(wanted.length == batch.size() ? batch : batch.gather(wanted, wanted.length));
          // A partition cannot spill, so it must not find its room taken.
          back.spillAbove(execution.memory().limit() / 8);
        }
      }
      List<Integer> output =
          IntStream.range(0, all.size()).filter(i -> i != number).boxed().toList();
      return Readers.onClose(Readers.map(back.sorted(), rows -> rows.select(output)), back::close);
    } catch (RuntimeException | Error e) {
      back.close();
      throw e;
    }
  }

  private static BatchReader numbered(BatchReader input) {
    long[] count = {0};
    return Readers.map(
        input,
        batch -> {
          long[] numbers = LongStream.range(count[0], count[0] + batch.size()).toArray();
          count[0] += batch.size();
          return OverWindow.beside(
              batch, new Batch(numbers.length, new LongVector(numbers, null, numbers.length)));
        });
  }
}
