package dev.lockstep.engine.internal.over;

import static dev.lockstep.engine.internal.TestRows.NUMBER;
import static dev.lockstep.engine.internal.TestRows.REAL;
import static dev.lockstep.engine.internal.TestRows.TEXT;
import static dev.lockstep.engine.internal.TestRows.TIME;
import static dev.lockstep.engine.internal.TestRows.TYPES;
import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.hasSize;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.lessThan;
import static org.hamcrest.Matchers.notNullValue;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.lockstep.engine.BatchBuilder;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.TimeRange;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.Execution;
import dev.lockstep.engine.internal.Expression;
import dev.lockstep.engine.internal.MeasuredOperator;
import dev.lockstep.engine.internal.Operator;
import dev.lockstep.engine.internal.TestRows;
import dev.lockstep.engine.internal.aggregate.Aggregation;
import dev.lockstep.engine.internal.aggregate.StandardAggregates;
import dev.lockstep.engine.internal.expression.ColumnReference;
import dev.lockstep.engine.internal.relational.ValuesOperator;
import dev.lockstep.engine.internal.sort.SortKey;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Functions with OVER, against code that looks at the whole partition for every row. */
class OverOperatorTest {
  /** Columns after those of {@link TestRows}: a constant, and the time less and plus that. */
  private static final int OFFSET = 6;

  private static final int EARLIER = 7;
  private static final int LATER = 8;
  private static final List<SortKey> BY_TIME = List.of(SortKey.ascending(TIME));
  private static final Aggregation SUM =
      new Aggregation(StandardAggregates.sum(Type.BIGINT, Type.BIGINT), List.of(NUMBER));

  private List<List<@Nullable Object>> rows = List.of();
  private List<Integer> partition = List.of();
  private int offset;
  private boolean streams;

  private record Case(OverFunction function, IntFunction<@Nullable Object> expected) {}

  private Operator input(Random random, int size) {
    rows =
        new TestRows(random, size, 3)
            .rows().stream().<List<@Nullable Object>>map(ArrayList::new).toList();
    if (!partition.isEmpty() && !streams) {
      rows =
          rows.stream().sorted(Comparator.comparing(row -> String.valueOf(row.get(TEXT)))).toList();
    }
    List<Type> types = new ArrayList<>(TYPES);
    types.addAll(List.of(Type.BIGINT, TYPES.get(TIME), TYPES.get(TIME)));
    BatchBuilder batch = new BatchBuilder(types, size);
    for (int row = 0; row < size; row++) {
      rows.get(row).addAll(List.of((long) offset, time(row) - offset, time(row) + offset));
      batch.addRow(rows.get(row).toArray());
    }
    return new ValuesOperator(types, batch.build());
  }

  private long time(int row) {
    return (Long) Objects.requireNonNull(rows.get(row).get(TIME));
  }

  private IntStream partitionOf(int row) {
    return IntStream.range(0, rows.size())
        .filter(
            other ->
                partition.isEmpty()
                    || Objects.equals(rows.get(row).get(TEXT), rows.get(other).get(TEXT)));
  }

  private long place(int row) {
    return partitionOf(row).filter(other -> other < row).count();
  }

  /** Returns whether another row lies before a bound (below 0), on it, or after it. */
  private long side(Frame.Bound bound, int row, int other) {
    return switch (bound.kind()) {
      case PARTITION -> 0;
      case PEERS -> time(other) - time(row);
      case CURRENT_ROW -> other - row;
      case ROWS_PRECEDING -> place(other) - place(row) + offset;
      case ROWS_FOLLOWING -> place(other) - place(row) - offset;
      case VALUE -> time(other) - time(row) + (bound.column() == EARLIER ? offset : -offset);
    };
  }

  private List<@Nullable Object> values(Frame frame, int row, int column, boolean ignoreNulls) {
    return partitionOf(row)
        .filter(other -> side(frame.low(), row, other) >= 0 && side(frame.high(), row, other) <= 0)
        .filter(
            other ->
                switch (frame.exclusion()) {
                  case NO_OTHER -> true;
                  case CURRENT_ROW -> other != row;
                  case GROUP -> time(other) != time(row);
                  case TIES -> other == row || time(other) != time(row);
                })
        .<@Nullable Object>mapToObj(other -> rows.get(other).get(column))
        .filter(value -> value != null || !ignoreNulls)
        .toList();
  }

  private static Frame.Bound bound(Random random) {
    Frame.Kind kind = Frame.Kind.values()[random.nextInt(Frame.Kind.values().length)];
    return new Frame.Bound(
        kind, kind != Frame.Kind.VALUE ? OFFSET : random.nextBoolean() ? EARLIER : LATER);
  }

  private static @Nullable Object at(List<@Nullable Object> values, int index) {
    return index >= 0 && index < values.size() ? values.get(index) : null;
  }

