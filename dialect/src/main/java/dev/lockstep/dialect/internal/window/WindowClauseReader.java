package dev.lockstep.dialect.internal.window;

import dev.lockstep.dialect.internal.Dialect;
import dev.lockstep.dialect.internal.Language;
import dev.lockstep.dialect.internal.parser.DurationLiteral;
import dev.lockstep.dialect.internal.scope.FromColumn;
import dev.lockstep.rel.WindowClause;
import dev.lockstep.rel.internal.StatementException;
import dev.lockstep.rel.internal.function.AggregateDefinition;
import java.time.Duration;
import java.time.ZoneId;
import java.time.temporal.TemporalAmount;
import java.util.List;
import java.util.Objects;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.apache.calcite.util.Util;
import org.jspecify.annotations.Nullable;

/** Checks a query's window clause, or the RANGE of its INTERP, and describes it as a shape. */
final class WindowClauseReader {

  private static final long SHORTEST_MONTH_NANOS = 28 * DurationLiteral.Unit.DAY.size();

  private final SeriesQuery query;
  private final SeriesClauses clauses;
  private final SeriesClause clause;
  private final SqlParserPos position;
  private final FromColumn time;
  private final Language language;
  private final GroupingMarker.Builder shape;
  private final @Nullable StateKeys states;

  WindowClauseReader(SeriesQuery query, SeriesClause clause) {
    this.query = query;
    this.clauses = query.clauses();
    this.clause = clause;
    this.position = clauses.position(clause);
    this.time = query.time(clause.words(), position);
    this.language = query.validator().language();
    this.states = clause == SeriesClause.STATE_WINDOW ? new StateKeys(query) : null;
    this.shape =
        new GroupingMarker.Builder(
            clause == SeriesClause.RANGE
                ? GroupingMarker.Output.POINTS
                : GroupingMarker.Output.WINDOWS);
  }

  /** Reads the clause, and replaces what the query's output says about the windows. */
  void read() {
    shape.operand(GroupingMarker.Role.TIME, time.identifier(position));
    PseudoColumns.resolveWindows(query, time);
    shape.window(
        switch (clause) {
          case INTERVAL -> interval();
          case SESSION -> session();
          case STATE_WINDOW -> Objects.requireNonNull(states).read(shape);
          case EVENT_WINDOW -> event();
          case COUNT_WINDOW -> count();
          case RANGE -> points();
          default -> new SampleBy(query, time).read(shape);
        });
    if (clauses.has(SeriesClause.TRUE_FOR)) {
      new WindowLimits(query, time).addToHaving();
    }
  }

  /**
   * Settles whether the query outputs windows or their rows, once its keys are known, and returns
   * whether it is the rows.
   */
  boolean keepsRows(SeriesCalls calls) {
    SeriesCalls.Use maker = calls.rowMaker();
    boolean keeps =
        maker != null
            ? maker.role() == AggregateDefinition.Role.ROW_BY_ROW
            : calls.uses().isEmpty()
                && clause != SeriesClause.SAMPLE_BY
                && clause != SeriesClause.RANGE
                && (clauses.has(SeriesClause.SCALAR)
                    || new PlainColumns(query)
                        .occurBeside(states == null ? List.of() : states.states()));
    if (keeps) {
      shape.keepRows();
    } else if (states != null) {
      states.replaceInOutput();
    }
    return keeps;
  }

  /** Applies FILL to the query's output, which is by now final, and returns the shape's call. */
  SqlNode finish(boolean aggregates) {
    if (!aggregates && (clause == SeriesClause.RANGE || clause == SeriesClause.SAMPLE_BY)) {
      throw new StatementException(
          position,
          clause == SeriesClause.RANGE
              ? "RANGE gives the points of INTERP, so the query must select INTERP(x)"
              : clause.words() + " needs an aggregate in the query, such as COUNT(*)");
    }
    if (clauses.has(SeriesClause.FILL)) {
      new FillClause(query, time, shape).apply(clause);
    }
    return shape.build(position);
  }

  private DurationLiteral length(SqlNode node, String name) {
    return ClauseConstants.length(node, name, time.type(), language);
  }

  private WindowClause interval() {
    SqlNode sizeNode = clauses.operand(SeriesClause.INTERVAL);
    DurationLiteral size = length(sizeNode, "The size of INTERVAL");
    boolean months = size.unit().isCalendar();
    if (size.amount() == 0) {
      throw new StatementException(
          sizeNode.getParserPosition(), "The size of INTERVAL must be longer than zero");
    }
    DurationLiteral step = size;
    SqlNode stepNode = clauses.operand(SeriesClause.SLIDING, 0);
    if (stepNode != null) {
      step = length(stepNode, "The step of SLIDING");
      if (months != step.unit().isCalendar() || (months && step.amount() != size.amount())) {
        throw new StatementException(
            stepNode.getParserPosition(), "SLIDING takes no months or years; write them as days");
      }
      if (step.amount() == 0 || step.amount() > size.amount()) {
        throw new StatementException(
            stepNode.getParserPosition(),
            "The step of SLIDING must be longer than zero and no longer than the INTERVAL");
      }
    }
    return new WindowClause.Interval(
        size.toTemporal(),
        (step.amount() == size.amount() ? size : step).toTemporal(),
        fromFirstDay(offset(size), size),
        zoneOf(size),
        false);
  }

  /** Moves weeks to the day on which the connection starts them. */
  private TemporalAmount fromFirstDay(DurationLiteral offset, DurationLiteral size) {
    int days = size.unit() == DurationLiteral.Unit.WEEK ? language.daysToFirstWeek() : 0;
    return days == 0 ? offset.toTemporal() : Duration.ofNanos(offset.amount()).plusDays(days);
  }

