package dev.lockstep.dialect.internal.window;

import dev.lockstep.dialect.internal.parser.SelectLabels;
import dev.lockstep.dialect.internal.parser.ShortQueries;
import dev.lockstep.dialect.internal.scope.FromColumn;
import dev.lockstep.dialect.internal.scope.FromTable;
import dev.lockstep.dialect.internal.syntax.SyntaxTrees;
import dev.lockstep.rel.internal.StatementException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.apache.calcite.sql.JoinConditionType;
import org.apache.calcite.sql.JoinType;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlJoin;
import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.SqlNumericLiteral;
import org.apache.calcite.sql.SqlOrderBy;
import org.apache.calcite.sql.SqlSelect;
import org.apache.calcite.sql.SqlUtil;
import org.apache.calcite.sql.SqlWith;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.validate.SqlValidatorUtil;
import org.apache.calcite.util.Util;
import org.jspecify.annotations.Nullable;

/**
 * EXTERNAL_WINDOW, as a join of the rows with the windows that hold them. The windows' subquery is
 * wrapped in another that numbers them and hides their columns' names behind a prefix, so that a
 * bare name stays one of the rows'.
 */
public final class ExternalWindows {
  private static final String SUBQUERY = "$windows";
  private static final String NUMBER = "$window";
  private static final String START = "$start";
  private static final String END = "$end";
  private static final String KEY = "$key";
  private static final String ATTRIBUTE = "$attribute.";

  private final SeriesQuery query;
  private final SqlParserPos position;
  private final FromTable windows;
  private final FromColumn time;
  private final List<SqlNode> partitionKeys;

  /** Moves a query's EXTERNAL_WINDOW, if it has one, into its FROM. The parser calls this. */
  public static void join(SqlSelect select) {
    SqlCall clause = SeriesClause.EXTERNAL_WINDOW.findIn(select);
    if (clause == null) {
      return;
    }
    SqlParserPos position = clause.getParserPosition();
    SqlNode subquery = SqlUtil.stripAs(clause.operand(0));
    String alias = Objects.requireNonNull(SqlValidatorUtil.alias(clause.operand(0)));
    clause.setOperand(0, SqlLiteral.createCharString(alias, position));
    Function<String, SqlNode> column = name -> new SqlIdentifier(List.of(alias, name), position);
    SqlNode condition =
        SeriesQuery.and(
            SqlStdOperatorTable.GREATER_THAN_OR_EQUAL.createCall(
                position, new SqlIdentifier("_rowts", position), column.apply(START)),
            SqlStdOperatorTable.LESS_THAN_OR_EQUAL.createCall(
                position, new SqlIdentifier("_rowts", position), column.apply(END)));
    List<SqlNode> keys = pairedKeys(select, subquery, position);
    for (int i = 0; i < keys.size(); i++) {
      condition =
          SeriesQuery.and(
              condition,
              SqlStdOperatorTable.IS_NOT_DISTINCT_FROM.createCall(
                  position, keys.get(i), column.apply(KEY + i)));
    }
    SqlCall fill = SeriesClause.FILL.findIn(select);
    boolean keepsEmpty = fill != null && !ClauseConstants.wordOf(fill.operand(0)).equals("NONE");
    if (keepsEmpty) {
      condition = SeriesQuery.and(select.getWhere(), condition);
      select.setWhere(null);
    }
    SqlSelect numbered = ShortQueries.selectAll(SelectLabels.as(subquery, SUBQUERY), null);
    numbered
        .getSelectList()
        .add(SelectLabels.as(WindowsInFrom.rowNumber(List.of(), List.of(), position), NUMBER));
    select.setFrom(
        new SqlJoin(
            position,
            Objects.requireNonNull(select.getFrom()),
            SqlLiteral.createBoolean(false, position),
            (keepsEmpty ? JoinType.RIGHT : JoinType.INNER).symbol(position),
            SelectLabels.as(numbered, alias),
            JoinConditionType.ON.symbol(position),
            condition));
  }

