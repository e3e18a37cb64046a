package dev.lockstep.dialect.internal.window;

import static java.util.Objects.requireNonNull;

import dev.lockstep.dialect.internal.parser.DurationLiteral;
import dev.lockstep.dialect.internal.scope.FromColumn;
import dev.lockstep.rel.internal.StatementException;
import dev.lockstep.rel.internal.function.AggregateArguments;
import dev.lockstep.rel.internal.function.BoundFunction;
import dev.lockstep.rel.internal.function.SeriesFunction;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Predicate;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlDynamicParam;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.SqlUtil;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.jspecify.annotations.Nullable;

/** Reads the arguments of one call from left to right, as its {@link SeriesFunction} directs. */
final class SeriesArguments implements AggregateArguments {
  private static final Map<String, SqlOperator> COMPARISONS =
      Map.of(
          "LT", SqlStdOperatorTable.LESS_THAN,
          "LE", SqlStdOperatorTable.LESS_THAN_OR_EQUAL,
          "GT", SqlStdOperatorTable.GREATER_THAN,
          "GE", SqlStdOperatorTable.GREATER_THAN_OR_EQUAL,
          "EQ", SqlStdOperatorTable.EQUALS,
          "NE", SqlStdOperatorTable.NOT_EQUALS);

  private final SeriesQuery query;
  private final SeriesFunction function;
  private final SqlCall call;
  private final List<SqlNode> operands = new ArrayList<>();
  private final List<Number> options = new ArrayList<>();
  private @Nullable RelDataType timeType;
  private BoundFunction.Form form = BoundFunction.Form.PLAIN;
  private int read;

  private SeriesArguments(SeriesQuery query, SeriesFunction function, SqlCall call) {
    this.query = query;
    this.function = function;
    this.call = call;
  }

  /** Checks a call as the user wrote it, and returns the call of its {@link BoundFunction}. */
  static SqlCall bind(SeriesQuery query, SeriesFunction function, SqlCall call) {
    SeriesArguments arguments = new SeriesArguments(query, function, call);
    if (call.getFunctionQuantifier() != null) {
      throw new StatementException(
          call.getParserPosition(), function + " takes no DISTINCT or ALL; use a subquery");
    }
    function.read(arguments);
    if (arguments.hasNext()) {
      throw new StatementException(
          arguments.next().getParserPosition(), "Too many arguments; write " + function.usage());
    }
    return new BoundFunction(function, arguments.options, arguments.form)
        .createCall(call.getParserPosition(), arguments.operands);
  }

  private boolean hasNext() {
    return read < call.operandCount();
  }

  private SqlNode next() {
    if (!hasNext()) {
      throw new StatementException(
          call.getParserPosition(), "Too few arguments; write " + function.usage());
    }
    return call.operand(read++);
  }

  private String nameOf(String parameter) {
    return "The " + parameter + " of " + function;
  }

  private SeriesArguments value(String expected, Predicate<RelDataType> fits) {
    SqlNode value = next();
    if (value instanceof SqlIdentifier name && name.isStar()) {
      throw new StatementException(
          value.getParserPosition(), function + " takes one expression here, not *");
    }
    boolean untyped = SqlUtil.isNullLiteral(value, false) || value instanceof SqlDynamicParam;
    SqlNode operand =
        query.overRows(
            untyped ? ClauseConstants.cast(value, SqlTypeName.DOUBLE) : value, function.name());
    RelDataType type = query.typeOf(operand);
    if (!fits.test(type)) {
      throw new StatementException(
          value.getParserPosition(), function + " takes " + expected + ", not " + type);
    }
    timeType = isTimestamp(type) ? type : null;
    operands.add(operand);
    return this;
  }

  private static boolean isTimestamp(RelDataType type) {
    return type.getSqlTypeName() == SqlTypeName.TIMESTAMP;
  }

  @Override
  public SeriesArguments any() {
    return value(
        "a value that can be compared",
        type -> !type.isStruct() && type.getComponentType() == null && type.getKeyType() == null);
  }

  @Override
  public SeriesArguments numeric() {
    return value("a number", SqlTypeUtil::isNumeric);
  }

  @Override
  public SeriesArguments timestamp() {
    return value("a TIMESTAMP", SeriesArguments::isTimestamp);
  }

