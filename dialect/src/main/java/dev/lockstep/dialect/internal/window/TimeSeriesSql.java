package dev.lockstep.dialect.internal.window;

import dev.lockstep.dialect.internal.scope.SelectStep;
import dev.lockstep.dialect.internal.scope.SelectValidator;
import dev.lockstep.rel.internal.function.AggregateDefinition;
import dev.lockstep.rel.internal.function.FunctionCatalog;
import java.util.List;
import java.util.Locale;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.sql.SqlFunctionCategory;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.SqlOperatorTable;
import org.apache.calcite.sql.SqlSyntax;
import org.apache.calcite.sql.validate.SqlNameMatcher;
import org.jspecify.annotations.Nullable;

/** How partitions, time windows and time-series functions enter the front end. */
public final class TimeSeriesSql {
  private static final SqlOperatorTable FUNCTIONS = new AggregateTable();

  private TimeSeriesSql() {}

  /** Returns the functions, which come before all others of the same name. */
  public static SqlOperatorTable functions() {
    return FUNCTIONS;
  }

  /** Returns the step that rewrites each SELECT. */
  public static SelectStep step(SelectValidator validator) {
    return new SeriesStep(validator);
  }

  /** Replaces the markers in a converted plan, whose joins are already lowered. */
  public static RelNode lower(RelNode plan) {
    return SeriesLowering.lower(plan);
  }

  /** The aggregates that Calcite lacks, under each of their names. */
  private static final class AggregateTable implements SqlOperatorTable {
    @Override
    public void lookupOperatorOverloads(
        SqlIdentifier name,
        @Nullable SqlFunctionCategory category,
        SqlSyntax syntax,
        List<SqlOperator> found,
        SqlNameMatcher matcher) {
      AggregateDefinition function =
          name.isSimple() && syntax == SqlSyntax.FUNCTION
              ? FunctionCatalog.aggregates().get(name.getSimple().toUpperCase(Locale.ROOT))
              : null;
      if (function != null
          && isOffered(function)
          && (category == null || !category.isTableFunction())) {
        found.add(function.unbound());
      }
    }

    private static boolean isOffered(AggregateDefinition function) {
      return function.role() != AggregateDefinition.Role.INTERNAL
          && function.calciteKinds().isEmpty();
    }

    @Override
    public List<SqlOperator> getOperatorList() {
      return FunctionCatalog.aggregates().values().stream()
          .filter(AggregateTable::isOffered)
          .distinct()
          .<SqlOperator>map(AggregateDefinition::unbound)
          .toList();
    }
  }
}
