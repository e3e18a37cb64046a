package dev.lockstep.jdbc.internal.driver;

import dev.lockstep.engine.Column;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.Type;
import dev.lockstep.session.internal.Session;
import dev.lockstep.session.internal.command.StatementOutcome;
import dev.lockstep.session.internal.listing.TableDescription;
import dev.lockstep.session.internal.listing.TableName;
import java.sql.DatabaseMetaData;
import java.sql.Types;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Lists a session's schemas, tables, columns, keys and types as {@link DatabaseMetaData} does.
 * There are no catalogs. Patterns are those of LIKE, ignore case, and match all if null.
 */
public final class CatalogListings {
  private static final List<Type> TYPES =
      List.of(
          Type.BOOLEAN,
          Type.TINYINT,
          Type.SMALLINT,
          Type.INTEGER,
          Type.BIGINT,
          Type.REAL,
          Type.DOUBLE,
          Type.decimal(38, 38),
          Type.TEXT,
          Type.BINARY,
          Type.DATE,
          Type.TIME,
          Type.timestamp(9));
  private static final Map<Integer, String> LITERAL_PREFIXES =
      Map.of(
          Types.VARCHAR, "'",
          Types.VARBINARY, "X'",
          Types.DATE, "DATE '",
          Types.TIME, "TIME '",
          Types.TIMESTAMP, "TIMESTAMP '");

  private final Session session;

  public CatalogListings(Session session) {
    this.session = session;
  }

  /** Returns the result of a method that has nothing to list, such as {@code getCatalogs}. */
  public static StatementOutcome.Rows empty(String method) {
    return new MetaDataListing(method).build();
  }

  public StatementOutcome.Rows schemas(@Nullable String pattern) {
    MetaDataListing listing = new MetaDataListing("getSchemas");
    session.schemas().stream()
        .filter(like(pattern))
        .forEach(schema -> listing.add("TABLE_SCHEM", schema));
    return listing.build();
  }

  public static StatementOutcome.Rows tableTypes() {
    MetaDataListing listing = new MetaDataListing("getTableTypes");
    listing.add("TABLE_TYPE", "TABLE");
    listing.add("TABLE_TYPE", "VIEW");
    return listing.build();
  }

  public StatementOutcome.Rows tables(
      @Nullable String schemaPattern,
      @Nullable String pattern,
      @Nullable Collection<String> types) {
    MetaDataListing listing = new MetaDataListing("getTables");
    find(like(schemaPattern), like(pattern))
        .sorted(Comparator.comparing(TableName::isView))
        .forEach(
            table -> {
              String type = table.isView() ? "VIEW" : "TABLE";
              if (types == null || types.stream().anyMatch(type::equalsIgnoreCase)) {
                listing.add(
                    "TABLE_SCHEM", table.schema(), "TABLE_NAME", table.name(), "TABLE_TYPE", type);
              }
            });
    return listing.build();
  }

  /** Lists columns. Among several tables, one whose file cannot be read is left out. */
  public StatementOutcome.Rows columns(
      @Nullable String schemaPattern, @Nullable String tablePattern, @Nullable String pattern) {
    MetaDataListing listing = new MetaDataListing("getColumns");
    List<TableName> tables = find(like(schemaPattern), like(tablePattern)).toList();
    for (TableName table : tables) {
      try {
        addColumns(listing, table, like(pattern));
      } catch (LockstepException e) {
        if (tables.size() == 1) {
          throw e;
        }
      }
    }
    return listing.build();
  }

  private void addColumns(MetaDataListing listing, TableName table, Predicate<String> wanted) {
    TableDescription description = session.describe(table);
    for (int index = 0; index < description.columns().size(); index++) {
      Column column = description.columns().get(index);
      if (!wanted.test(column.name())) {
        continue;
      }
      JdbcType type = JdbcType.of(column.type());
      boolean nullable = !description.required().contains(index);
      listing.add(
          "TABLE_SCHEM",
          table.schema(),
          "TABLE_NAME",
          table.name(),
          "COLUMN_NAME",
          column.name(),
          "DATA_TYPE",
          type.code(),
          "TYPE_NAME",
          type.name(),
          "COLUMN_SIZE",
          size(type),
          "DECIMAL_DIGITS",
          type.scale(),
          "NUM_PREC_RADIX",
          10,
          "NULLABLE",
          nullable ? DatabaseMetaData.columnNullable : DatabaseMetaData.columnNoNulls,
          "REMARKS",
          index == description.timeColumn() ? "time column" : null,
          "ORDINAL_POSITION",
          index + 1,
          "IS_NULLABLE",
          nullable ? "YES" : "NO",
          "IS_AUTOINCREMENT",
          "NO",
          "IS_GENERATEDCOLUMN",
          "NO");
    }
  }

