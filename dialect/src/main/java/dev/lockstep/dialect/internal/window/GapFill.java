package dev.lockstep.dialect.internal.window;

import dev.lockstep.dialect.internal.Language;
import dev.lockstep.dialect.internal.MarkerOperator;
import dev.lockstep.dialect.internal.function.GapFillSpellings;
import dev.lockstep.dialect.internal.over.OverMarker;
import dev.lockstep.dialect.internal.parser.DurationLiteral;
import dev.lockstep.dialect.internal.scope.FromColumn;
import dev.lockstep.dialect.internal.syntax.SyntaxTrees;
import dev.lockstep.engine.internal.time.ZoneNames;
import dev.lockstep.rel.LogicalFill.Method;
import dev.lockstep.rel.LogicalFill.Option;
import dev.lockstep.rel.WindowClause;
import dev.lockstep.rel.internal.StatementException;
import dev.lockstep.rel.internal.function.NumberDefinitions;
import dev.lockstep.rel.internal.function.SeriesDefinitions;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.temporal.TemporalAmount;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.SqlUtil;
import org.apache.calcite.sql.fun.SqlCase;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.sql.type.ReturnTypes;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.jspecify.annotations.Nullable;

/**
 * Reads TIME_BUCKET_GAPFILL or DATE_BIN_GAPFILL in GROUP BY as intervals with FILL. Each aggregate
 * is NULL in a gap, unless LOCF or INTERPOLATE stands round it.
 */
final class GapFill {
  /** Wraps the HAVING that was written, which comes before the gaps are filled. */
  static final MarkerOperator BEFORE_FILL = new MarkerOperator("$BEFORE_FILL", ReturnTypes.BOOLEAN);

  /** Stands for {@link NumberDefinitions#ON_LINE}, which the validator cannot look up. */
  static final MarkerOperator ON_LINE =
      new MarkerOperator("$ON_LINE", NumberDefinitions.ON_LINE::inferReturnType);

  private static final LocalDate FIRST_MONTH = LocalDate.of(2000, 1, 1);
  private static final LocalDate FIRST_WEEK = LocalDate.of(2000, 1, 3);

  private final SeriesQuery query;
  private final SqlCall key;
  private final SqlParserPos position;
  private final String name;
  private final boolean isBucket;
  private final RelDataType writtenType;
  private final RelDataType timeType;
  private final SqlNode time;

  private GapFill(SeriesQuery query, SqlCall key) {
    this.query = query;
    this.key = key;
    this.position = key.getParserPosition();
    this.name = key.getOperator().getName().substring(1);
    this.isBucket = GapFillSpellings.BUCKET.marks(key);
    SqlNode written = query.overRows(key.operand(1), name);
    this.writtenType = query.typeOf(written);
    if (writtenType.getSqlTypeName() == SqlTypeName.TIMESTAMP) {
      this.timeType = writtenType;
      this.time = written;
    } else if (SqlTypeUtil.isDate(writtenType) || countsIntegers()) {
      this.timeType =
          query
              .validator()
              .getTypeFactory()
              .createSqlType(SqlTypeName.TIMESTAMP, query.validator().language().timeDigits());
      this.time = ClauseConstants.asTime(written, timeType);
    } else {
      throw new StatementException(
          written.getParserPosition(), name + " takes a time, not " + writtenType);
    }
  }

  /** Takes the key out of a query's GROUP BY; returns null if it has none. */
  static @Nullable GapFill takeFrom(SeriesQuery query) {
    for (SqlNode written : query.keys()) {
      SqlNode key = PlainColumns.meaning(query, written);
      if (GapFillSpellings.BUCKET.marks(key) || GapFillSpellings.BIN.marks(key)) {
        query.keys().removeIf(other -> query.same(key, PlainColumns.meaning(query, other)));
        GapFill gapFill = new GapFill(query, (SqlCall) key);
        gapFill.checkOtherKeys();
        return gapFill;
      }
    }
    return null;
  }

  private void checkOtherKeys() {
    for (SqlNode other : query.keys()) {
      if (!PartitionLimits.isPlain(other)) {
        throw new StatementException(
            position,
            name + " takes only plain keys beside it, without grouping sets or subqueries");
      }
      // A key that is computed from the bucket would become an aggregate; this reports it.
      query.typeOf(PlainColumns.meaning(query, other));
    }
  }

  private boolean countsIntegers() {
    return isBucket && SqlTypeUtil.isIntType(writtenType);
  }

