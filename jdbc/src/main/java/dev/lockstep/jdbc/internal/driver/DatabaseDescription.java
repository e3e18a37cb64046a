package dev.lockstep.jdbc.internal.driver;

import dev.lockstep.session.internal.command.StatementOutcome;
import dev.lockstep.session.internal.settings.ProductVersion;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.sql.DatabaseMetaData;
import java.sql.ResultSet;
import java.sql.RowIdLifetime;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.calcite.config.NullCollation;
import org.jspecify.annotations.Nullable;

/**
 * Implements {@link DatabaseMetaData}. Nearly all of its 180 methods return a constant, so they are
 * answered from tables, by name: what is not listed is false, 0, empty text or no rows.
 */
public final class DatabaseDescription implements InvocationHandler {
  private static final Set<String> TRUE =
      MetaDataListing.words(
          """
          allTablesAreSelectable usesLocalFiles usesLocalFilePerTable nullPlusNonNullIsNull
          storesMixedCaseIdentifiers storesMixedCaseQuotedIdentifiers
          supportsColumnAliasing supportsTableCorrelationNames supportsExpressionsInOrderBy
          supportsOrderByUnrelated supportsGroupBy supportsGroupByUnrelated
          supportsGroupByBeyondSelect supportsLikeEscapeClause supportsNonNullableColumns
          supportsOuterJoins supportsFullOuterJoins supportsLimitedOuterJoins
          supportsSchemasInDataManipulation supportsSchemasInTableDefinitions
          supportsSubqueriesInComparisons supportsSubqueriesInExists supportsSubqueriesInIns
          supportsSubqueriesInQuantifieds supportsCorrelatedSubqueries
          supportsUnion supportsUnionAll supportsBatchUpdates
          supportsOpenCursorsAcrossCommit supportsOpenCursorsAcrossRollback
          supportsOpenStatementsAcrossCommit supportsOpenStatementsAcrossRollback
          """);

  private static final Map<String, Object> CONSTANTS =
      Map.ofEntries(
          Map.entry("getDatabaseProductName", "Lockstep"),
          Map.entry("getDatabaseProductVersion", ProductVersion.TEXT),
          Map.entry("getDatabaseMajorVersion", ProductVersion.major()),
          Map.entry("getDatabaseMinorVersion", ProductVersion.minor()),
          Map.entry("getDriverName", "Lockstep JDBC driver"),
          Map.entry("getDriverVersion", ProductVersion.TEXT),
          Map.entry("getDriverMajorVersion", ProductVersion.major()),
          Map.entry("getDriverMinorVersion", ProductVersion.minor()),
          Map.entry("getJDBCMajorVersion", 4),
          Map.entry("getJDBCMinorVersion", 2),
          // The one quote that means a name in every dialect.
          Map.entry("getIdentifierQuoteString", "`"),
          Map.entry("getSearchStringEscape", "\\"),
          Map.entry("getSchemaTerm", "database"),
          Map.entry("getProcedureTerm", "procedure"),
          Map.entry("getCatalogTerm", "catalog"),
          Map.entry("getCatalogSeparator", "."),
          Map.entry(
              "getSQLKeywords",
              "ANTI,ASOF,COPY,COUNT_WINDOW,EVENT_WINDOW,EVERY,EXPLAIN,FILL,HORIZON,INTERPOLATE,"
                  + "JLIMIT,LIMIT,LT,MATCH_CONDITION,NEAREST,OFFSET,PREVAILING,SAMPLE,SEMI,SESSION,"
                  + "SHOW,SLIDING,SLIMIT,SOFFSET,SPLICE,STABLE,STATE_WINDOW,TAGS,TOLERANCE,"
                  + "TRUE_FOR,USE,WINDOW_OFFSET"),
          Map.entry(
              "getNumericFunctions",
              "ABS,ACOS,ASIN,ATAN,ATAN2,CEILING,COS,COT,DEGREES,EXP,FLOOR,LOG10,MOD,PI,POWER,"
                  + "RADIANS,RAND,ROUND,SIGN,SIN,SQRT,TAN,TRUNCATE"),
          Map.entry(
              "getStringFunctions",
              "ASCII,CONCAT,LCASE,LENGTH,LOCATE,LTRIM,REPLACE,RTRIM,SUBSTRING,UCASE"),
          Map.entry("getSystemFunctions", "IFNULL"),
          Map.entry(
              "getTimeDateFunctions",
              "DAYOFMONTH,DAYOFWEEK,DAYOFYEAR,HOUR,MINUTE,MONTH,NOW,QUARTER,SECOND,TIMESTAMPADD,"
                  + "TIMESTAMPDIFF,WEEK,YEAR"),
          Map.entry("getResultSetHoldability", ResultSet.HOLD_CURSORS_OVER_COMMIT),
          Map.entry("getSQLStateType", DatabaseMetaData.sqlStateSQL),
          Map.entry("getRowIdLifetime", RowIdLifetime.ROWID_UNSUPPORTED));

