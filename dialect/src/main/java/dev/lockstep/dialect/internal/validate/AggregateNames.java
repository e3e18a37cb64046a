package dev.lockstep.dialect.internal.validate;

import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.sql.SqlFunction;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.SqlSyntax;
import org.apache.calcite.sql.SqlUnresolvedFunction;
import org.apache.calcite.sql.validate.SqlValidator;

/** Tells aggregate functions from others before overloads are resolved. */
final class AggregateNames {
  private AggregateNames() {}

  static boolean isAggregate(SqlOperator operator, SqlValidator validator) {
    SqlIdentifier name =
        operator instanceof SqlUnresolvedFunction function ? function.getSqlIdentifier() : null;
    if (name == null) {
      return operator.isAggregator() && !operator.requiresOver();
    }
    List<SqlOperator> overloads = new ArrayList<>();
    validator
        .getOperatorTable()
        .lookupOperatorOverloads(
            name,
            ((SqlFunction) operator).getFunctionType(),
            SqlSyntax.FUNCTION,
            overloads,
            validator.getCatalogReader().nameMatcher());
    return overloads.stream().anyMatch(overload -> isAggregate(overload, validator));
  }
}
