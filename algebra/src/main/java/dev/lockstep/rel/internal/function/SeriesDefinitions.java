package dev.lockstep.rel.internal.function;

import static org.apache.calcite.sql.type.ReturnTypes.ARG0;
import static org.apache.calcite.sql.type.ReturnTypes.ARG0_FORCE_NULLABLE;

import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.aggregate.AggregateFunction;
import dev.lockstep.engine.internal.function.BestRows;
import dev.lockstep.engine.internal.function.ChosenRow;
import dev.lockstep.engine.internal.function.DistinctEstimate;
import dev.lockstep.engine.internal.function.ForwardFill;
import dev.lockstep.engine.internal.function.Histogram;
import dev.lockstep.engine.internal.function.InstantRate;
import dev.lockstep.engine.internal.function.LeastSquares;
import dev.lockstep.engine.internal.function.MostFrequent;
import dev.lockstep.engine.internal.function.RowDifferences;
import dev.lockstep.engine.internal.function.RowInOrder;
import dev.lockstep.engine.internal.function.RunningSums;
import dev.lockstep.engine.internal.function.Spread;
import dev.lockstep.engine.internal.function.StateStreak;
import dev.lockstep.engine.internal.function.TimeWeightedAverage;
import dev.lockstep.engine.internal.function.VariationIndex;
import dev.lockstep.engine.internal.sort.SortKey;
import dev.lockstep.rel.internal.function.AggregateDefinition.Builder;
import dev.lockstep.rel.internal.function.AggregateDefinition.Role;
import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlOperatorBinding;
import org.apache.calcite.sql.type.ReturnTypes;
import org.apache.calcite.sql.type.SqlReturnTypeInference;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.type.SqlTypeTransforms;
import org.apache.calcite.sql.type.SqlTypeUtil;

/** The functions that follow a query's time column, select rows, or give several rows. */
public final class SeriesDefinitions {
  static final List<AggregateDefinition> ALL = new ArrayList<>();

  public static final AggregateDefinition ELAPSED =
      define(
              Role.AGGREGATE,
              "ELAPSED(time [, unit])",
              "The time from the first row to the last, in units; by default in ticks.")
          .values(OperandKind.TIMESTAMP)
          .inQuery(AggregateArguments::optionalUnit)
          .runs(call -> Spread.elapsed(call.argument(0), call.number(0)));

  public static final AggregateDefinition HYPERLOGLOG =
      define(
              Role.AGGREGATE,
              "HYPERLOGLOG(x)",
              "About how many distinct values there are, with a standard error of 0.81%.")
          .values(OperandKind.COMPARABLE)
          .gives(ReturnTypes.BIGINT)
          .runs(call -> DistinctEstimate.function());

  public static final AggregateDefinition FIRST =
      selection("FIRST(x)", "The earliest value that is not NULL. In `questdb`, NULL counts.")
          .runs(call -> byTime(call, ChosenRow.Choice.LOWEST, true));

  public static final AggregateDefinition LAST =
      selection("LAST(x)", "The latest value that is not NULL. In `questdb`, NULL counts.")
          .runs(call -> byTime(call, ChosenRow.Choice.LATEST, true));

  public static final AggregateDefinition FIRST_NOT_NULL =
      selection("FIRST_NOT_NULL(x)", "The earliest value that is not NULL, in every dialect.")
          .isLowered();

  public static final AggregateDefinition LAST_NOT_NULL =
      selection("LAST_NOT_NULL(x)", "The latest value that is not NULL, in every dialect.")
          .isLowered();

  public static final AggregateDefinition FIRST_ROW =
      selection("FIRST_ROW(x)", "The value of the earliest row, even if it is NULL.")
          .runs(call -> byTime(call, ChosenRow.Choice.LOWEST, false));

  public static final AggregateDefinition LAST_ROW =
      selection("LAST_ROW(x)", "The value of the latest row, even if it is NULL.")
          .runs(call -> byTime(call, ChosenRow.Choice.LATEST, false));

  public static final AggregateDefinition FIRST_BY =
      byPresence("FIRST_BY", "earliest", ChosenRow.Choice.LOWEST);

  public static final AggregateDefinition LAST_BY =
      byPresence("LAST_BY", "latest", ChosenRow.Choice.LATEST);

  /** A value and sort keys. Two options say of each key if it descends, and if NULL comes first. */
  public static final AggregateDefinition FIRST_IN_ORDER =
      internal("FIRST_IN_ORDER", ARG0_FORCE_NULLABLE).runs(call -> inOrder(call, false));

