package dev.lockstep.dialect.internal.function;

import dev.lockstep.rel.internal.function.BoundAggregate;
import java.util.List;
import org.apache.calcite.sql.SqlFunctionCategory;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.SqlOperatorTable;
import org.apache.calcite.sql.SqlSyntax;
import org.apache.calcite.sql.validate.SqlNameMatcher;
import org.jspecify.annotations.Nullable;

/** Lets a schema's function hide one of ours with its name, so that a new one breaks no query. */
public record SchemaFunctionsFirst(SqlOperatorTable all) implements SqlOperatorTable {
  @Override
  public void lookupOperatorOverloads(
      SqlIdentifier name,
      @Nullable SqlFunctionCategory category,
      SqlSyntax syntax,
      List<SqlOperator> found,
      SqlNameMatcher matcher) {
    all.lookupOperatorOverloads(name, category, syntax, found, matcher);
    if (found.size() > 1 && found.stream().anyMatch(CallRules::isUsersOwn)) {
      found.removeIf(
          function -> function instanceof BoundAggregate || FunctionTable.isStandIn(function));
    }
  }

  @Override
  public List<SqlOperator> getOperatorList() {
    return all.getOperatorList();
  }
}