  /** Replaces the key in the query's output. */
  void read() {
    query.rewriteOutput(
        node -> {
          if (query.same(node, key)) {
            return countsIntegers() ? ClauseConstants.cast(start(), SqlTypeName.BIGINT) : start();
          }
          return query.validator().isAggregateCall(node) ? node : null;
        });
  }

  private SqlNode start() {
    return SeriesDefinitions.WINDOW_START
        .unbound()
        .createCall(position, SyntaxTrees.copyCalls(time));
  }

  /**
   * Marks what is filled in the query's output, which is by now final; returns the shape's call.
   */
  SqlNode finish() {
    query.rewriteOutput(this::filled);
    SqlNode having = query.select().getHaving();
    if (having != null) {
      query
          .select()
          .setHaving(
              BEFORE_FILL.createCall(
                  position, SeriesQuery.and(having, SqlLiteral.createBoolean(true, position))));
    }
    GroupingMarker.Builder shape = new GroupingMarker.Builder(GroupingMarker.Output.WINDOWS);
    shape.operand(GroupingMarker.Role.TIME, time);
    shape.operand(GroupingMarker.Role.FIRST, bound(true));
    shape.operand(GroupingMarker.Role.LAST, bound(false));
    shape.fill(isBucket ? EnumSet.of(Option.FORCED, Option.KEEPS_OUTER_ROWS) : Set.of());
    setGrid(shape);
    return shape.build(position);
  }

  private static @Nullable SqlNode given(SqlCall call, int index) {
    return SqlUtil.isNullLiteral(call.operand(index), false) ? null : call.operand(index);
  }

  private SqlNode constant(SqlNode value) {
    return WindowClauseReader.constantTime(query, value, timeType, name);
  }

  private SqlNode bound(boolean lower) {
    SqlNode written = isBucket ? given(key, lower ? 3 : 4) : null;
    if (written != null) {
      return lower ? constant(written) : tickBefore(constant(written));
    }
    FromColumn column = query.from().column(key.operand(1));
    SqlNode bound = null;
    if (column != null) {
      FromColumn asTime =
          new FromColumn(column.table(), column.name(), timeType, false, false, false);
      bound = lower ? TimeBounds.first(query, asTime) : TimeBounds.last(query, asTime);
    }
    if (bound == null) {
      throw new StatementException(
          position,
          "%s needs %s bound; compare its time column with a constant in WHERE%s"
              .formatted(
                  name,
                  lower ? "a lower" : "an upper",
                  isBucket ? ", or give start and finish" : ""));
    }
    if (lower && SqlTypeUtil.isDate(writtenType)) {
      // The first day that starts at or after the bound.
      SqlNode day =
          ClauseConstants.asTime(
              ClauseConstants.cast(tickBefore(bound), SqlTypeName.DATE), timeType);
      DurationLiteral.Unit unit = DurationLiteral.Unit.DAY;
      return SqlStdOperatorTable.PLUS.createCall(
          position, day, new DurationLiteral(unit.size(), unit, position));
    }
    return bound;
  }

  private SqlNode tickBefore(SqlNode bound) {
    return SqlStdOperatorTable.MINUS.createCall(
        position, bound, ClauseConstants.nanos(ClauseConstants.tick(timeType), position));
  }

  /** Lays the intervals where TIME_BUCKET or DATE_BIN has its buckets. */
  private void setGrid(GroupingMarker.Builder shape) {
    Language language = query.validator().language();
    String title = "The duration of " + name;
    if (countsIntegers()) {
      ClauseConstants.number(key.operand(0), title);
    }
    DurationLiteral size = ClauseConstants.length(key.operand(0), title, timeType, language);
    if (size.amount() == 0) {
      throw new StatementException(position, title + " must be longer than zero");
    }
    SqlNode third = given(key, 2);
    boolean months = size.unit().isCalendar();
    boolean fromEpoch = countsIntegers() || (!isBucket && third == null);
    TemporalAmount length =
        fromEpoch && !months ? Duration.ofNanos(size.amount()) : size.toTemporal();
    ZoneId zone = isBucket && third != null ? zone(third) : language.zone();
    Instant origin =
        fromEpoch
            ? Instant.EPOCH
            : (months ? FIRST_MONTH : FIRST_WEEK).atStartOfDay(zone).toInstant();
    boolean onClocks = !(length instanceof Duration);
    if (isBucket && third != null && !onClocks) {
      // On the zone's clocks, the hour that repeats in autumn would be a single bucket.
      onClocks = DurationLiteral.Unit.HOUR.size() % size.amount() != 0;
      origin =
          onClocks
              ? origin
              : FIRST_WEEK.atStartOfDay(zone.getRules().getStandardOffset(Instant.MAX)).toInstant();
    }
    shape.operand(
        GroupingMarker.Role.ORIGIN,
        constant(
            !isBucket && third != null
                ? third
                : SqlLiteral.createCharString(origin.toString(), position)));
    shape.window(
        new WindowClause.Interval(length, length, Duration.ZERO, onClocks ? zone : null, false));
  }