  /** If both queries have keys, makes the inner one select its own, and returns the outer one's. */
  private static List<SqlNode> pairedKeys(
      SqlSelect outer, SqlNode subquery, SqlParserPos position) {
    SqlNode body = subquery instanceof SqlOrderBy ordered ? ordered.query : subquery;
    body = body instanceof SqlWith with ? with.body : body;
    List<SqlNode> outerKeys = keysOf(outer);
    List<SqlNode> innerKeys = body instanceof SqlSelect select ? keysOf(select) : List.of();
    if (outerKeys.isEmpty() || innerKeys.isEmpty()) {
      return List.of();
    }
    if (innerKeys.size() != outerKeys.size()) {
      throw new StatementException(
          position,
          "The keys of the windows pair up with those of PARTITION BY, but they are %s and %s"
              .formatted(innerKeys.size(), outerKeys.size()));
    }
    for (int i = 0; i < innerKeys.size(); i++) {
      ((SqlSelect) body).getSelectList().add(SelectLabels.as(innerKeys.get(i), KEY + i));
    }
    return outerKeys;
  }

  /** Returns copies of what the keys of PARTITION BY and GROUP BY stand for. */
  private static List<SqlNode> keysOf(SqlSelect select) {
    List<SqlNode> keys = new ArrayList<>();
    for (SqlNode key : Objects.requireNonNullElse(select.getGroup(), SqlNodeList.EMPTY)) {
      SeriesClause clause = SeriesClause.of(key);
      if (clause == null || clause == SeriesClause.PARTITION_BY) {
        keys.addAll(clause == null ? List.of(key) : ((SqlCall) key).getOperandList());
      }
    }
    SqlNodeList items = select.getSelectList();
    keys.replaceAll(
        key -> {
          long place =
              key instanceof SqlNumericLiteral number && number.isInteger()
                  ? number.longValue(true)
                  : 0;
          SqlNode item =
              place >= 1 && place <= items.size()
                  ? SqlUtil.stripAs(items.get((int) place - 1))
                  : SyntaxTrees.itemNamed(select, key);
          boolean isColumn =
              item instanceof SqlIdentifier name
                  && key instanceof SqlIdentifier bare
                  && Util.last(name.names).equalsIgnoreCase(bare.getSimple());
          return SyntaxTrees.copy(item == null || isColumn ? key : item);
        });
    return keys;
  }

  /** Gives the query that wraps the windows, if this is one, its select list. */
  static void nameColumns(SeriesQuery query) {
    FromTable subquery = query.from().table(SUBQUERY);
    if (subquery == null) {
      return;
    }
    SqlParserPos position = query.select().getParserPosition();
    List<FromColumn> columns =
        subquery.columns().stream().filter(column -> !column.hidden()).toList();
    if (columns.size() < 2 || !columns.get(0).isTimestamp() || !columns.get(1).isTimestamp()) {
      throw new StatementException(
          position,
          "The query of EXTERNAL_WINDOW must first select two timestamps, the start and the end");
    }
    SqlNodeList items = query.select().getSelectList();
    // The star's items stay in their places, where the time column has been noted.
    for (int i = 0; i < columns.size(); i++) {
      String name = columns.get(i).name();
      items.set(
          i,
          SelectLabels.as(
              columns.get(i).identifier(position), name.startsWith(KEY) ? name : ATTRIBUTE + name));
    }
    items.add(SelectLabels.as(columns.get(0).identifier(position), START));
    items.add(SelectLabels.as(columns.get(1).identifier(position), END));
  }

