package dev.lockstep.rules.internal.aggregate;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.aggregate.AggregateFunction;
import dev.lockstep.engine.internal.aggregate.Aggregation;
import dev.lockstep.engine.internal.aggregate.OrderedPercentiles;
import dev.lockstep.engine.internal.sort.RowOrder;
import dev.lockstep.engine.internal.sort.SortKey;
import dev.lockstep.rel.internal.function.BoundAggregate;
import dev.lockstep.rel.internal.function.FunctionCatalog;
import dev.lockstep.rel.internal.type.Types;
import dev.lockstep.rules.internal.base.ColumnarSort;
import dev.lockstep.rules.internal.enumerable.EnumerableAggregates;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.AggregateCall;
import org.apache.calcite.sql.SqlKind;
import org.jspecify.annotations.Nullable;

/** Translates Calcite's aggregate calls for the engine. */
public final class Aggregations {
  private Aggregations() {}

  /**
   * Returns the engine's form of a call, or null if it has none. The caller must supply the rows in
   * the order of the call's collation.
   */
  public static @Nullable Aggregation of(AggregateCall call, RelNode input) {
    if (call.distinctKeys != null) {
      return null;
    }
    AggregateFunction function = FunctionCatalog.aggregate(call, input.getRowType());
    return function == null
        ? null
        : new Aggregation(function, call.getArgList(), call.filterArg, call.isDistinct());
  }

  /** Returns the column if a call's collation is that one column, ascending; else -1. */
  public static int ascendingColumn(AggregateCall call) {
    List<SortKey> keys = ColumnarSort.keys(call.collation.getFieldCollations());
    return keys.size() == 1 && !keys.get(0).descending() ? keys.get(0).column() : -1;
  }

  /**
   * Translates any call. One that the engine lacks runs as Calcite implements it, and one whose
   * collation the input does not have sorts each group itself.
   *
   * @param ascending a column by which the rows will come, or -1
   */
  public static Aggregation inAnyOrder(
      AggregateCall written, RelNode input, int ascending, ZoneId zone) {
    AggregateCall call = BoundAggregate.withOrder(written);
    Aggregation own = of(call, input);
    if (own != null
        && (!call.hasCollation() || (ascending >= 0 && ascendingColumn(call) == ascending))) {
      return own;
    }
    if (!call.hasCollation()) {
      AggregateFunction function = EnumerableAggregates.of(call, input, zone);
      return new Aggregation(function, call.getArgList(), call.filterArg, call.isDistinct());
    }
    List<Integer> columns = new ArrayList<>(call.getArgList());
    List<SortKey> keys = new ArrayList<>();
    for (SortKey key : ColumnarSort.keys(call.collation.getFieldCollations())) {
      keys.add(new SortKey(columns.size(), key.descending(), key.nullsFirst()));
      columns.add(key.column());
    }
    List<Type> types = columns.stream().map(Types.ofFields(input.getRowType())::get).toList();
    RowOrder order = new RowOrder(types, keys);
    Function<Batch, @Nullable Object> function = overSortedRows(call, input, zone);
    AggregateFunction sorting =
        AggregateFunction.buffered(
            Types.of(call.getType()),
            types,
            rows -> function.apply(rows.gather(order.sort(rows, () -> {}), rows.size())));
    return new Aggregation(sorting, columns, call.filterArg, call.isDistinct());
  }

  /**
   * Returns a call as a function of a whole group, whose columns are the arguments and sort keys.
   */
  private static Function<Batch, @Nullable Object> overSortedRows(
      AggregateCall call, RelNode input, ZoneId zone) {
    if (call.getAggregation().getKind() == SqlKind.PERCENTILE_DISC) {
      return OrderedPercentiles::discrete;
    }
    if (call.getAggregation().getKind() == SqlKind.PERCENTILE_CONT) {
      return rows -> OrderedPercentiles.continuous(rows, Types.of(call.getType()));
    }
    Aggregation own = of(call, input);
    AggregateFunction function =
        own != null ? own.function() : EnumerableAggregates.of(call, input, zone);
    List<Integer> arguments = IntStream.range(0, call.getArgList().size()).boxed().toList();
    return rows -> function.apply(rows.select(arguments));
  }
}
