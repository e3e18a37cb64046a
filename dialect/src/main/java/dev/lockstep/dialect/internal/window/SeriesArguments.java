package dev.lockstep.dialect.internal.window;

import static java.util.Objects.requireNonNull;

import dev.lockstep.dialect.internal.Dialect;
import dev.lockstep.dialect.internal.parser.DurationLiteral;
import dev.lockstep.dialect.internal.scope.FromColumn;
import dev.lockstep.dialect.internal.syntax.SyntaxTrees;
import dev.lockstep.rel.internal.StatementException;
import dev.lockstep.rel.internal.function.AggregateArguments;
import dev.lockstep.rel.internal.function.AggregateDefinition;
import dev.lockstep.rel.internal.function.BoundAggregate;
import dev.lockstep.rel.internal.function.OperandKind;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlCharStringLiteral;
import org.apache.calcite.sql.SqlDynamicParam;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlIntervalLiteral;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNumericLiteral;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.SqlUtil;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.sql.type.SqlTypeName;
import org.jspecify.annotations.Nullable;

/**
 * Reads the arguments of one call from left to right, as its {@link AggregateDefinition} directs.
 */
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
  private final AggregateDefinition function;
  private final SqlCall call;
  private final @Nullable List<SqlNode> window;
  private final List<SqlNode> operands = new ArrayList<>();
  private final List<Number> options = new ArrayList<>();
  private @Nullable RelDataType timeType;
  private BoundAggregate.Form form = BoundAggregate.Form.PLAIN;
  private boolean hasTime;
  private int read;

  private SeriesArguments(
      SeriesQuery query,
      AggregateDefinition function,
      SqlCall call,
      @Nullable List<SqlNode> window) {
    this.window = window;
    this.query = query;
    this.function = function;
    this.call = call;
  }

  /**
   * Checks a call as the user wrote it, and returns the call of its {@link BoundAggregate}.
   *
   * @param window the sort keys of the call's OVER, if it has one
   */
  static SqlCall bind(
      SeriesQuery query,
      AggregateDefinition function,
      SqlCall call,
      @Nullable List<SqlNode> window) {
    SeriesArguments arguments = new SeriesArguments(query, function, call, window);
    if (call.getFunctionQuantifier() != null && function.followsTime()) {
      throw new StatementException(
          call.getParserPosition(), function + " takes no DISTINCT or ALL; use a subquery");
    }
    function.values().forEach(kind -> arguments.value(kind));
    function.read(arguments);
    if (arguments.hasNext()) {
      throw new StatementException(
          arguments.next().getParserPosition(), "Too many arguments; write " + function.usage());
    }
    return new BoundAggregate(function, arguments.options, arguments.form)
        .createCall(call.getFunctionQuantifier(), call.getParserPosition(), arguments.operands);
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

  private void value(OperandKind kind) {
    SqlNode value = next();
    if (value instanceof SqlIdentifier name && name.isStar()) {
      throw new StatementException(
          value.getParserPosition(), function + " takes one expression here, not *");
    }
    boolean untyped = SqlUtil.isNullLiteral(value, false) || value instanceof SqlDynamicParam;
    SqlTypeName usual =
        kind == OperandKind.BOOLEAN
            ? SqlTypeName.BOOLEAN
            : kind == OperandKind.TIMESTAMP ? SqlTypeName.TIMESTAMP : SqlTypeName.DOUBLE;
    SqlNode typed = untyped ? ClauseConstants.cast(value, usual) : value;
    SqlNode operand = window == null ? query.overRows(typed, function.name()) : typed;
    if (function.followsTime()) {
      RelDataType type = query.typeOf(operand);
      BoundAggregate.check(function, kind, value, type);
      timeType = OperandKind.TIMESTAMP.admits(type) ? type : null;
    }
    operands.add(operand);
  }

  @Override
  public SeriesArguments comparison() {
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
    hasTime = true;
    SqlParserPos position = call.getParserPosition();
    if (window != null && !window.isEmpty()) {
      SqlNode key = window.get(0);
      timeType = query.typeOf(key);
      if (OperandKind.TIMESTAMP.admits(timeType)) {
        operands.add(SyntaxTrees.copyCalls(key));
        return this;
      }
    }
    if (isOverGroups()) {
      throw new StatementException(
          position, function + " needs a time; order its window by a TIMESTAMP");
    }
    FromColumn time = SeriesQuery.require(query.timeOf(operands.get(0)), function.name(), position);
    timeType = time.type();
    operands.add(time.identifier(position));
    return this;
  }

  @Override
  public SeriesArguments timeIfAny() {
    boolean ordered = window != null && !window.isEmpty();
    return ordered || isOverGroups() || query.timeOf(operands.get(0)) == null ? this : time();
  }

  /** Returns whether the call's rows are the groups of its query, which have no time column. */
  private boolean isOverGroups() {
    return window != null && query.validator().isAggregate(query.select());
  }

  @Override
  public SeriesArguments inOrder() {
    if (hasTime && (window != null || !query.groupsByDriver())) {
      form = BoundAggregate.Form.ORDERED;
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
    if (kind instanceof SqlNumericLiteral) {
      throw new StatementException(
          call.getParserPosition(),
          "HISTOGRAM(x, min, max, n) is not supported; group by the bin, or write "
              + function.usage());
    }
    options.addAll(HistogramBins.bounds(kind, next()));
    return this;
  }

  @Override
  public SeriesArguments inOrderOfLast() {
    form = BoundAggregate.Form.ORDERED;
    return this;
  }

  @Override
  public SeriesArguments fraction() {
    return fraction(next());
  }

  private SeriesArguments fraction(SqlNode node) {
    if (node instanceof SqlCall) {
      // A function that we lack, such as TimescaleDB's PERCENTILE_AGG, is the fault to report.
      query.typeOf(node);
    }
    double fraction = ClauseConstants.number(node, nameOf("fraction")).doubleValue();
    if (fraction < 0 || fraction > 1) {
      throw new StatementException(
          node.getParserPosition(), nameOf("fraction") + " must be from 0 to 1, not " + fraction);
    }
    return option(fraction);
  }

  @Override
  public SeriesArguments fractions() {
    SqlNode node = next();
    if (node.getKind() != SqlKind.ARRAY_VALUE_CONSTRUCTOR) {
      return option(0L).fraction(node);
    }
    option(1L);
    ((SqlCall) node).getOperandList().forEach(this::fraction);
    return this;
  }

  @Override
  public SeriesArguments estimate() {
    if (hasNext()) {
      ClauseConstants.wholeNumber(next(), nameOf("digits"), 0, 5);
    }
    long usual = query.has(Dialect.Switch.FUNCTIONS_FOLLOW_IOTDB) ? 2 : 0;
    return option(query.has(Dialect.Switch.ESTIMATED_QUANTILES_ARE_DISCRETE) ? 1L : usual);
  }

  @Override
  public SeriesArguments decay() {
    SqlNode decay = next();
    String word =
        decay instanceof SqlCharStringLiteral
            ? ClauseConstants.text(decay, "").toLowerCase(Locale.ROOT)
            : "";
    DurationLiteral.Unit unit = DurationLiteral.unitNamed(word);
    boolean timed =
        !word.equals("alpha") && !word.equals("period") && !(decay instanceof SqlNumericLiteral);
    double amount;
    if (!timed) {
      amount =
          ClauseConstants.number(word.isEmpty() ? decay : next(), nameOf("decay")).doubleValue();
      amount = word.equals("period") ? 2 / (amount + 1) : amount;
    } else if (unit != null && !unit.isCalendar()) {
      amount = ClauseConstants.number(next(), nameOf("decay")).doubleValue() * (double) unit.size();
    } else if (decay instanceof DurationLiteral || decay instanceof SqlIntervalLiteral) {
      DurationLiteral length = DurationLiteral.of((SqlLiteral) decay);
      amount = length.unit().isCalendar() ? 0 : (double) length.amount();
    } else {
      amount = 0;
    }
    if (amount <= 0 || (!timed && amount > 1)) {
      throw new StatementException(
          decay.getParserPosition(),
          nameOf("decay")
              + " must be a share above 0 and up to 1, a fixed duration such as 5m, or 'alpha', 'period' or a unit with its number");
    }
    boolean weighted = hasNext();
    if (weighted) {
      value(OperandKind.NUMBER);
    }
    option(amount).option(timed ? 1L : 0L).option(weighted ? 1L : 0L);
    return (timed ? time() : timeIfAny()).inOrder();
  }

  private SeriesArguments option(Number value) {
    options.add(value);
    return this;
  }
}