  private DurationLiteral offset(DurationLiteral size) {
    SqlNode node = clauses.operand(SeriesClause.INTERVAL, 1);
    if (node == null || ClauseConstants.wordOf(node).equals("AUTO")) {
      shape.operand(
          GroupingMarker.Role.ORIGIN, node == null ? null : TimeBounds.first(query, time));
      return ClauseConstants.nanos(0, position);
    }
    DurationLiteral offset = length(node, "The offset of INTERVAL");
    boolean months = size.unit().isCalendar();
    if (offset.unit().isCalendar() && !months) {
      throw new StatementException(
          node.getParserPosition(), "An offset in months needs an INTERVAL in months or years");
    }
    boolean sameUnit = offset.unit().isCalendar() == months;
    if ((sameUnit ? offset.amount() : offset.amount() / SHORTEST_MONTH_NANOS) >= size.amount()) {
      throw new StatementException(
          node.getParserPosition(), "The offset of INTERVAL must be shorter than its size");
    }
    return offset;
  }

  /** Days and months are those of the connection's zone. */
  private @Nullable ZoneId zoneOf(DurationLiteral size) {
    return size.unit().compareTo(DurationLiteral.Unit.DAY) >= 0 ? language.zone() : null;
  }

  private WindowClause session() {
    SqlNode column = query.overRows(clauses.operand(SeriesClause.SESSION), "SESSION");
    if (!time.isNamedBy(column)) {
      throw new StatementException(
          column.getParserPosition(), "The first argument of SESSION must be a TIMESTAMP column");
    }
    SqlNode gapNode = clauses.operands(SeriesClause.SESSION).get(1);
    long gap = ClauseConstants.ticks(gapNode, "The gap of SESSION", time.type(), language);
    if (gap == 0) {
      throw new StatementException(
          gapNode.getParserPosition(), "The gap of SESSION must be longer than zero");
    }
    return new WindowClause.Session(gap);
  }

  private WindowClause event() {
    clauses
        .operands(SeriesClause.EVENT_WINDOW)
        .forEach(node -> shape.operand(GroupingMarker.Role.TRIGGER, condition(node)));
    return new WindowLimits(query, time).events();
  }

  /** IS TRUE takes whatever the dialect allows as a condition. */
  private SqlNode condition(SqlNode node) {
    SqlNode condition = query.overRows(node, "EVENT_WINDOW");
    RelDataType type = query.typeOf(condition);
    if (SqlTypeUtil.isBoolean(type)) {
      return condition;
    }
    if (!query.has(Dialect.Switch.LOOSE_TYPES)) {
      throw new StatementException(
          node.getParserPosition(), "EVENT_WINDOW takes conditions, not a value of " + type);
    }
    return SqlStdOperatorTable.IS_TRUE.createCall(node.getParserPosition(), condition);
  }

  private WindowClause count() {
    List<SqlNode> rest = Util.skip(clauses.operands(SeriesClause.COUNT_WINDOW));
    SqlNode step = rest.isEmpty() || query.readsColumns(rest.get(0)) ? null : rest.get(0);
    Util.skip(rest, step == null ? 0 : 1).stream()
        .<SqlNode>map(
            column -> SqlStdOperatorTable.IS_NOT_NULL.createCall(position, countedColumn(column)))
        .reduce((others, test) -> SqlStdOperatorTable.OR.createCall(position, others, test))
        .ifPresent(query::addToWhere);
    long size =
        ClauseConstants.wholeNumber(
            clauses.operand(SeriesClause.COUNT_WINDOW),
            "The size of COUNT_WINDOW",
            1,
            Integer.MAX_VALUE);
    return new WindowClause.Count(
        size,
        step == null
            ? size
            : ClauseConstants.wholeNumber(step, "The step of COUNT_WINDOW", 1, size));
  }

  private SqlNode countedColumn(SqlNode written) {
    SqlNode column = query.overRows(written, "COUNT_WINDOW");
    if (!query.readsColumns(column)) {
      throw new StatementException(
          written.getParserPosition(), "After its size and step, COUNT_WINDOW takes columns");
    }
    return column;
  }

  private WindowClause points() {
    List<SqlNode> range = clauses.operands(SeriesClause.RANGE);
    SqlNode every = clauses.operand(SeriesClause.EVERY, 0);
    if (!clauses.has(SeriesClause.FILL) || (every == null && range.size() > 1)) {
      throw new StatementException(
          position, "Write RANGE(first, last) EVERY(step) FILL(mode), or RANGE(time) FILL(mode)");
    }
    DurationLiteral step =
        every == null
            ? ClauseConstants.nanos(ClauseConstants.tick(time.type()), position)
            : length(every, "The step of EVERY");
    if (step.amount() == 0) {
      throw new StatementException(
          step.getParserPosition(), "The step of EVERY must be longer than zero");
    }
    shape.operand(
        GroupingMarker.Role.ORIGIN, constantTime(query, range.get(0), time.type(), "RANGE"));
    shape.operand(
        GroupingMarker.Role.FIRST, constantTime(query, range.get(0), time.type(), "RANGE"));
    shape.operand(
        GroupingMarker.Role.LAST, constantTime(query, Util.last(range), time.type(), "RANGE"));
    return new WindowClause.Interval(
        step.toTemporal(), step.toTemporal(), Duration.ZERO, zoneOf(step), false);
  }

  /** Returns an operand of a clause as a value of the time column. */
  static SqlNode constantTime(SeriesQuery query, SqlNode value, RelDataType time, String clause) {
    if (query.readsColumns(value) || value instanceof DurationLiteral) {
      throw new StatementException(
          value.getParserPosition(),
          clause + " takes a constant time, such as '2024-01-31 12:00:00'");
    }
    return ClauseConstants.asTime(query.overRows(value, clause), time);
  }
}
