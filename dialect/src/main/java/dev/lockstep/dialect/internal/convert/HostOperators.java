package dev.lockstep.dialect.internal.convert;

import dev.lockstep.dialect.internal.function.FunctionTable;
import dev.lockstep.dialect.internal.statement.TableFunctions;
import dev.lockstep.rel.internal.StatementException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.calcite.sql.SqlFunctionCategory;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.SqlOperatorTable;
import org.apache.calcite.sql.SqlSyntax;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.validate.SqlNameMatcher;
import org.apache.calcite.sql.validate.SqlUserDefinedAggFunction;
import org.apache.calcite.sql.validate.SqlUserDefinedFunction;
import org.jspecify.annotations.Nullable;

/**
 * The part of a host's operator table that adds to Lockstep's functions. A name that Lockstep
 * defines keeps its meaning, unless the host's function is a user-defined one.
 */
public final class HostOperators implements SqlOperatorTable {
  private static final Set<String> OUR_NAMES =
      FunctionTable.descriptions().stream()
          .flatMap(function -> function.names().stream())
          .collect(Collectors.toUnmodifiableSet());

  private final SqlOperatorTable host;

  public HostOperators(SqlOperatorTable host) {
    this.host = host;
  }

  @Override
  public void lookupOperatorOverloads(
      SqlIdentifier name,
      @Nullable SqlFunctionCategory category,
      SqlSyntax syntax,
      List<SqlOperator> found,
      SqlNameMatcher matcher) {
    String lacking = TableFunctions.whenLacking(name.toString());
    if (lacking != null) {
      throw new StatementException(name.getParserPosition(), lacking);
    }
    List<SqlOperator> offered = new ArrayList<>();
    host.lookupOperatorOverloads(name, category, syntax, offered, matcher);
    List<SqlOperator> standard = new ArrayList<>();
    SqlStdOperatorTable.instance()
        .lookupOperatorOverloads(name, category, syntax, standard, matcher);
    offered.removeAll(standard);
    offered.stream().filter(HostOperators::adds).forEach(found::add);
  }

  private static boolean adds(SqlOperator operator) {
    return operator instanceof SqlUserDefinedFunction
        || operator instanceof SqlUserDefinedAggFunction
        || !OUR_NAMES.contains(operator.getName().toUpperCase(Locale.ROOT));
  }

  @Override
  public List<SqlOperator> getOperatorList() {
    return host.getOperatorList().stream().filter(HostOperators::adds).toList();
  }
}
