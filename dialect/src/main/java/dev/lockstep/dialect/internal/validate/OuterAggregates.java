package dev.lockstep.dialect.internal.validate;

import dev.lockstep.dialect.internal.MarkerOperator;
import dev.lockstep.dialect.internal.shorthand.ColumnPatterns;
import dev.lockstep.dialect.internal.shorthand.StarOptions;
import dev.lockstep.dialect.internal.syntax.FromItems;
import dev.lockstep.dialect.internal.syntax.SyntaxTrees;
import dev.lockstep.rel.internal.StatementException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlJoin;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.SqlSelect;
import org.apache.calcite.sql.SqlUtil;
import org.apache.calcite.sql.SqlWithItem;
import org.apache.calcite.sql.type.ReturnTypes;
import org.apache.calcite.sql.validate.SqlValidatorTable;
import org.apache.calcite.sql.validate.SqlValidatorUtil;
import org.jspecify.annotations.Nullable;

/**
 * Moves an aggregate that reads only columns of an enclosing query to that query, where SQL has it
 * computed. This decides which queries aggregate, so it runs before any scope exists and finds
 * columns by itself; {@link OuterColumns} refuses what it could not place.
 */
public final class OuterAggregates {
  /**
   * Stands for its first operand. Each further pair of operands is the marker that was left in a
   * subquery of that expression, and the aggregate that it stands for.
   */
  public static final MarkerOperator WITH_AGGREGATES =
      new MarkerOperator("$WITH_AGGREGATES", ReturnTypes.ARG0);

  private static final Set<SqlKind> DECORATIONS =
      Set.of(SqlKind.AS, SqlKind.DESCENDING, SqlKind.NULLS_FIRST, SqlKind.NULLS_LAST);

  private static final int JOIN_CONDITION = 5;

  private final LockstepValidator validator;
  private final CommonTables commonTables;
  private final Deque<Level> levels = new ArrayDeque<>();
  private int markers;

  /** A query around the node being visited; {@code moved} is null where it cannot aggregate. */
  private record Level(SqlSelect select, @Nullable List<SqlNode> moved) {}

  OuterAggregates(LockstepValidator validator, CommonTables commonTables) {
    this.validator = validator;
    this.commonTables = commonTables;
  }

  /** Changes the nodes below a node in place, and returns its own replacement. */
  SqlNode visit(SqlNode node) {
    if (node instanceof SqlSelect select) {
      visitSelect(select);
    } else if (node instanceof SqlNodeList list) {
      for (int i = 0; i < list.size(); i++) {
        SqlNode element = list.get(i);
        SqlNode visited = element == null ? null : visit(element);
        if (visited != element) {
          list.set(i, visited);
        }
      }
    } else if (node instanceof SqlCall call) {
      Level owner = levels.size() > 1 && validator.isAggregateCall(call) ? owner(call) : null;
      if (owner != null && owner != levels.peek()) {
        return move(call, owner);
      }
      visitOperands(call);
    }
    return node;
  }

  private void visitOperands(SqlCall call) {
    List<@Nullable SqlNode> operands = call.getOperandList();
    for (int i = 0; i < operands.size(); i++) {
      SqlNode operand = operands.get(i);
      if (i == 0 && operand instanceof SqlCall function && SyntaxTrees.modifiesFunction(call)) {
        visitOperands(function);
      } else if (operand != null) {
        SqlNode visited = visit(operand);
        if (visited != operand) {
          call.setOperand(i, visited);
        }
      }
    }
  }

  private void visitSelect(SqlSelect select) {
    List<SqlNode> items = FromItems.of(select);
    items.stream().filter(item -> !isUnnest(item)).forEach(this::visit);
    levels.push(new Level(select, null));
    items.stream().filter(OuterAggregates::isUnnest).forEach(this::visit);
    visitConditions(select.getFrom());
    if (select.getWhere() != null) {
      select.setWhere(visit(select.getWhere()));
    }
    if (select.getGroup() != null) {
      visit(select.getGroup());
    }
    levels.pop();
    SyntaxTrees.rewriteList(select.getSelectList(), item -> visitOutput(item, select));
    SyntaxTrees.rewriteList(select.getOrderList(), key -> visitOutput(key, select));
    if (select.getHaving() != null) {
      select.setHaving(visitOutput(select.getHaving(), select));
    }
    if (select.getQualify() != null) {
      select.setQualify(visitOutput(select.getQualify(), select));
    }
  }

