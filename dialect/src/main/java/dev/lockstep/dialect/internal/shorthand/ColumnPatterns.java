package dev.lockstep.dialect.internal.shorthand;

import com.google.re2j.Matcher;
import com.google.re2j.Pattern;
import com.google.re2j.PatternSyntaxException;
import dev.lockstep.dialect.internal.parser.SelectLabels;
import dev.lockstep.dialect.internal.scope.FromClause;
import dev.lockstep.dialect.internal.syntax.SyntaxTrees;
import dev.lockstep.rel.internal.StatementException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlCharStringLiteral;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlSelect;
import org.apache.calcite.sql.SqlUnresolvedFunction;
import org.apache.calcite.sql.SqlUtil;
import org.apache.calcite.util.Litmus;
import org.jspecify.annotations.Nullable;

/** {@code COLUMNS('pattern')} and {@code COLUMNS(*)}, which repeat the expression around them. */
public final class ColumnPatterns {
  /** In an alias, {@code $1} or {@code \1} stands for a group of the pattern. */
  private static final String GROUP = "[$\\\\](\\d)";

  private ColumnPatterns() {}

  /** Repeats select items for each matching column, and the parts of WHERE joined by AND. */
  public static void expand(SqlSelect select, FromClause from) {
    List<SqlNode> items = new ArrayList<>();
    for (SqlNode item : select.getSelectList()) {
      SqlCall call = find(item);
      if (call == null) {
        items.add(item);
        continue;
      }
      Pattern pattern = pattern(call);
      for (FromClause.Item column : matches(call, pattern, from)) {
        String name = SelectLabels.isAliased(item) ? name(item, pattern, column) : column.name();
        items.add(SelectLabels.as(withColumn(SqlUtil.stripAs(item), call, column), name));
      }
    }
    select.getSelectList().clear();
    select.getSelectList().addAll(items);
    SqlNode where = select.getWhere();
    if (where != null && find(where) != null) {
      select.setWhere(
          SyntaxTrees.conjuncts(where).stream()
              .flatMap(part -> repeated(part, from))
              .reduce(SyntaxTrees::and)
              .orElseThrow());
    }
  }

  private static Stream<SqlNode> repeated(SqlNode condition, FromClause from) {
    SqlCall call = find(condition);
    return call == null
        ? Stream.of(condition)
        : matches(call, pattern(call), from).stream()
            .map(column -> withColumn(condition, call, column));
  }

  /** Returns whether a select item stands for several. */
  public static boolean occurIn(SqlNode item) {
    return find(item) != null;
  }

  private static boolean isCall(SqlNode node) {
    return node instanceof SqlCall call
        && call.getOperator() instanceof SqlUnresolvedFunction function
        && function.getName().equalsIgnoreCase("COLUMNS");
  }

  private static @Nullable SqlCall find(SqlNode expression) {
    List<SqlCall> calls = new ArrayList<>();
    SyntaxTrees.contains(expression, node -> isCall(node) && calls.add((SqlCall) node));
    return calls.isEmpty() ? null : calls.get(0);
  }

  private static Pattern pattern(SqlCall call) {
    SqlNode operand = call.operandCount() == 1 ? call.operand(0) : call;
    if (operand instanceof SqlIdentifier star && star.names.equals(List.of(""))) {
      return Pattern.compile("(.*)");
    }
    if (!(operand instanceof SqlCharStringLiteral text)) {
      throw fault(call, "COLUMNS takes * or a regular expression in single quotes");
    }
    try {
      return Pattern.compile(text.getValueAs(String.class));
    } catch (PatternSyntaxException e) {
      throw fault(text, "This is no regular expression: " + e.getDescription());
    }
  }

  private static List<FromClause.Item> matches(SqlCall call, Pattern pattern, FromClause from) {
    List<FromClause.Item> columns =
        from.star().stream().filter(column -> pattern.matcher(column.name()).find()).toList();
    if (columns.isEmpty()) {
      throw fault(call, "No column matches '" + pattern + "'");
    }
    return columns;
  }

  private static SqlNode withColumn(SqlNode expression, SqlCall call, FromClause.Item column) {
    return SyntaxTrees.rewrite(
        SyntaxTrees.copyCalls(expression),
        node -> {
          if (!isCall(node)) {
            return null;
          }
          if (!node.equalsDeep(call, Litmus.IGNORE)) {
            throw fault(node, "All COLUMNS in one expression must be the same");
          }
          return column.expression().apply(node.getParserPosition());
        });
  }

  private static String name(SqlNode item, Pattern pattern, FromClause.Item column) {
    String template = ((SqlCall) item).operand(1).toString();
    Matcher match = pattern.matcher(column.name());
    Matcher reference = Pattern.compile(GROUP).matcher(template);
    StringBuilder name = new StringBuilder();
    int copied = 0;
    for (boolean found = match.find(); found && reference.find(); copied = reference.end()) {
      int group = Integer.parseInt(reference.group(1));
      if (group > match.groupCount()) {
        throw fault(item, "The pattern of COLUMNS has no group " + group);
      }
      name.append(template, copied, reference.start())
          .append(Objects.toString(match.group(group), ""));
    }
    return name + template.substring(copied);
  }

  private static StatementException fault(SqlNode place, String cause) {
    return new StatementException(place.getParserPosition(), cause);
  }
}
