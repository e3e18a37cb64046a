package dev.lockstep.dialect.internal.validate;

import dev.lockstep.dialect.internal.syntax.OperatorOverloads;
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
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.SqlSelect;
import org.apache.calcite.sql.SqlWindow;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.sql.validate.SqlValidator;
import org.jspecify.annotations.Nullable;

/**
 * Writes every window out in full where it is used, and drops the WINDOW clause. Calcite loses
 * parts of a window that builds on another, and other steps see only what stands in an expression.
 */
final class NamedWindows {
  private final SqlValidator validator;
  private final Map<String, SqlWindow> windows = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);

  private NamedWindows(SqlValidator validator) {
    this.validator = validator;
  }

  static void inline(SqlSelect select, SqlValidator validator) {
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
    if (node.getKind() == SqlKind.OVER && node instanceof SqlCall over) {
      SqlWindow window = complete(over.operand(1), new ArrayList<>());
      over.setOperand(1, readsFrame(over.operand(0)) ? window : withFrame(window, null));
    }
    return null;
  }

  /** Ranks, LAG and LEAD ignore a frame, which they may share with an aggregate. */
  private boolean readsFrame(SqlCall function) {
    if (SyntaxTrees.modifiesFunction(function)) {
      return readsFrame(function.operand(0));
    }
    List<SqlOperator> overloads = OperatorOverloads.of(function.getOperator(), validator);
    return overloads.isEmpty() || overloads.stream().anyMatch(SqlOperator::allowsFraming);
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
    boolean framed = window.getLowerBound() != null;
    if (!window.getPartitionList().isEmpty()) {
      throw cannotChange(name, "PARTITION BY");
    }
    if (ordered && !base.getOrderList().isEmpty()) {
      throw cannotChange(name, "ORDER BY");
    }
    if (framed && base.getLowerBound() != null) {
      throw cannotChange(name, "frame");
    }
    if (ordered) {
      base.setOrderList(window.getOrderList());
    }
    return withFrame(base, framed ? window : base);
  }

  private static StatementException cannotChange(SqlIdentifier name, String part) {
    return new StatementException(
        name.getParserPosition(),
        "A window that builds on '" + name + "' cannot replace its " + part);
  }

  /** Returns a new window with the keys of one and the frame of another, or none. */
  private static SqlWindow withFrame(SqlWindow keys, @Nullable SqlWindow frame) {
    SqlParserPos position = keys.getParserPosition();
    return SqlWindow.create(
        null,
        null,
        new SqlNodeList(keys.getPartitionList(), position),
        new SqlNodeList(keys.getOrderList(), position),
        SqlLiteral.createBoolean(frame != null && frame.isRows(), position),
        frame == null ? null : frame.getLowerBound(),
        frame == null ? null : frame.getUpperBound(),
        frame == null || frame.isAllowPartial() ? null : SqlLiteral.createBoolean(false, position),
        frame == null ? SqlWindow.createExcludeNoOthers(position) : frame.getExclude(),
        position);
  }
}
