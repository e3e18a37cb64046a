package dev.lockstep.dialect.internal.subquery;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.BiMap;
import com.google.common.collect.HashBiMap;
import dev.lockstep.rel.internal.StatementException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rel.logical.LogicalJoin;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexDynamicParam;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexSubQuery;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.sql.validate.ListScope;
import org.apache.calcite.sql.validate.SqlQualified;
import org.apache.calcite.sql.validate.SqlValidatorNamespace;
import org.apache.calcite.sql.validate.SqlValidatorScope;
import org.apache.calcite.sql2rel.SqlRexContext;
import org.jspecify.annotations.Nullable;

/**
 * Follows the conversion of one statement into and out of its subqueries, and hands out a
 * placeholder for each value that a subquery takes from a query around it. A placeholder is a
 * parameter with a negative index.
 */
public final class OuterValues {
  private final RexBuilder builder;

  /** The rows that the query being converted can see, innermost first. */
  private final Deque<OuterRow> rows = new ArrayDeque<>();

  private int placeholders;

  /** A row of an enclosing query, with what has been taken from it. */
  public static final class OuterRow {
    private final List<SqlValidatorNamespace> tables;

    /** What converts expressions over the row; null for the left input of a join. */
    private final @Nullable SqlRexContext context;

    private final @Nullable RelDataType leftType;
    private final BiMap<RexNode, RexNode> values = HashBiMap.create();

    private OuterRow(
        List<SqlValidatorNamespace> tables,
        @Nullable SqlRexContext context,
        @Nullable RelDataType leftType) {
      this.tables = tables;
      this.context = context;
      this.leftType = leftType;
    }

    public boolean isRead() {
      return !values.isEmpty();
    }
  }

  public OuterValues(RexBuilder builder) {
    this.builder = builder;
  }

  /** Runs the conversion of a subquery in an expression, and attaches the values that it read. */
  public RexNode subquery(
      SqlParserPos position,
      SqlRexContext context,
      SqlValidatorScope scope,
      Supplier<RexNode> conversion) {
    OuterRow row =
        new OuterRow(
            scope instanceof ListScope list ? list.getChildren() : List.of(), context, null);
    rows.push(row);
    RexNode converted = conversion.get();
    rows.pop();
    if (converted.isA(SqlKind.NOT)
        && converted instanceof RexCall not
        && not.operands.get(0) instanceof RexSubQuery negated) {
      return not.clone(
          not.getType(),
          List.of(SubqueryBinding.SUBQUERY.wrap(builder, position, negated, row.values)));
    }
    return converted instanceof RexSubQuery
        ? SubqueryBinding.SUBQUERY.wrap(builder, position, converted, row.values)
        : converted;
  }

  /** Runs the conversion of the right input of a join, which may read the left one's tables. */
  public OuterRow beside(List<SqlValidatorNamespace> tables, RelNode left, Runnable conversion) {
    rows.push(new OuterRow(tables, null, left.getRowType()));
    conversion.run();
    return rows.pop();
  }

  /** Returns a join whose right input has read the given row of its left. */
  public RelNode lateralJoin(
      SqlParserPos position,
      OuterRow row,
      RelNode left,
      RelNode right,
      RexNode condition,
      JoinRelType type) {
    if (type.generatesNullsOnLeft()) {
      throw new StatementException(
          position, "The right side of a RIGHT or FULL join cannot use columns of the left side");
    }
    RexNode bound = SubqueryBinding.LATERAL.wrap(builder, position, condition, row.values);
    return LogicalJoin.create(left, right, List.of(), bound, Set.of(), type);
  }

  /** Returns what stands for a column of an enclosing query, or null for any other name. */
  public @Nullable RexNode column(
      SqlIdentifier name, SqlRexContext context, SqlValidatorScope scope) {
    if (rows.isEmpty() || name.isStar() || context.getValidator().makeNullaryCall(name) != null) {
      return null;
    }
    SqlQualified qualified = scope.fullyQualify(name);
    for (OuterRow row : rows) {
      int table = row.context == context ? -1 : row.tables.indexOf(qualified.namespace);
      if (table >= 0) {
        return row.context == null
            ? leftColumn(row, table, qualified.suffix())
            : placeholder(row, row.context.convertExpression(qualified.identifier));
      }
    }
    return null;
  }

  /** Returns what stands for an expression of the enclosing query that a context converts. */
  public RexNode value(SqlNode expression, SqlRexContext context) {
    OuterRow row = rows.stream().filter(r -> r.context == context).findFirst().orElseThrow();
    return placeholder(row, context.convertExpression(expression));
  }

  private RexNode leftColumn(OuterRow row, int table, List<String> path) {
    int column =
        requireNonNull(row.tables.get(table).getRowType().getField(path.get(0), true, false))
            .getIndex();
    for (SqlValidatorNamespace before : row.tables.subList(0, table)) {
      column += before.getRowType().getFieldCount();
    }
    RexNode value = placeholder(row, RexInputRef.of(column, requireNonNull(row.leftType)));
    for (String field : path.subList(1, path.size())) {
      value = builder.makeFieldAccess(value, field, true);
    }
    return value;
  }

  private RexNode placeholder(OuterRow row, RexNode value) {
    RexNode placeholder = row.values.inverse().get(value);
    if (placeholder == null) {
      placeholder = new RexDynamicParam(value.getType(), - ++placeholders);
      row.values.put(placeholder, value);
    }
    return placeholder;
  }
}
