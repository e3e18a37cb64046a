package dev.lockstep.engine.internal.expression;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.greaterThan;
import static org.hamcrest.Matchers.is;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.DoubleVector;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.ObjectVector;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.Vector;
import dev.lockstep.engine.VectorBuilder;
import dev.lockstep.engine.internal.Execution;
import dev.lockstep.engine.internal.Expression;
import dev.lockstep.engine.internal.TestRows;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.math.RoundingMode;
import java.nio.file.Path;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;

/**
 * Decimals that are held as longs give what {@code BigDecimal} does, and fail where it overflows.
 */
class DecimalKernelsTest {
  private static final int DRAWS = 3000;
  private static final String FAILS = "fails";

  private final Random random = new Random(1);
  private final Execution execution = TestRows.execution(1, 64, Long.MAX_VALUE, Path.of("."));
  private int asLongs;

  @Test
  void arithmetic() {
    for (int draw = 0; draw < DRAWS; draw++) {
      Type first = random.nextInt(4) == 0 ? Type.BIGINT : type();
      Type second = type();
      Type result = type();
      ArithmeticKernel operation = ArithmeticKernel.values()[draw % 5];
      BinaryOperator<BigDecimal> exact =
          switch (operation) {
            case ADD -> BigDecimal::add;
            case SUBTRACT -> BigDecimal::subtract;
            case MULTIPLY -> BigDecimal::multiply;
            case DIVIDE ->
                (left, right) -> left.divide(right, result.scale(), RoundingMode.HALF_UP);
            case REMAINDER -> BigDecimal::remainder;
          };
      check(
          operation.of(result, column(0, first), column(1, second)),
          rows(first, second),
          row -> fit(exact.apply(decimal(row[0]), decimal(row[1])), result));
    }
    assertThat(asLongs, greaterThan(DRAWS / 10));
  }

  @Test
  void quotientsAndComparisons() {
    for (int draw = 0; draw < DRAWS; draw++) {
      Type first = type();
      Type second = type();
      Batch rows = rows(first, second);
      check(
          ArithmeticKernel.DIVIDE.of(Type.DOUBLE, column(0, first), column(1, second)),
          rows,
          row -> decimal(row[0]).divide(decimal(row[1]), MathContext.DECIMAL128).doubleValue());
      ComparisonExpression.Operator operator = ComparisonExpression.Operator.values()[draw % 6];
      check(
          ComparisonExpression.of(operator, column(0, first), column(1, second)),
          rows,
          row -> operator.accepts(decimal(row[0]).compareTo(decimal(row[1]))) ? 1L : 0L);
    }
  }

  @Test
  void castsAndRounding() {
    for (int draw = 0; draw < DRAWS; draw++) {
      Type from = type();
      Type to = type();
      Batch rows = rows(from, Type.BIGINT);
      Expression value = column(0, from);
      check(cast(value, to), rows, row -> from.equals(to) ? row[0] : fit(decimal(row[0]), to));
      check(
          cast(column(1, Type.BIGINT), to),
          rows.select(List.of(1, 1)),
          row -> fit(decimal(row[1]), to));
      check(cast(value, Type.DOUBLE), rows, row -> Double.parseDouble(row[0].toString()));
      check(
          cast(value, Type.INTEGER),
          rows,
          row -> (long) decimal(row[0]).toBigInteger().intValueExact());
      check(NumberFunctions.negate(value), rows, row -> decimal(row[0]).negate());
      check(NumberFunctions.absolute(value), rows, row -> decimal(row[0]).abs());
      int places = random.nextInt(-4, 8);
      RoundingMode mode = RoundingMode.values()[draw % 7];
      check(
          NumberFunctions.round(from, value, new Constant((long) places, Type.INTEGER), mode),
          rows,
          row -> decimal(row[0]).setScale(places, mode).setScale(from.scale(), mode));
    }
    assertThat(asLongs, greaterThan(DRAWS));
  }

  @Test
  void floatingNumbersCountAsTheyAreDisplayed() {
    for (int draw = 0; draw < DRAWS; draw++) {
      Type to = type();
      boolean single = draw % 3 == 0;
      double[] values = new double[4];
      // Half of these lie halfway between two values of the type, or next to that.
      Arrays.setAll(
          values,
          row -> {
            double value =
                BigDecimal.valueOf(5 * (random.nextLong() >> random.nextInt(4, 64)), to.scale() + 1)
                    .doubleValue();
            double near = value + random.nextInt(-1, 2) * Math.ulp(value);
            return single ? (float) near : near;
          });
      Batch rows = new Batch(4, new DoubleVector(values, null, 4));
      check(
          cast(column(0, single ? Type.REAL : Type.DOUBLE), to),
          rows,
          row ->
              fit(
                  new BigDecimal(
                      single ? Float.toString(((Double) row[0]).floatValue()) : row[0].toString()),
                  to));
    }
    assertThat(asLongs, greaterThan(DRAWS / 10));
  }