  private static boolean isUnnest(SqlNode item) {
    return FromItems.source(item).getKind() == SqlKind.UNNEST;
  }

  private void visitConditions(@Nullable SqlNode from) {
    if (from instanceof SqlJoin join) {
      visitConditions(join.getLeft());
      visitConditions(join.getRight());
      if (join.getCondition() != null) {
        join.setOperand(JOIN_CONDITION, visit(join.getCondition()));
      }
    }
  }

  private SqlNode visitOutput(SqlNode expression, SqlSelect select) {
    if (expression.isA(DECORATIONS) && expression instanceof SqlCall call) {
      call.setOperand(0, visitOutput(call.operand(0), select));
      return call;
    }
    List<SqlNode> operands = new ArrayList<>();
    levels.push(new Level(select, operands));
    SqlNode visited = visit(expression);
    levels.pop();
    if (operands.isEmpty()) {
      return visited;
    }
    operands.add(0, visited);
    return WITH_AGGREGATES.createCall(expression.getParserPosition(), operands);
  }

  private SqlNode move(SqlCall aggregate, Level owner) {
    List<SqlNode> moved = owner.moved();
    if (moved == null) {
      throw new StatementException(
          aggregate.getParserPosition(),
          "This aggregate reads only columns of an outer query, whose WHERE or GROUP BY cannot"
              + " aggregate; move the condition to HAVING");
    }
    // Calcite tells calls apart by their names.
    MarkerOperator marker =
        new MarkerOperator(
            "$OUTER_AGGREGATE" + markers++,
            binding -> validator.deriveType(validator.getSelectScope(owner.select()), aggregate));
    moved.add(marker.createCall(aggregate.getParserPosition()));
    moved.add(aggregate);
    return marker.createCall(aggregate.getParserPosition());
  }

  /** Returns the innermost query that may have one of an aggregate's columns, or null. */
  private @Nullable Level owner(SqlCall aggregate) {
    if (SqlUtil.containsCall(aggregate, call -> call.isA(SqlKind.QUERY))) {
      return null;
    }
    List<SqlIdentifier> names = new ArrayList<>(SyntaxTrees.identifiers(aggregate));
    names.removeIf(name -> name.toString().equals("*") || validator.makeNullaryCall(name) != null);
    for (Level level : levels) {
      for (SqlNode item : FromItems.of(level.select())) {
        if (names.stream().anyMatch(name -> mayName(name, item))) {
          return level;
        }
      }
    }
    return null;
  }

  private boolean mayName(SqlIdentifier name, SqlNode item) {
    if (name.names.size() == 1) {
      // Pseudocolumns such as _rowts are in no table's row.
      return name.getSimple().startsWith("_") || mayHave(item, name.getSimple());
    }
    String alias =
        SqlValidatorUtil.alias(item.getKind() == SqlKind.AS ? item : FromItems.source(item));
    return name.names.subList(0, name.names.size() - 1).stream()
        .anyMatch(part -> part.equalsIgnoreCase(alias));
  }

  /** Returns false only if a table or query is known not to have a column. */
  private boolean mayHave(SqlNode table, String column) {
    if (table.getKind() == SqlKind.AS && table instanceof SqlCall as) {
      return as.operandCount() == 2
          ? mayHave(as.operand(0), column)
          : mayInclude(as.getOperandList().subList(2, as.operandCount()), column);
    }
    if (table instanceof SqlSelect select) {
      return mayInclude(select.getSelectList(), column);
    }
    SqlWithItem definition = commonTables.definition(table);
    if (definition != null) {
      return definition.columnList == null
          ? mayHave(definition.query, column)
          : mayInclude(Objects.requireNonNull(definition.columnList), column);
    }
    SqlValidatorTable known =
        table instanceof SqlIdentifier name
            ? validator.getCatalogReader().getTable(name.names)
            : null;
    return known == null || known.getRowType().getField(column, false, false) != null;
  }

  private static boolean mayInclude(List<SqlNode> items, String column) {
    return items.stream()
        .anyMatch(
            item ->
                StarOptions.star(item) != null
                    || ColumnPatterns.occurIn(item)
                    || column.equalsIgnoreCase(SqlValidatorUtil.alias(item)));
  }
}
