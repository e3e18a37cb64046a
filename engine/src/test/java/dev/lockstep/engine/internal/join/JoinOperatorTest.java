package dev.lockstep.engine.internal.join;

import static dev.lockstep.engine.internal.join.ListOperator.ID;
import static dev.lockstep.engine.internal.join.ListOperator.NAME;
import static dev.lockstep.engine.internal.join.ListOperator.TIME;
import static dev.lockstep.engine.internal.join.ListOperator.VALUE;
import static dev.lockstep.engine.internal.join.ListOperator.WIDTH;
import static dev.lockstep.engine.internal.join.TimeWindow.Bound.DRIVER_TIME;
import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.lessThan;

import dev.lockstep.engine.TimeRange;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.Operator;
import dev.lockstep.engine.internal.Timeline;
import dev.lockstep.engine.internal.aggregate.Aggregation;
import dev.lockstep.engine.internal.aggregate.StandardAggregates;
import dev.lockstep.engine.internal.expression.ColumnReference;
import dev.lockstep.engine.internal.join.ListOperator.Row;
import java.nio.file.Path;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Compares the join operators with their definition, whole and cut into ranges. */
class JoinOperatorTest {
  private static final int ROUNDS = Integer.getInteger("rounds", 1500);
  private static final TimeWindow.Time OWN_TIME = new TimeWindow.Time(TIME, null);
  private static final List<Integer> OUTPUT = List.of(ID, WIDTH + ID, WIDTH + VALUE);

  @TempDir private Path temp;

  @Test
  void pairsFollowTheDefinition() {
    for (int seed = 0; seed < ROUNDS; seed++) {
      RandomJoinSpecs random = new RandomJoinSpecs(seed);
      JoinSpec join = random.next(false);
      long memoryLimit = seed % 2 == 0 ? 1 : 1L << 30;
      List<String> actual = read(new JoinOperator(join, OUTPUT), random.batchSize(), memoryLimit);
      List<String> expected = new ArrayList<>();
      new NaiveJoin(join).rows().forEach(row -> expected.add(format(row)));
      if (join.type().keepsUnmatchedProbe()) {
        actual.sort(Comparator.naturalOrder());
        expected.sort(Comparator.naturalOrder());
      }
      assertRows(seed, join, actual, expected);
      assertThat(((ListOperator) join.driver()).openReaders(), is(0));
      assertThat(((ListOperator) join.probe()).openReaders(), is(0));
    }
  }

  @Test
  void slidingAggregatesEqualThoseOfThePairs() {
    List<Aggregation> aggregations =
        List.of(
            new Aggregation(StandardAggregates.count(), List.of()),
            new Aggregation(StandardAggregates.sum(Type.BIGINT, Type.BIGINT), List.of(0)),
            new Aggregation(StandardAggregates.max(Type.DOUBLE), List.of(1)),
            new Aggregation(StandardAggregates.anyValue(Type.BIGINT), List.of(0)));
    for (int seed = 0; seed < ROUNDS / 3; seed++) {
      RandomJoinSpecs random = new RandomJoinSpecs(seed);
      JoinSpec join = random.next(true);
      List<String> expected = new ArrayList<>();
      for (Row row : ((ListOperator) join.driver()).rows()) {
        List<Row> matches = new NaiveJoin(join).matches(row);
        expected.add(format(aggregate(row, matches, join.type() == JoinType.LEFT)));
      }
      Operator operator =
          new WindowAggregateOperator(
              join,
              List.of(ID),
              seed % 4 == 0 ? List.of(WIDTH, WIDTH + VALUE, ID) : List.of(WIDTH, WIDTH + VALUE),
              null,
              List.of(new ColumnReference(0, Type.BIGINT), new ColumnReference(1, Type.DOUBLE)),
              aggregations);
      assertRows(seed, join, read(operator, random.batchSize(), 1L << 30), expected);
    }
  }

  @Test
  void aLateDriverReadsLittleOfTheProbe() {
    for (int limit : List.of(1, 3)) {
      ListOperator probe = series(0, 50_000, 1);
      List<String> rows = read(asOf(series(49_000, 49_010, 1), probe, limit), 64, 1L << 30);
      assertThat(rows.size(), is(10 * limit));
      assertThat(probe.rowsRead(), lessThan(1000L));
    }
  }

  @Test
  void memoryFollowsTheKeysAndNotTheInput() {
    for (int limit : List.of(1, 3)) {
      Operator join = asOf(series(100, 150_000, 50_000), series(0, 150_000, 1), limit);
      assertThat(read(join, 256, 1 << 20).size(), is(3 * limit));
    }
  }

  @Test
  void lookingAheadForAnAbsentKeyDoesNotHoldTheProbe() {
    List<Row> rows = List.of(new Row(1, 1L, "absent", 0L, 0.0), new Row(2, 2L, "k5", 0L, 0.0));
    TimeWindow ahead = new TimeWindow(OWN_TIME, OWN_TIME, DRIVER_TIME, null, ZoneOffset.UTC);
    Pick first = new Pick(Pick.Kind.EARLIEST, 1, false, false);
    Operator join = join(new ListOperator(rows, 6, null), series(0, 150_000, 1), first, ahead);
    assertThat(read(join, 64, 1 << 20), is(List.of("[1, null, null]", "[2, 5, 0]")));
  }

