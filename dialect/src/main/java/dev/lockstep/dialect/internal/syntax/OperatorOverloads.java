package dev.lockstep.dialect.internal.syntax;

import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.SqlSyntax;
import org.apache.calcite.sql.SqlUnresolvedFunction;
import org.apache.calcite.sql.validate.SqlValidator;

/** Finds what a call may mean before the types of its operands are known. */
public final class OperatorOverloads {
  private OperatorOverloads() {}

  public static List<SqlOperator> of(SqlOperator operator, SqlValidator validator) {
    if (!(operator instanceof SqlUnresolvedFunction function)) {
      return List.of(operator);
    }
    SqlIdentifier name = function.getNameAsId();
    List<SqlOperator> overloads = new ArrayList<>();
    validator
        .getOperatorTable()
        .lookupOperatorOverloads(
            name,
            function.getFunctionType(),
            SqlSyntax.FUNCTION,
            overloads,
            validator.getCatalogReader().nameMatcher());
    return overloads;
  }
}