  public static final AggregateDefinition LAST_IN_ORDER =
      internal("LAST_IN_ORDER", ARG0_FORCE_NULLABLE).runs(call -> inOrder(call, true));

  public static final AggregateDefinition MODE =
      selection("MODE(x)", "The most frequent value; of several, the one that appeared first.")
          .inQuery(arguments -> {})
          .calcite(SqlKind.MODE)
          .runs(call -> MostFrequent.of(call.argument(0)));

  public static final AggregateDefinition UNIQUE =
      picking(
              Role.DISTINCT_ROWS,
              "UNIQUE(x)",
              "The earliest row with each value, NULL too. It takes no time window.")
          .inQuery(AggregateArguments::timeIfAny)
          .isLowered();

  public static final AggregateDefinition HISTOGRAM =
      define(
              Role.ROWS_OF_GROUP,
              "HISTOGRAM(x, kind, bins, normalized)",
              "A row of JSON for each bin. It cannot be selected beside another aggregate.")
          .inQuery(arguments -> arguments.bins().count("normalized", 0, 1))
          .gives(SqlTypeName.VARCHAR)
          .runs(SeriesDefinitions::histogram);

  public static final AggregateDefinition INTERP =
      picking(
              Role.INTERPOLATION,
              "INTERP(x [, ignore_nulls])",
              "The value at each point of a `RANGE`. With `ignore_nulls` = 1, rows where `x` is NULL do not count.")
          .inQuery(arguments -> arguments.optionalCount("ignore_nulls", 1))
          .isLowered();

  /** A column from the row where the next operand is least. */
  public static final AggregateDefinition BESIDE_MIN =
      internal("BESIDE_MIN", ARG0_FORCE_NULLABLE)
          .runs(call -> ChosenRow.of(ChosenRow.Choice.LOWEST, call.arguments(), 1, 1));

  public static final AggregateDefinition BESIDE_MAX =
      internal("BESIDE_MAX", ARG0_FORCE_NULLABLE)
          .runs(call -> ChosenRow.of(ChosenRow.Choice.HIGHEST, call.arguments(), 1, 1));

  /** A column from each row that a function of several rows outputs. */
  public static final AggregateDefinition CURRENT_ROW = internal("CURRENT_ROW", ARG0).isLowered();

  /** All the rows of a window, packed. */
  public static final AggregateDefinition ALL_ROWS =
      internal("ALL_ROWS", ARG0)
          .runs(call -> AggregateFunction.buffered(Type.OTHER, call.arguments(), rows -> rows));

  public static final AggregateDefinition WINDOW_START =
      internal("WINDOW_START", ARG0.andThen(SqlTypeTransforms.TO_NOT_NULLABLE)).isLowered();
  public static final AggregateDefinition WINDOW_END =
      internal("WINDOW_END", ARG0.andThen(SqlTypeTransforms.TO_NOT_NULLABLE)).isLowered();
  public static final AggregateDefinition WINDOW_DURATION =
      internal("WINDOW_DURATION", ReturnTypes.BIGINT).isLowered();
  public static final AggregateDefinition IS_FILLED =
      internal("IS_FILLED", ReturnTypes.BOOLEAN).isLowered();

  public static final AggregateDefinition FILL_FORWARD =
      picking(
              Role.ROW_BY_ROW,
              "FILL_FORWARD(x)",
              "The last value so far that is not NULL. It keeps every row.")
          .inQuery(arguments -> {})
          .runsRowByRow(call -> ForwardFill.of(call.argument(0)));

  public static final AggregateDefinition VARIATION_INDEX =
      define(
              Role.ROW_BY_ROW,
              "VARIATION_INDEX(x, delta)",
              "The number of the row's run, from 0. A run ends before a value that is more than `delta` from its first; a NULL ends nothing.")
          .inQuery(arguments -> arguments.number("delta"))
          .gives(SqlTypeName.BIGINT)
          .runsRowByRow(call -> VariationIndex.within(call.number(0)));

  /** LAG without OVER. Its operands are the value, the distance and the default. */
  public static final AggregateDefinition EARLIER_ROW = shift("LAG");

  public static final AggregateDefinition LATER_ROW = shift("LEAD");

  /** LAG without OVER that passes over NULLs. */
  public static final AggregateDefinition EARLIER_VALUE = shift("LAG_OF_VALUES");

  static {
    defineAggregates();
    defineRowsOfGroups();
    defineRowByRow();
  }

  private SeriesDefinitions() {}

