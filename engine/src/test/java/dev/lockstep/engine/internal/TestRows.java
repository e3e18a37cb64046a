package dev.lockstep.engine.internal;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchBuilder;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.TimeRange;
import dev.lockstep.engine.Type;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** Random rows as an operator with a timeline, which counts the readers that are open. */
public final class TestRows implements Operator {
  public static final int TIME = 0;
  public static final int NUMBER = 1;
  public static final int REAL = 2;
  public static final int TEXT = 3;
  public static final int DECIMAL = 4;
  public static final int WIDE = 5;
  public static final List<Type> TYPES =
      List.of(
          Type.timestamp(3), Type.BIGINT, Type.DOUBLE, Type.TEXT, Type.decimal(9, 1), Type.BIGINT);

  private final List<List<@Nullable Object>> rows = new ArrayList<>();
  private final AtomicInteger openReaders = new AtomicInteger();

  /** Creates rows whose columns each have about {@code variety} values, and some NULLs. */
  public TestRows(Random random, int size, int variety) {
    long time = -20;
    for (int row = 0; row < size; row++) {
      time += random.nextInt(3);
      @Nullable Object[] values = {
        time,
        (long) random.nextInt(variety) - 2,
        (random.nextInt(variety) - 2) / 4.0,
        "s" + random.nextInt(variety),
        BigDecimal.valueOf(random.nextInt(variety) - 2, 1),
        random.nextBoolean() ? random.nextLong() : Long.MIN_VALUE + random.nextInt(2)
      };
      for (int column = 1; column < values.length; column++) {
        values[column] = random.nextInt(8) == 0 ? null : values[column];
      }
      rows.add(Arrays.asList(values));
    }
  }

  public static Execution execution(int threads, int batchSize, long memoryLimit, Path temp) {
    return new Execution(
        new Resources(threads, batchSize, memoryLimit, temp),
        List.of(),
        Instant.EPOCH,
        new Cancellation(Duration.ZERO));
  }

  /** Returns a run with any number of threads, any batch size, and little or much memory. */
  public static Execution execution(Random random, Path temp) {
    long[] limits = {1, 5_000, 50_000, Long.MAX_VALUE};
    return execution(
        1 + random.nextInt(3), 1 << random.nextInt(8), limits[random.nextInt(4)], temp);
  }

  /** Reads an operator's rows, and checks the sizes of its batches. */
  public static List<List<@Nullable Object>> read(Operator operator, Execution execution) {
    List<List<@Nullable Object>> result = new ArrayList<>();
    try (BatchReader reader = ParallelReader.open(operator, execution)) {
      for (Batch batch = reader.next(); batch != null; batch = reader.next()) {
        Objects.checkIndex(batch.size() - 1, execution.batchSize());
        for (int row = 0; row < batch.size(); row++) {
          List<@Nullable Object> values = new ArrayList<>();
          for (int column = 0; column < batch.width(); column++) {
            values.add(batch.column(column).get(row));
          }
          result.add(values);
        }
      }
    }
    return result;
  }

  public List<List<@Nullable Object>> rows() {
    return rows;
  }

  public int openReaders() {
    return openReaders.get();
  }

  @Override
  public List<Type> types() {
    return TYPES;
  }

  @Override
  public BatchReader open(Execution execution, TimeRange range) {
    List<List<@Nullable Object>> wanted =
        rows.stream()
            .filter(
                row ->
                    row.get(TIME) instanceof Long time
                        && time >= range.first()
                        && time <= range.last())
            .toList();
    BatchReader reader =
        Readers.slices(
            execution,
            0,
            wanted.size(),
            (from, to) -> {
              BatchBuilder batch = new BatchBuilder(TYPES, to - from);
              wanted.subList(from, to).forEach(row -> batch.addRow(row.toArray()));
              return batch.build();
            });
    AtomicInteger open = new AtomicInteger(1);
    openReaders.incrementAndGet();
    return Readers.onClose(reader, () -> openReaders.addAndGet(-open.getAndSet(0)));
  }

  @Override
  public Timeline timeline() {
    return new Timeline(
        TIME,
        false,
        parts -> LongStream.range(1, parts).map(i -> i * rows.size() / parts - 20).toArray(),
        TimeRange.ALL);
  }
}
