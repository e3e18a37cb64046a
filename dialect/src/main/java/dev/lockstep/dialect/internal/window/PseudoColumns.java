package dev.lockstep.dialect.internal.window;

import dev.lockstep.dialect.internal.validate.Expressions;
import dev.lockstep.dialect.internal.validate.FromColumn;
import dev.lockstep.dialect.internal.validate.FromTable;
import dev.lockstep.dialect.internal.validate.Names;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.SqlSelect;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.util.Util;
import org.jspecify.annotations.Nullable;

/** Replaces the names such as {@code _wstart} that no table has. */
final class PseudoColumns {
  private static final Map<String, SeriesFunction> OF_WINDOWS =
      Map.of(
          "_wstart", SeriesFunction.WINDOW_START,
          "_wend", SeriesFunction.WINDOW_END,
          "_wduration", SeriesFunction.WINDOW_DURATION,
          "_isfilled", SeriesFunction.IS_FILLED);
  private static final Map<String, SeriesFunction> OF_POINTS =
      Map.of(
          "_irowts", SeriesFunction.WINDOW_START,
          "_irowts_origin", SeriesFunction.INTERP,
          "_isfilled", SeriesFunction.IS_FILLED);

  private PseudoColumns() {}

  /** Replaces the other names of the time column, and the bounds that WHERE sets on it. */
  static void resolveTimes(Query query) {
    SqlSelect select = query.select();
    UnaryOperator<SqlNode> rewrite = part -> Expressions.rewrite(part, node -> time(query, node));
    if (select.getWhere() != null) {
      select.setWhere(rewrite.apply(select.getWhere()));
    }
    query.clauses().rewrite(part -> rewrite.apply(Names.resolve(part, query.from())));
    Expressions.rewriteList(select.getGroup(), rewrite);
    Expressions.rewriteOutput(
        select,
        node -> {
          SqlNode time = time(query, node);
          return time == null ? bound(query, node) : time;
        });
  }

  /** Returns the last part of a name that starts with an underscore and is no column, else "". */
  private static String unknownName(Query query, SqlNode node) {
    if (node instanceof SqlIdentifier name && Util.last(name.names).startsWith("_")) {
      return query.from().column(node) == null
          ? Util.last(name.names).toLowerCase(Locale.ROOT)
          : "";
    }
    return "";
  }

  private static @Nullable SqlNode time(Query query, SqlNode node) {
    String name = unknownName(query, node);
    if (!name.equals("_rowts") && !name.equals("_c0")) {
      return null;
    }
    List<String> parts = ((SqlIdentifier) node).names;
    FromTable table = parts.size() == 1 ? null : query.from().table(parts.get(parts.size() - 2));
    if (table == null && parts.size() > 1) {
      return null;
    }
    SqlParserPos position = node.getParserPosition();
    return Query.require(table == null ? query.from().time() : table.time(), name, position)
        .identifier(position);
  }

  private static @Nullable SqlNode bound(Query query, SqlNode node) {
    String name = unknownName(query, node);
    if (!List.of("_qstart", "_qend", "_qduration").contains(name)) {
      return null;
    }
    SqlParserPos position = node.getParserPosition();
    FromColumn time = query.time(name, position);
    SqlNode first = TimeBounds.first(query, time);
    SqlNode last = TimeBounds.last(query, time);
    if (name.equals("_qduration")) {
      return first == null || last == null
          ? Constants.cast(SqlLiteral.createNull(position), SqlTypeName.BIGINT)
          : Constants.cast(
              SqlStdOperatorTable.MINUS.createCall(
                  position,
                  Constants.cast(last, SqlTypeName.BIGINT),
                  Constants.cast(first, SqlTypeName.BIGINT)),
              SqlTypeName.BIGINT);
    }
    SqlNode bound = name.equals("_qstart") ? first : last;
    long extreme = name.equals("_qstart") ? Long.MIN_VALUE : Long.MAX_VALUE;
    return bound == null ? Constants.asTime(Constants.of(extreme, position), time.type()) : bound;
  }

  /**
   * Replaces the names that describe a window or a point. Outside aggregates, they hide columns.
   */
  static void resolveWindows(Query query, FromColumn time) {
    Map<String, SeriesFunction> names = query.clauses().has(Clause.RANGE) ? OF_POINTS : OF_WINDOWS;
    query.rewriteOutput(
        node -> {
          if (query.validator().isAggregateCall(node)) {
            return node;
          }
          SeriesFunction function =
              node instanceof SqlIdentifier name && name.isSimple()
                  ? names.get(name.getSimple().toLowerCase(Locale.ROOT))
                  : null;
          return function == null ? null : call(function, time, node.getParserPosition());
        });
  }

  static SqlNode call(SeriesFunction function, FromColumn time, SqlParserPos position) {
    return function.unbound().createCall(position, time.identifier(position));
  }

  /** Returns whether an operator describes a window, rather than its rows. */
  static boolean describesWindow(SqlOperator operator) {
    SeriesFunction function = BoundFunction.functionOf(operator);
    return function != null && OF_WINDOWS.containsValue(function);
  }
}
