package dev.lockstep.rel.internal.function;

import static org.apache.calcite.sql.type.ReturnTypes.ARG0;
import static org.apache.calcite.sql.type.ReturnTypes.ARG0_FORCE_NULLABLE;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlFunction;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlOperatorBinding;
import org.apache.calcite.sql.SqlOperatorTable;
import org.apache.calcite.sql.type.ReturnTypes;
import org.apache.calcite.sql.type.SqlReturnTypeInference;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.type.SqlTypeTransforms;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.apache.calcite.sql.util.SqlOperatorTables;
import org.jspecify.annotations.Nullable;

/**
 * The time-series functions: for each, how it is written, how its arguments are checked and what
 * type it has. The arguments that are read as constants become the options of a {@link
 * BoundFunction}, in order; the others, and the time column if it is asked for, its operands.
 */
@SuppressWarnings("ImmutableEnumChecker") // Neither operators nor these lambdas have state.
public enum SeriesFunction {
  APERCENTILE(
      Role.AGGREGATE,
      "x, percent [, 'default' | 't-digest']",
      nullable(SqlTypeName.DOUBLE),
      call -> call.numeric().percents(1).optionalWord("default", "t-digest")),
  PERCENTILE(
      Role.AGGREGATE,
      "x, percent [, ...]",
      SeriesFunction::percentileType,
      call -> call.numeric().percents(10)),
  ELAPSED(
      Role.AGGREGATE,
      "time [, unit]",
      nullable(SqlTypeName.DOUBLE),
      call -> call.timestamp().optionalUnit()),
  HYPERLOGLOG(Role.AGGREGATE, "x", ReturnTypes.BIGINT, AggregateArguments::any),
  IRATE(Role.AGGREGATE, "x", nullable(SqlTypeName.DOUBLE), call -> call.numeric().time()),
  LEASTSQUARES(
      Role.AGGREGATE,
      "y, start, step",
      nullable(SqlTypeName.VARCHAR),
      call -> call.numeric().number("start").number("step").timeIfAny().inOrder()),
  SPREAD(Role.AGGREGATE, "x", nullable(SqlTypeName.DOUBLE), AggregateArguments::numericOrTimestamp),
  TWA(Role.AGGREGATE, "x", nullable(SqlTypeName.DOUBLE), call -> call.numeric().time().inOrder()),

  FIRST(Role.SELECTION),
  LAST(Role.SELECTION),
  FIRST_ROW(Role.SELECTION),
  LAST_ROW(Role.SELECTION),
  FIRST_NOT_NULL(Role.SELECTION),
  LAST_NOT_NULL(Role.SELECTION),
  UNIQUE(Role.SELECTION),
  MODE(Role.SELECTION, "x", ARG0_FORCE_NULLABLE, AggregateArguments::any),

  TOP(Role.ROWS_OF_GROUP, "x, k", ARG0_FORCE_NULLABLE, call -> call.numeric().count("k", 1, 100)),
  BOTTOM(
      Role.ROWS_OF_GROUP, "x, k", ARG0_FORCE_NULLABLE, call -> call.numeric().count("k", 1, 100)),
  SAMPLE(Role.ROWS_OF_GROUP, "x, k", ARG0_FORCE_NULLABLE, call -> call.any().count("k", 1, 1000)),
  TAIL(
      Role.ROWS_OF_GROUP,
      "x, k [, skip]",
      ARG0_FORCE_NULLABLE,
      call -> call.any().count("k", 1, 100).optionalCount("skip", 100).timeIfAny()),
  HISTOGRAM(
      Role.ROWS_OF_GROUP,
      "x, 'user_input' | 'linear_bin' | 'log_bin', bins, normalized",
      nullable(SqlTypeName.VARCHAR),
      call -> call.numeric().bins().count("normalized", 0, 1)),

  CSUM(Role.ROW_BY_ROW, "x", SeriesFunction::wholeOrDouble, AggregateArguments::numeric),
  DERIVATIVE(
      Role.ROW_BY_ROW,
      "x, unit, ignore_negative",
      nullable(SqlTypeName.DOUBLE),
      call -> call.numeric().time().unit().count("ignore_negative", 0, 1)),
  DIFF(
      Role.ROW_BY_ROW,
      "x [, option]",
      SeriesFunction::wholeOrDouble,
      call -> call.subtractable().optionalCount("option", 3)),
  MAVG(
      Role.ROW_BY_ROW,
      "x, k",
      nullable(SqlTypeName.DOUBLE),
      call -> call.numeric().count("k", 1, 1000)),
  STATECOUNT(
      Role.ROW_BY_ROW,
      "x, operator, value",
      nullable(SqlTypeName.BIGINT),
      AggregateArguments::comparison),
  STATEDURATION(
      Role.ROW_BY_ROW,
      "x, operator, value [, unit]",
      nullable(SqlTypeName.BIGINT),
      call -> call.comparison().time().optionalSingleUnit()),