  /** Replaces what a query's output says about its windows. The keys may be replaced too. */
  ExternalWindows(SeriesQuery query, List<SqlNode> partitionKeys) {
    this.query = query;
    this.position = query.clauses().position(SeriesClause.EXTERNAL_WINDOW);
    this.windows = Util.last(query.from().tables());
    this.time = query.time("EXTERNAL_WINDOW", position);
    this.partitionKeys = partitionKeys;
    query
        .select()
        .getSelectList()
        .removeIf(item -> item instanceof SqlIdentifier && windows.column(item) != null);
    query.rewriteOutput(node -> resolve(node, false));
    if (query.clauses().fills()) {
      checkFill();
      for (int i = 0; i < partitionKeys.size(); i++) {
        // An empty window has no row to take the key from.
        String name = KEY + i;
        SqlNode key = partitionKeys.set(i, column(name));
        query.rewriteOutput(
            node ->
                query.same(node, key)
                    ? column(name)
                    : query.validator().isAggregateCall(node) ? node : null);
      }
    }
  }

  private void checkFill() {
    String mode = ClauseConstants.wordOf(query.clauses().operand(SeriesClause.FILL));
    String fault = null;
    if (mode.equals("LINEAR")
        || mode.equals("NEAR")
        || query.clauses().has(SeriesClause.SURROUND)) {
      fault = "takes no LINEAR, NEAR or SURROUND";
    } else if (!partitionKeys.isEmpty() && windows.column(column(KEY + 0)) == null) {
      fault = "and PARTITION BY needs windows that have the same keys; partition their query too";
    } else if (!query.validator().isAggregate(query.select()) && !mode.startsWith("NULL")) {
      fault = "and plain columns takes only NULL";
    }
    if (fault != null) {
      throw new StatementException(
          query.clauses().position(SeriesClause.FILL), "FILL with EXTERNAL_WINDOW " + fault);
    }
  }

  private SqlIdentifier column(String name) {
    return new SqlIdentifier(List.of(windows.alias(), name), position);
  }

  /** In an aggregate, a column hides a pseudo-column of its name. */
  private @Nullable SqlNode resolve(SqlNode node, boolean inAggregate) {
    if (!inAggregate && query.validator().isAggregateCall(node)) {
      return SyntaxTrees.rewrite(node, part -> resolve(part, true));
    }
    if (node instanceof SqlIdentifier name
        && name.names.size() == 2
        && name.names.get(0).equalsIgnoreCase(windows.alias())) {
      SqlNode attribute = column(ATTRIBUTE + name.names.get(1));
      return windows.column(attribute) == null ? node : attribute;
    }
    return switch (inAggregate && query.from().column(node) != null
        ? ""
        : ClauseConstants.wordOf(node)) {
      case "_WSTART" -> column(START);
      case "_WEND" -> column(END);
      case "_WDURATION" ->
          ClauseConstants.cast(
              SqlStdOperatorTable.MINUS.createCall(position, ticks(END), ticks(START)),
              SqlTypeName.BIGINT);
      default -> null;
    };
  }

  private SqlNode ticks(String bound) {
    return ClauseConstants.cast(
        ClauseConstants.asTime(column(bound), time.type()), SqlTypeName.BIGINT);
  }

  /** Groups by the window, and by those of its columns that the query outputs. */
  void groupByWindow() {
    query.addKey(column(NUMBER));
    query.addKey(column(START));
    query.rewriteOutput(
        node -> {
          FromColumn column = windows.column(node);
          if (column != null) {
            query.addKey(column.identifier(position));
          }
          return query.validator().isAggregateCall(node) ? node : null;
        });
  }

  /** Applies FILL to the query's output, which is by now final. */
  void fill() {
    if (!query.clauses().fills()) {
      return;
    }
    new FillClause(query, time, new GroupingMarker.Builder(GroupingMarker.Output.WINDOWS))
        .apply(SeriesClause.EXTERNAL_WINDOW);
    List<SqlNode> operands = new ArrayList<>();
    boolean forced =
        ClauseConstants.wordOf(query.clauses().operand(SeriesClause.FILL)).endsWith("_F");
    operands.add(SqlLiteral.createBoolean(forced, position));
    operands.add(SqlStdOperatorTable.COUNT.createCall(position, time.identifier(position)));
    operands.add(column(START));
    partitionKeys.forEach(key -> operands.add(SyntaxTrees.copyCalls(key)));
    query.addToHaving(ExternalFill.MARKER.createCall(position, operands));
  }
}
