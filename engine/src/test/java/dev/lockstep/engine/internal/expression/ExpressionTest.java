package dev.lockstep.engine.internal.expression;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.greaterThan;
import static org.hamcrest.Matchers.is;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchBuilder;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.Vector;
import dev.lockstep.engine.internal.Cancellation;
import dev.lockstep.engine.internal.Execution;
import dev.lockstep.engine.internal.Expression;
import dev.lockstep.engine.internal.Expression.Evaluator;
import dev.lockstep.engine.internal.Resources;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Compares random expressions, evaluated on vectors, with their definitions, a row at a time. */
class ExpressionTest {
  private static final List<Type> TYPES =
      List.of(Type.BOOLEAN, Type.BIGINT, Type.DOUBLE, Type.TEXT);
  private static final Object[][] VALUES = {
    {null, 0L, 1L},
    {null, 0L, 1L, 2L, 3L, -1L, 5L, 7L, 40L, -3L, Long.MAX_VALUE, Long.MIN_VALUE},
    {null, 0.0, -0.0, 1.5, -2.5, Double.NaN, Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY},
    {null, "", "a", "A", "ab", "ba", "b%", "_"}
  };
  private static final int BOOLEAN = 0;
  private static final int BIGINT = 1;
  private static final int TEXT = 3;

  private final Random random = new Random(1);
  private final Execution execution =
      new Execution(
          Resources.defaults(), List.of(), Instant.EPOCH, new Cancellation(Duration.ZERO));

  /** An expression and its definition, which throws ArithmeticException where it must fail. */
  private record Pair(Expression expression, Function<Object[], Object> definition) {
    Object on(Object[] row) {
      return definition.apply(row);
    }
  }

  @Test
  void randomExpressionsMatchTheirDefinitions() {
    int failures = 0;
    for (int round = 0; round < 1500; round++) {
      int type = random.nextInt(TYPES.size());
      Pair pair = any(type, 4);
      Evaluator evaluator = pair.expression().bind(execution);
      BatchBuilder builder = new BatchBuilder(TYPES, 1);
      for (int batches = 0; batches < 4; batches++) {
        builder = random.nextBoolean() ? builder : new BatchBuilder(TYPES, 1);
        List<Object[]> rows = new ArrayList<>();
        List<Object> expected = new ArrayList<>();
        for (int tries = 1 + random.nextInt(30); tries > 0; tries--) {
          Object[] row = IntStream.range(0, TYPES.size()).mapToObj(this::value).toArray();
          try {
            expected.add(pair.on(row));
            rows.add(row);
          } catch (ArithmeticException e) {
            failures++;
            Batch single = batch(new BatchBuilder(TYPES, 1), List.<Object[]>of(row));
            assertThrows(
                LockstepException.class, () -> pair.expression().bind(execution).evaluate(single));
          }
        }
        if (!rows.isEmpty()) {
          check("round " + round, evaluator, batch(builder, rows), expected, type == BOOLEAN);
        }
      }
    }
    assertThat(failures, greaterThan(100));
  }

  @Test
  void roundingDoublesMatchesRoundingTheirDigits() {
    BatchBuilder builder = new BatchBuilder(List.of(Type.DOUBLE), 1);
    for (int i = 0; i < 5000; i++) {
      builder.addRow((random.nextInt(2_000_000) - 1_000_000) / Math.pow(10, random.nextInt(6)));
    }
    Batch batch = builder.build();
    for (RoundingMode mode : List.of(RoundingMode.HALF_UP, RoundingMode.DOWN)) {
      for (int places = -2; places <= 4; places++) {
        Expression rounded =
            NumberFunctions.round(
                Type.DOUBLE,
                new ColumnReference(0, Type.DOUBLE),
                new Constant((long) places, Type.BIGINT),
                mode);
        Vector actual = rounded.bind(execution).evaluate(batch);
        for (int row = 0; row < batch.size(); row++) {
          assertThat(
              actual.get(row),
              is(
                  BigDecimal.valueOf((Double) batch.column(0).get(row))
                      .setScale(places, mode)
                      .doubleValue()));
        }
      }
    }
  }

  @Test
  void aFunctionOfTextRunsOncePerDistinctString() {
    int[] calls = {0};
    Evaluator evaluator =
        BoxedCall.strict(
                Type.BIGINT,
                List.of(new ColumnReference(0, Type.TEXT)),
                values -> (long) ++calls[0])
            .bind(execution);
    BatchBuilder builder = new BatchBuilder(List.of(Type.TEXT), 1);
    for (int batches = 0; batches < 3; batches++) {
      IntStream.range(0, 100).forEach(row -> builder.addRow("s" + row % 5));
      evaluator.evaluate(builder.build());
    }
    assertThat(calls[0], is(5));
  }

  private static void check(
      String place, Evaluator evaluator, Batch batch, List<Object> expected, boolean selects) {
    Vector actual = evaluator.evaluate(batch);
    assertThat(
        place, IntStream.range(0, actual.size()).mapToObj(actual::get).toList(), is(expected));
    if (selects) {
      int[] rows = new int[batch.size()];
      int count = evaluator.select(batch, rows);
      int[] wanted =
          IntStream.range(0, batch.size()).filter(row -> isTrue(expected.get(row))).toArray();
      assertThat(place, Arrays.copyOf(rows, count), is(wanted));
    }
  }

  private static Batch batch(BatchBuilder builder, List<Object[]> rows) {
    rows.forEach(builder::addRow);
    return builder.build();
  }

  private Object value(int type) {
    return VALUES[type][random.nextInt(VALUES[type].length)];
  }

