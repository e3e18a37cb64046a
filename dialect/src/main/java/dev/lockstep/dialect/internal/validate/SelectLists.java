package dev.lockstep.dialect.internal.validate;

import static dev.lockstep.dialect.internal.Dialect.Switch.NUMBERED_NAMES;
import static dev.lockstep.dialect.internal.Dialect.Switch.REPEATED_LABELS;

import dev.lockstep.dialect.internal.Language;
import dev.lockstep.dialect.internal.parser.SelectLabels;
import dev.lockstep.dialect.internal.scope.FromClause;
import dev.lockstep.dialect.internal.scope.FromClause.Item;
import dev.lockstep.dialect.internal.scope.FromTable;
import dev.lockstep.dialect.internal.shorthand.StarOptions;
import dev.lockstep.dialect.internal.syntax.SyntaxTrees;
import dev.lockstep.rel.internal.StatementException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.SqlSelect;
import org.apache.calcite.sql.SqlUtil;
import org.apache.calcite.sql.validate.SqlValidatorUtil;
import org.apache.calcite.util.Litmus;

/** Expands stars, and gives every column of a query a name of its own. */
final class SelectLists {
  private final Language language;

  /** For each query, the labels of the columns that were renamed but show their written name. */
  private final Map<SqlSelect, Map<String, String>> labels = new IdentityHashMap<>();

  SelectLists(Language language) {
    this.language = language;
  }

  /** Returns the label under which the result shows a column of a query. */
  String label(SqlSelect select, String name) {
    return labels.getOrDefault(select, Map.of()).getOrDefault(name, name);
  }

  void expandStars(SqlSelect select, FromClause from) {
    SqlNodeList items = select.getSelectList();
    Set<String> taken = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
    List<SqlNode> expanded = new ArrayList<>();
    for (SqlNode item : items) {
      SqlIdentifier star = StarOptions.star(item);
      List<Item> all = star == null ? List.of() : columnsOf(star, from);
      List<Item> columns = all.isEmpty() ? all : StarOptions.apply(item, all);
      if (all.isEmpty()) {
        taken.add(SqlValidatorUtil.alias(item, expanded.size()));
        expanded.add(star == null ? item : star);
      }
      for (Item column : columns) {
        String name = unused(column.name(), "", language.has(NUMBERED_NAMES) ? 1 : 0, taken);
        SqlNode expression = column.expression().apply(item.getParserPosition());
        boolean named = name.equals(SqlValidatorUtil.alias(expression));
        expanded.add(named ? expression : SelectLabels.as(expression, name));
        if (language.has(REPEATED_LABELS)) {
          show(select, name, column.name());
        }
      }
    }
    if (expanded.isEmpty()) {
      throw new StatementException(select.getParserPosition(), "EXCLUDE leaves no columns");
    }
    items.clear();
    items.addAll(expanded);
  }

  /** Returns what a star stands for; nothing for one that Calcite refuses. */
  private static List<Item> columnsOf(SqlIdentifier star, FromClause from) {
    if (star.names.size() == 1) {
      return from.star();
    }
    FromTable table = from.table(star.names.get(star.names.size() - 2));
    return table == null ? List.of() : FromClause.of(table).star();
  }

  /** Renames repeated names, except where ORDER BY should find them ambiguous. */
  void renameRepeats(SqlSelect select) {
    SqlNodeList items = select.getSelectList();
    Set<String> taken = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
    for (int i = 0; i < items.size(); i++) {
      taken.add(SqlValidatorUtil.alias(items.get(i), i));
    }
    Map<String, SqlNode> firsts = new HashMap<>();
    for (int i = 0; i < items.size(); i++) {
      SqlNode item = items.get(i);
      SqlNode expression = SqlUtil.stripAs(item);
      String written = SqlValidatorUtil.alias(item, i);
      SqlNode first = firsts.putIfAbsent(written.toLowerCase(Locale.ROOT), expression);
      if (first == null || (item instanceof SqlIdentifier star && star.isStar())) {
        continue;
      }
      if (language.has(NUMBERED_NAMES)) {
        items.set(i, SyntaxTrees.renamed(item, expression, unused(written, "_", 2, taken)));
      } else if (first.equalsDeep(expression, Litmus.IGNORE) || !isOrderedBy(select, written)) {
        String name = unused(written, "", 0, taken);
        items.set(i, SyntaxTrees.renamed(item, expression, name));
        show(select, name, written);
      }
    }
  }

  private static boolean isOrderedBy(SqlSelect select, String name) {
    SqlNodeList keys = select.getOrderList();
    return keys != null
        && SyntaxTrees.identifiers(keys).stream()
            .anyMatch(key -> key.isSimple() && key.getSimple().equalsIgnoreCase(name));
  }

  private void show(SqlSelect select, String name, String label) {
    labels.computeIfAbsent(select, key -> new HashMap<>()).put(name, label);
  }

  private static String unused(String name, String separator, int firstNumber, Set<String> taken) {
    String candidate = name;
    for (int number = firstNumber; !taken.add(candidate); number++) {
      candidate = name + separator + number;
    }
    return candidate;
  }
}
