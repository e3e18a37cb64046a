package dev.lockstep.dialect.internal.validate;

import com.google.common.collect.Lists;
import dev.lockstep.dialect.internal.syntax.FromItems;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.SqlSelect;
import org.apache.calcite.sql.SqlWith;
import org.apache.calcite.sql.SqlWithItem;
import org.jspecify.annotations.Nullable;

/** Finds the tables that WITH defines, whose names Calcite matches only in their own case. */
final class CommonTables {
  private final List<SqlWithItem> visible = new ArrayList<>();
  private final Map<SqlNode, SqlWithItem> references = new IdentityHashMap<>();

  /** Spells each reference in a statement as its definition does. */
  CommonTables(SqlNode statement) {
    visit(statement);
  }

  /** Returns the definition that a table's name refers to, or null. */
  @Nullable SqlWithItem definition(SqlNode name) {
    return references.get(name);
  }

  private void visit(@Nullable SqlNode node) {
    if (node instanceof SqlWith with) {
      int outer = visible.size();
      for (SqlNode element : with.withList) {
        SqlWithItem item = (SqlWithItem) element;
        boolean recursive = item.recursive.booleanValue();
        if (!recursive) {
          visit(item.query);
        }
        visible.add(item);
        if (recursive) {
          visit(item.query);
        }
      }
      visit(with.body);
      visible.subList(outer, visible.size()).clear();
    } else if (node instanceof SqlNodeList list) {
      list.forEach(this::visit);
    } else if (node instanceof SqlCall call) {
      if (call instanceof SqlSelect select && !visible.isEmpty()) {
        FromItems.of(select).forEach(item -> respell(FromItems.source(item)));
      }
      call.getOperandList().forEach(this::visit);
    }
  }

  private void respell(SqlNode table) {
    if (table instanceof SqlIdentifier name && name.isSimple()) {
      for (SqlWithItem item : Lists.reverse(visible)) {
        if (item.name.getSimple().equalsIgnoreCase(name.getSimple())) {
          name.setNames(item.name.names, List.of(name.getParserPosition()));
          references.put(name, item);
          return;
        }
      }
    }
  }
}