  private Case randomCase(Random random) {
    Frame.Exclusion exclusion = Frame.Exclusion.values()[Math.max(0, random.nextInt(9) - 5)];
    Frame frame = new Frame(bound(random), bound(random), TIME, exclusion, random.nextInt(5) > 0);
    boolean skips = random.nextBoolean();
    boolean forward = random.nextBoolean();
    return switch (random.nextInt(8)) {
      case 0 ->
          new Case(
              new FrameAggregate(SUM, frame),
              row ->
                  values(frame, row, NUMBER, true).stream()
                      .map(Long.class::cast)
                      .reduce(Long::sum)
                      .orElse(null));
      case 1 ->
          new Case(
              new FrameAggregate(
                  new Aggregation(StandardAggregates.anyValue(Type.DOUBLE), List.of(REAL)), frame),
              row -> at(values(frame, row, REAL, true), 0));
      case 2 ->
          new Case(
              new FrameAggregate(
                  new Aggregation(StandardAggregates.count(), List.of(NUMBER), -1, true), frame),
              row -> values(frame, row, NUMBER, true).stream().distinct().count());
      case 3 ->
          new Case(
              new FrameValue(Type.DOUBLE, frame, REAL, -1, !forward, skips),
              row -> {
                List<@Nullable Object> values = values(frame, row, REAL, skips);
                return at(values, forward ? 0 : values.size() - 1);
              });
      case 4 ->
          new Case(
              new ShiftFunction(Type.DOUBLE, forward, REAL, OFFSET, true, REAL, skips),
              row -> shifted(row, forward, skips));
      case 5 ->
          new Case(
              new RankingFunction(RankingFunction.Kind.ROW_NUMBER, -1, Type.BIGINT),
              row -> partitionOf(row).filter(other -> other <= row).count());
      case 6 ->
          new Case(
              new RankingFunction(RankingFunction.Kind.RANK, -1, Type.BIGINT),
              row -> 1 + partitionOf(row).filter(other -> time(other) < time(row)).count());
      default ->
          new Case(
              new RankingFunction(RankingFunction.Kind.DENSE_RANK, -1, Type.BIGINT),
              row ->
                  partitionOf(row)
                      .filter(other -> other <= row)
                      .mapToLong(this::time)
                      .distinct()
                      .count());
    };
  }

  private @Nullable Object shifted(int row, boolean forward, boolean ignoreNulls) {
    int[] others =
        partitionOf(row)
            .filter(other -> forward ? other > row : other < row)
            .filter(other -> !ignoreNulls || rows.get(other).get(REAL) != null)
            .toArray();
    boolean found = offset > 0 && offset <= others.length;
    return rows.get(found ? others[forward ? offset - 1 : others.length - offset] : row).get(REAL);
  }

  @Test
  void agreesWithTheDefinitions(@TempDir Path temp) {
    for (int seed = 0; seed < 3000; seed++) {
      Random random = new Random(seed);
      offset = random.nextInt(4);
      streams = seed % 3 > 0;
      partition = !streams && random.nextBoolean() ? List.of() : List.of(TEXT);
      Operator input = input(random, random.nextInt(40));
      List<Case> cases =
          IntStream.range(0, 1 + random.nextInt(2)).mapToObj(i -> randomCase(random)).toList();
      // A small limit is met at any point of the input, so streaming also has to start again.
      long limit = streams && random.nextInt(4) > 0 ? Long.MAX_VALUE : 1 + random.nextInt(12_000);
      Execution execution =
          TestRows.execution(1 + random.nextInt(3), 1 << random.nextInt(6), limit, temp);
      List<OverFunction> functions = cases.stream().map(Case::function).toList();
      OverWindow window = window(input, partition, functions);
      Operator over =
          streams
              ? new StreamingOverOperator(
                  input, window, random.nextInt(6) > 0 ? TIME : -1, random.nextInt(9) > 0)
              : new OverOperator(input, window);
      List<List<@Nullable Object>> actual = TestRows.read(over, execution);
      for (int row = 0; row < rows.size(); row++) {
        for (Case tested : cases) {
          rows.get(row).add(tested.expected().apply(row));
        }
      }
      assertThat("seed " + seed + ": " + functions, actual, is(rows));
      assertThat(execution.memory().used(), is(0L));
    }
  }

  @Test
  void keepsAPartitionOnlyIfAFrameNeedsIt(@TempDir Path temp) {
    Operator input = input(new Random(1), 30_000);
    Execution execution = TestRows.execution(1, 256, 1, temp);
    assertThat(TestRows.read(sumUpTo(Frame.Kind.PEERS, input), execution), hasSize(30_000));
    LockstepException error =
        assertThrows(
            LockstepException.class,
            () -> TestRows.read(sumUpTo(Frame.Kind.PARTITION, input), execution));
    assertThat(error.getMessage(), containsString("A partition of OVER needs more"));
  }

  private static Operator sumUpTo(Frame.Kind end, Operator input) {
    Frame frame =
        new Frame(
            new Frame.Bound(Frame.Kind.PARTITION, -1),
            new Frame.Bound(end, -1),
            -1,
            Frame.Exclusion.NO_OTHER,
            true);
    return new OverOperator(
        input, window(input, List.of(), List.of(new FrameAggregate(SUM, frame))));
  }

  @Test
  void streamsWithTheFramesOfItsKeysAlone(@TempDir Path temp) {
    MeasuredOperator input = new MeasuredOperator(new TestRows(new Random(1), 30_000, 3));
    OverFunction number = new RankingFunction(RankingFunction.Kind.ROW_NUMBER, -1, Type.BIGINT);
    Operator over =
        new StreamingOverOperator(input, window(input, List.of(TEXT), List.of(number)), TIME, true);
    Execution execution = TestRows.execution(2, 64, 200_000, temp.resolve("no room to spill"));
    try (BatchReader reader = over.open(execution, TimeRange.ALL)) {
      assertThat(reader.next(), notNullValue());
      assertThat(input.rows(), lessThan(1_000L));
    }
    long readBefore = input.rows();
    assertThat(TestRows.read(over, execution), hasSize(30_000));
    assertThat(input.rows() - readBefore, is(30_000L));
    assertThat(execution.memory().used(), is(0L));
  }

  private static OverWindow window(
      Operator input, List<Integer> keys, List<OverFunction> functions) {
    List<Integer> columns = IntStream.range(0, input.types().size()).boxed().toList();
    List<Expression> view =
        columns.stream()
            .<Expression>map(i -> new ColumnReference(i, input.types().get(i)))
            .toList();
    return new OverWindow(keys, columns, view, BY_TIME, functions);
  }
}