  @Override
  public SeriesArguments numericOrTimestamp() {
    return value(
        "a number or a TIMESTAMP", type -> SqlTypeUtil.isNumeric(type) || isTimestamp(type));
  }

  @Override
  public SeriesArguments subtractable() {
    return value(
        "a number, a BOOLEAN or a TIMESTAMP",
        type -> SqlTypeUtil.isNumeric(type) || SqlTypeUtil.isBoolean(type) || isTimestamp(type));
  }

  @Override
  public SeriesArguments comparison() {
    numeric();
    SqlNode name = next();
    SqlOperator operator =
        COMPARISONS.get(ClauseConstants.text(name, nameOf("operator")).toUpperCase(Locale.ROOT));
    if (operator == null) {
      throw new StatementException(
          name.getParserPosition(),
          nameOf("operator") + " must be 'LT', 'LE', 'GT', 'GE', 'EQ' or 'NE'");
    }
    SqlNode bound = next();
    if (!(bound instanceof SqlDynamicParam)) {
      ClauseConstants.number(bound, nameOf("value"));
    }
    operands.set(0, operator.createCall(call.getParserPosition(), operands.get(0), bound));
    return this;
  }

  @Override
  public SeriesArguments time() {
    SqlParserPos position = call.getParserPosition();
    FromColumn time = SeriesQuery.require(query.timeOf(operands.get(0)), function.name(), position);
    timeType = time.type();
    operands.add(time.identifier(position));
    return this;
  }

  @Override
  public SeriesArguments timeIfAny() {
    return query.timeOf(operands.get(0)) == null ? this : time();
  }

  @Override
  public SeriesArguments inOrder() {
    if (operands.size() > 1 && !query.groupsByDriver()) {
      form = BoundFunction.Form.ORDERED;
    }
    return this;
  }

  @Override
  public SeriesArguments unit() {
    SqlNode unit = next();
    long ticks =
        ClauseConstants.ticks(
            unit, nameOf("unit"), requireNonNull(timeType), query.validator().language());
    if (ticks == 0) {
      throw new StatementException(
          unit.getParserPosition(), nameOf("unit") + " must be longer than zero");
    }
    return option(ticks);
  }

  @Override
  public SeriesArguments optionalUnit() {
    return hasNext() ? unit() : option(1L);
  }

  @Override
  public SeriesArguments optionalSingleUnit() {
    if (hasNext()
        && !(call.operand(read) instanceof DurationLiteral unit
            && unit.amount() == unit.unit().size())) {
      throw new StatementException(
          next().getParserPosition(), nameOf("unit") + " must be one of a unit, such as 1s or 1m");
    }
    return optionalUnit();
  }

  @Override
  public SeriesArguments number(String parameter) {
    return option(ClauseConstants.number(next(), nameOf(parameter)).doubleValue());
  }

  @Override
  public SeriesArguments count(String parameter, int least, int greatest) {
    return option(ClauseConstants.wholeNumber(next(), nameOf(parameter), least, greatest));
  }

  @Override
  public SeriesArguments optionalCount(String parameter, int greatest) {
    return hasNext() ? count(parameter, 0, greatest) : option(0L);
  }

  @Override
  public SeriesArguments percents(int most) {
    do {
      SqlNode node = next();
      double percent = ClauseConstants.number(node, nameOf("percent")).doubleValue();
      if (percent < 0 || percent > 100) {
        throw new StatementException(
            node.getParserPosition(), nameOf("percent") + " must be from 0 to 100, not " + node);
      }
      option(percent);
    } while (hasNext() && options.size() < most);
    if (hasNext() && most > 1) {
      throw new StatementException(
          next().getParserPosition(), function + " takes at most " + most + " percents");
    }
    return this;
  }

  @Override
  public SeriesArguments optionalWord(String... words) {
    if (hasNext()) {
      SqlNode node = next();
      String word = ClauseConstants.text(node, nameOf("algorithm"));
      if (Arrays.stream(words).noneMatch(word::equalsIgnoreCase)) {
        throw new StatementException(
            node.getParserPosition(),
            nameOf("algorithm") + " must be '" + String.join("' or '", words) + "'");
      }
    }
    return this;
  }

  @Override
  public SeriesArguments bins() {
    SqlNode kind = next();
    options.addAll(HistogramBins.bounds(kind, next()));
    return this;
  }

  private SeriesArguments option(Number value) {
    options.add(value);
    return this;
  }
}