  private static void defineAggregates() {
    define(
            Role.AGGREGATE,
            "SPREAD(x)",
            "The greatest value minus the least, as a `DOUBLE`; for times, in ticks.")
        .values(OperandKind.NUMBER_OR_TIMESTAMP)
        .runs(call -> Spread.of(call.argument(0)));
    define(
            Role.AGGREGATE,
            "TWA(x)",
            "The time-weighted average: the area under the line through the points, divided by the time that it spans.")
        .inQuery(arguments -> arguments.time().inOrder())
        .runs(call -> TimeWeightedAverage.function());
    define(
            Role.AGGREGATE,
            "IRATE(x)",
            "The growth per second between the last two times. If the value fell, it counts as having restarted from 0.")
        .inQuery(AggregateArguments::time)
        .runs(call -> InstantRate.of(call.argument(1)));
    define(
            Role.AGGREGATE,
            "LEASTSQUARES(y, start, step)",
            "The best line through the values, taken to lie at `start`, `start + step` and so on, as text.")
        .inQuery(arguments -> arguments.number("start").number("step").timeIfAny().inOrder())
        .gives(SqlTypeName.VARCHAR)
        .runs(call -> LeastSquares.of(call.number(0), call.number(1)));
  }

  private static void defineRowsOfGroups() {
    picking(
            Role.ROWS_OF_GROUP,
            "TOP(x, k)",
            "A row for each of the `k` greatest values, best first. `k` is 1 to 100.")
        .values(OperandKind.NUMBER)
        .inQuery(arguments -> arguments.count("k", 1, 100))
        .runs(call -> BestRows.of(BestRows.Order.HIGHEST, 0, call.count(0), 0));
    picking(Role.ROWS_OF_GROUP, "BOTTOM(x, k)", "The same for the least values.")
        .values(OperandKind.NUMBER)
        .inQuery(arguments -> arguments.count("k", 1, 100))
        .runs(call -> BestRows.of(BestRows.Order.LOWEST, 0, call.count(0), 0));
    picking(Role.ROWS_OF_GROUP, "SAMPLE(x, k)", "`k` rows chosen at random. `k` is 1 to 1,000.")
        .inQuery(arguments -> arguments.count("k", 1, 1000))
        .runs(call -> BestRows.of(BestRows.Order.RANDOM, 0, call.count(0), 0));
    picking(
            Role.ROWS_OF_GROUP,
            "TAIL(x, k [, skip])",
            "The `k` latest rows after skipping some, latest first and NULLs too. `k` is 1 to 100, `skip` 0 to 100.")
        .inQuery(arguments -> arguments.count("k", 1, 100).optionalCount("skip", 100).timeIfAny())
        .runs(
            call ->
                BestRows.of(
                    BestRows.Order.LATEST,
                    call.count(2) > 1 ? 1 : -1,
                    call.count(0),
                    call.count(1)));
  }

  private static void defineRowByRow() {
    define(
            Role.ROW_BY_ROW,
            "CSUM(x)",
            "The sum so far: `BIGINT` for integers, else `DOUBLE`. It leaves out the rows with NULL.")
        .inQuery(arguments -> {})
        .gives(SeriesDefinitions::wholeOrDouble)
        .runsRowByRow(call -> RunningSums.cumulative(call.argument(0)));
    define(
            Role.ROW_BY_ROW,
            "MAVG(x, k)",
            "The mean of the last `k` values, for `k` from 1 to 1,000. It leaves out NULLs and the first `k - 1` values.")
        .inQuery(arguments -> arguments.count("k", 1, 1000))
        .runsRowByRow(call -> RunningSums.movingAverage(call.count(0)));
    define(
            Role.ROW_BY_ROW,
            "DIFF(x [, option])",
            "The change since the last value: `BIGINT` for integers, booleans and times, else `DOUBLE`. It leaves out the first row. Options 1 and 3 make a negative change NULL, and 2 and 3 leave out NULL results.")
        .values(OperandKind.SUBTRACTABLE)
        .inQuery(arguments -> arguments.optionalCount("option", 3))
        .gives(SeriesDefinitions::wholeOrDouble)
        .runsRowByRow(
            call ->
                RowDifferences.difference(
                    call.argument(0), call.count(0) % 2 == 1, call.count(0) >= 2));
    define(
            Role.ROW_BY_ROW,
            "DERIVATIVE(x, unit, ignore_negative)",
            "The change per unit of time. It leaves out NULLs, the first value and a repeated time; with 1, negative results too.")
        .inQuery(arguments -> arguments.time().unit().count("ignore_negative", 0, 1))
        .runsRowByRow(call -> RowDifferences.derivative(call.number(0), call.count(1) == 1));
    define(
            Role.ROW_BY_ROW,
            "STATECOUNT(x, operator, value)",
            "For how many rows the comparison has held, or -1. A NULL gives NULL and ends nothing. The operator is `'LT'`, `'LE'`, `'GT'`, `'GE'`, `'EQ'` or `'NE'`.")
        .inQuery(AggregateArguments::comparison)
        .gives(SqlTypeName.BIGINT)
        .runsRowByRow(call -> StateStreak.count());
    define(
            Role.ROW_BY_ROW,
            "STATEDURATION(x, operator, value [, unit])",
            "The same in whole units of time, from 0. The unit is one of something, such as `1m`; by default a tick.")
        .inQuery(arguments -> arguments.comparison().time().optionalSingleUnit())
        .gives(SqlTypeName.BIGINT)
        .runsRowByRow(call -> StateStreak.duration(call.constants().get(0).longValue()));
  }