  @Test
  void doublesRoundHalfAwayFromZero() {
    double[] values = {
      0.5,
      Math.nextDown(0.5),
      -0.5,
      1.5,
      2.5,
      Math.nextDown(2.5),
      0x1p52 + 1,
      0x1p52 - 0.5,
      -0.2,
      0x1p51 + 0.5
    };
    check(
        NumberFunctions.round(
            Type.DOUBLE,
            column(0, Type.DOUBLE),
            new Constant(0L, Type.INTEGER),
            RoundingMode.HALF_UP),
        new Batch(values.length, new DoubleVector(values, null, values.length)),
        row -> new BigDecimal((Double) row[0]).setScale(0, RoundingMode.HALF_UP).doubleValue());
  }

  @Test
  void aChoiceMixesLongsAndObjects() {
    Type type = Type.decimal(38, 2);
    for (int draw = 0; draw < DRAWS / 10; draw++) {
      Batch rows = rows(type, type, type);
      Vector chosen =
          ChoiceExpression.coalesce(
                  type, List.of(column(0, type), column(1, type), column(2, type)))
              .bind(execution)
              .evaluate(rows);
      for (int row = 0; row < rows.size(); row++) {
        Object expected = null;
        for (int column = 2; column >= 0; column--) {
          expected = rows.column(column).isNull(row) ? expected : rows.column(column).get(row);
        }
        assertThat(chosen.get(row), is(expected));
      }
    }
  }

  /** Expects NULL in the rows in which the first column, or a second one that is read, has one. */
  private void check(Expression expression, Batch rows, Function<Object[], Object> naive) {
    List<@Nullable Object> expected = new ArrayList<>();
    boolean binary = rows.width() > 1 && ((ScalarExpression) expression).reads(1);
    List<String> inputs = new ArrayList<>();
    for (int row = 0; row < rows.size(); row++) {
      Object[] values = {rows.column(0).get(row), rows.column(binary ? 1 : 0).get(row)};
      inputs.add(Arrays.toString(values));
      try {
        expected.add(values[0] == null || values[1] == null ? null : naive.apply(values));
      } catch (ArithmeticException e) {
        expected.add(FAILS);
      }
    }
    Object actual;
    try {
      Vector result = expression.bind(execution).evaluate(rows);
      asLongs += result instanceof ObjectVector objects && objects.unscaled() != null ? 1 : 0;
      actual = IntStream.range(0, rows.size()).mapToObj(result::get).toList();
    } catch (LockstepException e) {
      actual = FAILS;
    }
    assertThat(
        inputs + " as " + expression.type(),
        actual,
        is(expected.contains(FAILS) ? FAILS : expected));
  }

  private Type type() {
    int precision = random.nextBoolean() ? random.nextInt(15, 22) : random.nextInt(1, 39);
    return Type.decimal(
        precision, random.nextInt(Math.min(precision, random.nextBoolean() ? 4 : 22) + 1));
  }

  private Batch rows(Type... types) {
    int size = random.nextInt(1, 5);
    return new Batch(
        size, Arrays.stream(types).map(type -> values(type, size)).toArray(Vector[]::new));
  }

  private Vector values(Type type, int size) {
    boolean whole = type.equals(Type.BIGINT);
    int bits = random.nextInt(whole ? 64 : 70);
    BigInteger limit = BigInteger.TEN.pow(whole ? 19 : type.precision());
    VectorBuilder values = new VectorBuilder(type, size);
    for (int row = 0; row < size; row++) {
      BigInteger digits =
          switch (random.nextInt(4)) {
            case 0 -> BigInteger.ONE.shiftLeft(bits).subtract(BigInteger.ONE);
            case 1 -> BigInteger.TEN.pow(bits * 3 / 10).shiftRight(random.nextInt(2));
            default -> new BigInteger(bits, random);
          };
      digits = digits.min(limit.subtract(BigInteger.ONE));
      BigDecimal value =
          new BigDecimal(random.nextBoolean() ? digits : digits.negate(), type.scale());
      values.add(random.nextInt(6) == 0 ? null : value);
    }
    return values.build();
  }

  private static BigDecimal fit(BigDecimal value, Type type) {
    BigDecimal rounded = value.setScale(type.scale(), RoundingMode.HALF_UP);
    if (rounded.unscaledValue().abs().compareTo(BigInteger.TEN.pow(type.precision())) >= 0) {
      throw new ArithmeticException();
    }
    return rounded;
  }

  private static BigDecimal decimal(Object number) {
    return new BigDecimal(number.toString());
  }

  private static Expression cast(Expression value, Type to) {
    return Cast.of(value, to, ZoneOffset.UTC);
  }

  private static Expression column(int index, Type type) {
    return new ColumnReference(index, type);
  }
}