  @Test
  void lookingAheadForARareKeyHoldsLittleOfAProbeWithManyKeys() {
    List<Row> rows =
        List.of(
            new Row(1, 1L, "absent", 0L, 0.0),
            new Row(2, 2L, "k99000", 0L, 0.0),
            new Row(3, 50_000L, "k7", 0L, 0.0));
    List<Row> unique =
        LongStream.range(0, 100_000)
            .mapToObj(time -> new Row(time, time, "k" + time, 0L, 0.0))
            .toList();
    TimeWindow ahead =
        new TimeWindow(
            OWN_TIME,
            OWN_TIME,
            DRIVER_TIME,
            new TimeWindow.Bound(-1, 0, 1L << 50, -1, true),
            ZoneOffset.UTC);
    Pick first = new Pick(Pick.Kind.EARLIEST, 1, false, false);
    Operator join =
        join(new ListOperator(rows, 6, null), new ListOperator(unique, 6, null), first, ahead);
    assertThat(
        read(join, 64, 1 << 20),
        is(List.of("[1, null, null]", "[2, 99000, 0]", "[3, null, null]")));
  }

  @Test
  void aJoinOnKeysAloneKeepsItsOrderWhenItSpills() {
    for (int seed = 0; seed < ROUNDS; seed++) {
      RandomJoinSpecs random = new RandomJoinSpecs(seed);
      JoinSpec join = random.next(false);
      if (join.window() == null) {
        Operator operator = new JoinOperator(join, OUTPUT);
        int batchSize = random.batchSize();
        assertRows(seed, join, read(operator, batchSize, 1), read(operator, batchSize, 1L << 30));
      }
    }
  }

  @Test
  void aConditionDoesNotMakeTheJoinHoldTheProbe() {
    TimeWindow back = new TimeWindow(OWN_TIME, OWN_TIME, null, DRIVER_TIME, ZoneOffset.UTC);
    JoinSpec join =
        new JoinSpec(
            series(100, 150_000, 1000),
            series(0, 150_000, 1),
            JoinType.INNER,
            new Pick(Pick.Kind.LATEST, 1, false, false),
            back,
            List.of(),
            null,
            RandomJoinSpecs.CONDITION,
            false);
    assertThat(read(new JoinOperator(join, OUTPUT), 256, 1 << 20).size(), is(150));
  }

  @Test
  void aSmallDriverIsCutWhereItSpansMuchOfTheProbe() {
    assertThat(cutsOfJoin(TIME, 0, 1000), is(new long[] {501}));
    assertThat(cutsOfJoin(TIME, 600, 700), is(new long[] {651}));
    assertThat(cutsOfJoin(TIME, 600, 610), is(new long[0]));
    assertThat(cutsOfJoin(ID, 0, 1000), is(new long[0]));
  }

  /** Returns where to halve a join whose driver has no cuts, and whose probe has one each tick. */
  private static long[] cutsOfJoin(int driverOrder, long first, long last) {
    Timeline few =
        new Timeline(driverOrder, true, parts -> new long[0], new TimeRange(first, last));
    Timeline many =
        new Timeline(TIME, true, parts -> LongStream.range(1, parts).toArray(), TimeRange.ALL);
    Operator join =
        asOf(new ListOperator(List.of(), 6, few), new ListOperator(List.of(), 6, many), 1);
    return Objects.requireNonNull(join.timeline()).cuts().apply(2);
  }

  private static void assertRows(
      int seed, JoinSpec join, List<String> actual, List<String> expected) {
    String reason = "seed " + seed + ": " + join.type() + " " + join.pick() + " " + join.window();
    for (int row = 0; row < Math.min(actual.size(), expected.size()); row++) {
      assertThat(reason, actual.get(row), is(expected.get(row)));
    }
    assertThat(reason, actual.size(), is(expected.size()));
  }

  private static ListOperator series(long from, long to, long step) {
    List<Row> rows =
        LongStream.iterate(from, time -> time < to, time -> time + step)
            .mapToObj(time -> new Row(time, time, "k" + time % 10, 0L, 0.0))
            .toList();
    return new ListOperator(
        rows, 6, new Timeline(TIME, false, parts -> new long[] {to}, TimeRange.ALL));
  }

  private static Operator asOf(Operator driver, Operator probe, int limit) {
    TimeWindow back = new TimeWindow(OWN_TIME, OWN_TIME, null, DRIVER_TIME, ZoneOffset.UTC);
    return join(driver, probe, new Pick(Pick.Kind.LATEST, limit, false, false), back);
  }

  private static Operator join(Operator driver, Operator probe, Pick pick, TimeWindow window) {
    List<JoinSpec.Key> keys = List.of(new JoinSpec.Key(NAME, NAME, false));
    JoinSpec join =
        new JoinSpec(driver, probe, JoinType.LEFT, pick, window, keys, null, null, false);
    return new JoinOperator(join, OUTPUT);
  }

  private static List<@Nullable Object> aggregate(Row row, List<Row> matches, boolean pads) {
    if (matches.isEmpty()) {
      return Arrays.asList(row.id(), pads ? 1L : 0L, null, null, null);
    }
    return Arrays.asList(
        row.id(),
        matches.size(),
        matches.stream().mapToLong(Row::id).sum(),
        matches.stream().map(Row::value).filter(Objects::nonNull).max(Double::compare).orElse(null),
        matches.get(0).id());
  }

  private List<String> read(Operator operator, int batchSize, long memoryLimit) {
    List<String> rows = new ArrayList<>();
    Results.read(operator, batchSize, memoryLimit, temp).forEach(row -> rows.add(format(row)));
    return rows;
  }

  private static String format(List<@Nullable Object> row) {
    List<String> cells = new ArrayList<>();
    for (Object value : row) {
      cells.add(
          value instanceof Double number
              ? Long.toString(Math.round(number * 1e5 + 0.123))
              : String.valueOf(value));
    }
    return cells.toString();
  }
}
