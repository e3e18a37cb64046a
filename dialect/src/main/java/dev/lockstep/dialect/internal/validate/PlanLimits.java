package dev.lockstep.dialect.internal.validate;

import dev.lockstep.rel.internal.StatementException;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.SqlSelect;
import org.apache.calcite.sql.SqlWith;
import org.apache.calcite.sql.SqlWithItem;
import org.jspecify.annotations.Nullable;

/** Refuses the short queries whose plans would be huge, before any of the plan is made. */
final class PlanLimits {
  private static final int MAX_EXPANDED_SELECTS = 5_000;
  private static final int MAX_GROUPING_SETS = 4_096;
  private static final int MAX_GROUPED_COLUMNS = 5_000;

  private final CommonTables commonTables;
  private final Map<SqlWithItem, Long> sizes = new IdentityHashMap<>();

  private PlanLimits(CommonTables commonTables) {
    this.commonTables = commonTables;
  }

  /** Checks a whole statement, in which each use of a table of WITH gets a plan of its own. */
  static void checkSelects(SqlNode statement, CommonTables commonTables) {
    new PlanLimits(commonTables).selects(statement);
  }

  private long selects(@Nullable SqlNode node) {
    if (node instanceof SqlWith with) {
      for (SqlNode item : with.withList) {
        sizes.put((SqlWithItem) item, selects(((SqlWithItem) item).query));
      }
      return selects(with.body);
    }
    if (node instanceof SqlIdentifier name) {
      return sizes.getOrDefault(commonTables.definition(name), 0L);
    }
    long count = node instanceof SqlSelect ? 1 : 0;
    if (node instanceof SqlNodeList list) {
      count += list.stream().mapToLong(this::selects).sum();
    } else if (node instanceof SqlCall call) {
      count += call.getOperandList().stream().mapToLong(this::selects).sum();
      require(
          count <= MAX_EXPANDED_SELECTS,
          call,
          "A statement may have at most %d SELECTs, counting those in WITH once for each use;"
              + " store a step with CREATE TABLE .. AS",
          MAX_EXPANDED_SELECTS);
    }
    return count;
  }

  /** Checks a query that aggregates, whose stars are expanded. */
  static void checkGrouping(SqlSelect select) {
    List<SqlNode> keys = Objects.requireNonNullElse(select.getGroup(), List.<SqlNode>of());
    require(
        combinations(keys) <= MAX_GROUPING_SETS,
        select,
        "A query may have at most %d grouping sets, which is a CUBE of 12 keys",
        MAX_GROUPING_SETS);
    require(
        Math.max(keys.size(), select.getSelectList().size()) <= MAX_GROUPED_COLUMNS,
        select,
        "A query that aggregates may have at most %d columns, and as many keys",
        MAX_GROUPED_COLUMNS);
  }

  private static double combinations(List<SqlNode> keys) {
    return keys.stream()
        .mapToDouble(PlanLimits::groupingSets)
        .reduce(1, (one, other) -> one * other);
  }

  private static double groupingSets(SqlNode key) {
    List<SqlNode> parts = key instanceof SqlCall call ? call.getOperandList() : List.of();
    return switch (key.getKind()) {
      case CUBE -> Math.pow(2, parts.size());
      case ROLLUP -> parts.size() + 1;
      case GROUPING_SETS -> parts.stream().mapToDouble(PlanLimits::groupingSets).sum();
      case GROUP_BY_DISTINCT -> combinations(parts);
      default -> 1;
    };
  }

  private static void require(boolean holds, SqlNode place, String message, int limit) {
    if (!holds) {
      throw new StatementException(
          place.getParserPosition(), String.format(Locale.ROOT, message, limit));
    }
  }
}
