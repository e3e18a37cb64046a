package dev.lockstep.engine.internal.sort;

import com.google.common.collect.Lists;
import com.google.common.math.IntMath;
import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchBuilder;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.LongVector;
import dev.lockstep.engine.ObjectVector;
import dev.lockstep.engine.TextVector;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.Vector;
import dev.lockstep.engine.internal.Execution;
import dev.lockstep.engine.internal.Readers;
import dev.lockstep.engine.internal.Workers;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * Stably sorts batches that are in memory. Many rows are first dealt into {@link SortBuckets}, each
 * of which then sorts within the processor's cache, and on any thread.
 */
record MemorySort(Execution execution, RowOrder order) {
  private static final int BATCHES_PER_BUCKET = 8;
  private static final int FEWEST_BUCKETS = 4;
  private static final int MOST_BUCKETS = 512;

  /** Rows, and their numbers in sorted order. */
  private record Sorted(Batch rows, int[] numbers) {}

  /**
   * Returns the rows in order, and empties the list so that they are never held more than twice.
   *
   * @param wanted how many of the first rows are needed; more may be returned
   */
  BatchReader sort(List<Batch> batches, long wanted) {
    if (order.isSorted(batches)) {
      List<Batch> sorted = List.copyOf(batches);
      batches.clear();
      return Readers.concat(sorted, batch -> Readers.slices(execution, batch));
    }
    long rows = batches.stream().mapToLong(Batch::size).sum();
    long bucketRows = (long) BATCHES_PER_BUCKET * execution.batchSize();
    if (rows < FEWEST_BUCKETS * bucketRows
        || wanted < rows
        || !sortsCheaplyInParts(batches, rows)) {
      Batch all = Readers.combine(order.types(), batches);
      batches.clear();
      return read(sort(all), wanted);
    }
    if (!order.hasNumberKeys()) {
      return sortByRanks(batches);
    }
    SortKey key = order.keys().get(0);
    int count = (int) Math.min(MOST_BUCKETS, rows / bucketRows);
    SortBuckets buckets = new SortBuckets(batches, key, order.types().get(key.column()), count);
    List<SortBuckets.Dealt> dealt =
        onThreads(
            bundles(batches, bucketRows),
            bundle -> buckets.deal(Readers.combine(order.types(), bundle)));
    batches.clear();
    List<Batch> parts =
        onThreads(
            IntStream.range(0, buckets.count()).boxed().toList(), bucket -> collect(dealt, bucket));
    dealt.clear();
    return Readers.concat(onThreads(parts, this::sort), part -> read(part, wanted));
  }

  private Sorted sort(Batch rows) {
    return new Sorted(rows, order.sort(rows, execution::checkCancelled));
  }

  /** Ranks each text key once for all the parts, and sorts by a column of those ranks instead. */
  private BatchReader sortByRanks(List<Batch> batches) {
    List<Type> types = new ArrayList<>(order.types());
    List<SortKey> keys = new ArrayList<>();
    for (SortKey key : order.keys()) {
      if (types.get(key.column()).storage() != Type.Storage.TEXT) {
        keys.add(key);
        continue;
      }
      int[] ranks =
          OrderCodes.rankEntries(
              batches.stream().map(batch -> (TextVector) batch.column(key.column())).toList());
      batches.replaceAll(batch -> withRanks(batch, (TextVector) batch.column(key.column()), ranks));
      keys.add(new SortKey(types.size(), key.descending(), key.nullsFirst()));
      types.add(Type.BIGINT);
    }
    List<Integer> columns = IntStream.range(0, order.types().size()).boxed().toList();
    return Readers.map(
        new MemorySort(execution, new RowOrder(types, keys)).sort(batches, Long.MAX_VALUE),
        batch -> batch.select(columns));
  }

  private Batch withRanks(Batch batch, TextVector text, int[] entryRanks) {
    execution.checkCancelled();
    long[] ranks = new long[batch.size()];
    OrderCodes.applyRanks(text, entryRanks, ranks);
    Vector[] columns = new Vector[batch.width() + 1];
    Arrays.setAll(
        columns,
        i ->
            i < batch.width()
                ? batch.column(i)
                : new LongVector(ranks, text.nulls(), ranks.length));
    return new Batch(batch.size(), columns);
  }

  /** Each part would rank a key of objects anew, and would merge differing dictionaries anew. */
  private boolean sortsCheaplyInParts(List<Batch> batches, long rows) {
    for (SortKey key : order.keys()) {
      Vector column = batches.get(0).column(key.column());
      if (column instanceof ObjectVector
          || (column instanceof TextVector text && text.dictionary().size() > rows)) {
        return false;
      }
    }
    for (Batch batch : batches) {
      for (int column = 0; column < batch.width(); column++) {
        if (batch.column(column) instanceof TextVector text
            && text.dictionary() != ((TextVector) batches.get(0).column(column)).dictionary()) {
          return false;
        }
      }
    }
    return true;
  }

  private static List<List<Batch>> bundles(List<Batch> batches, long bundleRows) {
    List<List<Batch>> bundles = new ArrayList<>();
    int first = 0;
    long rows = 0;
    for (int end = 1; end <= batches.size(); end++) {
      rows += batches.get(end - 1).size();
      if (rows >= bundleRows || end == batches.size()) {
        bundles.add(batches.subList(first, end));
        first = end;
        rows = 0;
      }
    }
    return bundles;
  }

  private Batch collect(List<SortBuckets.Dealt> dealt, int bucket) {
    BatchBuilder rows =
        new BatchBuilder(order.types(), dealt.stream().mapToInt(part -> part.size(bucket)).sum());
    dealt.forEach(part -> part.addTo(rows, bucket));
    return rows.build();
  }

  private <P, T> List<T> onThreads(List<P> parts, Function<P, T> work) {
    int share = IntMath.divide(parts.size(), execution.threads(), RoundingMode.CEILING);
    List<T> results = new ArrayList<>();
    Workers.map(
            execution,
            Lists.partition(parts, share),
            (fork, some) -> {
              List<T> done = new ArrayList<>();
              for (P part : some) {
                fork.checkCancelled();
                done.add(work.apply(part));
              }
              return done;
            })
        .forEach(results::addAll);
    return results;
  }

  private BatchReader read(Sorted sorted, long wanted) {
    return Readers.slices(
        execution,
        0,
        (int) Math.min(wanted, sorted.numbers.length),
        (from, to) -> sorted.rows.gather(Arrays.copyOfRange(sorted.numbers, from, to), to - from));
  }
}
