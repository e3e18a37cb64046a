package dev.lockstep.dialect.internal.window;

import dev.lockstep.dialect.internal.Dialect;
import dev.lockstep.dialect.internal.Language;
import dev.lockstep.dialect.internal.parser.DurationLiteral;
import dev.lockstep.dialect.internal.scope.FromColumn;
import dev.lockstep.dialect.internal.syntax.SyntaxTrees;
import dev.lockstep.rel.WindowClause;
import dev.lockstep.rel.internal.StatementException;
import dev.lockstep.rel.internal.function.SeriesDefinitions;
import dev.lockstep.rel.internal.function.ZoneDefinitions;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.jspecify.annotations.Nullable;

/**
 * Reads SAMPLE BY: intervals in which the time column stands for the start, and the other plain
 * select items are the keys.
 */
final class SampleBy {
  private static final Pattern OFFSET = Pattern.compile("([+-]?)(\\d\\d):([0-5]\\d)");

  /** The epoch was a Thursday, and these weeks start on Monday. */
  private static final int DAYS_TO_MONDAY = 4;

  /** Without an origin, months are counted from 1900. */
  private static final int MONTHS_TO_EPOCH = 70 * 12;

  private final SeriesQuery query;
  private final SeriesClauses clauses;
  private final FromColumn time;
  private final SqlParserPos position;

  SampleBy(SeriesQuery query, FromColumn time) {
    this.query = query;
    this.clauses = query.clauses();
    this.time = time;
    this.position = clauses.position(SeriesClause.SAMPLE_BY);
  }

  WindowClause read(GroupingMarker.Builder shape) {
    Language language = query.validator().language();
    DurationLiteral size =
        ClauseConstants.length(
            clauses.operand(SeriesClause.SAMPLE_BY),
            "The size of SAMPLE BY",
            time.type(),
            language);
    if (size.amount() == 0) {
      throw new StatementException(position, "The size of SAMPLE BY must be longer than zero");
    }
    boolean fromFirstRow = clauses.has(SeriesClause.ALIGN_TO_FIRST_OBSERVATION);
    if (clauses.has(SeriesClause.FROM) && (fromFirstRow || clauses.has(SeriesClause.WITH_OFFSET))) {
      throw new StatementException(
          position, "FROM sets where the samples start, so leave out the other alignment");
    }
    boolean asThere = query.has(Dialect.Switch.SAMPLES_FOLLOW_QUESTDB);
    SqlNode origin = bound(SeriesClause.FROM);
    if (origin == null
        && asThere
        && !fromFirstRow
        && size.unit().isCalendar()
        && MONTHS_TO_EPOCH % size.amount() != 0) {
      origin = startOf1970();
    }
    shape.operand(GroupingMarker.Role.ORIGIN, origin);
    restrict(SqlStdOperatorTable.GREATER_THAN_OR_EQUAL, SeriesClause.FROM);
    restrict(SqlStdOperatorTable.LESS_THAN, SeriesClause.TO);
    SyntaxTrees.rewriteItems(query.select(), item -> SyntaxTrees.rewrite(item, this::startOrKey));
    query.rewriteAfterItems(this::start);

    long offset = offset();
    if (size.unit() == DurationLiteral.Unit.WEEK) {
      offset += (asThere ? DAYS_TO_MONDAY - 7 : DAYS_TO_MONDAY) * DurationLiteral.Unit.DAY.size();
    }
    ZoneId zone = clauses.has(SeriesClause.TIME_ZONE) ? zone() : null;
    if (zone == null && size.unit().compareTo(DurationLiteral.Unit.DAY) >= 0) {
      zone = language.zone();
    } else if (zone != null
        && !size.unit().isCalendar()
        && size.amount() <= DurationLiteral.Unit.HOUR.size()) {
      // On the zone's clocks, the hour that repeats in autumn would be a single sample.
      int shift = zone.getRules().getStandardOffset(Instant.MAX).getTotalSeconds();
      offset -= shift * DurationLiteral.Unit.SECOND.size();
      zone = null;
    }
    return new WindowClause.Interval(
        size.toTemporal(), size.toTemporal(), Duration.ofNanos(offset), zone, fromFirstRow);
  }

  private SqlNode startOf1970() {
    ZoneId zone =
        clauses.has(SeriesClause.TIME_ZONE) ? zone() : query.validator().language().zone();
    Instant start = LocalDate.EPOCH.atStartOfDay().plusNanos(offset()).atZone(zone).toInstant();
    return ClauseConstants.asTime(
        SqlLiteral.createCharString(start.toString(), position), time.type());
  }

  private @Nullable SqlNode bound(SeriesClause clause) {
    SqlNode value = clauses.operand(clause, 0);
    if (value != null
        && clauses.has(SeriesClause.TIME_ZONE)
        && query.has(Dialect.Switch.SAMPLES_FOLLOW_QUESTDB)) {
      value =
          ZoneDefinitions.TO_UTC.createCall(
              position,
              ClauseConstants.asTime(value, time.type()),
              SqlLiteral.createCharString(zone().getId(), position));
    }
    return value == null
        ? null
        : WindowClauseReader.constantTime(query, value, time.type(), clause.words());
  }

  private void restrict(SqlOperator comparison, SeriesClause clause) {
    SqlNode bound = bound(clause);
    if (bound != null) {
      query.addToWhere(comparison.createCall(position, time.identifier(position), bound));
    }
  }

  private @Nullable SqlNode start(SqlNode node) {
    if (time.isNamedBy(node)) {
      return PseudoColumns.call(SeriesDefinitions.WINDOW_START, time, node.getParserPosition());
    }
    return query.validator().isAggregateCall(node) ? node : null;
  }

  /** The keys are the largest parts that read other columns, and have no aggregate in them. */
  private @Nullable SqlNode startOrKey(SqlNode node) {
    if (!SeriesQuery.isValue(node)
        || query.validator().hasAggregate(node)
        || SyntaxTrees.identifiers(node).stream().anyMatch(time::isNamedBy)) {
      return start(node);
    }
    if (query.readsColumns(node)) {
      query.addKey(query.overRows(node, "SAMPLE BY"));
    }
    return node;
  }

  private long offset() {
    SqlNode node = clauses.operand(SeriesClause.WITH_OFFSET, 0);
    if (node == null) {
      return 0;
    }
    Matcher parts = OFFSET.matcher(ClauseConstants.text(node, "The offset"));
    if (!parts.matches()) {
      throw new StatementException(
          node.getParserPosition(), "Write the offset as '00:15' or '-02:00'");
    }
    long minutes = 60 * Long.parseLong(parts.group(2)) + Long.parseLong(parts.group(3));
    return (parts.group(1).equals("-") ? -minutes : minutes) * DurationLiteral.Unit.MINUTE.size();
  }

  private ZoneId zone() {
    SqlNode node = clauses.operand(SeriesClause.TIME_ZONE);
    try {
      return ZoneId.of(ClauseConstants.text(node, "The time zone"), ZoneId.SHORT_IDS);
    } catch (DateTimeException e) {
      throw new StatementException(
          node.getParserPosition(), "Unknown time zone; write a name such as 'Europe/Berlin'");
    }
  }
}
