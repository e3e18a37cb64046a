package dev.lockstep.rel.internal.function;

import com.google.common.collect.Iterables;
import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.SqlOperatorTable;
import org.apache.calcite.sql.fun.SqlLibrary;
import org.apache.calcite.sql.fun.SqlLibraryOperatorTableFactory;

/**
 * Calcite's libraries of other systems' functions. Each is loaded when a search first gets to it.
 */
public final class CalciteLibraries {
  private static final List<SqlLibrary> LIBRARIES =
      List.of(
          SqlLibrary.POSTGRESQL,
          SqlLibrary.MYSQL,
          SqlLibrary.SPARK,
          SqlLibrary.BIG_QUERY,
          SqlLibrary.ORACLE,
          SqlLibrary.SNOWFLAKE,
          SqlLibrary.MSSQL,
          SqlLibrary.HIVE,
          SqlLibrary.REDSHIFT,
          SqlLibrary.CLICKHOUSE);

  /** These parse XML, which may name files and URLs for the parser to open. */
  private static final List<String> WITHHELD =
      List.of("EXTRACTVALUE", "XMLTRANSFORM", "EXTRACT", "EXISTSNODE");

  private CalciteLibraries() {}

  /** Returns the libraries in the order in which they are searched. */
  public static Iterable<SqlOperatorTable> tables() {
    return Iterables.transform(
        LIBRARIES, SqlLibraryOperatorTableFactory.INSTANCE::getOperatorTable);
  }

  /** Returns whether a library's function of a name, in upper case, may be called. */
  public static boolean offers(String name) {
    return !WITHHELD.contains(name);
  }

  public static List<SqlOperator> operators() {
    List<SqlOperator> all = new ArrayList<>();
    tables().forEach(library -> all.addAll(library.getOperatorList()));
    all.removeIf(operator -> !offers(operator.getName()));
    return all;
  }
}
