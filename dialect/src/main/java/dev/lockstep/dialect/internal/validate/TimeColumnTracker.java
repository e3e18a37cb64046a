package dev.lockstep.dialect.internal.validate;

import dev.lockstep.dialect.internal.parser.SelectLabels;
import dev.lockstep.dialect.internal.parser.ShortQueries;
import dev.lockstep.dialect.internal.scope.FromClause;
import dev.lockstep.dialect.internal.scope.FromColumn;
import dev.lockstep.dialect.internal.scope.FromTable;
import dev.lockstep.dialect.internal.scope.NameResolver;
import dev.lockstep.dialect.internal.statement.TableFunctions;
import dev.lockstep.dialect.internal.syntax.SyntaxTrees;
import dev.lockstep.rel.internal.StatementException;
import dev.lockstep.rel.internal.TimeSeriesTable;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeField;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlCallBinding;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.SqlSelect;
import org.apache.calcite.sql.SqlUtil;
import org.apache.calcite.sql.SqlWith;
import org.apache.calcite.sql.SqlWithItem;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.validate.SqlUserDefinedTableMacro;
import org.apache.calcite.sql.validate.SqlValidator;
import org.apache.calcite.sql.validate.SqlValidatorNamespace;
import org.apache.calcite.sql.validate.SqlValidatorTable;
import org.jspecify.annotations.Nullable;

/** Follows the time column from tables through subqueries. */
final class TimeColumnTracker {
  /** The name under which a subquery passes on a time column that it does not select. */
  private static final String INHERITED = HiddenTimes.COLUMN;

  private final SqlValidator validator;

  /** The select item that was named as a query's time column, or inherited as it. */
  private final Map<SqlSelect, Integer> chosen = new IdentityHashMap<>();

  private final Map<SqlSelect, FromClause> fromClauses = new IdentityHashMap<>();

  TimeColumnTracker(SqlValidator validator) {
    this.validator = validator;
  }

  /** Describes a validated table or subquery. */
  FromTable describe(String alias, SqlValidatorNamespace namespace) {
    TimeSeriesTable table = timeSeriesTable(namespace);
    List<FromColumn> columns = new ArrayList<>();
    for (RelDataTypeField field : namespace.getRowType().getFieldList()) {
      int index = field.getIndex();
      boolean hidden = table != null ? table.isHidden(index) : field.getName().equals(INHERITED);
      boolean tag = table != null && table.isTag(index);
      boolean constant = table != null && tag && table.isSingleSeries();
      columns.add(new FromColumn(alias, field.getName(), field.getType(), hidden, tag, constant));
    }
    int declared = declaredTime(namespace);
    int time = declared >= 0 ? declared : firstTimestamp(namespace.getRowType());
    // A made time is only a stand-in, unless it was preferred to a TIMESTAMP of the table.
    boolean standsIn =
        declared >= 0
            && table != null
            && table.isHidden(declared)
            && firstTimestamp(namespace.getRowType()) == declared;
    return new FromTable(
        alias, namespace, columns, time < 0 ? null : columns.get(time), declared >= 0 && !standsIn);
  }

  /** Returns the time column of a validated query, or -1. */
  int timeOf(SqlNode query) {
    int declared = declaredTime(query);
    return declared >= 0 ? declared : firstTimestamp(validator.getValidatedNodeType(query));
  }

  /** Notes a query's FROM clause, and the time column that {@code TIMESTAMP(c)} gives it. */
  void record(SqlSelect select, FromClause from) {
    fromClauses.put(select, from);
    SqlNode where =
        select.getWhere() == null ? null : SyntaxTrees.conjuncts(select.getWhere()).get(0);
    if (where != null && ShortQueries.TIME_COLUMN.marks(where)) {
      SqlNode name = ((SqlCall) where).operand(0);
      FromColumn column = from.column(NameResolver.resolve(name, from));
      if (column == null || !column.isTimestamp()) {
        throw new StatementException(
            name.getParserPosition(),
            "Column '" + name + (column == null ? "' not found" : "' is not a TIMESTAMP"));
      }
      select.setWhere(
          SyntaxTrees.conjuncts(Objects.requireNonNull(select.getWhere())).stream()
              .skip(1)
              .reduce(SyntaxTrees::and)
              .orElse(null));
      choose(select, column);
    }
  }

  /** Makes a subquery pass on the time by which it is ordered, else that of its input. */
  void inherit(SqlSelect select, FromClause from) {
    if (chosen.containsKey(select)) {
      return;
    }
    SqlNodeList order = select.getOrderList();
    SqlNode key = order == null || order.isEmpty() ? null : order.get(0);
    SqlNode item = key == null ? null : SyntaxTrees.itemNamed(select, key);
    FromColumn ordered = key == null ? null : from.column(item == null ? key : item);
    FromColumn time = ordered != null && ordered.isTimestamp() ? ordered : from.time();
    if (time != null) {
      choose(select, time);
    }
  }