  /** Returns whether {@code f(a, b)} and {@code f(*)} stand for a call on each column. */
  public static boolean spreads(AggregateDefinition function) {
    return function.role() == Role.SELECTION && function != MODE;
  }

  private static Builder define(Role role, String heading, String summary) {
    return new Builder(ALL, role, heading, summary);
  }

  /** Starts a function whose results are values of its argument. */
  private static Builder picking(Role role, String heading, String summary) {
    return define(role, heading, summary).values(OperandKind.COMPARABLE).gives(ARG0_FORCE_NULLABLE);
  }

  private static Builder selection(String heading, String summary) {
    return picking(Role.SELECTION, heading, summary).inQuery(AggregateArguments::timeIfAny);
  }

  private static AggregateDefinition shift(String name) {
    return new Builder(new ArrayList<>(), Role.ROW_BY_ROW, name + "(x [, n [, default]])", "")
        .values(OperandKind.COMPARABLE, OperandKind.WHOLE_NUMBER, OperandKind.COMPARABLE)
        .gives(ARG0_FORCE_NULLABLE)
        .isLowered();
  }

  private static Builder internal(String name, SqlReturnTypeInference type) {
    return define(Role.INTERNAL, name + "(x)", "").values().gives(type);
  }

  /** The time, if there is one, follows the function's own argument. */
  private static AggregateFunction byTime(
      AggregateSignature call, ChosenRow.Choice choice, boolean skipsNulls) {
    int own = call.form() == BoundAggregate.Form.BESIDE ? 1 : 0;
    int time = own + 1 < call.arguments().size() ? own + 1 : -1;
    return ChosenRow.of(choice, call.arguments(), skipsNulls ? own : -1, time);
  }

  private static AggregateDefinition byPresence(String name, String end, ChosenRow.Choice choice) {
    return picking(
            Role.AGGREGATE,
            name + "(x, y)",
            "`x`, even if it is NULL, of the " + end + " row whose `y` is not NULL.")
        .values(OperandKind.COMPARABLE, OperandKind.COMPARABLE)
        .inQuery(AggregateArguments::timeIfAny)
        .runs(call -> ChosenRow.ofQualified(choice, call.arguments()));
  }

  private static AggregateFunction inOrder(AggregateSignature call, boolean last) {
    List<SortKey> order = new ArrayList<>();
    for (int key = 0; 2 * key < call.constants().size(); key++) {
      order.add(new SortKey(key + 1, call.count(2 * key) == 1, call.count(2 * key + 1) == 1));
    }
    return RowInOrder.of(call.arguments(), order, last);
  }

  private static AggregateFunction histogram(AggregateSignature call) {
    int bounds = call.constants().size() - 2;
    return Histogram.of(call.numbers().subList(0, bounds), call.count(bounds) == 1);
  }

  private static RelDataType wholeOrDouble(SqlOperatorBinding binding) {
    RelDataType argument = binding.getOperandType(0);
    boolean whole = SqlTypeUtil.isIntType(argument) || !SqlTypeUtil.isNumeric(argument);
    return nullable(binding, whole ? SqlTypeName.BIGINT : SqlTypeName.DOUBLE);
  }

  private static RelDataType nullable(SqlOperatorBinding binding, SqlTypeName name) {
    RelDataTypeFactory types = binding.getTypeFactory();
    return types.createTypeWithNullability(types.createSqlType(name), true);
  }
}
