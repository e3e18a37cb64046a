package dev.lockstep.engine.internal.aggregate;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.TimeRange;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.Execution;
import dev.lockstep.engine.internal.MemoryPool;
import dev.lockstep.engine.internal.Operator;
import dev.lockstep.engine.internal.ParallelReader;
import dev.lockstep.engine.internal.Readers;
import dev.lockstep.engine.internal.Timeline;
import dev.lockstep.engine.internal.Workers;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * GROUP BY. Groups come in the order in which they were first seen, except that those with NULL in
 * the ascending key may come last.
 *
 * <p>If the input can be cut by time, each thread fills a table of its own and the tables are
 * merged. Should they outgrow memory, one thread starts again with a table that can spill.
 *
 * @param ascendingKey an input column among the keys that ascends, NULLs apart, or -1. With one,
 *     groups are output as they are completed.
 */
public record AggregateOperator(Operator input, GroupBySpec grouping, int ascendingKey)
    implements Operator {
  /** With an ascending key, streaming on one thread beats tables that outgrow the caches. */
  private static final int MAX_GROUPS_IF_ASCENDING = 1 << 20;

  /** Fewer groups are merged into one table, so that their text has one dictionary. */
  private static final long BATCHES_WORTH_KEEPING = 4;

  @Override
  public List<Type> types() {
    return grouping.outputTypes();
  }

  /** No group spans two time ranges if the time itself is a key. */
  @Override
  public @Nullable Timeline timeline() {
    Timeline timeline = input.timeline();
    return timeline != null && ascendingKey >= 0 && timeline.column() == ascendingKey
        ? timeline.derived(grouping.keys().indexOf(ascendingKey))
        : null;
  }

  @Override
  public BatchReader open(Execution execution, TimeRange range) {
    if (timeline() != null) {
      return ClusteredGroups.ascending(
          input.open(execution, range), grouping, execution, ascendingKey);
    }
    return Readers.lazy(
        () -> {
          BatchReader results = inParallel(execution);
          return results != null ? results : serially(execution);
        });
  }

  private BatchReader serially(Execution execution) {
    BatchReader rows = ParallelReader.open(input, execution);
    if (ascendingKey >= 0) {
      return ClusteredGroups.ascending(rows, grouping, execution, ascendingKey);
    }
    SpillingGroups groups = new SpillingGroups(grouping, execution, true);
    try (rows) {
      for (Batch batch = rows.next(); batch != null; batch = rows.next()) {
        groups.add(batch);
      }
      return groups.results();
    } catch (RuntimeException | Error e) {
      groups.close();
      throw e;
    }
  }

  /** Returns null if the input cannot be cut, or if there turn out to be too many groups. */
  private @Nullable BatchReader inParallel(Execution execution) {
    Timeline timeline = input.timeline();
    if (timeline == null || execution.threads() == 1) {
      return null;
    }
    List<TimeRange> ranges = timeline.ranges(execution.threads());
    if (ranges.size() == 1) {
      return null;
    }
    List<Part> parts =
        ranges.stream()
            .map(range -> new Part(range, new GroupTable(grouping), reserve(execution)))
            .toList();
    AtomicBoolean tooMany = new AtomicBoolean();
    try {
      List<GroupTable> tables =
          Workers.map(execution, parts, (fork, part) -> fill(fork, part, tooMany));
      if (tooMany.get()) {
        return null;
      }
      GroupTable merged = tables.get(0);
      GroupTable last = tables.get(tables.size() - 1);
      boolean keepsLast = last.size() > BATCHES_WORTH_KEEPING * execution.batchSize();
      for (GroupTable later : tables.subList(1, tables.size() - (keepsLast ? 1 : 0))) {
        if (!merged.merge(later, execution, parts.get(0).memory())) {
          return null;
        }
      }
      BatchReader results =
          keepsLast ? merged.resultsWith(last, execution) : merged.results(execution);
      MemoryPool.Reservation memory = reserve(execution);
      memory.settle(
          merged.bytes() + (keepsLast ? last.bytes() + (long) Integer.BYTES * last.size() : 0));
      return Readers.onClose(results, memory::close);
    } finally {
      parts.forEach(part -> part.memory().close());
    }
  }

  private GroupTable fill(Execution fork, Part part, AtomicBoolean tooMany) {
    GroupTable table = part.table();
    try (BatchReader rows = input.open(fork, part.range())) {
      for (Batch batch = rows.next(); batch != null && !tooMany.get(); batch = rows.next()) {
        table.add(batch);
        if (!part.memory().tryResize(table.bytesToGrow(batch.size()))
            || (ascendingKey >= 0 && table.size() > MAX_GROUPS_IF_ASCENDING)) {
          tooMany.set(true);
        }
      }
    }
    return table;
  }

  private static MemoryPool.Reservation reserve(Execution execution) {
    return execution.memory().reserve("The aggregation");
  }

  private record Part(TimeRange range, GroupTable table, MemoryPool.Reservation memory) {}
}
