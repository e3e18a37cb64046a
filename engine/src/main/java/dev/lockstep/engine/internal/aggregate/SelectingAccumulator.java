package dev.lockstep.engine.internal.aggregate;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.DoubleVector;
import dev.lockstep.engine.LongVector;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.Vector;
import dev.lockstep.engine.VectorBuilder;
import dev.lockstep.engine.internal.Unscaled;
import dev.lockstep.engine.internal.sort.OrderCodes;
import dev.lockstep.engine.internal.time.Values;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Keeps every value of each group for one of the {@link OrderStatistics}. Numbers and times are
 * kept as longs that sort as they do, and a few ranks are found among them without a sort.
 */
final class SelectingAccumulator extends StateAccumulator<SelectingAccumulator.Sample> {
  private static final int BYTES_PER_OBJECT = 64;

  private final Type argument;
  private final Function<SortedValues, Object> statistic;

  /** The values of one group. Only decimals can be among both the keys and the objects. */
  static final class Sample {
    private final KeySample keys = new KeySample();
    private List<Object> objects = List.of();

    private List<Object> growingObjects() {
      objects = objects.isEmpty() ? new ArrayList<>() : objects;
      return objects;
    }
  }

  private record Ranked(int size, IntFunction<Object> values) implements SortedValues {
    @Override
    public Object get(int rank) {
      return values.apply(rank);
    }
  }

  SelectingAccumulator(Type argument, Type result, Function<SortedValues, Object> statistic) {
    super(result);
    this.argument = argument;
    this.statistic = statistic;
  }

  @Override
  protected Sample newState() {
    return new Sample();
  }

  @Override
  public void add(Batch rows, int from, int to, int[] groups) {
    Vector column = primitive(rows.column(0));
    if (column == null) {
      super.add(rows, from, to, groups);
      return;
    }
    long grown = 0;
    for (int row = from; row < to; row++) {
      if (!column.isNull(row)) {
        grown += stateOf(groups[row]).keys.add(key(column, row));
      }
    }
    grew(grown);
  }

  @Override
  public void add(Batch rows, int from, int to, int group) {
    Vector column = primitive(rows.column(0));
    if (column == null) {
      super.add(rows, from, to, group);
      return;
    }
    KeySample keys = stateOf(group).keys;
    long grown = 0;
    for (int row = from; row < to; row++) {
      if (!column.isNull(row)) {
        grown += keys.add(key(column, row));
      }
    }
    grew(grown);
  }

  /** Returns the values as longs or doubles, or null if they are only to be had as objects. */
  private @Nullable Vector primitive(Vector column) {
    return column instanceof LongVector || column instanceof DoubleVector
        ? column
        : Unscaled.digitsAt(column, argument.scale());
  }

  private static long key(Vector column, int row) {
    return column instanceof DoubleVector doubles
        ? OrderCodes.encode(doubles.values()[row])
        : ((LongVector) column).values()[row];
  }

  private Object value(long key) {
    return switch (argument.storage()) {
      case DOUBLE -> (Object) OrderCodes.decode(key);
      case OBJECT -> BigDecimal.valueOf(key, argument.scale());
      case LONG, TEXT -> (Object) key;
    };
  }

  @Override
  protected void addRow(Sample sample, Batch rows, int row) {
    Object value = rows.column(0).get(row);
    if (value != null) {
      sample.growingObjects().add(value);
    }
  }

  @Override
  protected void mergeState(Sample sample, Sample later) {
    sample.keys.addAll(later.keys);
    if (!later.objects.isEmpty()) {
      sample.growingObjects().addAll(later.objects);
    }
  }

  @Override
  protected void result(Sample sample, VectorBuilder output) {
    IntToLongFunction keys = sample.keys.ranked();
    int size = sample.keys.size();
    if (sample.objects.isEmpty()) {
      output.add(
          size == 0
              ? null
              : statistic.apply(new Ranked(size, rank -> value(keys.applyAsLong(rank)))));
      return;
    }
    List<Object> all = size == 0 ? sample.objects : new ArrayList<>(sample.objects);
    IntStream.range(0, size).forEach(rank -> all.add(value(keys.applyAsLong(rank))));
    all.sort((left, right) -> Values.compare(left, right, argument));
    output.add(statistic.apply(new Ranked(all.size(), all::get)));
  }

  @Override
  protected long bytesOf(Sample sample) {
    return sample.keys.bytes() + BYTES_PER_OBJECT * (sample.objects.size() + 1L);
  }
}
