package dev.lockstep.dialect.internal.window;

import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.ListMultimap;
import dev.lockstep.dialect.internal.syntax.SyntaxTrees;
import java.util.List;
import java.util.Locale;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.util.Util;

/** Expressions of one query, of which those that are {@link SeriesQuery#same} count once. */
final class ExpressionSet {
  private final SeriesQuery query;
  private final ListMultimap<List<String>, SqlNode> byColumns = ArrayListMultimap.create();

  ExpressionSet(SeriesQuery query) {
    this.query = query;
  }

  /** Adds an expression, and returns whether it is new. */
  boolean add(SqlNode expression) {
    return !contains(expression) && byColumns.put(columns(expression), expression);
  }

  boolean contains(SqlNode expression) {
    return !byColumns.isEmpty()
        && byColumns.get(columns(expression)).stream()
            .anyMatch(other -> query.same(other, expression));
  }

  private static List<String> columns(SqlNode expression) {
    return SyntaxTrees.identifiers(expression).stream()
        .map(name -> Util.last(name.names).toLowerCase(Locale.ROOT))
        .toList();
  }
}
