package dev.lockstep.engine.internal.join;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.LongVector;
import dev.lockstep.engine.TimeRange;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.Vector;
import dev.lockstep.engine.internal.Execution;
import dev.lockstep.engine.internal.Footprint;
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
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Reads a join on keys alone, whose probe may not fit in memory. If it does not, both inputs are
 * sorted by the hash of their keys, which can spill, and merged as if the hash were a time. A last
 * sort by the driver row's number then gives the rows the order that they would have had; probe
 * rows without a match have no such number, and come last by their own.
 */
final class SpillingHashJoin implements BatchReader {
  /** What a probe row can take in the key table and the groups. */
  private static final int INDEX_BYTES_PER_ROW = 128;

  /** Enough to keep the rows with one hash few, and sorted in two passes. */
  private static final int HASH_BITS = 22;

  private final JoinSpec join;
  private final List<Integer> output;
  private final Execution execution;
  private final TimeRange range;
  private final Deque<Batch> buffered = new ArrayDeque<>();
  private final MemoryPool.Reservation memory;
  private BatchReader probe = Readers.EMPTY;
  private @Nullable BatchReader rows;
  private long bufferedRows;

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
      rows = bufferProbe() ? inMemory() : byHash();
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
    Footprint footprint = new Footprint(execution);
    for (Batch batch = probe.next(); batch != null; batch = probe.next()) {
      execution.checkCancelled();
      buffered.add(footprint.keep(batch));
      bufferedRows += batch.size();
      if (!memory.tryResize(footprint.bytesWithCopy() + INDEX_BYTES_PER_ROW * bufferedRows)) {
        memory.settle(footprint.bytes());
        return false;
      }
    }
    return true;
  }

  /** Hands the buffered rows on with their share of the memory, and then the rest of the probe. */
  private @Nullable Batch nextProbe() {
    Batch batch = buffered.poll();
    if (batch == null) {
      return probe.next();
    }
    long left = bufferedRows - batch.size();
    memory.settle((long) ((double) memory.bytes() * (double) left / (double) bufferedRows));
    bufferedRows = left;
    return batch;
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
    boolean numbersProbe = join.type().keepsUnmatchedProbe();
    List<Type> probeTypes = withLongs(join.probe().types(), numbersProbe ? 2 : 1);
    // The probe is sorted first, since its buffered rows hold memory until then.
    BatchReader hashedProbe = sortByHash(this::nextProbe, probeKeys, numbersProbe, probeTypes);
    BatchReader whole = probe;
    probe = Readers.onClose(hashedProbe, whole::close);
    whole.close();
    Supplier<BatchReader> driver =
        () -> sortByHash(join.driver().open(execution, range), driverKeys, true, driverTypes);
    TimeWindow sameHash =
        new TimeWindow(
            new TimeWindow.Time(driverWidth + 1, null),
            new TimeWindow.Time(probeTypes.size() - 1, null),
            TimeWindow.Bound.DRIVER_TIME,
            TimeWindow.Bound.DRIVER_TIME,
            ZoneOffset.UTC);
    JoinSpec.Condition test = join.condition();
    JoinSpec merged =
        with(
            new Given(driverTypes, driver),
            new Given(probeTypes, () -> hashedProbe),
            sameHash,
            test == null ? null : new JoinSpec.Condition(test.expression(), moved(test.columns())));
    List<Integer> numbered = moved(output);
    numbered.add(driverWidth);
    List<Integer> numbers = new ArrayList<>(List.of(output.size()));
    if (numbersProbe) {
      numbered.add(driverTypes.size() + probeWidth);
      numbers.add(output.size() + 1);
    }
    RowOrder order =
        RowOrder.ascending(numbered.stream().map(merged::columnType).toList(), numbers);
    BatchReader sorted =
        Sorter.sort(
            JoinOperator.merge(merged, numbered, execution, TimeRange.ALL),
            execution,
            order,
            Long.MAX_VALUE);
    probe.close();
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

  /** Appends each row's number if that is wanted, and its hash, and sorts by the hash. */
  private BatchReader sortByHash(
      BatchReader input, List<Integer> keys, boolean numbered, List<Type> types) {
    AtomicLong count = new AtomicLong();
    Function<Batch, @Nullable Batch> extend =
        batch -> {
          int size = batch.size();
          Vector hashes = new LongVector(KeyHashes.of(batch.select(keys), HASH_BITS), null, size);
          return numbered
              ? JoinColumns.append(batch, JoinColumns.sequence(count.getAndAdd(size), size), hashes)
              : JoinColumns.append(batch, hashes);
        };
    RowOrder order = RowOrder.ascending(types, List.of(types.size() - 1));
    return Sorter.sort(Readers.map(input, extend), execution, order, Long.MAX_VALUE);
  }

  private static List<Type> withLongs(List<Type> types, int count) {
    List<Type> extended = new ArrayList<>(types);
    extended.addAll(Collections.nCopies(count, Type.BIGINT));
    return extended;
  }
}
