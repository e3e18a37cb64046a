package dev.lockstep.dialect.internal.window;

import static java.util.Objects.requireNonNull;

import dev.lockstep.rel.internal.StatementException;
import dev.lockstep.rel.internal.function.SeriesDefinitions;
import java.math.BigDecimal;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.SqlSelect;
import org.apache.calcite.sql.SqlWith;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.jspecify.annotations.Nullable;

/** What the grammar does with the clauses and calls that it has read. */
public final class SeriesClauseSyntax {
  private SeriesClauseSyntax() {}

  /** Returns the GROUP BY list with the clauses in it, after checking that they go together. */
  public static @Nullable SqlNodeList groupBy(List<SqlNode> calls, @Nullable SqlNodeList keys) {
    if (calls.isEmpty()) {
      return keys;
    }
    Set<SeriesClause> seen = EnumSet.noneOf(SeriesClause.class);
    for (SqlNode call : calls) {
      SeriesClause clause = requireNonNull(SeriesClause.of(call));
      check(clause, call.getParserPosition(), seen);
      if (clause.cutsTime() && keys != null) {
        throw new StatementException(
            keys.getParserPosition(),
            "GROUP BY cannot follow "
                + clause.words()
                + "; put the keys in a PARTITION BY before it");
      }
      seen.add(clause);
    }
    SqlNodeList all = new SqlNodeList(calls, calls.get(0).getParserPosition());
    if (keys != null) {
      all.addAll(keys);
    }
    return all;
  }

  private static void check(SeriesClause clause, SqlParserPos position, Set<SeriesClause> before) {
    for (SeriesClause other : before) {
      if (other == clause) {
        throw new StatementException(position, clause.words() + " is written twice");
      }
      boolean bothAlign = other.name().startsWith("ALIGN") && clause.name().startsWith("ALIGN");
      if (bothAlign || (other.cutsTime() && clause.cutsTime())) {
        throw new StatementException(
            position, "A query takes " + other.words() + " or " + clause.words() + ", not both");
      }
    }
    if (!clause.owners().isEmpty() && Collections.disjoint(clause.owners(), before)) {
      throw new StatementException(
          position,
          clause.words()
              + " must follow "
              + clause.owners().stream()
                  .map(SeriesClause::words)
                  .collect(Collectors.joining(" or ")));
    }
  }

  /** Returns an ALIGN TO clause, given its last word. */
  public static SqlNode alignment(SqlNode word, SeriesClause clause, SqlParserPos position) {
    if (!clause.name().endsWith("_" + word.toString().toUpperCase(Locale.ROOT))
        || word.toString().contains("_")) {
      throw new StatementException(
          word.getParserPosition(), "Write ALIGN TO CALENDAR or ALIGN TO FIRST OBSERVATION");
    }
    return clause.call(position);
  }

  /** Gives a query its SLIMIT. */
  public static void limitPartitions(
      SqlNode query, SqlParserPos position, SqlNode limit, @Nullable SqlNode offset) {
    SqlNode body = query instanceof SqlWith with ? with.body : query;
    SqlNodeList keys = body instanceof SqlSelect select ? select.getGroup() : null;
    if (keys == null) {
      throw new StatementException(
          position, "SLIMIT counts partitions, so it needs a SELECT with PARTITION BY or GROUP BY");
    }
    List<SqlNode> bounds = offset == null ? List.of(limit) : List.of(limit, offset);
    for (SqlNode bound : bounds) {
      if (bound instanceof SqlLiteral number && number.getValueAs(BigDecimal.class).signum() < 0) {
        throw new StatementException(
            bound.getParserPosition(), "SLIMIT and SOFFSET cannot be negative");
      }
    }
    keys.add(SeriesClause.SLIMIT.call(position, bounds));
  }

  /** Returns a call of the aggregate FIRST or LAST. */
  public static SqlNode firstOrLast(
      SqlIdentifier name, List<SqlNode> operands, SqlParserPos position) {
    boolean first = name.getSimple().equalsIgnoreCase("FIRST");
    return (first ? SeriesDefinitions.FIRST : SeriesDefinitions.LAST)
        .unbound()
        .createCall(position, operands);
  }
}
