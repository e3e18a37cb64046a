package dev.lockstep.dialect.internal.validate;

import dev.lockstep.dialect.internal.MarkerOperator;
import dev.lockstep.dialect.internal.scope.FromClause;
import dev.lockstep.dialect.internal.scope.SelectStep;
import dev.lockstep.dialect.internal.syntax.SyntaxTrees;
import dev.lockstep.rel.internal.StatementException;
import java.util.List;
import java.util.Objects;
import org.apache.calcite.runtime.CalciteContextException;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlSelect;
import org.apache.calcite.sql.SqlUtil;
import org.apache.calcite.sql.type.ReturnTypes;
import org.apache.calcite.sql.util.SqlBasicVisitor;
import org.apache.calcite.sql.util.SqlVisitor;
import org.apache.calcite.sql.validate.SelectScope;
import org.apache.calcite.sql.validate.SqlQualified;
import org.jspecify.annotations.Nullable;

/** Lets a subquery that aggregates use the columns of the queries around it, as constants. */
public final class OuterColumns implements SelectStep {
  /** Stands for its operand, and hides it from Calcite's search for ungrouped columns. */
  public static final MarkerOperator CONSTANT =
      new MarkerOperator("$OUTER_COLUMN", ReturnTypes.ARG0) {
        @Override
        public <R> void acceptCall(
            SqlVisitor<R> visitor,
            SqlCall call,
            boolean onlyExpressions,
            SqlBasicVisitor.ArgHandler<R> handler) {
          if (!onlyExpressions) {
            super.acceptCall(visitor, call, false, handler);
          }
        }
      };

  private final LockstepValidator validator;

  OuterColumns(LockstepValidator validator) {
    this.validator = validator;
  }

  @Override
  public void afterFrom(SqlSelect select, FromClause from) {
    if (validator.isAggregate(select)) {
      SyntaxTrees.rewriteList(
          select.getGroup(), key -> SyntaxTrees.rewrite(key, node -> hidden(node, select, from)));
      SyntaxTrees.rewriteOutput(select, node -> hidden(node, select, from));
    }
  }

  private @Nullable SqlNode hidden(SqlNode node, SqlSelect select, FromClause from) {
    if (CONSTANT.marks(node)) {
      return node;
    }
    if (node instanceof SqlIdentifier name) {
      SqlIdentifier outer = outerColumn(name, select, from);
      return outer == null ? null : CONSTANT.createCall(name.getParserPosition(), outer);
    }
    if (!validator.isAggregateCall(node) || node.getKind() == SqlKind.GROUPING) {
      return null;
    }
    List<SqlIdentifier> names =
        SyntaxTrees.identifiers(node).stream().filter(name -> !name.isStar()).toList();
    if (!names.isEmpty()
        && names.stream().allMatch(name -> outerColumn(name, select, from) != null)
        && !SqlUtil.containsCall(node, call -> call.isA(SqlKind.QUERY))) {
      throw new StatementException(
          node.getParserPosition(),
          "This aggregate reads only columns of an outer query; write their table's name before"
              + " them, in a subquery of that query's select list or HAVING");
    }
    return node;
  }

  /** Returns the full name of an enclosing query's column, or null for any other name. */
  private @Nullable SqlIdentifier outerColumn(
      SqlIdentifier name, SqlSelect select, FromClause from) {
    if (name.isStar() || from.column(name) != null || SyntaxTrees.isAlias(select, name)) {
      return null;
    }
    SelectScope scope = Objects.requireNonNull(validator.getRawSelectScope(select));
    try {
      SqlQualified column = scope.fullyQualify(name);
      return column.namespace == null || scope.getChildren().contains(column.namespace)
          ? null
          : column.identifier;
    } catch (CalciteContextException e) {
      // Calcite reports an unknown name when it comes to it.
      return null;
    }
  }
}