  INTERP(
      Role.INTERPOLATION,
      "x [, ignore_nulls]",
      ARG0_FORCE_NULLABLE,
      call -> call.any().optionalCount("ignore_nulls", 1)),

  /** A column from the row where the next operand is least. */
  BESIDE_MIN(ARG0_FORCE_NULLABLE),
  BESIDE_MAX(ARG0_FORCE_NULLABLE),
  /** A column from each row that a function of several rows outputs. */
  CURRENT_ROW(ARG0),
  WINDOW_START(ARG0.andThen(SqlTypeTransforms.TO_NOT_NULLABLE)),
  WINDOW_END(ARG0.andThen(SqlTypeTransforms.TO_NOT_NULLABLE)),
  WINDOW_DURATION(ReturnTypes.BIGINT),
  IS_FILLED(ReturnTypes.BOOLEAN);

  private static final Map<String, SeriesFunction> BY_NAME =
      Arrays.stream(values())
          .filter(function -> function.role != Role.INTERNAL)
          .collect(Collectors.toUnmodifiableMap(Enum::name, function -> function));

  /** What a function makes of the rows of a group. */
  public enum Role {
    /** One value. */
    AGGREGATE,
    /** The value of one row, whose other columns may be selected beside it. */
    SELECTION,
    /** Several rows. */
    ROWS_OF_GROUP,
    /** A value for each row, or for most. */
    ROW_BY_ROW,
    /** A value at each of the points that RANGE and EVERY give. */
    INTERPOLATION,
    /** It stands for something else in the query, and users cannot call it. */
    INTERNAL
  }

  private final Role role;
  private final String parameters;
  private final SqlReturnTypeInference type;
  private final Consumer<AggregateArguments> reader;
  private final BoundFunction unbound;

  SeriesFunction(
      Role role,
      String parameters,
      SqlReturnTypeInference type,
      Consumer<AggregateArguments> reader) {
    this.role = role;
    this.parameters = parameters;
    this.type = type;
    this.reader = reader;
    this.unbound = new BoundFunction(this, List.of(), BoundFunction.Form.PLAIN);
  }

  SeriesFunction(Role role) {
    this(role, "x", ARG0_FORCE_NULLABLE, call -> call.any().timeIfAny());
  }

  SeriesFunction(SqlReturnTypeInference type) {
    this(Role.INTERNAL, "", type, call -> {});
  }

  /** Returns the function that a node calls by name, or null. */
  public static @Nullable SeriesFunction calledBy(SqlNode node) {
    return node instanceof SqlCall call && call.getOperator() instanceof SqlFunction function
        ? BY_NAME.get(function.getName().toUpperCase(Locale.ROOT))
        : null;
  }

  /** Returns the operators by which Calcite knows the functions as aggregates. It has a MODE. */
  public static SqlOperatorTable table() {
    return SqlOperatorTables.of(
        BY_NAME.values().stream().filter(f -> f != MODE).map(SeriesFunction::unbound).toList());
  }

  public Role role() {
    return role;
  }

  public String usage() {
    return name() + "(" + parameters + ")";
  }

  SqlReturnTypeInference type() {
    return type;
  }

  public void read(AggregateArguments arguments) {
    reader.accept(arguments);
  }

  /** Returns the operator without options. */
  public BoundFunction unbound() {
    return unbound;
  }

  /** Returns whether the function decides how many rows the query has, unlike an aggregate. */
  public boolean makesRows() {
    return this == UNIQUE || (role != Role.AGGREGATE && role != Role.SELECTION);
  }

  /** Returns whether {@code f(a, b)} and {@code f(*)} stand for a call on each column. */
  public boolean spreads() {
    return role == Role.SELECTION && this != UNIQUE && this != MODE;
  }

  public static SqlReturnTypeInference nullable(SqlTypeName name) {
    return ReturnTypes.explicit(name).andThen(SqlTypeTransforms.FORCE_NULLABLE);
  }

  private static @Nullable RelDataType percentileType(SqlOperatorBinding binding) {
    boolean several = ((BoundFunction) binding.getOperator()).options().size() > 1;
    return nullable(several ? SqlTypeName.VARCHAR : SqlTypeName.DOUBLE).inferReturnType(binding);
  }

  private static @Nullable RelDataType wholeOrDouble(SqlOperatorBinding binding) {
    RelDataType argument = binding.getOperandType(0);
    boolean whole = SqlTypeUtil.isIntType(argument) || !SqlTypeUtil.isNumeric(argument);
    return nullable(whole ? SqlTypeName.BIGINT : SqlTypeName.DOUBLE).inferReturnType(binding);
  }
}
