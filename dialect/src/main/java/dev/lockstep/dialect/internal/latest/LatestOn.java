package dev.lockstep.dialect.internal.latest;

import com.google.common.collect.Iterables;
import dev.lockstep.dialect.internal.MarkerOperator;
import dev.lockstep.dialect.internal.over.OverMarker;
import dev.lockstep.dialect.internal.scope.FromClause;
import dev.lockstep.dialect.internal.scope.FromColumn;
import dev.lockstep.dialect.internal.scope.SelectValidator;
import dev.lockstep.dialect.internal.syntax.SyntaxTrees;
import dev.lockstep.rel.internal.LeadingRows;
import dev.lockstep.rel.internal.StatementException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexFieldCollation;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlSelect;
import org.apache.calcite.sql.SqlUtil;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.sql.type.ReturnTypes;
import org.apache.calcite.util.Util;
import org.jspecify.annotations.Nullable;

/**
 * LATEST ON and LATEST BY. The clause rides in WHERE as a marker, so every name of FROM stays in
 * reach. The conditions before the marker run first.
 */
public final class LatestOn {
  /** Its operands are the time and then the keys. */
  private static final MarkerOperator ON = new MarkerOperator("$LATEST_ON", ReturnTypes.BOOLEAN);

  /** The same before the time is known. */
  private static final MarkerOperator BY = new MarkerOperator("$LATEST_BY", ReturnTypes.BOOLEAN);

  private LatestOn() {}

  /** Returns a query's WHERE with the clause in it; without a time, for that of the table. */
  public static SqlNode where(
      @Nullable SqlNode where, @Nullable SqlNode time, List<SqlNode> keys, SqlParserPos position) {
    List<SqlNode> operands = new ArrayList<>();
    if (time != null) {
      operands.add(time);
    }
    for (SqlNode key : keys) {
      operands.addAll(
          key.getKind() == SqlKind.ROW ? ((SqlCall) key).getOperandList() : List.of(key));
    }
    SqlNode clause = (time == null ? BY : ON).createCall(position, operands);
    return where == null ? clause : SyntaxTrees.and(where, clause);
  }

  /** Checks the clause of a query, if it has one, and gives LATEST BY its time. */
  public static void resolve(SqlSelect select, FromClause from, SelectValidator validator) {
    SqlNode where = select.getWhere();
    for (SqlNode part : where == null ? List.<SqlNode>of() : SyntaxTrees.conjuncts(where)) {
      if (ON.marks(part) || BY.marks(part)) {
        SqlNode resolved = resolved((SqlCall) part, from, validator);
        select.setWhere(
            SyntaxTrees.rewrite(
                Objects.requireNonNull(where), node -> node == part ? resolved : null));
      }
    }
  }

  private static SqlNode resolved(SqlCall clause, FromClause from, SelectValidator validator) {
    SqlParserPos position = clause.getParserPosition();
    List<SqlNode> operands = new ArrayList<>(clause.getOperandList());
    for (SqlNode operand : operands) {
      if (validator.hasAggregate(operand)
          || OverMarker.occursIn(operand)
          || SqlUtil.containsCall(operand, call -> call.isA(SqlKind.QUERY))) {
        throw new StatementException(
            operand.getParserPosition(),
            "A key of LATEST cannot have an aggregate, OVER or a subquery; compute it in FROM");
      }
    }
    if (BY.marks(clause)) {
      FromColumn time = from.time();
      if (time == null) {
        throw new StatementException(
            position, "LATEST BY needs a TIMESTAMP column; write LATEST ON time PARTITION BY key");
      }
      operands.add(0, time.identifier(position));
    }
    return ON.createCall(position, operands);
  }

  /** Returns what a filter stands for, given what lowers one without this clause. */
  public static RelNode lower(Filter filter, Function<Filter, RelNode> lowerRest) {
    List<RexNode> conditions = RelOptUtil.conjunctions(filter.getCondition());
    int place =
        Iterables.indexOf(
            conditions, part -> part instanceof RexCall call && call.getOperator() == ON);
    if (place < 0) {
      return lowerRest.apply(filter);
    }
    List<RexNode> operands = ((RexCall) conditions.get(place)).getOperands();
    RelNode latest =
        LeadingRows.last(
            filtered(filter, filter.getInput(), conditions.subList(0, place)),
            Util.skip(operands),
            List.of(new RexFieldCollation(operands.get(0), Set.of(SqlKind.NULLS_FIRST))));
    List<RexNode> later = Util.skip(conditions, place + 1);
    return later.isEmpty() ? latest : lowerRest.apply((Filter) filtered(filter, latest, later));
  }

  private static RelNode filtered(Filter filter, RelNode rows, List<RexNode> conditions) {
    RexBuilder rex = filter.getCluster().getRexBuilder();
    return conditions.isEmpty()
        ? rows
        : filter.copy(filter.getTraitSet(), rows, RexUtil.composeConjunction(rex, conditions));
  }
}
