package dev.lockstep.dialect.internal.statement;

import com.google.common.collect.Iterables;
import dev.lockstep.dialect.internal.parser.generated.ParseException;
import dev.lockstep.rel.internal.StatementException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlNode;

/**
 * What CREATE MACRO defines. Its syntax trees are only ever copied, so any thread may use it.
 *
 * @param defaults the values of the parameters that have one, by their index
 * @param isTable whether the body is a query that stands in FROM, rather than an expression
 */
public record MacroDefinition(
    List<String> parameters, Map<Integer, SqlNode> defaults, SqlNode body, boolean isTable) {

  /** Reads {@code (parameter [:= default], ..) AS [TABLE] body}. */
  static MacroDefinition read(TokenCursor cursor) throws ParseException {
    List<String> parameters = new ArrayList<>();
    Map<Integer, SqlNode> defaults = new HashMap<>();
    cursor.expect("(");
    while (!cursor.accept(")")) {
      if (!parameters.isEmpty()) {
        cursor.expect(",");
      }
      SqlIdentifier name = cursor.name();
      if (parameters.stream().anyMatch(name.getSimple()::equalsIgnoreCase)) {
        throw new StatementException(name.getParserPosition(), name + " is a parameter already");
      }
      if (cursor.accept("=>")) {
        defaults.put(parameters.size(), withoutParameters(cursor.expression()));
      }
      parameters.add(name.getSimple());
    }
    cursor.expect("AS");
    boolean isTable = cursor.accept("TABLE");
    SqlNode body = withoutParameters(isTable ? cursor.query() : cursor.expression());
    return new MacroDefinition(List.copyOf(parameters), Map.copyOf(defaults), body, isTable);
  }

  private static SqlNode withoutParameters(SqlNode node) {
    if (!QueryParameters.of(node).isEmpty()) {
      throw new StatementException(node.getParserPosition(), "A macro cannot have a ?");
    }
    return node;
  }

  /** Returns the index of the parameter that a node names, or -1. */
  public int parameter(SqlNode node) {
    return node instanceof SqlIdentifier name && name.isSimple()
        ? Iterables.indexOf(parameters, name.getSimple()::equalsIgnoreCase)
        : -1;
  }
}