  private Pair any(int type, int depth) {
    int choice = random.nextInt(depth == 0 ? 3 : 12);
    if (choice == 0) {
      Object value = value(type);
      return new Pair(new Constant(value, TYPES.get(type)), row -> value);
    }
    if (choice < 3) {
      return new Pair(new ColumnReference(type, TYPES.get(type)), row -> row[type]);
    }
    Pair left = any(type, depth - 1);
    Pair right = any(type, depth - 1);
    List<Expression> both = List.of(left.expression(), right.expression());
    if (choice == 3) {
      return new Pair(
          ChoiceExpression.coalesce(TYPES.get(type), both),
          row -> left.on(row) != null ? left.on(row) : right.on(row));
    }
    if (choice < 6) {
      Pair test = any(BOOLEAN, depth - 1);
      // The test is evaluated in full, so that it fails on exactly the rows where its definition
      // does.
      Expression choose =
          ChoiceExpression.when(
              TYPES.get(type), List.of(LogicFunctions.isTrue(test.expression())), both);
      return new Pair(choose, row -> isTrue(test.on(row)) ? left.on(row) : right.on(row));
    }
    return switch (type) {
      case BOOLEAN -> predicate(left, right, depth);
      case TEXT ->
          random.nextBoolean()
              ? strict(
                  TextFunctions.concat(both),
                  left,
                  right,
                  (first, second) -> first + (String) second)
              : strict(
                  TextFunctions.upper(both.subList(0, 1)),
                  left,
                  left,
                  (text, same) -> ((String) text).toUpperCase(Locale.ROOT));
      default -> {
        ArithmeticKernel operator =
            ArithmeticKernel.values()[random.nextInt(ArithmeticKernel.values().length)];
        yield strict(
            operator.of(TYPES.get(type), both.get(0), both.get(1)),
            left,
            right,
            (first, second) -> compute(operator, first, second));
      }
    };
  }

  private Pair predicate(Pair left, Pair right, int depth) {
    int type = random.nextInt(TYPES.size());
    Pair first = any(type, depth - 1);
    Pair second = any(type, depth - 1);
    List<Expression> both = List.of(left.expression(), right.expression());
    return switch (random.nextInt(9)) {
      case 0 -> new Pair(LogicFunctions.and(both), row -> junction(0, left, right, row));
      case 1 -> new Pair(LogicFunctions.or(both), row -> junction(1, left, right, row));
      case 2 ->
          strict(
              LogicFunctions.not(left.expression()), left, left, (truth, same) -> 1 - (Long) truth);
      case 3 ->
          new Pair(LogicFunctions.isNull(first.expression()), row -> truth(first.on(row) == null));
      case 4 -> {
        List<Object> items = Arrays.asList(value(type), value(type), value(type));
        Expression search =
            new InList(
                first.expression(),
                items.stream()
                    .<Expression>map(item -> new Constant(item, TYPES.get(type)))
                    .toList());
        yield strict(
            search,
            first,
            first,
            (key, same) ->
                items.stream().anyMatch(item -> item != null && order(key, item) == 0)
                    ? (Object) 1L
                    : items.contains(null) ? null : (Object) 0L);
      }
      case 5 -> {
        Pair text = any(TEXT, depth - 1);
        Pair pattern = any(TEXT, depth - 1);
        yield strict(
            TextFunctions.like(List.of(text.expression(), pattern.expression()), false),
            text,
            pattern,
            (subject, wildcards) ->
                truth(
                    ((String) subject)
                        .matches(((String) wildcards).replace("_", ".").replace("%", ".*"))));
      }
      default -> {
        int index = random.nextInt(6);
        Expression comparison =
            ComparisonExpression.of(
                ComparisonExpression.Operator.values()[index],
                first.expression(),
                second.expression());
        yield strict(
            comparison,
            first,
            second,
            (one, other) -> {
              int order = order(one, other);
              return truth(
                  new boolean[] {
                        order == 0, order != 0, order < 0, order <= 0, order > 0, order >= 0
                      }
                      [index]);
            });
      }
    };
  }

  private static Pair strict(
      Expression expression, Pair left, Pair right, BiFunction<Object, Object, Object> function) {
    return new Pair(
        expression,
        row -> {
          Object first = left.on(row);
          Object second = right.on(row);
          return first == null || second == null ? null : function.apply(first, second);
        });
  }

  private static Object junction(long decisive, Pair left, Pair right, Object[] row) {
    Object first = left.on(row);
    if (Long.valueOf(decisive).equals(first) || Long.valueOf(decisive).equals(right.on(row))) {
      return decisive;
    }
    return first == null ? null : right.on(row);
  }

  private static Object compute(ArithmeticKernel operator, Object first, Object second) {
    if (first instanceof Double left && second instanceof Double right) {
      return new double[] {left + right, left - right, left * right, left / right, left % right}
          [operator.ordinal()];
    }
    BigInteger left = BigInteger.valueOf((Long) first);
    BigInteger right = BigInteger.valueOf((Long) second);
    BigInteger exact =
        switch (operator) {
          case ADD -> left.add(right);
          case SUBTRACT -> left.subtract(right);
          case MULTIPLY -> left.multiply(right);
          case DIVIDE -> left.divide(right);
          case REMAINDER -> left.remainder(right);
        };
    return exact.longValueExact();
  }

  private static int order(Object first, Object second) {
    if (first instanceof Double left && second instanceof Double right) {
      return Double.compare(left == 0 ? 0 : left, right == 0 ? 0 : right);
    }
    return first instanceof Long left
        ? left.compareTo((Long) second)
        : ((String) first).compareTo((String) second);
  }

  private static boolean isTrue(Object truth) {
    return Long.valueOf(1).equals(truth);
  }

  private static Long truth(boolean value) {
    return value ? 1L : 0L;
  }
}