  private ZoneId zone(SqlNode node) {
    String text = ClauseConstants.text(node, "The zone of " + name);
    ZoneId zone = ZoneNames.find(text);
    if (zone == null) {
      throw new StatementException(node.getParserPosition(), ZoneNames.unknown(text));
    }
    return query.validator().language().inDialect(text, zone);
  }

  private @Nullable SqlNode filled(SqlNode node) {
    if (GapFillSpellings.CARRY.marks(node)) {
      return carried((SqlCall) node);
    }
    if (GapFillSpellings.INTERPOLATE.marks(node)) {
      return interpolated((SqlCall) node);
    }
    if (!query.validator().isAggregateCall(node)) {
      return null;
    }
    return PseudoColumns.describesWindow(((SqlCall) node).getOperator())
        ? node
        : FillMarker.mark(node, Method.NULL);
  }

  private SqlNode valueOf(SqlCall fill) {
    SqlNode value = fill.operand(0);
    if (OverMarker.occursIn(value)) {
      throw new StatementException(
          value.getParserPosition(),
          "A function with OVER runs after the gaps are filled; put it round the fill");
    }
    return value;
  }

  private SqlNode carried(SqlCall call) {
    SqlNode flag = given(call, 2);
    if (flag != null
        && !(flag instanceof SqlLiteral literal && literal.getTypeName() == SqlTypeName.BOOLEAN)) {
      throw new StatementException(
          flag.getParserPosition(), "treat_null_as_missing must be written as TRUE or FALSE");
    }
    boolean skipsNulls = flag != null && Boolean.TRUE.equals(((SqlLiteral) flag).getValue());
    SqlNode value = FillMarker.mark(valueOf(call), skipsNulls ? Method.PREV_NOT_NULL : Method.PREV);
    SqlNode before = given(call, 1);
    return before == null
        ? value
        : unlessNull(skipsNulls ? value : FillMarker.mark(start(), Method.PREV), value, before);
  }

  private SqlNode interpolated(SqlCall call) {
    RelDataType type = query.typeOf(valueOf(call));
    if (!SqlTypeUtil.isNumeric(type)) {
      throw new StatementException(
          call.getParserPosition(), "INTERPOLATE takes a number, not " + type);
    }
    // Decimals are rounded where integers would be cut.
    boolean whole = SqlTypeUtil.isIntType(type);
    SqlNode value =
        whole ? ClauseConstants.cast(valueOf(call), SqlTypeName.DECIMAL, 19) : valueOf(call);
    SqlNode result = FillMarker.mark(value, Method.LINEAR);
    if (given(call, 1) != null || given(call, 3) != null) {
      List<SqlNode> operands = new ArrayList<>(List.of(start()));
      for (Method side : List.of(Method.PREV, Method.NEXT)) {
        SqlNode known = FillMarker.mark(start(), side);
        int point = side == Method.PREV ? 1 : 3;
        SqlNode pointTime = ClauseConstants.asTime(call.operand(point), timeType);
        SqlNode pointValue = ClauseConstants.cast(call.operand(point + 1), query.typeOf(value));
        operands.add(unlessNull(known, known, pointTime));
        operands.add(unlessNull(known, FillMarker.mark(value, side), pointValue));
      }
      result = ON_LINE.createCall(position, operands);
    }
    return whole ? ClauseConstants.cast(result, type.getSqlTypeName()) : result;
  }

  private SqlNode unlessNull(SqlNode test, SqlNode value, SqlNode otherwise) {
    SqlNode known =
        SqlStdOperatorTable.IS_NOT_NULL.createCall(position, SyntaxTrees.copyCalls(test));
    return new SqlCase(
        position,
        null,
        SqlNodeList.of(known),
        SqlNodeList.of(SyntaxTrees.copyCalls(value)),
        otherwise);
  }
}
