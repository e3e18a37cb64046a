package dev.lockstep.session.internal.system;

import static dev.lockstep.session.internal.system.CatalogObjects.oid;

import dev.lockstep.dialect.internal.function.FunctionTable;
import dev.lockstep.dialect.internal.postgres.PostgresSyntax;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.time.Values;
import dev.lockstep.rel.internal.function.FunctionDescription;
import dev.lockstep.rel.internal.function.SessionFunction;
import dev.lockstep.rel.internal.type.Types;
import dev.lockstep.session.internal.catalog.SystemObjects;
import dev.lockstep.session.internal.settings.ProductVersion;
import dev.lockstep.session.internal.settings.ServerParameters;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.calcite.rel.type.RelProtoDataType;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.SqlSyntax;
import org.jspecify.annotations.Nullable;

/** The functions with which PostgreSQL's tools ask about the session and the catalog. */
final class SystemFunctions {
  private static final long FIRST_FUNCTION_OID = 5_000;
  private static final Map<String, Definition> ALL = new LinkedHashMap<>();

  /** Gives a number, a Boolean, text, a list or null. */
  private interface Body {
    @Nullable Object apply(SystemCatalog session, List<@Nullable Object> arguments);
  }

  /** Does the same for a function that gives NULL if its first argument is. */
  private interface BodyOfValue {
    @Nullable Object apply(SystemCatalog session, Object first, List<@Nullable Object> arguments);
  }

  private record Definition(
      FunctionDescription description, SqlSyntax syntax, RelProtoDataType type, Body body) {}

  /** A row of {@code pg_proc}. */
  record Listed(long oid, String name, String kind) {}

  static {
    defineSession();
    defineLookups();
    defineDefinitions();
    defineAbsent();
  }

  private SystemFunctions() {}

  private static void defineSession() {
    add(
        "CURRENT_USER | SESSION_USER | CURRENT_ROLE | USER()",
        SqlSyntax.FUNCTION_ID,
        scalar(Type.TEXT),
        (session, given) -> session.user());
    add(
        "CURRENT_SCHEMA()",
        SqlSyntax.FUNCTION_ID,
        scalar(Type.TEXT),
        (session, given) -> session.schema());
    add(
        "CURRENT_CATALOG()",
        SqlSyntax.FUNCTION_ID,
        scalar(Type.TEXT),
        (session, given) -> session.database());
    add("CURRENT_DATABASE()", Type.TEXT, (session, given) -> session.database());
    // As in TDengine, no database is in use until USE names one.
    add(
        "DATABASE()",
        Type.TEXT,
        (session, given) -> session.schema().equals("main") ? null : session.schema());
    add(
        "VERSION()",
        Type.TEXT,
        (session, given) ->
            "PostgreSQL "
                + ServerParameters.VERSION
                + " as spoken by Lockstep "
                + ProductVersion.TEXT);
    add("SERVER_VERSION | CLIENT_VERSION()", Type.TEXT, (session, given) -> ProductVersion.TEXT);
    // TDengine's connection pools send this to see that the server answers.
    add("SERVER_STATUS()", Type.INTEGER, (session, given) -> 1L);
    add(
        "PG_BACKEND_PID()",
        Type.INTEGER,
        (session, given) -> oid(session.parameters().get(ServerParameters.PROCESS_ID)));
    add("PG_IS_IN_RECOVERY()", Type.BOOLEAN, (session, given) -> false);
    add(
        "CURRENT_SCHEMAS(with_implicit)",
        SqlSyntax.FUNCTION,
        types -> ArrayTypedTable.arrayOf(Type.TEXT, types),
        (session, given) ->
            isTrue(given, 0)
                ? List.of(SystemObjects.CATALOG_SCHEMA, session.schema())
                : List.of(session.schema()));
    ofValue(
        "CURRENT_SETTING(name [, missing_ok])",
        Type.TEXT,
        (session, name, given) ->
            isTrue(given, 1) && !session.parameters().has(name.toString())
                ? null
                : session.parameters().get(name.toString()));
    ofValue("PG_GET_USERBYID(role)", Type.TEXT, (session, role, given) -> session.user());
    ofValue("PG_ENCODING_TO_CHAR(encoding)", Type.TEXT, (session, encoding, given) -> "UTF8");
  }

