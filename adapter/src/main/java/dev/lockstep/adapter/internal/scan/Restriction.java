package dev.lockstep.adapter.internal.scan;

import dev.lockstep.adapter.Source;
import dev.lockstep.engine.Batch;
import dev.lockstep.engine.TimeRange;
import dev.lockstep.engine.internal.Execution;
import dev.lockstep.engine.internal.Expression;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The rows that a scan needs, in terms that may depend on parameters and on the clock.
 *
 * @param bounds limits on the time column; only a scan of an ordered source applies them exactly
 * @param keys for some of the source's columns, the values that they may have; only a hint
 * @param partitionFilter a condition on a {@link PartitionedSource}'s partitions; applied exactly
 */
public record Restriction(
    List<TimeBound> bounds,
    Map<Integer, List<Expression>> keys,
    @Nullable Expression partitionFilter) {
  public static final Restriction NONE = new Restriction(List.of(), Map.of(), null);

  private static final Batch ONE_ROW = new Batch(1);

  /** Returns the range of a source's time column that passes every bound. */
  public TimeRange range(Source source, Execution execution) {
    TimeRange range = TimeRange.ALL;
    for (TimeBound bound : bounds) {
      int digits = source.columns().get(source.timeColumn()).type().precision();
      range = range.intersect(bound.range((Long) evaluate(bound.value(), execution), digits));
    }
    return range;
  }

  Map<Integer, Set<Object>> keyValues(Execution execution) {
    Map<Integer, Set<Object>> result = new HashMap<>();
    keys.forEach(
        (column, expressions) -> {
          Set<Object> values = new HashSet<>();
          for (Expression expression : expressions) {
            Object value = evaluate(expression, execution);
            if (value != null) {
              values.add(value);
            }
          }
          result.put(column, values);
        });
    return result;
  }

  /** Returns a source without the parts that fail the partition filter. */
  Source prune(Source source, Execution execution) {
    if (partitionFilter == null) {
      return source;
    }
    PartitionedSource partitioned = (PartitionedSource) source;
    Batch partitions = partitioned.partitions();
    Expression.Evaluator filter = partitionFilter.bind(execution);
    BitSet kept = new BitSet();
    int[] rows = new int[Math.min(partitions.size(), execution.batchSize())];
    for (int from = 0; from < partitions.size(); from += rows.length) {
      int to = Math.min(partitions.size(), from + rows.length);
      int count = filter.select(partitions.slice(from, to), rows);
      for (int i = 0; i < count; i++) {
        kept.set(from + rows[i]);
      }
    }
    return kept.cardinality() == partitions.size() ? source : partitioned.select(kept);
  }

  private static @Nullable Object evaluate(Expression constant, Execution execution) {
    return constant.bind(execution).evaluate(ONE_ROW).get(0);
  }
}
