package dev.lockstep.dialect.internal.join;

import static java.util.Objects.requireNonNull;

import dev.lockstep.dialect.internal.MarkerOperator;
import dev.lockstep.dialect.internal.scope.FromClause;
import dev.lockstep.dialect.internal.scope.FromColumn;
import dev.lockstep.dialect.internal.scope.SelectStep;
import dev.lockstep.dialect.internal.scope.SelectValidator;
import dev.lockstep.dialect.internal.syntax.SyntaxTrees;
import java.util.HashSet;
import java.util.Set;
import org.apache.calcite.sql.SqlBasicCall;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlJoin;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.SqlSelect;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.type.ReturnTypes;
import org.jspecify.annotations.Nullable;

/**
 * Gives a window join with aggregates one row for each driver row: it groups by the driver row's
 * number, and takes the columns that have one value in a window with ANY_VALUE.
 */
public final class WindowJoinGrouping implements SelectStep {
  /** The number of the driver row of the window join in FROM. */
  static final MarkerOperator DRIVER_ROW = new MarkerOperator("$DRIVER_ROW", ReturnTypes.BIGINT);

  private final SelectValidator validator;

  public WindowJoinGrouping(SelectValidator validator) {
    this.validator = validator;
  }

  /** Returns whether a query aggregates each window of its window join. */
  public static boolean groupsByDriver(SqlSelect select) {
    SqlNodeList keys = select.getGroup();
    return keys != null && keys.stream().anyMatch(DRIVER_ROW::marks);
  }

  @Override
  public void beforeScopes(SqlSelect select) {
    JoinForm form = JoinMarker.formOf(select.getFrom());
    if (form != null
        && form.isWindow()
        && select.getGroup() == null
        && validator.aggregates(select)) {
      SqlNodeList keys = new SqlNodeList(form.position());
      keys.add(DRIVER_ROW.createCall(form.position()));
      select.setGroupBy(keys);
    }
  }

  @Override
  public void afterFrom(SqlSelect select, FromClause from) {
    JoinForm form = JoinMarker.formOf(select.getFrom());
    if (form == null || !form.isWindow()) {
      return;
    }
    SqlJoin join = (SqlJoin) requireNonNull(select.getFrom());
    if (groupsByDriver(select)) {
      Set<FromColumn> single = singleValued(join, form);
      SyntaxTrees.rewriteOutput(select, node -> anyValue(node, from, single));
    } else if (form.kind() == JoinForm.Kind.RANGE
        && form.limit() < 0
        && select.getGroup() == null) {
      dropUnusedPairs(select, join, form);
    }
  }

  private @Nullable SqlNode anyValue(SqlNode node, FromClause from, Set<FromColumn> single) {
    if (validator.isAggregateCall(node)) {
      return node;
    }
    return single.contains(from.column(node))
        ? SqlStdOperatorTable.ANY_VALUE.createCall(node.getParserPosition(), node)
        : null;
  }

  /** Returns the driver's columns, and those of the probe that are keys or constant. */
  private Set<FromColumn> singleValued(SqlJoin join, JoinForm form) {
    SqlJoin first = join;
    while (form.kind() == JoinForm.Kind.RANGE && continuesChain(first.getLeft())) {
      first = (SqlJoin) first.getLeft();
    }
    FromClause driver = validator.sideOf(first, form.rightDrives());
    FromClause probe = validator.sideOf(join, !form.rightDrives());
    Set<FromColumn> single = new HashSet<>(driver.columns());
    probe.columns().stream().filter(FromColumn::constant).forEach(single::add);
    SqlCall marker = (SqlCall) requireNonNull(join.getCondition());
    single.addAll(JoinConditions.keyColumns(marker, driver, probe));
    return single;
  }

  private static boolean continuesChain(SqlNode node) {
    JoinForm form = JoinMarker.formOf(node);
    return form != null && form.kind() == JoinForm.Kind.RANGE;
  }

  /** The RANGE form gives each driver row once, unless the query asks for the probe's rows. */
  private void dropUnusedPairs(SqlSelect select, SqlJoin join, JoinForm form) {
    FromClause probe = validator.sideOf(join, !form.rightDrives());
    SqlNodeList clauses = new SqlNodeList(select.getParserPosition());
    clauses.add(select.getSelectList());
    clauses.add(select.getWhere());
    clauses.add(select.getOrderList());
    clauses.add(select.getQualify());
    if (SyntaxTrees.identifiers(clauses).stream().allMatch(name -> probe.column(name) == null)) {
      SqlCall marker = (SqlCall) requireNonNull(join.getCondition());
      ((SqlBasicCall) marker).setOperator(new JoinMarker(form.oncePerDriver()));
    }
  }
}
