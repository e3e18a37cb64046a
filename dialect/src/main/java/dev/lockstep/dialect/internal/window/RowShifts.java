package dev.lockstep.dialect.internal.window;

import com.google.common.collect.ImmutableList;
import dev.lockstep.dialect.internal.Dialect;
import dev.lockstep.dialect.internal.Language;
import dev.lockstep.dialect.internal.syntax.SyntaxTrees;
import dev.lockstep.rel.LogicalRowFunctions;
import dev.lockstep.rel.internal.Plans;
import dev.lockstep.rel.internal.function.AggregateDefinition;
import dev.lockstep.rel.internal.function.BoundAggregate;
import dev.lockstep.rel.internal.function.SeriesDefinitions;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.apache.calcite.rel.RelCollations;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.AggregateCall;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexFieldCollation;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.rex.RexWindowBounds;
import org.apache.calcite.sql.SqlAggFunction;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.util.Util;
import org.jspecify.annotations.Nullable;

/**
 * LAG and LEAD without OVER, and the DIFF that keeps every row. They count as row-by-row functions,
 * and become calls with OVER along the partition.
 */
final class RowShifts {
  private RowShifts() {}

  /** Returns what a call stands for if it is one of these, else null. */
  static @Nullable SqlNode rewrite(SqlCall call, Language language) {
    SqlParserPos position = call.getParserPosition();
    List<SqlNode> operands = call.getOperandList();
    if (call.getKind() == SqlKind.LAG || call.getKind() == SqlKind.LEAD) {
      return shift(
          call.getKind() == SqlKind.LAG
              ? SeriesDefinitions.EARLIER_ROW
              : SeriesDefinitions.LATER_ROW,
          operands,
          position);
    }
    AggregateDefinition function = AggregateDefinition.calledBy(call);
    if (function == null || !function.name().equals("DIFF")) {
      return null;
    }
    Boolean flag =
        operands.size() == 2
                && operands.get(1) instanceof SqlLiteral literal
                && literal.getValue() instanceof Boolean written
            ? written
            : null;
    if (flag == null
        && (operands.size() != 1 || !language.has(Dialect.Switch.FUNCTIONS_FOLLOW_IOTDB))) {
      return null;
    }
    SqlNode value = ClauseConstants.cast(operands.get(0), SqlTypeName.DOUBLE);
    AggregateDefinition earlier =
        flag == null || flag ? SeriesDefinitions.EARLIER_VALUE : SeriesDefinitions.EARLIER_ROW;
    return SqlStdOperatorTable.MINUS.createCall(
        position, value, shift(earlier, List.of(SyntaxTrees.copy(value)), position));
  }

  private static SqlNode shift(
      AggregateDefinition function, List<SqlNode> written, SqlParserPos position) {
    List<SqlNode> operands = new ArrayList<>(written);
    if (operands.size() == 1) {
      operands.add(ClauseConstants.of(1, position));
    }
    if (operands.size() > 1) {
      ClauseConstants.wholeNumber(
          operands.get(1), "Without OVER, the distance of " + function, 1, Integer.MAX_VALUE);
    }
    if (operands.size() == 2) {
      operands.add(SqlLiteral.createNull(position));
    }
    return function.unbound().createCall(position, operands);
  }

  static boolean isShift(AggregateCall call) {
    AggregateDefinition function = BoundAggregate.functionOf(call.getAggregation());
    return function == SeriesDefinitions.EARLIER_ROW
        || function == SeriesDefinitions.EARLIER_VALUE
        || function == SeriesDefinitions.LATER_ROW;
  }

  /**
   * Returns the input's columns, then one for each call, and perhaps one more. The shifts come
   * first among the calls.
   *
   * @param time the column by which each partition is ordered, or -1 to take the rows as they come
   */
  static RelNode along(RelNode input, List<Integer> keys, int time, List<AggregateCall> all) {
    List<AggregateCall> shifts = all.stream().filter(RowShifts::isShift).toList();
    List<AggregateCall> others = Util.skip(all, shifts.size());
    RexBuilder rexBuilder = input.getCluster().getRexBuilder();
    List<RexNode> columns = Plans.columns(input);
    List<RexNode> partition = keys.stream().map(columns::get).toList();
    for (AggregateCall call : shifts) {
      AggregateDefinition function = BoundAggregate.functionOf(call.getAggregation());
      List<RexNode> operands =
          new ArrayList<>(call.getArgList().stream().map(columns::get).toList());
      RexNode fallback = operands.remove(2);
      if (!RexUtil.isNullLiteral(source(input, call.getArgList().get(2)), true)) {
        operands.add(rexBuilder.makeAbstractCast(call.type, fallback, false));
      }
      // As a literal, the distance lets OVER forget the rows beyond it.
      operands.set(1, source(input, call.getArgList().get(1)));
      columns.add(
          over(
              rexBuilder,
              function == SeriesDefinitions.LATER_ROW
                  ? SqlStdOperatorTable.LEAD
                  : SqlStdOperatorTable.LAG,
              operands,
              function == SeriesDefinitions.EARLIER_VALUE,
              partition,
              time < 0 ? null : columns.get(time)));
    }
    RelNode shifted = Plans.project(input, columns);
    List<AggregateCall> calls = new ArrayList<>(others);
    if (!shifts.isEmpty() && !others.isEmpty()) {
      calls.add(keepingAllRows(shifts.get(0)));
    }
    return calls.isEmpty() ? shifted : LogicalRowFunctions.create(shifted, keys, time, calls);
  }

  /** Returns the literal that a column holds, if that is known; else the column. */
  private static RexNode source(RelNode input, int column) {
    return input instanceof Project project
            && RexUtil.isLiteral(project.getProjects().get(column), true)
        ? project.getProjects().get(column)
        : RexInputRef.of(column, input.getRowType());
  }

  private static AggregateCall keepingAllRows(AggregateCall shift) {
    return AggregateCall.create(
        SeriesDefinitions.FILL_FORWARD.unbound(),
        false,
        false,
        false,
        List.of(),
        shift.getArgList().subList(0, 1),
        -1,
        null,
        RelCollations.EMPTY,
        shift.type,
        null);
  }

  /** Returns a call of LAG or LEAD. */
  static RexNode over(
      RexBuilder rexBuilder,
      SqlAggFunction shift,
      List<RexNode> operands,
      boolean ignoresNulls,
      List<RexNode> partition,
      @Nullable RexNode order) {
    return rexBuilder.makeOver(
        rexBuilder.getTypeFactory().createTypeWithNullability(operands.get(0).getType(), true),
        shift,
        operands,
        partition,
        order == null
            ? ImmutableList.of()
            : ImmutableList.of(new RexFieldCollation(order, Set.of())),
        RexWindowBounds.UNBOUNDED_PRECEDING,
        RexWindowBounds.CURRENT_ROW,
        false,
        true,
        false,
        false,
        ignoresNulls);
  }
}