  private static void defineLookups() {
    add(
        PostgresSyntax.OBJECT_NUMBER + "(kind, object)",
        Type.BIGINT,
        (session, given) -> objectNumber(session, given));
    add(
        PostgresSyntax.OBJECT_NAME + "(kind, object)",
        Type.TEXT,
        (session, given) -> {
          Long oid = objectNumber(session, given);
          return oid == null
              ? null
              : new CatalogObjects(session).name(String.valueOf(given.get(0)), oid);
        });
    for (String kind : List.of("regclass", "regtype", "regnamespace")) {
      ofValue(
          "TO_" + kind.toUpperCase(Locale.ROOT) + "(name)",
          Type.BIGINT,
          (session, name, given) -> new CatalogObjects(session).find(kind, name.toString()));
    }
    ofValue(
        "PG_TABLE_IS_VISIBLE(table)",
        Type.BOOLEAN,
        (session, table, given) -> new CatalogObjects(session).isVisible(oid(table)));
    ofValue(
        "PG_TYPE_IS_VISIBLE | PG_FUNCTION_IS_VISIBLE | PG_COLLATION_IS_VISIBLE(object)",
        Type.BOOLEAN,
        (session, object, given) -> true);
    ofValue(
        "HAS_TABLE_PRIVILEGE | HAS_SCHEMA_PRIVILEGE | HAS_DATABASE_PRIVILEGE([user,] object, privileges)",
        Type.BOOLEAN,
        (session, first, given) ->
            session.mayWrite()
                || String.valueOf(given.get(given.size() - 1))
                    .matches("(?is).*(select|usage|connect).*"));
    ofValue(
        "QUOTE_IDENT(name)",
        Type.TEXT,
        (session, name, given) -> PostgresNames.quote(name.toString()));
    ofValue(
        "QUOTE_LITERAL(text)",
        Type.TEXT,
        (session, text, given) -> "'" + text.toString().replace("'", "''") + "'");
    add(
        "PARSE_IDENT(name)",
        SqlSyntax.FUNCTION,
        types -> ArrayTypedTable.arrayOf(Type.TEXT, types),
        (session, given) ->
            given.get(0) == null ? null : PostgresNames.parse(String.valueOf(given.get(0))));
  }

  private static void defineDefinitions() {
    ofValue(
        "FORMAT_TYPE(type, modifier)",
        Type.TEXT,
        (session, type, given) ->
            Objects.requireNonNullElse(
                CatalogObjects.typeName(
                    oid(type),
                    oid(Objects.requireNonNullElse(given.get(1), PostgresType.NO_MODIFIER))),
                "???"));
    ofValue(
        "PG_GET_INDEXDEF(index [, column, pretty])",
        Type.TEXT,
        (session, index, given) ->
            new CatalogObjects(session)
                .indexDefinition(
                    oid(index),
                    given.size() > 1 ? oid(Objects.requireNonNullElse(given.get(1), -1)) : 0));
    ofValue(
        "PG_GET_CONSTRAINTDEF(constraint [, pretty])",
        Type.TEXT,
        (session, constraint, given) ->
            new CatalogObjects(session).constraintDefinition(oid(constraint)));
    ofValue(
        "PG_GET_VIEWDEF(view [, pretty])",
        Type.TEXT,
        (session, view, given) -> new CatalogObjects(session).viewDefinition(view));
    ofValue(
        "PG_GET_EXPR(expression, table [, pretty])",
        Type.TEXT,
        (session, expression, given) -> expression.toString());
  }