  public StatementOutcome.Rows primaryKeys(@Nullable String schema, @Nullable String name) {
    MetaDataListing listing = new MetaDataListing("getPrimaryKeys");
    for (TableName table : find(named(schema), named(name)).toList()) {
      TableDescription description = session.describe(table);
      Map<String, Integer> places = new TreeMap<>();
      for (int index : description.primaryKey()) {
        places.put(description.columns().get(index).name(), places.size() + 1);
      }
      places.forEach(
          (column, place) ->
              listing.add(
                  "TABLE_SCHEM",
                  table.schema(),
                  "TABLE_NAME",
                  table.name(),
                  "COLUMN_NAME",
                  column,
                  "KEY_SEQ",
                  place));
    }
    return listing.build();
  }

  public static StatementOutcome.Rows types() {
    MetaDataListing listing = new MetaDataListing("getTypeInfo");
    for (JdbcType type :
        TYPES.stream().map(JdbcType::of).sorted(Comparator.comparing(JdbcType::code)).toList()) {
      String prefix = LITERAL_PREFIXES.get(type.code());
      listing.add(
          "TYPE_NAME",
          type.name(),
          "DATA_TYPE",
          type.code(),
          "PRECISION",
          size(type),
          "LITERAL_PREFIX",
          prefix,
          "LITERAL_SUFFIX",
          prefix == null ? null : "'",
          "NULLABLE",
          DatabaseMetaData.typeNullable,
          "CASE_SENSITIVE",
          type.code() == Types.VARCHAR,
          "SEARCHABLE",
          DatabaseMetaData.typeSearchable,
          "UNSIGNED_ATTRIBUTE",
          false,
          "FIXED_PREC_SCALE",
          false,
          "AUTO_INCREMENT",
          false,
          "MINIMUM_SCALE",
          0,
          "MAXIMUM_SCALE",
          type.scale(),
          "NUM_PREC_RADIX",
          10);
    }
    return listing.build();
  }

  private static int size(JdbcType type) {
    return type.precision() == 0 ? Integer.MAX_VALUE : type.precision();
  }

  private Stream<TableName> find(Predicate<String> schemas, Predicate<String> names) {
    return session.schemas().stream()
        .filter(schemas)
        .flatMap(schema -> session.tables(schema).stream())
        .filter(table -> names.test(table.name()));
  }

  private static Predicate<String> named(@Nullable String name) {
    return text -> name == null || name.equalsIgnoreCase(text);
  }

  private static Predicate<String> like(@Nullable String pattern) {
    if (pattern == null) {
      return text -> true;
    }
    // Text between two percent signs takes its first match for good, so nothing backtracks far.
    StringBuilder regex = new StringBuilder();
    StringBuilder part = new StringBuilder();
    boolean anchored = true;
    for (int i = 0; i < pattern.length(); i++) {
      char next = pattern.charAt(i);
      if (next == '%') {
        regex.append(anchored ? part : "(?>.*?" + part + ")");
        part.setLength(0);
        anchored = false;
      } else if (next == '_') {
        part.append('.');
      } else {
        char literal = next == '\\' && i + 1 < pattern.length() ? pattern.charAt(++i) : next;
        part.append(literal < 128 && !Character.isLetterOrDigit(literal) ? "\\" : "")
            .append(literal);
      }
    }
    regex.append(anchored ? "" : ".*").append(part);
    int flags = Pattern.CASE_INSENSITIVE | Pattern.UNICODE_CASE | Pattern.DOTALL;
    return Pattern.compile(regex.toString(), flags).asMatchPredicate();
  }
}
