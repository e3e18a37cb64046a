package dev.lockstep.dialect.internal.shorthand;

import dev.lockstep.dialect.internal.parser.SelectLabels;
import dev.lockstep.dialect.internal.scope.FromClause;
import dev.lockstep.dialect.internal.scope.SelectValidator;
import dev.lockstep.dialect.internal.syntax.Repetitions;
import dev.lockstep.dialect.internal.syntax.SyntaxTrees;
import dev.lockstep.rel.internal.StatementException;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.apache.calcite.runtime.CalciteContextException;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.SqlSelect;
import org.apache.calcite.sql.SqlUtil;
import org.apache.calcite.sql.validate.SqlValidatorUtil;
import org.jspecify.annotations.Nullable;

/**
 * Lets a select item, and WHERE, use the alias of an earlier item. A column of the same name wins,
 * also one of an enclosing query.
 */
public final class ReusedAliases {
  private static final Set<String> DRAWN_ANEW = Set.of("RAND", "RAND_INTEGER", "RANDOM", "UUID");

  private final SqlSelect select;
  private final FromClause from;
  private final SelectValidator validator;
  private final Map<String, SqlNode> earlier = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);

  private ReusedAliases(SqlSelect select, FromClause from, SelectValidator validator) {
    this.select = select;
    this.from = from;
    this.validator = validator;
  }

  /** Replaces each such alias by its expression. */
  public static void expand(SqlSelect select, FromClause from, SelectValidator validator) {
    ReusedAliases aliases = new ReusedAliases(select, from, validator);
    SqlNodeList items = select.getSelectList();
    for (int i = 0; i < items.size(); i++) {
      SqlNode item = items.get(i);
      SqlNode written = SqlUtil.stripAs(item);
      SqlNode value = aliases.replaceIn(written);
      String name = SqlValidatorUtil.alias(item, i);
      if (value != written) {
        items.set(i, SyntaxTrees.renamed(item, value, name));
      }
      // Pseudocolumns such as _wstart are in no table's row, but win too.
      if (SelectLabels.isAliased(item) && !name.startsWith("_")) {
        aliases.earlier.put(name, value);
      }
    }
    if (select.getWhere() != null) {
      select.setWhere(aliases.replaceIn(select.getWhere()));
    }
  }

  private SqlNode replaceIn(SqlNode expression) {
    SqlNode replaced =
        earlier.isEmpty() ? expression : SyntaxTrees.rewrite(expression, this::meaning);
    return replaced == expression
        ? expression
        : SyntaxTrees.copyCalls(Repetitions.checked(replaced));
  }

  private @Nullable SqlNode meaning(SqlNode node) {
    if (!(node instanceof SqlIdentifier name) || !name.isSimple()) {
      return null;
    }
    SqlNode value = earlier.get(name.getSimple());
    if (value == null || from.column(name) != null || isKnown(name)) {
      return null;
    }
    if (SqlUtil.containsCall(
        value,
        call -> DRAWN_ANEW.contains(call.getOperator().getName().toUpperCase(Locale.ROOT)))) {
      throw new StatementException(
          name.getParserPosition(),
          "'" + name + "' is random, and would differ here; select it in a subquery");
    }
    return value;
  }

  private boolean isKnown(SqlIdentifier name) {
    try {
      validator.expand(name, validator.getWhereScope(select));
      return true;
    } catch (CalciteContextException e) {
      return false;
    }
  }
}
