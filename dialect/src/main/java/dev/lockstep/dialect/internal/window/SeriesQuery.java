package dev.lockstep.dialect.internal.window;

import dev.lockstep.dialect.internal.Dialect;
import dev.lockstep.dialect.internal.join.WindowJoinGrouping;
import dev.lockstep.dialect.internal.over.OverMarker;
import dev.lockstep.dialect.internal.scope.FromClause;
import dev.lockstep.dialect.internal.scope.FromColumn;
import dev.lockstep.dialect.internal.scope.FromTable;
import dev.lockstep.dialect.internal.scope.SelectValidator;
import dev.lockstep.dialect.internal.syntax.SyntaxTrees;
import dev.lockstep.rel.internal.StatementException;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.SqlSelect;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.sql.validate.SqlValidatorScope;
import org.apache.calcite.util.Litmus;
import org.jspecify.annotations.Nullable;

/** A SELECT whose FROM clause is validated, with the ways to look at it and to rewrite it. */
record SeriesQuery(
    SelectValidator validator, SqlSelect select, FromClause from, SeriesClauses clauses) {

  boolean has(Dialect.Switch option) {
    return validator.language().has(option);
  }

  /** Returns whether the query aggregates each window of a window join. */
  boolean groupsByDriver() {
    return WindowJoinGrouping.groupsByDriver(select);
  }

  /** Returns the column that orders the query's rows, or null. */
  @Nullable FromColumn time() {
    if (clauses.has(SeriesClause.EXTERNAL_WINDOW)) {
      return from.tables().get(0).time();
    }
    SqlNode session = clauses.operand(SeriesClause.SESSION, 0);
    FromColumn named = session == null ? null : from.column(session);
    return named != null && named.isTimestamp() ? named : from.time();
  }

  /** Returns the time column, which something at a position cannot do without. */
  FromColumn time(String user, SqlParserPos position) {
    return require(time(), user, position);
  }

  static FromColumn require(@Nullable FromColumn time, String user, SqlParserPos position) {
    if (time == null) {
      throw new StatementException(
          position,
          user
              + " needs a time column, but its input has no TIMESTAMP column; select one in the subquery or cast one");
    }
    return time;
  }

  /** Returns the time of an expression: in the window of a join, that of the table it reads. */
  @Nullable FromColumn timeOf(SqlNode expression) {
    if (groupsByDriver()) {
      for (SqlIdentifier name : SyntaxTrees.identifiers(expression)) {
        FromColumn column = from.column(name);
        FromTable table = column == null ? null : from.table(column.table());
        if (table != null && table.time() != null && !table.time().equals(time())) {
          return table.time();
        }
      }
    }
    return time();
  }

  /** Returns the fraction digits in which the values of a TIMESTAMP type are stored. */
  static int digits(RelDataType time) {
    return Math.max(1, (time.getPrecision() + 2) / 3) * 3;
  }

  /** Returns the type of an expression over the input's columns, or fails as Calcite would. */
  RelDataType typeOf(SqlNode expression) {
    SqlValidatorScope scope = validator.getWhereScope(select);
    return validator.deriveType(scope, validator.expand(SyntaxTrees.copyCalls(expression), scope));
  }

  /**
   * Returns a copy of an expression over single input rows, in which no alias can capture a name.
   */
  SqlNode overRows(SqlNode expression, String place) {
    if (validator.hasAggregate(expression) || OverMarker.occursIn(expression)) {
      throw new StatementException(
          expression.getParserPosition(),
          place + " cannot contain an aggregate or a window function; compute it in a subquery");
    }
    return validator.expand(SyntaxTrees.copyCalls(expression), validator.getWhereScope(select));
  }

  /** Returns whether two expressions differ at most in how they spell their columns. */
  boolean same(SqlNode left, SqlNode right) {
    return left.getKind() == right.getKind()
        && qualified(left).equalsDeep(qualified(right), Litmus.IGNORE);
  }

  private SqlNode qualified(SqlNode expression) {
    return SyntaxTrees.rewrite(
        expression,
        node -> {
          FromColumn column = from.column(node);
          return column == null ? null : column.identifier(node.getParserPosition());
        });
  }

  boolean readsColumns(SqlNode expression) {
    return SyntaxTrees.identifiers(expression).stream().anyMatch(name -> from.column(name) != null);
  }

  /**
   * Rewrites the select list, HAVING, QUALIFY and ORDER BY as {@link SyntaxTrees#rewrite} does. It
   * passes over aliases.
   */
  void rewriteOutput(Function<SqlNode, @Nullable SqlNode> replace) {
    SyntaxTrees.rewriteItems(select, item -> SyntaxTrees.rewrite(item, replace));
    rewriteAfterItems(replace);
  }

  /** Does the same without the select list. */
  void rewriteAfterItems(Function<SqlNode, @Nullable SqlNode> replace) {
    Function<SqlNode, @Nullable SqlNode> sparingAliases =
        node -> SyntaxTrees.isAlias(select, node) ? node : replace.apply(node);
    if (select.getHaving() != null) {
      select.setHaving(SyntaxTrees.rewrite(select.getHaving(), sparingAliases));
    }
    if (select.getQualify() != null) {
      select.setQualify(SyntaxTrees.rewrite(select.getQualify(), sparingAliases));
    }
    SyntaxTrees.rewriteList(select.getOrderList(), key -> SyntaxTrees.rewrite(key, sparingAliases));
  }

  /** Returns whether a node is something like FILTER, whose first operand is a function's call. */
  static boolean modifiesCall(SqlNode node) {
    return switch (node.getKind()) {
      case FILTER, WITHIN_GROUP, WITHIN_DISTINCT, IGNORE_NULLS, RESPECT_NULLS -> true;
      default -> false;
    };
  }

  /**
   * Returns whether a part of the output is a value of its own row, with no OVER in or round it.
   */
  static boolean isValue(SqlNode node) {
    return !OverMarker.occursIn(node)
        && !node.isA(Set.of(SqlKind.DESCENDING, SqlKind.NULLS_FIRST, SqlKind.NULLS_LAST));
  }

  /**
   * Returns the GROUP BY list, which can be added to if the query had one before scopes were made.
   */
  SqlNodeList keys() {
    return Objects.requireNonNullElse(select.getGroup(), SqlNodeList.EMPTY);
  }

  /** Groups by an expression over the input's columns, unless it is a constant. */
  void addKey(SqlNode key) {
    if (!(key instanceof SqlLiteral) && keys().stream().noneMatch(other -> same(other, key))) {
      keys().add(key);
    }
  }

  void addToWhere(SqlNode condition) {
    select.setWhere(and(select.getWhere(), condition));
  }

  void addToHaving(SqlNode condition) {
    select.setHaving(and(select.getHaving(), condition));
  }

  static SqlNode and(@Nullable SqlNode left, SqlNode right) {
    return left == null
        ? right
        : SqlStdOperatorTable.AND.createCall(left.getParserPosition(), left, right);
  }
}
