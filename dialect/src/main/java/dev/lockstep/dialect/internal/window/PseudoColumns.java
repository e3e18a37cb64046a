package dev.lockstep.dialect.internal.window;

import dev.lockstep.dialect.internal.scope.FromColumn;
import dev.lockstep.dialect.internal.syntax.SyntaxTrees;
import dev.lockstep.rel.internal.function.AggregateDefinition;
import dev.lockstep.rel.internal.function.BoundAggregate;
import dev.lockstep.rel.internal.function.SeriesDefinitions;
import java.util.Map;
import java.util.Set;
import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.sql.type.SqlTypeName;
import org.jspecify.annotations.Nullable;

/** Replaces the names such as {@code _wstart} that no table has. */
final class PseudoColumns {
  private static final Map<String, AggregateDefinition> OF_WINDOWS =
      Map.of(
          "_WSTART", SeriesDefinitions.WINDOW_START,
          "_WEND", SeriesDefinitions.WINDOW_END,
          "_WDURATION", SeriesDefinitions.WINDOW_DURATION,
          "_ISFILLED", SeriesDefinitions.IS_FILLED);
  private static final Map<String, AggregateDefinition> OF_POINTS =
      Map.of(
          "_IROWTS", SeriesDefinitions.WINDOW_START,
          "_IROWTS_ORIGIN", SeriesDefinitions.INTERP,
          "_ISFILLED", SeriesDefinitions.IS_FILLED);

  private static final Set<String> BOUNDS = Set.of("_QSTART", "_QEND", "_QDURATION");

  private PseudoColumns() {}

  /** Replaces the names of the bounds that WHERE sets on the time column. */
  static void resolveBounds(SeriesQuery query) {
    SyntaxTrees.rewriteOutput(query.select(), node -> bound(query, node));
  }

  private static @Nullable SqlNode bound(SeriesQuery query, SqlNode node) {
    String name = ClauseConstants.wordOf(node);
    if (!BOUNDS.contains(name) || query.from().column(node) != null) {
      return null;
    }
    SqlParserPos position = node.getParserPosition();
    FromColumn time = query.time(node.toString(), position);
    SqlNode first = TimeBounds.first(query, time);
    SqlNode last = TimeBounds.last(query, time);
    if (name.equals("_QDURATION")) {
      return first == null || last == null
          ? ClauseConstants.cast(SqlLiteral.createNull(position), SqlTypeName.BIGINT)
          : ClauseConstants.cast(
              SqlStdOperatorTable.MINUS.createCall(
                  position,
                  ClauseConstants.cast(last, SqlTypeName.BIGINT),
                  ClauseConstants.cast(first, SqlTypeName.BIGINT)),
              SqlTypeName.BIGINT);
    }
    SqlNode bound = name.equals("_QSTART") ? first : last;
    long extreme = name.equals("_QSTART") ? Long.MIN_VALUE : Long.MAX_VALUE;
    return bound == null
        ? ClauseConstants.asTime(ClauseConstants.of(extreme, position), time.type())
        : bound;
  }

  /**
   * Replaces the names that describe a window or a point. Outside aggregates, they hide columns.
   */
  static void resolveWindows(SeriesQuery query, FromColumn time) {
    Map<String, AggregateDefinition> names =
        query.clauses().has(SeriesClause.RANGE) ? OF_POINTS : OF_WINDOWS;
    query.rewriteOutput(
        node -> {
          if (query.validator().isAggregateCall(node)) {
            return node;
          }
          AggregateDefinition function = names.get(ClauseConstants.wordOf(node));
          return function == null ? null : call(function, time, node.getParserPosition());
        });
  }

  static SqlNode call(AggregateDefinition function, FromColumn time, SqlParserPos position) {
    return function.unbound().createCall(position, time.identifier(position));
  }

  /** Returns whether an operator describes a window, rather than its rows. */
  static boolean describesWindow(SqlOperator operator) {
    AggregateDefinition function = BoundAggregate.functionOf(operator);
    return function != null && OF_WINDOWS.containsValue(function);
  }
}
