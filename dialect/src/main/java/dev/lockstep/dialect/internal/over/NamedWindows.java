package dev.lockstep.dialect.internal.over;

import dev.lockstep.dialect.internal.scope.SelectValidator;
import dev.lockstep.dialect.internal.syntax.SyntaxTrees;
import dev.lockstep.rel.internal.StatementException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.SqlSelect;
import org.apache.calcite.sql.SqlWindow;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.jspecify.annotations.Nullable;

/**
 * Writes every window out in full where it is used, and drops the WINDOW clause. A call with OVER
 * in a clause that cannot have one is left for Calcite to refuse.
 */
public final class NamedWindows {
  private final SelectValidator validator;
  private final Map<String, SqlWindow> windows = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);

  private NamedWindows(SelectValidator validator) {
    this.validator = validator;
  }

  public static void inline(SqlSelect select, SelectValidator validator) {
    NamedWindows named = new NamedWindows(validator);
    for (SqlNode node : select.getWindowList()) {
      SqlWindow window = (SqlWindow) node;
      SqlIdentifier name = Objects.requireNonNull(window.getDeclName());
      if (named.windows.put(name.toString(), window) != null) {
        throw new StatementException(
            name.getParserPosition(), "Window '" + name + "' is defined twice");
      }
    }
    named.windows.values().forEach(window -> named.complete(window, new ArrayList<>()));
    select.getWindowList().clear();
    SyntaxTrees.rewriteOutput(select, named::inlineAt);
  }

  private @Nullable SqlNode inlineAt(SqlNode node) {
    SqlNode result = node;
    if (node.getKind() == SqlKind.OVER && node instanceof SqlCall over) {
      result =
          OverMarker.call(over.operand(0), complete(over.operand(1), new ArrayList<>()), validator);
    } else if (!validator.isAggregateCall(node)) {
      return null;
    }
    for (SqlNode operand : ((SqlCall) result).getOperandList()) {
      if (OverMarker.occursIn(operand)) {
        throw new StatementException(
            operand.getParserPosition(),
            "A function with OVER cannot stand inside another or inside an aggregate; compute it"
                + " in a subquery");
      }
    }
    return result;
  }

  /**
   * Returns a window that refers to no other.
   *
   * @param path the definitions that are being completed already
   */
  private SqlWindow complete(SqlNode windowOrName, List<SqlWindow> path) {
    if (windowOrName instanceof SqlIdentifier name) {
      SqlWindow definition = windows.get(name.toString());
      if (definition == null || path.contains(definition)) {
        throw new StatementException(
            name.getParserPosition(),
            "Window '" + name + (definition == null ? "' not found" : "' builds on itself"));
      }
      path.add(definition);
      SqlWindow whole = complete(definition, path);
      return withFrame(whole, whole);
    }
    SqlWindow window = (SqlWindow) windowOrName;
    SqlIdentifier name = window.getRefName();
    if (name == null) {
      return window;
    }
    SqlWindow base = complete(name, path);
    boolean ordered = !window.getOrderList().isEmpty();
    boolean framed = hasFrame(window);
    if (!window.getPartitionList().isEmpty()) {
      throw cannotChange(name, "PARTITION BY");
    }
    if (ordered && !base.getOrderList().isEmpty()) {
      throw cannotChange(name, "ORDER BY");
    }
    if (framed && hasFrame(base)) {
      throw cannotChange(name, "frame");
    }
    if (ordered) {
      base.setOrderList(window.getOrderList());
    }
    return withFrame(base, framed ? window : base);
  }

  private static boolean hasFrame(SqlWindow window) {
    return window.getLowerBound() != null || window.getUpperBound() != null;
  }

  private static StatementException cannotChange(SqlIdentifier name, String part) {
    return new StatementException(
        name.getParserPosition(),
        "A window that builds on '" + name + "' cannot replace its " + part);
  }

  /** Returns a new window with the keys of one and the frame of another. */
  private static SqlWindow withFrame(SqlWindow keys, SqlWindow frame) {
    SqlParserPos position = keys.getParserPosition();
    return SqlWindow.create(
        null,
        null,
        new SqlNodeList(keys.getPartitionList(), position),
        new SqlNodeList(keys.getOrderList(), position),
        SqlLiteral.createBoolean(frame.isRows(), position),
        frame.getLowerBound(),
        frame.getUpperBound(),
        frame.isAllowPartial() ? null : SqlLiteral.createBoolean(false, position),
        frame.getExclude(),
        position);
  }
}
