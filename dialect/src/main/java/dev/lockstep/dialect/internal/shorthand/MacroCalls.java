package dev.lockstep.dialect.internal.shorthand;

import dev.lockstep.dialect.internal.statement.MacroDefinition;
import dev.lockstep.dialect.internal.statement.QueryParameters;
import dev.lockstep.dialect.internal.syntax.FromItems;
import dev.lockstep.dialect.internal.syntax.SyntaxTrees;
import dev.lockstep.rel.internal.StatementException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiFunction;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.SqlSelect;
import org.apache.calcite.sql.SqlUnresolvedFunction;
import org.apache.calcite.sql.validate.SqlValidatorUtil;
import org.jspecify.annotations.Nullable;

/** Replaces the calls of macros by their bodies, before anything else looks at a query. */
public final class MacroCalls {
  private static final int MAX_DEPTH = 50;
  private static final int MAX_PARTS = 200_000;

  private final Map<String, MacroDefinition> macros;
  private int depth;
  private int parts;

  private MacroCalls(Map<String, MacroDefinition> macros) {
    this.macros = macros;
  }

  /** Returns a query without calls of the macros in a map, whose keys ignore case. */
  public static SqlNode expand(SqlNode query, Map<String, MacroDefinition> macros) {
    return macros.isEmpty() ? query : new MacroCalls(macros).visit(query);
  }

  private SqlNode visit(SqlNode node) {
    boolean inFrom = node.getKind() == SqlKind.COLLECTION_TABLE;
    if ((inFrom ? ((SqlCall) node).operand(0) : node) instanceof SqlCall call
        && call.getOperator() instanceof SqlUnresolvedFunction function
        && function.getNameAsId().isSimple()) {
      MacroDefinition macro = macros.get(function.getName());
      if (macro != null && macro.isTable() != inFrom) {
        throw fault(call, inFrom ? "is no table" : "is a table; call it in FROM");
      }
      if (macro != null) {
        return expanded(call, macro);
      }
    }
    return withOperands(node, (index, operand) -> visit(operand));
  }

  /** Returns the node itself if no operand changes. */
  private static SqlNode withOperands(SqlNode node, BiFunction<Integer, SqlNode, SqlNode> change) {
    List<@Nullable SqlNode> before =
        node instanceof SqlCall call
            ? call.getOperandList()
            : node instanceof SqlNodeList list ? new ArrayList<>(list) : List.of();
    List<@Nullable SqlNode> after = new ArrayList<>();
    boolean changed = false;
    for (SqlNode operand : before) {
      SqlNode replacement = operand == null ? null : change.apply(after.size(), operand);
      changed |= replacement != operand;
      after.add(replacement);
    }
    if (!changed) {
      return node;
    }
    return node instanceof SqlCall call
        ? call.getOperator()
            .createCall(call.getFunctionQuantifier(), call.getParserPosition(), after)
        : new SqlNodeList(after, node.getParserPosition());
  }

  private SqlNode expanded(SqlCall call, MacroDefinition macro) {
    List<SqlNode> arguments = arguments(call, macro);
    if (++depth > MAX_DEPTH) {
      throw fault(call, "calls itself, or macros nest more than " + MAX_DEPTH + " deep");
    }
    SqlNode filled = new Filling(call, macro, arguments).fill(SyntaxTrees.copy(macro.body()));
    if (!QueryParameters.of(filled).containsAll(QueryParameters.of(call))) {
      throw fault(call, "does not use the argument that has the ?");
    }
    SqlNode result = visit(filled);
    depth--;
    return result;
  }

  private List<SqlNode> arguments(SqlCall call, MacroDefinition macro) {
    int count = macro.parameters().size();
    Map<Integer, SqlNode> given = new HashMap<>();
    for (SqlNode operand : call.getOperandList()) {
      boolean named = operand.getKind() == SqlKind.ARGUMENT_ASSIGNMENT;
      int index = named ? macro.parameter(((SqlCall) operand).operand(1)) : given.size();
      SqlNode value = named ? ((SqlCall) operand).operand(0) : operand;
      if (index < 0 || index >= count || given.put(index, visit(value)) != null) {
        throw misuse(call, macro);
      }
    }
    macro.defaults().forEach(given::putIfAbsent);
    if (given.size() < count || call.getFunctionQuantifier() != null) {
      throw misuse(call, macro);
    }
    return List.copyOf(new TreeMap<>(given).values());
  }

  private static StatementException misuse(SqlCall call, MacroDefinition macro) {
    return fault(call, "takes (" + String.join(", ", macro.parameters()) + ")");
  }

  private static StatementException fault(SqlCall call, String cause) {
    return new StatementException(
        call.getParserPosition(), "The macro " + call.getOperator().getName() + " " + cause);
  }

  /** Puts the arguments of one call in the places of the parameters. */
  private final class Filling {
    private final SqlCall call;
    private final MacroDefinition macro;
    private final List<SqlNode> arguments;

    /** The tables in the FROM clauses of the body that are around the node being filled. */
    private final List<SqlNode> tables = new ArrayList<>();

    Filling(SqlCall call, MacroDefinition macro, List<SqlNode> arguments) {
      this.call = call;
      this.macro = macro;
      this.arguments = arguments;
    }

    SqlNode fill(SqlNode node) {
      int parameter = macro.parameter(node);
      if (parameter >= 0 && tables.stream().noneMatch(table -> FromItems.source(table) == node)) {
        SqlNode argument = arguments.get(parameter);
        SyntaxTrees.identifiers(argument).forEach(this::refuseCapture);
        return count(SyntaxTrees.copy(argument));
      }
      countPart();
      int outer = tables.size();
      if (node instanceof SqlSelect select) {
        tables.addAll(FromItems.of(select));
      }
      SqlNode filled =
          withOperands(node, (i, operand) -> isName(node, i) ? operand : fill(operand));
      tables.subList(outer, tables.size()).clear();
      return filled;
    }

    private static boolean isName(SqlNode parent, int operand) {
      return switch (parent.getKind()) {
        case AS, ARGUMENT_ASSIGNMENT, DOT -> operand > 0;
        case WITH_ITEM, WINDOW -> operand < 2;
        case OVER -> operand == 1 && ((SqlCall) parent).operand(1) instanceof SqlIdentifier;
        default -> false;
      };
    }

    /** Within a query of the body, the caller's column could be taken for one of that query. */
    private void refuseCapture(SqlIdentifier column) {
      boolean unclear =
          column.isSimple()
              ? !tables.isEmpty()
              : tables.stream()
                  .anyMatch(
                      table -> column.names.get(0).equalsIgnoreCase(SqlValidatorUtil.alias(table)));
      if (unclear && !column.isStar()) {
        throw fault(
            call,
            "reads a table of its own; write before "
                + column
                + " an alias that the macro does not use");
      }
    }

    private void countPart() {
      if (++parts > MAX_PARTS) {
        throw fault(call, "makes this statement longer than " + MAX_PARTS + " parts");
      }
    }

    private SqlNode count(SqlNode node) {
      countPart();
      return withOperands(node, (index, operand) -> count(operand));
    }
  }
}