  private static final Map<Class<?>, Object> DEFAULTS =
      Map.of(int.class, 0, long.class, 0L, String.class, "");

  private final LockstepConnection connection;
  private final String url;

  private DatabaseDescription(LockstepConnection connection, String url) {
    this.connection = connection;
    this.url = url;
  }

  static DatabaseMetaData of(LockstepConnection connection, String url) {
    return (DatabaseMetaData)
        Proxy.newProxyInstance(
            DatabaseDescription.class.getClassLoader(),
            new Class<?>[] {DatabaseMetaData.class},
            new DatabaseDescription(connection, url));
  }

  /** Returns the answer to a method that is the same for every connection, or null. */
  public static @Nullable Object constant(String method) {
    return CONSTANTS.get(method);
  }

  @Override
  public @Nullable Object invoke(Object proxy, Method method, Object[] arguments)
      throws SQLException {
    String name = method.getName();
    if (method.getReturnType() == ResultSet.class) {
      connection.checkOpen();
      StatementOutcome.Rows rows = SqlExceptions.call(() -> list(name, arguments));
      return new BatchResultSet(null, rows.columns(), rows.reader(), connection.zone());
    }
    return switch (name) {
      case "getConnection" -> connection;
      case "getURL", "toString" -> url;
      case "hashCode" -> System.identityHashCode(proxy);
      case "equals" -> proxy == arguments[0];
      case "isWrapperFor" -> ((Class<?>) arguments[0]).isInstance(proxy);
      case "unwrap" -> PlainWrapper.unwrap(proxy, (Class<?>) arguments[0]);
      case "isReadOnly" -> connection.isReadOnly();
      case "nullsAreSortedHigh" -> nullCollation() == NullCollation.HIGH;
      case "nullsAreSortedLow" -> nullCollation() == NullCollation.LOW;
      case "nullsAreSortedAtStart" -> nullCollation() == NullCollation.FIRST;
      case "nullsAreSortedAtEnd" -> nullCollation() == NullCollation.LAST;
      case "supportsResultSetType" -> arguments[0].equals(ResultSet.TYPE_FORWARD_ONLY);
      case "supportsResultSetConcurrency" ->
          List.of(arguments)
              .equals(List.of(ResultSet.TYPE_FORWARD_ONLY, ResultSet.CONCUR_READ_ONLY));
      case "supportsResultSetHoldability" -> arguments[0].equals(connection.getHoldability());
      case "supportsTransactionIsolationLevel" ->
          arguments[0].equals(connection.getTransactionIsolation());
      default ->
          method.getReturnType() == boolean.class
              ? Boolean.valueOf(TRUE.contains(name))
              : CONSTANTS.getOrDefault(name, DEFAULTS.get(method.getReturnType()));
    };
  }

  private NullCollation nullCollation() {
    return connection.session().settings().dialect().nullCollation();
  }

  /** Answers a method that lists something; the first argument, the catalog, is ignored. */
  private StatementOutcome.Rows list(String method, Object @Nullable [] arguments) {
    CatalogListings listings = new CatalogListings(connection.session());
    Object[] given = arguments == null ? new Object[2] : arguments;
    return switch (method) {
      case "getSchemas" -> listings.schemas((String) given[1]);
      case "getTableTypes" -> CatalogListings.tableTypes();
      case "getTables" ->
          listings.tables(
              (String) given[1],
              (String) given[2],
              given[3] == null ? null : List.of((String[]) given[3]));
      case "getColumns" ->
          listings.columns((String) given[1], (String) given[2], (String) given[3]);
      case "getPrimaryKeys" -> listings.primaryKeys((String) given[1], (String) given[2]);
      case "getTypeInfo" -> CatalogListings.types();
      default -> CatalogListings.empty(method);
    };
  }
}
