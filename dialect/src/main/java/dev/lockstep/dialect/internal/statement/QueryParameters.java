package dev.lockstep.dialect.internal.statement;

import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlDynamicParam;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlOrderBy;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.apache.calcite.sql.util.SqlBasicVisitor;
import org.apache.calcite.sql.util.SqlShuttle;
import org.jspecify.annotations.Nullable;

/** Finds and rewrites the {@code ?} of a query. */
public final class QueryParameters {
  private QueryParameters() {}

  /** Returns the numbers, within their statement, of a query's parameters, in order. */
  public static List<Integer> of(SqlNode query) {
    TreeSet<Integer> numbers = new TreeSet<>();
    query.accept(
        new SqlBasicVisitor<@Nullable Void>() {
          @Override
          public @Nullable Void visit(SqlDynamicParam parameter) {
            numbers.add(parameter.getIndex());
            return null;
          }
        });
    return List.copyOf(numbers);
  }

  /** Returns a query whose parameters, which have the given numbers, are numbered from 0. */
  public static SqlNode renumber(SqlNode query, List<Integer> numbers) {
    if (numbers.isEmpty() || numbers.get(numbers.size() - 1) == numbers.size() - 1) {
      return query;
    }
    return replace(
        query,
        parameter ->
            new SqlDynamicParam(
                Collections.binarySearch(numbers, parameter.getIndex()),
                parameter.getParserPosition()));
  }

  /** Returns a query in which some parameters have the given types, whatever stands beside them. */
  public static SqlNode withTypes(SqlNode query, Map<Integer, RelDataType> types) {
    if (types.isEmpty()) {
      return query;
    }
    Set<SqlNode> counts = rowCounts(query);
    return replace(
        query,
        parameter -> {
          RelDataType type = types.get(parameter.getIndex());
          return type == null || counts.contains(parameter)
              ? parameter
              : SqlStdOperatorTable.CAST.createCall(
                  parameter.getParserPosition(),
                  parameter,
                  Objects.<SqlNode>requireNonNullElseGet(
                      type.getIntervalQualifier(), () -> SqlTypeUtil.convertTypeToSpec(type)));
        });
  }

  /** Returns what follows each LIMIT and OFFSET, where no cast may stand. */
  private static Set<SqlNode> rowCounts(SqlNode query) {
    Set<SqlNode> counts = new HashSet<>();
    query.accept(
        new SqlBasicVisitor<@Nullable Void>() {
          @Override
          public @Nullable Void visit(SqlCall call) {
            if (call instanceof SqlOrderBy sorted) {
              Stream.of(sorted.offset, sorted.fetch).filter(Objects::nonNull).forEach(counts::add);
            }
            return super.visit(call);
          }
        });
    return counts;
  }

  private static SqlNode replace(SqlNode query, Function<SqlDynamicParam, SqlNode> replacement) {
    return Objects.requireNonNull(
        query.accept(
            new SqlShuttle() {
              @Override
              public SqlNode visit(SqlDynamicParam parameter) {
                return replacement.apply(parameter);
              }
            }));
  }
}
