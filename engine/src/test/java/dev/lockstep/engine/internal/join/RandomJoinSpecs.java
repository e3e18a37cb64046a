package dev.lockstep.engine.internal.join;

import static dev.lockstep.engine.internal.join.ListOperator.ID;
import static dev.lockstep.engine.internal.join.ListOperator.NAME;
import static dev.lockstep.engine.internal.join.ListOperator.NUMBER;
import static dev.lockstep.engine.internal.join.ListOperator.OFFSET;
import static dev.lockstep.engine.internal.join.ListOperator.TIME;
import static dev.lockstep.engine.internal.join.ListOperator.WIDTH;

import dev.lockstep.engine.LongVector;
import dev.lockstep.engine.TimeRange;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.Execution;
import dev.lockstep.engine.internal.Expression;
import dev.lockstep.engine.internal.Timeline;
import dev.lockstep.engine.internal.join.ListOperator.Row;
import dev.lockstep.engine.internal.join.Pick.Kind;
import dev.lockstep.engine.internal.time.Span;
import dev.lockstep.engine.internal.time.TimeGrid;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.jspecify.annotations.Nullable;

/** Makes random joins of small inputs that are rich in ties, NULLs, rare keys and gaps. */
final class RandomJoinSpecs {
  static final JoinSpec.Condition CONDITION =
      new JoinSpec.Condition(new IdTest(), List.of(ID, WIDTH));

  /** The inputs have microseconds or nanoseconds, and lie within this many nanoseconds of zero. */
  private static final int REACH = 30_000;

  private final Random random;

  RandomJoinSpecs(long seed) {
    this.random = new Random(seed);
  }

  JoinSpec next(boolean forAggregates) {
    Kind kind = oneOf(Kind.EARLIEST, Kind.PREVAILING);
    if (!forAggregates) {
      kind = oneOf(kind, Kind.EARLIEST, Kind.LATEST, Kind.LATEST, Kind.NEAREST, Kind.INTERPOLATE);
    }
    boolean unlimited = kind == Kind.PREVAILING || (kind == Kind.EARLIEST && oneIn(2));
    boolean ignoreNulls = !unlimited && !forAggregates && oneIn(8);
    int limit = unlimited ? Pick.NO_LIMIT : oneOf(1, 1, 1, 2, 12);
    Pick pick = new Pick(kind, limit, !unlimited && oneIn(5), ignoreNulls);
    JoinType type = oneOf(JoinType.INNER, JoinType.LEFT);
    if (!forAggregates && kind != Kind.INTERPOLATE && kind != Kind.PREVAILING && oneIn(3)) {
      type = oneOf(JoinType.values());
    }
    int driverDigits = oneOf(6, 6, 9);
    int probeDigits = oneOf(6, 6, 9);
    List<JoinSpec.Key> keys = new ArrayList<>();
    for (int column : List.of(NAME, NUMBER)) {
      if (oneIn(2)) {
        keys.add(new JoinSpec.Key(column, column, oneIn(2)));
      }
    }
    return new JoinSpec(
        input(driverDigits),
        input(probeDigits),
        type,
        pick,
        kind == Kind.EARLIEST && oneIn(8) ? null : window(pick, driverDigits, probeDigits),
        keys,
        null,
        !forAggregates && oneIn(4) ? CONDITION : null,
        false);
  }

  int batchSize() {
    return oneOf(1, 2, 3, 7, 64, 1024);
  }

  private TimeWindow window(Pick pick, int driverDigits, int probeDigits) {
    boolean truncates = pick.kind().compareTo(Kind.LATEST) <= 0;
    TimeWindow.Bound low =
        pick.kind() != Kind.PREVAILING && oneIn(2)
            ? null
            : bound(-1, pick.kind() == Kind.PREVAILING || oneIn(2));
    return new TimeWindow(
        new TimeWindow.Time(TIME, truncates ? grid(driverDigits) : null),
        new TimeWindow.Time(TIME, truncates ? grid(probeDigits) : null),
        low,
        oneIn(4) ? null : bound(1, oneIn(2)),
        ZoneOffset.UTC);
  }

  private TimeWindow.Bound bound(int sign, boolean inclusive) {
    long amount = sign * oneOf(0, 0, 500, 1000, 4000, 20_000, -1000);
    return new TimeWindow.Bound(-1, 0, amount, oneIn(6) ? OFFSET : -1, inclusive);
  }

  private @Nullable TimeGrid grid(int digits) {
    Span size = Span.nanos(oneOf(1000, 2000, 5000));
    return oneIn(5) ? TimeGrid.of(size, Span.ZERO, digits, ZoneOffset.UTC) : null;
  }

  ListOperator input(int digits) {
    int size = oneOf(0, 1, 4, 30, 30, 200);
    int reach = oneOf(1, REACH / 10, REACH, REACH);
    boolean nullTimes = oneIn(5);
    int names = oneOf(1, 3, 20);
    long[] times = random.longs(size, -reach, reach).sorted().toArray();
    List<Row> rows = new ArrayList<>();
    for (int i = 0; i < size; i++) {
      long time = digits == 6 ? Math.floorDiv(times[i], 1000) : Math.floorDiv(times[i], 250) * 250;
      rows.add(
          new Row(
              (i + 1) * 101L,
              nullTimes && oneIn(4) ? null : time,
              oneIn(12) ? null : "k" + random.nextInt(1 + random.nextInt(names)),
              oneIn(12) ? null : random.nextLong(2),
              oneIn(4) ? null : (double) random.nextInt(100)));
    }
    long[] cuts = random.longs(3, -reach, reach).map(t -> digits == 6 ? t / 1000 : t).toArray();
    long[] ascending = Arrays.stream(cuts).sorted().distinct().toArray();
    Timeline timeline =
        new Timeline(
            TIME,
            oneIn(2),
            parts -> Arrays.copyOf(ascending, Math.min(ascending.length, parts - 1)),
            TimeRange.ALL);
    return new ListOperator(rows, digits, nullTimes || oneIn(6) ? null : timeline);
  }

  private boolean oneIn(int chances) {
    return random.nextInt(chances) == 0;
  }

  @SafeVarargs
  private <T> T oneOf(T... choices) {
    return choices[random.nextInt(choices.length)];
  }

  /** {@link NaiveJoin#condition} over a batch of the two ids. */
  private static final class IdTest implements Expression {
    @Override
    public Type type() {
      return Type.BOOLEAN;
    }

    @Override
    public Evaluator bind(Execution execution) {
      return batch -> {
        long[] driver = TimeSearch.of(batch, 0);
        long[] probe = TimeSearch.of(batch, 1);
        long[] passes = new long[batch.size()];
        Arrays.setAll(passes, row -> NaiveJoin.condition(driver[row], probe[row]) ? 1 : 0);
        return new LongVector(passes, null, passes.length);
      };
    }
  }
}
