package dev.lockstep.engine.internal.join;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.LongVector;
import dev.lockstep.engine.TimeRange;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.Execution;
import dev.lockstep.engine.internal.MemoryPool;
import dev.lockstep.engine.internal.Operator;
import dev.lockstep.engine.internal.Readers;
import dev.lockstep.engine.internal.key.KeyHashes;
import dev.lockstep.engine.internal.sort.RowOrder;
import dev.lockstep.engine.internal.sort.Sorter;
import java.time.ZoneOffset;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Reads a join on keys alone, whose probe may not fit in memory. If it does not, both inputs are
 * sorted by the hash of their keys, which can spill, and merged as if the hash were a time. A last
 * sort by the driver row's number then gives the rows the order that they would have had.
 */
final class SpillingHashJoin implements BatchReader {
  /** What a probe row can take in the key table and the groups. */
  private static final int INDEX_BYTES_PER_ROW = 128;

  private final JoinSpec join;
  private final List<Integer> output;
  private final Execution execution;
  private final TimeRange range;
  private final Deque<Batch> buffered = new ArrayDeque<>();
  private final MemoryPool.Reservation memory;
  private BatchReader probe = Readers.EMPTY;
  private @Nullable BatchReader rows;
  private long driverRows;

  /** An input that is read once. */
  private record Given(List<Type> types, Supplier<BatchReader> reader) implements Operator {
    @Override
    public BatchReader open(Execution execution, TimeRange range) {
      return reader.get();
    }
  }

  SpillingHashJoin(JoinSpec join, List<Integer> output, Execution execution, TimeRange range) {
    this.join = join;
    this.output = output;
    this.execution = execution;
    this.range = range;
    this.memory = execution.memory().reserve("The join");
  }

  @Override
  public @Nullable Batch next() {
    if (rows == null) {
      boolean fits = bufferProbe();
      memory.close();
      rows = fits ? inMemory() : byHash();
    }
    return rows.next();
  }

  @Override
  public void close() {
    memory.close();
    probe.close();
    if (rows != null) {
      rows.close();
    }
  }

  private boolean bufferProbe() {
    probe = join.probe().open(execution, TimeRange.ALL);
    long bytes = 0;
    for (Batch batch = probe.next(); batch != null; batch = probe.next()) {
      execution.checkCancelled();
      buffered.add(batch);
      bytes += 2 * batch.bytes() + (long) INDEX_BYTES_PER_ROW * batch.size();
      if (!memory.tryResize(bytes)) {
        return false;
      }
    }
    return true;
  }

  private @Nullable Batch nextProbe() {
    return buffered.isEmpty() ? probe.next() : buffered.remove();
  }

  private BatchReader inMemory() {
    Operator held = new Given(join.probe().types(), () -> this::nextProbe);
    return JoinOperator.merge(
        with(join.driver(), held, null, join.condition()), output, execution, range);
  }

  private BatchReader byHash() {
    int driverWidth = join.driverWidth();
    int probeWidth = join.probe().types().size();
    List<Integer> driverKeys = join.keys().stream().map(JoinSpec.Key::driver).toList();
    List<Integer> probeKeys = join.keys().stream().map(JoinSpec.Key::probe).toList();
    List<Type> driverTypes = withLongs(join.driver().types(), 2);
    List<Type> probeTypes = withLongs(join.probe().types(), 1);
    Supplier<BatchReader> driver =
        () ->
            sortByLast(
                Readers.map(
                    join.driver().open(execution, range),
                    batch -> JoinColumns.append(batch, numbers(batch), hashes(batch, driverKeys))),
                driverTypes);
    Supplier<BatchReader> hashedProbe =
        () ->
            sortByLast(
                Readers.map(
                    this::nextProbe, batch -> JoinColumns.append(batch, hashes(batch, probeKeys))),
                probeTypes);
    TimeWindow sameHash =
        new TimeWindow(
            new TimeWindow.Time(driverWidth + 1, null),
            new TimeWindow.Time(probeWidth, null),
            TimeWindow.Bound.DRIVER_TIME,
            TimeWindow.Bound.DRIVER_TIME,
            ZoneOffset.UTC);
    JoinSpec.Condition test = join.condition();
    JoinSpec merged =
        with(
            new Given(driverTypes, driver),
            new Given(probeTypes, hashedProbe),
            sameHash,
            test == null ? null : new JoinSpec.Condition(test.expression(), moved(test.columns())));
    List<Integer> numbered = moved(output);
    numbered.add(driverWidth);
    BatchReader sorted =
        sortByLast(
            JoinOperator.merge(merged, numbered, execution, TimeRange.ALL),
            numbered.stream().map(merged::columnType).toList());
    List<Integer> wanted = IntStream.range(0, output.size()).boxed().toList();
    return Readers.map(sorted, batch -> batch.select(wanted));
  }

  private JoinSpec with(
      Operator driver,
      Operator other,
      @Nullable TimeWindow window,
      JoinSpec.@Nullable Condition condition) {
    return new JoinSpec(
        driver,
        other,
        join.type(),
        join.pick(),
        window,
        join.keys(),
        join.driverCondition(),
        condition,
        false);
  }

  /** Returns where columns of a pair are once the driver also has a number and a hash. */
  private List<Integer> moved(List<Integer> columns) {
    int driverWidth = join.driverWidth();
    List<Integer> moved = new ArrayList<>();
    for (int column : columns) {
      boolean isNumber = column == join.numberColumn();
      moved.add(isNumber ? driverWidth : column < driverWidth ? column : column + 2);
    }
    return moved;
  }

  private BatchReader sortByLast(BatchReader input, List<Type> types) {
    RowOrder order = RowOrder.ascending(types, List.of(types.size() - 1));
    return Sorter.sort(input, execution, order, Long.MAX_VALUE);
  }

  private LongVector numbers(Batch batch) {
    driverRows += batch.size();
    return JoinColumns.sequence(driverRows - batch.size(), batch.size());
  }

  private static LongVector hashes(Batch batch, List<Integer> keys) {
    return new LongVector(KeyHashes.of(batch.select(keys)), null, batch.size());
  }

  private static List<Type> withLongs(List<Type> types, int count) {
    List<Type> extended = new ArrayList<>(types);
    extended.addAll(Collections.nCopies(count, Type.BIGINT));
    return extended;
  }
}