  /** Defines the functions about what Lockstep does not have or does not count, which give NULL. */
  private static void defineAbsent() {
    Body none = (session, given) -> null;
    add(
        "OBJ_DESCRIPTION | SHOBJ_DESCRIPTION | COL_DESCRIPTION(object [, catalog])",
        Type.TEXT,
        none);
    add("PG_PARTITION_ANCESTORS(table)", Type.BIGINT, none);
    add("PG_GET_SERIAL_SEQUENCE(table, column)", Type.TEXT, none);
    add(
        "PG_GET_STATISTICSOBJDEF_COLUMNS | PG_GET_PARTKEYDEF | PG_GET_TRIGGERDEF | PG_GET_RULEDEF(object [, pretty])",
        Type.TEXT,
        none);
    add("PG_GET_FUNCTION_RESULT | PG_GET_FUNCTION_ARGUMENTS(function)", Type.TEXT, none);
    add(
        "PG_TABLE_SIZE | PG_RELATION_SIZE | PG_TOTAL_RELATION_SIZE | PG_DATABASE_SIZE(object)",
        Type.BIGINT,
        none);
    ofValue("PG_SIZE_PRETTY(bytes)", Type.TEXT, (session, bytes, given) -> prettySize(oid(bytes)));
    ofValue("PG_RELATION_IS_PUBLISHABLE(table)", Type.BOOLEAN, (session, table, given) -> false);
  }

  private static String prettySize(long bytes) {
    List<String> units = List.of("bytes", "kB", "MB", "GB", "TB");
    double size = (double) bytes;
    int unit = 0;
    while (unit < units.size() - 1 && Math.abs(Math.round(size)) >= 10 * 1024) {
      size /= 1024;
      unit++;
    }
    return Math.round(size) + " " + units.get(unit);
  }

  private static @Nullable Long objectNumber(SystemCatalog session, List<@Nullable Object> given) {
    Object object = given.get(1);
    return object == null
        ? null
        : new CatalogObjects(session).number(String.valueOf(given.get(0)), object);
  }

  private static boolean isTrue(List<@Nullable Object> given, int index) {
    Object flag = index < given.size() ? given.get(index) : null;
    return Objects.equals(
        flag instanceof String text
            ? Values.cast(text, Type.TEXT, Type.BOOLEAN, ZoneOffset.UTC)
            : flag,
        1L);
  }

  private static RelProtoDataType scalar(Type type) {
    return types -> Types.toSql(type, types);
  }

  private static void ofValue(String heading, Type type, BodyOfValue body) {
    add(
        heading,
        type,
        (session, given) -> {
          Object first = given.get(0);
          return first == null ? null : body.apply(session, first, given);
        });
  }

  private static void add(String heading, Type type, Body body) {
    add(heading, SqlSyntax.FUNCTION, scalar(type), body);
  }

  private static void add(String heading, SqlSyntax syntax, RelProtoDataType type, Body body) {
    FunctionDescription description =
        FunctionDescription.of(
            FunctionDescription.Kind.SCALAR,
            heading,
            "Tells of the server, the session or the catalog.");
    description
        .names()
        .forEach(name -> ALL.put(name, new Definition(description, syntax, type, body)));
  }

  static List<FunctionDescription> descriptions() {
    return ALL.values().stream()
        .map(Definition::description)
        .filter(function -> !function.name().startsWith("$"))
        .distinct()
        .toList();
  }

  /** Returns a function by its name in upper case, as a session answers it; or null. */
  static @Nullable SqlOperator bind(String name, SystemCatalog session) {
    Definition function = ALL.get(name);
    return function == null
        ? null
        : new SessionFunction(
            name,
            function.description(),
            function.syntax(),
            function.type(),
            given -> SystemTable.stored(function.body().apply(session, Arrays.asList(given))));
  }

  /**
   * Returns every function that has a definition, here or elsewhere, once for each of its names.
   */
  static List<Listed> listed() {
    List<Listed> all = new ArrayList<>();
    Stream.concat(FunctionTable.descriptions().stream(), descriptions().stream())
        .forEach(
            function -> {
              String kind =
                  switch (function.kind()) {
                    case SCALAR, SERIES -> "f";
                    case AGGREGATE -> "a";
                    case WINDOW -> "w";
                  };
              function.names().stream()
                  .filter(name -> !name.startsWith("$"))
                  .forEach(
                      name ->
                          all.add(
                              new Listed(
                                  FIRST_FUNCTION_OID + all.size(),
                                  name.toLowerCase(Locale.ROOT),
                                  kind)));
            });
    return all;
  }
}
