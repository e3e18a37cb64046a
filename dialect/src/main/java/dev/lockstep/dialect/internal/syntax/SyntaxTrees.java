package dev.lockstep.dialect.internal.syntax;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.SqlSelect;
import org.apache.calcite.sql.SqlUtil;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.sql.util.SqlShuttle;
import org.apache.calcite.sql.validate.SqlValidatorUtil;
import org.jspecify.annotations.Nullable;

/** Takes expressions apart and rewrites them, leaving their subqueries and aliases alone. */
public final class SyntaxTrees {
  private static final Set<SqlKind> FUNCTION_CLAUSES =
      EnumSet.of(
          SqlKind.FILTER,
          SqlKind.WITHIN_GROUP,
          SqlKind.WITHIN_DISTINCT,
          SqlKind.IGNORE_NULLS,
          SqlKind.RESPECT_NULLS);

  private SyntaxTrees() {}

  /**
   * Returns an expression with parts replaced, from the top down. The function returns a node's
   * replacement, which may be the node itself, or null to have its operands looked at.
   */
  public static SqlNode rewrite(SqlNode expression, Function<SqlNode, @Nullable SqlNode> replace) {
    SqlNode result = expression.accept(new Rewriter(replace));
    return result == null ? expression : result;
  }

  /** Copies the calls of an expression, which validation changes in place, but no subquery. */
  public static SqlNode copyCalls(SqlNode expression) {
    return Objects.requireNonNull(
        expression.accept(
            new SqlShuttle() {
              @Override
              public @Nullable SqlNode visit(SqlCall call) {
                if (call.isA(SqlKind.QUERY) || call.getKind() == SqlKind.SCALAR_QUERY) {
                  return call;
                }
                CallCopyingArgHandler copier = new CallCopyingArgHandler(call, true);
                call.getOperator().acceptCall(this, call, false, copier);
                return copier.result();
              }
            }));
  }

  /** Returns a copy that shares no part that validation changes, subqueries included. */
  public static SqlNode copy(SqlNode node) {
    if (node instanceof SqlNodeList list) {
      return new SqlNodeList(copies(list), list.getParserPosition());
    }
    if (node instanceof SqlCall call) {
      return call.getOperator()
          .createCall(
              call.getFunctionQuantifier(),
              call.getParserPosition(),
              copies(call.getOperandList()));
    }
    return node instanceof SqlIdentifier ? SqlNode.clone(node) : node;
  }

  private static List<@Nullable SqlNode> copies(List<? extends @Nullable SqlNode> nodes) {
    List<@Nullable SqlNode> copies = new ArrayList<>();
    for (SqlNode node : nodes) {
      copies.add(node == null ? null : copy(node));
    }
    return copies;
  }

  /** Returns whether some call or name in an expression, outside its subqueries, passes a test. */
  public static boolean contains(@Nullable SqlNode expression, Predicate<SqlNode> test) {
    boolean[] found = {false};
    if (expression != null) {
      rewrite(
          expression,
          node -> {
            found[0] = found[0] || test.test(node);
            return found[0] ? node : null;
          });
    }
    return found[0];
  }

  /** Returns whether a call adds a clause such as FILTER to the function in its first operand. */
  public static boolean modifiesFunction(SqlNode call) {
    return call.isA(FUNCTION_CLAUSES);
  }

  /** Rewrites each select item, which keeps its name. */
  public static void rewriteItems(SqlSelect select, UnaryOperator<SqlNode> rewrite) {
    SqlNodeList items = select.getSelectList();
    for (int i = 0; i < items.size(); i++) {
      SqlNode item = items.get(i);
      SqlNode expression = SqlUtil.stripAs(item);
      SqlNode rewritten = rewrite.apply(expression);
      if (rewritten != expression) {
        items.set(i, renamed(item, rewritten, SqlValidatorUtil.alias(item, i)));
      }
    }
  }

  /** Returns an expression under a name, as the replacement for a select item. */
  public static SqlNode renamed(SqlNode item, SqlNode expression, String name) {
    SqlParserPos aliasPosition =
        item.getKind() == SqlKind.AS
            ? ((SqlCall) item).operand(1).getParserPosition()
            : SqlParserPos.ZERO;
    return SqlStdOperatorTable.AS.createCall(
        item.getParserPosition(), expression, new SqlIdentifier(name, aliasPosition));
  }

