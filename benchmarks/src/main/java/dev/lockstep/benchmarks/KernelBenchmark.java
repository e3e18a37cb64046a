package dev.lockstep.benchmarks;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchBuilder;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.Vector;
import dev.lockstep.engine.internal.Cancellation;
import dev.lockstep.engine.internal.Execution;
import dev.lockstep.engine.internal.Expression;
import dev.lockstep.engine.internal.Expression.Evaluator;
import dev.lockstep.engine.internal.Resources;
import dev.lockstep.engine.internal.aggregate.Accumulator;
import dev.lockstep.engine.internal.aggregate.StandardAggregates;
import dev.lockstep.engine.internal.expression.ArithmeticKernel;
import dev.lockstep.engine.internal.expression.ChoiceExpression;
import dev.lockstep.engine.internal.expression.ColumnReference;
import dev.lockstep.engine.internal.expression.ComparisonExpression;
import dev.lockstep.engine.internal.expression.Constant;
import dev.lockstep.engine.internal.expression.LogicFunctions;
import dev.lockstep.engine.internal.expression.TextFunctions;
import dev.lockstep.engine.internal.expression.TimeField;
import dev.lockstep.engine.internal.expression.TimeFunctions;
import dev.lockstep.engine.internal.key.KeyTable;
import dev.lockstep.engine.internal.sort.RowOrder;
import dev.lockstep.engine.internal.time.Span;
import dev.lockstep.engine.internal.time.TimeGrid;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** The engine's loops over one batch, in nanoseconds a row. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@OperationsPerInvocation(Resources.DEFAULT_BATCH_SIZE)
@Warmup(iterations = 3, time = 300, timeUnit = TimeUnit.MILLISECONDS)
@Measurement(iterations = 4, time = 200, timeUnit = TimeUnit.MILLISECONDS)
@Fork(
    value = 1,
    jvmArgsAppend = {"-Xms256m", "-Xmx256m", "-XX:+AlwaysPreTouch"})
public class KernelBenchmark {
  private static final int ROWS = Resources.DEFAULT_BATCH_SIZE;
  private static final List<Type> TYPES =
      List.of(Type.timestamp(6), Type.TEXT, Type.DOUBLE, Type.BIGINT);
  private static final ZoneId ZONE = ZoneId.of("Europe/Berlin");
  private static final Expression TIME = new ColumnReference(0, TYPES.get(0));
  private static final Expression SYMBOL = new ColumnReference(1, Type.TEXT);
  private static final Expression PRICE = new ColumnReference(2, Type.DOUBLE);
  private static final Expression RANK = new ColumnReference(3, Type.BIGINT);
  private static final Expression DEAR =
      ComparisonExpression.of(
          ComparisonExpression.Operator.GREATER, PRICE, new Constant(275.0, Type.DOUBLE));
  private static final Expression FREQUENT =
      ComparisonExpression.of(
          ComparisonExpression.Operator.LESS, RANK, new Constant(24L, Type.BIGINT));

  private final MarketGenerator market = MarketGenerator.generate(ROWS, 1);
  private final Batch batch = batch(market);
  private final Batch symbols = batch.select(List.of(1));
  private final Batch prices = batch.select(List.of(2));
  private final Batch ranks = batch.select(List.of(3));
  private final int[] rows = new int[ROWS];

  private final Evaluator dear = bind(DEAR);
  private final Evaluator frequent = bind(FREQUENT);
  private final Evaluator both = bind(LogicFunctions.and(List.of(DEAR, FREQUENT)));
  private final Evaluator either = bind(LogicFunctions.or(List.of(DEAR, FREQUENT)));
  private final Evaluator named =
      bind(
          ComparisonExpression.of(
              ComparisonExpression.Operator.EQUAL, SYMBOL, new Constant("S0100", Type.TEXT)));
  private final Evaluator like =
      bind(TextFunctions.like(List.of(SYMBOL, new Constant("%1_", Type.TEXT)), false));
  private final Evaluator product = bind(ArithmeticKernel.MULTIPLY.of(Type.DOUBLE, PRICE, PRICE));
  private final Evaluator sum = bind(ArithmeticKernel.ADD.of(Type.BIGINT, RANK, RANK));
  private final Evaluator choice =
      bind(
          ChoiceExpression.when(
              Type.DOUBLE, List.of(FREQUENT), List.of(PRICE, new Constant(0.0, Type.DOUBLE))));
  private final Evaluator millisecond =
      bind(TimeFunctions.floor(TIME, TimeGrid.of(Span.nanos(1_000_000), Span.ZERO, 6, ZONE)));
  private final Evaluator day =
      bind(TimeFunctions.floor(TIME, TimeGrid.of(Span.days(1), Span.ZERO, 6, ZONE)));
  private final Evaluator hour = bind(TimeField.HOUR.of(TIME, ZONE));
  private final KeyTable symbolKeys = new KeyTable(List.of(Type.TEXT));
  private final KeyTable numberKeys = new KeyTable(List.of(Type.BIGINT));
  private final Accumulator totals =
      StandardAggregates.sum(Type.DOUBLE, Type.DOUBLE).newAccumulator();

  private static Batch batch(MarketGenerator market) {
    String[] names = MarketGenerator.names();
    BatchBuilder builder = new BatchBuilder(TYPES, ROWS);
    for (int row = 0; row < ROWS; row++) {
      int rank = market.symbols()[row];
      builder.addRow(market.times()[row], names[rank], market.prices()[row], rank);
    }
    return builder.build();
  }

  private static Evaluator bind(Expression expression) {
    return expression.bind(
        new Execution(
            Resources.defaults(), List.of(), Instant.EPOCH, new Cancellation(Duration.ZERO)));
  }

  @Benchmark
  public int filterIntegers() {
    return frequent.select(batch, rows);
  }

  @Benchmark
  public int filterDoubles() {
    return dear.select(batch, rows);
  }

  @Benchmark
  public int filterAnd() {
    return both.select(batch, rows);
  }

  @Benchmark
  public int filterOr() {
    return either.select(batch, rows);
  }

  @Benchmark
  public int filterText() {
    return named.select(batch, rows);
  }

  @Benchmark
  public int filterLike() {
    return like.select(batch, rows);
  }

  @Benchmark
  public Vector multiplyDoubles() {
    return product.evaluate(batch);
  }

  @Benchmark
  public Vector addIntegers() {
    return sum.evaluate(batch);
  }

  @Benchmark
  public Vector caseWhen() {
    return choice.evaluate(batch);
  }

  @Benchmark
  public Vector truncateToMillisecond() {
    return millisecond.evaluate(batch);
  }

  @Benchmark
  public Vector truncateToLocalDay() {
    return day.evaluate(batch);
  }

  @Benchmark
  public Vector extractHour() {
    return hour.evaluate(batch);
  }

  @Benchmark
  public int[] numberTextKeys() {
    symbolKeys.add(symbols, rows);
    return rows;
  }

  @Benchmark
  public int[] numberIntegerKeys() {
    numberKeys.add(ranks, rows);
    return rows;
  }

  @Benchmark
  public Accumulator sumByGroup() {
    totals.ensureCapacity(MarketGenerator.SYMBOLS);
    totals.add(prices, 0, ROWS, market.symbols());
    return totals;
  }

  @Benchmark
  public Batch gather() {
    return prices.gather(market.symbols(), ROWS);
  }

  @Benchmark
  public int[] sort() {
    return RowOrder.ascending(TYPES, List.of(2)).sort(batch, () -> {});
  }
}
