package dev.lockstep.session.internal.catalog;

import dev.lockstep.rel.internal.StatementException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.apache.calcite.sql.SqlIdentifier;

/** Names the columns of a table or view that is made from a query. */
public final class ColumnLabels {
  private ColumnLabels() {}

  /** Returns the given names, if any, else the query's labels with a number after each repeat. */
  public static List<String> forTable(List<String> labels, List<SqlIdentifier> given) {
    if (!given.isEmpty() && given.size() != labels.size()) {
      throw new StatementException(
          given.get(0).getParserPosition(),
          "There are " + given.size() + " names for the query's " + labels.size() + " columns");
    }
    Set<String> taken = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
    List<String> names = new ArrayList<>();
    for (String wanted : given.isEmpty() ? labels : SqlIdentifier.simpleNames(given)) {
      String name = wanted;
      for (int number = 1; !taken.add(name); number++) {
        name = wanted + "_" + number;
      }
      names.add(name);
    }
    return names;
  }
}
