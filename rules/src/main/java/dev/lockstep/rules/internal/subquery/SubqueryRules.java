package dev.lockstep.rules.internal.subquery;

import static dev.lockstep.rules.internal.Phase.CONVERSION;
import static dev.lockstep.rules.internal.Phase.LOGICAL;
import static dev.lockstep.rules.internal.Phase.SUBQUERIES;

import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import dev.lockstep.rel.internal.Plans;
import dev.lockstep.rules.internal.RuleBook;
import dev.lockstep.rules.internal.base.PlanRule;
import dev.lockstep.rules.internal.relational.Filters;
import java.util.List;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.TableScan;
import org.apache.calcite.rel.logical.LogicalCorrelate;
import org.apache.calcite.rel.logical.LogicalFilter;
import org.apache.calcite.rel.logical.LogicalJoin;
import org.apache.calcite.rel.logical.LogicalProject;
import org.apache.calcite.rel.logical.LogicalRepeatUnion;
import org.apache.calcite.rel.rules.CoreRules;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexOver;
import org.apache.calcite.rex.RexShuttle;
import org.apache.calcite.rex.RexSubQuery;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.jspecify.annotations.Nullable;

/**
 * The planner's rules for subqueries, correlation and recursion. A correlated subquery is not
 * rewritten as a join, where NULLs, counts and limits are easily got wrong: it runs for each
 * distinct outer value, and finds its rows through an index.
 */
public final class SubqueryRules {
  private SubqueryRules() {}

  public static void register(RuleBook book) {
    book.require(
        SUBQUERIES, PlanRule.of("UnequalToSome", RelNode.class, SubqueryRules::splitUnequal));
    book.require(
        SUBQUERIES,
        PlanRule.of("SubqueryBelowOver", LogicalProject.class, SubqueryRules::belowOver));
    book.require(SUBQUERIES, CoreRules.FILTER_SUB_QUERY_TO_CORRELATE);
    book.require(SUBQUERIES, CoreRules.PROJECT_SUB_QUERY_TO_CORRELATE);
    book.require(SUBQUERIES, CoreRules.JOIN_SUB_QUERY_TO_CORRELATE);
    book.require(
        SUBQUERIES, PlanRule.of("JoinSubqueryCheck", LogicalJoin.class, SubqueryRules::check));

    book.require(
        LOGICAL, PlanRule.of("CorrelateBind", LogicalCorrelate.class, ColumnarCorrelate::of));
    book.optional(
        LOGICAL, PlanRule.of("CorrelateLookup", LogicalFilter.class, ColumnarLookup::insert));
    book.optional(
        LOGICAL, PlanRule.of("FilterIntoCorrelate", LogicalFilter.class, SubqueryRules::push));
    book.require(
        LOGICAL, PlanRule.of("Recursion", LogicalRepeatUnion.class, ColumnarRecursion::of));
    book.require(CONVERSION, PlanRule.of("WorkTable", TableScan.class, ColumnarWorkTable::of));

    book.trimming(ColumnarCorrelate.class, ColumnarCorrelate::trim);
    book.trimming(ColumnarLookup.class, ColumnarLookup::trim);
  }

  /** Calcite gets NULLs wrong in {@code <> SOME}, but not in {@code < SOME OR > SOME}. */
  private static RelNode splitUnequal(RelNode node) {
    RexBuilder builder = node.getCluster().getRexBuilder();
    return node.accept(
        new RexShuttle() {
          @Override
          public RexNode visitCall(RexCall call) {
            RexNode visited = super.visitCall(call);
            return visited == call ? call : RexUtil.flatten(builder, visited);
          }

          @Override
          public RexNode visitSubQuery(RexSubQuery subquery) {
            RexSubQuery visited = (RexSubQuery) super.visitSubQuery(subquery);
            if (!visited.getOperator().equals(SqlStdOperatorTable.SOME_NE)) {
              return visited;
            }
            return builder.makeCall(
                SqlStdOperatorTable.OR,
                RexSubQuery.some(visited.rel, visited.operands, SqlStdOperatorTable.SOME_LT),
                RexSubQuery.some(visited.rel, visited.operands, SqlStdOperatorTable.SOME_GT));
          }
        });
  }

  /** Calcite's rule cannot find a subquery within OVER, so a projection below computes it. */
  private static @Nullable RelNode belowOver(LogicalProject project) {
    List<RexNode> columns = Plans.columns(project.getInput());
    RexShuttle extractor =
        new RexShuttle() {
          @Override
          public RexNode visitSubQuery(RexSubQuery subquery) {
            columns.add(subquery);
            return new RexInputRef(columns.size() - 1, subquery.getType());
          }
        };
    List<RexNode> expressions =
        new RexShuttle() {
          @Override
          public RexNode visitOver(RexOver call) {
            return call.accept(extractor);
          }
        }.apply(project.getProjects());
    if (columns.size() == project.getInput().getRowType().getFieldCount()) {
      return null;
    }
    RelNode below =
        LogicalProject.create(
            project.getInput(), List.of(), columns, (List<String>) null, project.getVariablesSet());
    return project.copy(project.getTraitSet(), below, expressions, project.getRowType());
  }

  private static @Nullable RelNode check(LogicalJoin join) {
    if (RexUtil.SubQueryFinder.containsSubQuery(join)) {
      throw new LockstepException(
          Code.UNSUPPORTED,
          "A subquery in the ON of an outer join cannot use columns of both sides;"
              + " move it to WHERE, or join it to one side first");
    }
    return null;
  }

  private static @Nullable RelNode push(LogicalFilter filter) {
    return filter.getInput() instanceof ColumnarCorrelate correlate
        ? Filters.intoFirstInput(
            filter, correlate.getLeft().getRowType().getFieldCount(), column -> column)
        : null;
  }
}
