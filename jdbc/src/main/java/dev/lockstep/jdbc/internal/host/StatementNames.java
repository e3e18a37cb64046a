package dev.lockstep.jdbc.internal.host;

import dev.lockstep.dialect.internal.Language;
import dev.lockstep.dialect.internal.function.FunctionTable;
import dev.lockstep.dialect.internal.window.TimeSeriesSql;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlDelete;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlInsert;
import org.apache.calcite.sql.SqlJoin;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlMerge;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.SqlOperatorTable;
import org.apache.calcite.sql.SqlSelect;
import org.apache.calcite.sql.SqlSyntax;
import org.apache.calcite.sql.SqlUnresolvedFunction;
import org.apache.calcite.sql.SqlUpdate;
import org.apache.calcite.sql.SqlWithItem;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.util.SqlBasicVisitor;
import org.apache.calcite.sql.util.SqlOperatorTables;
import org.apache.calcite.sql.validate.SqlNameMatchers;
import org.jspecify.annotations.Nullable;

/** The tables and functions in a statement that Calcite has parsed, which say whose it is. */
final class StatementNames extends SqlBasicVisitor<@Nullable Void> {
  /** The calls in FROM whose first operand is a table. */
  private static final Set<SqlKind> AROUND_TABLE =
      Set.of(
          SqlKind.AS,
          SqlKind.TABLE_REF,
          SqlKind.EXTEND,
          SqlKind.TABLESAMPLE,
          SqlKind.SNAPSHOT,
          SqlKind.LATERAL,
          SqlKind.PIVOT,
          SqlKind.UNPIVOT,
          SqlKind.MATCH_RECOGNIZE);

  private final List<SqlIdentifier> tables = new ArrayList<>();
  private final List<SqlIdentifier> targets = new ArrayList<>();
  private final List<SqlIdentifier> functions = new ArrayList<>();
  private final Set<String> localNames = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
  private boolean hasFirstOrLast;
  private boolean hasMatchRecognize;

  private StatementNames() {}

  static StatementNames of(SqlNode statement) {
    StatementNames usage = new StatementNames();
    statement.accept(usage);
    usage.tables.removeIf(name -> name.isSimple() && usage.localNames.contains(name.getSimple()));
    return usage;
  }

  /** Without a host, nothing is known about tables, and only functions count. */
  boolean needsLockstep(@Nullable HostConnection host, Language language) {
    if (!targets.isEmpty()) {
      return host != null && host.isLockstepTable(targets.get(0));
    }
    if (host != null
        && (tables.stream().anyMatch(host::isLockstepTable)
            || (tables.isEmpty() && host.declaresDialect()))) {
      return true;
    }
    return (hasFirstOrLast && !hasMatchRecognize)
        || functions.stream().anyMatch(name -> isOnlyOurs(name, host, language));
  }

  private static boolean isOnlyOurs(
      SqlIdentifier name, @Nullable HostConnection host, Language language) {
    if (!lookUp(SqlStdOperatorTable.instance(), name).isEmpty()
        || (host != null && !lookUp(host.operators(), name).isEmpty())) {
      return false;
    }
    SqlOperatorTable ours =
        SqlOperatorTables.chain(TimeSeriesSql.functions(), new FunctionTable(language));
    // Lockstep also offers functions from Calcite's libraries, which a planner may have been given.
    return lookUp(ours, name).stream()
        .anyMatch(function -> function.getClass().getName().startsWith("dev.lockstep."));
  }

  private static List<SqlOperator> lookUp(SqlOperatorTable table, SqlIdentifier name) {
    List<SqlOperator> found = new ArrayList<>();
    table.lookupOperatorOverloads(
        name, null, SqlSyntax.FUNCTION, found, SqlNameMatchers.withCaseSensitive(false));
    return found;
  }

  @Override
  public @Nullable Void visit(SqlCall call) {
    if (call instanceof SqlSelect select) {
      addTables(select.getFrom(), tables);
    } else if (call instanceof SqlWithItem item) {
      localNames.add(item.name.getSimple());
    } else if (call.getOperator() instanceof SqlUnresolvedFunction function) {
      functions.add(function.getNameAsId());
    } else if (call.isA(Set.of(SqlKind.EXPLICIT_TABLE, SqlKind.DESCRIBE_TABLE))) {
      addTables(call.operand(0), tables);
    }
    addTables(targetOf(call), targets);
    hasFirstOrLast |= call.isA(Set.of(SqlKind.FIRST, SqlKind.LAST));
    hasMatchRecognize |= call.getKind() == SqlKind.MATCH_RECOGNIZE;
    for (SqlNode operand : call.getOperandList()) {
      if (operand != null) {
        operand.accept(this);
      }
    }
    return null;
  }

  private static @Nullable SqlNode targetOf(SqlCall call) {
    if (call instanceof SqlInsert insert) {
      return insert.getTargetTable();
    }
    if (call instanceof SqlUpdate update) {
      return update.getTargetTable();
    }
    if (call instanceof SqlDelete delete) {
      return delete.getTargetTable();
    }
    return call instanceof SqlMerge merge ? merge.getTargetTable() : null;
  }

  private static void addTables(@Nullable SqlNode from, List<SqlIdentifier> names) {
    if (from instanceof SqlIdentifier name) {
      names.add(name);
    } else if (from instanceof SqlJoin join) {
      addTables(join.getLeft(), names);
      addTables(join.getRight(), names);
    } else if (from instanceof SqlCall call && call.isA(AROUND_TABLE)) {
      addTables(call.operand(0), names);
    }
  }
}
