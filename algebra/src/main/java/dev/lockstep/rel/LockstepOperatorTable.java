package dev.lockstep.rel;

import dev.lockstep.rel.internal.function.AggregateDefinition;
import dev.lockstep.rel.internal.function.BoundAggregate;
import dev.lockstep.rel.internal.function.CalciteLibraries;
import dev.lockstep.rel.internal.function.FunctionCatalog;
import dev.lockstep.rel.internal.function.ScalarFunction;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.apache.calcite.sql.SqlFunctionCategory;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.SqlOperatorTable;
import org.apache.calcite.sql.SqlSyntax;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.validate.SqlNameMatcher;
import org.jspecify.annotations.Nullable;

/**
 * Every operator that can stand in one of Lockstep's logical plans: its own, Calcite's standard
 * ones, and those of Calcite's libraries. Give it to Calcite's reader of JSON plans:
 *
 * <pre>{@code
 * new RelJsonReader(
 *     cluster, catalog, schema, json -> json.withOperatorTable(LockstepOperatorTable.instance()));
 * }</pre>
 *
 * <p>A plan names an aggregate together with its constant arguments, as in {@code
 * PERCENTILE[90.0]}, and this table finds it by that name. Another validator than Lockstep's can
 * call the functions that need no rewriting, such as {@code TIMETRUNCATE} and {@code SPREAD}.
 */
public final class LockstepOperatorTable implements SqlOperatorTable {
  private static final LockstepOperatorTable INSTANCE = new LockstepOperatorTable();

  private LockstepOperatorTable() {}

  public static LockstepOperatorTable instance() {
    return INSTANCE;
  }

  @Override
  public void lookupOperatorOverloads(
      SqlIdentifier name,
      @Nullable SqlFunctionCategory category,
      SqlSyntax syntax,
      List<SqlOperator> found,
      SqlNameMatcher matcher) {
    if (!name.isSimple()) {
      return;
    }
    // A validator says what category of function it wants, and a reader of plans does not.
    boolean readsPlan = category == null;
    String upperCase = name.getSimple().toUpperCase(Locale.ROOT);
    SqlOperator own =
        syntax == SqlSyntax.FUNCTION
            ? FunctionCatalog.operator(readsPlan ? name.getSimple() : upperCase)
            : null;
    int before = found.size();
    if (own != null && (readsPlan || needsNoRewriting(own))) {
      found.add(own);
    }
    SqlStdOperatorTable.instance().lookupOperatorOverloads(name, category, syntax, found, matcher);
    for (SqlOperatorTable library : CalciteLibraries.tables()) {
      if (CalciteLibraries.offers(upperCase) && (readsPlan || found.size() == before)) {
        library.lookupOperatorOverloads(name, category, syntax, found, matcher);
      }
    }
  }

  private static boolean needsNoRewriting(SqlOperator own) {
    if (own instanceof ScalarFunction scalar) {
      return scalar.description() != null;
    }
    AggregateDefinition function = ((BoundAggregate) own).function();
    return function.role() == AggregateDefinition.Role.AGGREGATE && !function.readsMore();
  }

  /** Returns the operators; of the aggregates that take constants, one without them. */
  @Override
  public List<SqlOperator> getOperatorList() {
    List<SqlOperator> all = new ArrayList<>(FunctionCatalog.scalars().values());
    FunctionCatalog.aggregates().values().stream()
        .distinct()
        .forEach(function -> all.add(function.unbound()));
    all.addAll(SqlStdOperatorTable.instance().getOperatorList());
    all.addAll(CalciteLibraries.operators());
    return all;
  }
}