  /**
   * Makes a subquery pass on a time that a file makes from its other columns. It comes last, so any
   * TIMESTAMP that the subquery selects is its time instead, unless it is {@code preferred}.
   */
  void passOn(SqlSelect select, FromColumn madeTime, boolean preferred) {
    if (chosen.containsKey(select)) {
      return;
    }
    if (preferred) {
      choose(select, madeTime);
    } else {
      select
          .getSelectList()
          .add(SelectLabels.as(madeTime.identifier(SqlParserPos.ZERO), INHERITED));
    }
  }

  private void choose(SqlSelect select, FromColumn time) {
    SqlNodeList items = select.getSelectList();
    int index = 0;
    while (index < items.size() && !time.isNamedBy(SqlUtil.stripAs(items.get(index)))) {
      index++;
    }
    if (index == items.size()) {
      items.add(SelectLabels.as(time.identifier(SqlParserPos.ZERO), INHERITED));
    }
    chosen.put(select, index);
  }

  private @Nullable TimeSeriesTable timeSeriesTable(SqlValidatorNamespace namespace) {
    SqlNode node = namespace.resolve().getNode();
    SqlNode source =
        node instanceof SqlCall alias && alias.operandCount() == 2 ? SqlUtil.stripAs(alias) : node;
    if (source instanceof SqlCall table && table.getKind() == SqlKind.COLLECTION_TABLE) {
      source = table.operand(0);
    }
    if (source instanceof SqlCall call
        && call.getOperator() instanceof SqlUserDefinedTableMacro macro
        && macro.getName().equals(TableFunctions.READ_FILE)) {
      return (TimeSeriesTable)
          macro.getTable(new SqlCallBinding(validator, validator.getEmptyScope(), call));
    }
    if (node != null && node.getKind() == SqlKind.AS) {
      return null;
    }
    SqlValidatorTable table = namespace.resolve().getTable();
    return table == null ? null : table.unwrap(TimeSeriesTable.class);
  }

  private int declaredTime(SqlValidatorNamespace namespace) {
    SqlValidatorNamespace resolved = namespace.resolve();
    TimeSeriesTable table = timeSeriesTable(resolved);
    if (table == null && resolved.getNode() != null) {
      return declaredTime(resolved.getNode());
    }
    int declared = table == null ? -1 : table.timeColumn();
    return declared >= 0 ? declared : firstTimestamp(resolved.getRowType());
  }

  private int declaredTime(SqlNode node) {
    if (node instanceof SqlSelect select) {
      return declaredTime(select);
    }
    if (node instanceof SqlWith with) {
      return declaredTime(with.body);
    }
    if (node instanceof SqlWithItem item) {
      return declaredTime(item.query);
    }

    if (node.getKind() == SqlKind.AS || node.isA(SqlKind.SET_QUERY)) {
      SqlNode first = ((SqlCall) node).operand(0);
      SqlValidatorNamespace namespace =
          first instanceof SqlIdentifier ? validator.getNamespace(first) : null;
      return namespace == null ? declaredTime(first) : declaredTime(namespace);
    }
    return -1;
  }

  /** Returns the first TIMESTAMP item that is a timeline of the input, or computed from one. */
  private int declaredTime(SqlSelect select) {
    Integer index = chosen.get(select);
    if (index != null) {
      return index;
    }
    FromClause from = fromClauses.getOrDefault(select, FromClause.NONE);
    SqlNodeList items = select.getSelectList();
    for (int i = 0; i < items.size(); i++) {
      RelDataType type = validator.getValidatedNodeTypeIfKnown(items.get(i));
      if (type != null
          && type.getSqlTypeName() == SqlTypeName.TIMESTAMP
          && stemsFrom(items.get(i), from.timelines())) {
        return i;
      }
    }
    return -1;
  }

  /** A call stems from its first operand that is no literal, as {@code ts + 1s} does from ts. */
  private static boolean stemsFrom(SqlNode expression, List<FromColumn> timelines) {
    if (expression instanceof SqlCall call && !call.isA(SqlKind.QUERY)) {
      for (SqlNode operand : call.getOperandList()) {
        if (operand != null && !(operand instanceof SqlLiteral)) {
          return stemsFrom(operand, timelines);
        }
      }
    }
    return timelines.stream().anyMatch(column -> column.isNamedBy(expression));
  }

  private static int firstTimestamp(RelDataType row) {
    for (RelDataTypeField field : row.getFieldList()) {
      if (field.getType().getSqlTypeName() == SqlTypeName.TIMESTAMP) {
        return field.getIndex();
      }
    }
    return -1;
  }
}