  /** Rewrites each element of a clause in place. */
  public static void rewriteList(@Nullable SqlNodeList list, UnaryOperator<SqlNode> rewrite) {
    for (int i = 0; list != null && i < list.size(); i++) {
      list.set(i, rewrite.apply(list.get(i)));
    }
  }

  /** Rewrites the clauses that are computed after grouping: select list, HAVING and ORDER BY. */
  public static void rewriteOutput(SqlSelect select, Function<SqlNode, @Nullable SqlNode> replace) {
    rewriteItems(select, item -> rewrite(item, replace));
    if (select.getHaving() != null) {
      select.setHaving(rewrite(select.getHaving(), replace));
    }
    if (select.getQualify() != null) {
      select.setQualify(rewrite(select.getQualify(), replace));
    }
    rewriteList(
        select.getOrderList(),
        key -> rewrite(key, node -> isAlias(select, node) ? node : replace.apply(node)));
  }

  /** Returns whether a node is the bare name of a select item. */
  public static boolean isAlias(SqlSelect select, SqlNode node) {
    return itemNamed(select, node) != null;
  }

  /** Returns the expression of the first select item of which a node is the bare name, or null. */
  public static @Nullable SqlNode itemNamed(SqlSelect select, SqlNode node) {
    if (node instanceof SqlIdentifier identifier && identifier.isSimple()) {
      for (SqlNode item : select.getSelectList()) {
        if (identifier.getSimple().equalsIgnoreCase(SqlValidatorUtil.alias(item))) {
          return SqlUtil.stripAs(item);
        }
      }
    }
    return null;
  }

  /** Returns the names that an expression mentions. */
  public static List<SqlIdentifier> identifiers(SqlNode expression) {
    List<SqlIdentifier> found = new ArrayList<>();
    rewrite(
        expression,
        node -> {
          if (node instanceof SqlIdentifier identifier) {
            found.add(identifier);
          }
          return null;
        });
    return found;
  }

  public static SqlNode and(SqlNode left, SqlNode right) {
    return SqlStdOperatorTable.AND.createCall(left.getParserPosition(), left, right);
  }

  /** Returns the operands of a chain of ANDs. */
  public static List<SqlNode> conjuncts(SqlNode condition) {
    if (condition.getKind() != SqlKind.AND) {
      return List.of(condition);
    }
    List<SqlNode> parts = new ArrayList<>();
    ((SqlCall) condition).getOperandList().forEach(part -> parts.addAll(conjuncts(part)));
    return parts;
  }

  /** Walks by operand, since Calcite's own walk skips the functions in some clauses. */
  private static final class Rewriter extends SqlShuttle {
    private final Function<SqlNode, @Nullable SqlNode> replace;

    Rewriter(Function<SqlNode, @Nullable SqlNode> replace) {
      this.replace = replace;
    }

    @Override
    public SqlNode visit(SqlIdentifier identifier) {
      SqlNode replacement = replace.apply(identifier);
      return replacement == null ? identifier : replacement;
    }

    @Override
    public SqlNode visit(SqlCall call) {
      if (call.isA(SqlKind.QUERY) || call.getKind() == SqlKind.SCALAR_QUERY) {
        return call;
      }
      SqlNode replacement = replace.apply(call);
      return replacement != null ? replacement : visitOperands(call);
    }

    private SqlNode visitOperands(SqlCall call) {
      List<@Nullable SqlNode> operands = new ArrayList<>(call.getOperandList());
      for (int i = 0; i < operands.size(); i++) {
        SqlNode operand = operands.get(i);
        if (operand != null && !isName(call, i, operand)) {
          operands.set(i, operand.accept(this));
        }
      }
      return operands.equals(call.getOperandList())
          ? call
          : call.getOperator()
              .createCall(call.getFunctionQuantifier(), call.getParserPosition(), operands);
    }

    /** Returns whether an operand names an alias, a window, a field or a parameter. */
    private static boolean isName(SqlCall call, int index, SqlNode operand) {
      return switch (call.getKind()) {
        case AS, ARGUMENT_ASSIGNMENT, DOT -> index > 0;
        case OVER, WINDOW -> operand instanceof SqlIdentifier;
        case LAMBDA -> true;
        default -> false;
      };
    }
  }
}
