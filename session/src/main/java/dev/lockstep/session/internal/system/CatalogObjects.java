package dev.lockstep.session.internal.system;

import com.google.common.primitives.Longs;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import dev.lockstep.engine.internal.time.Values;
import dev.lockstep.session.internal.system.CatalogSnapshot.Entry;
import dev.lockstep.session.internal.system.CatalogSnapshot.Key;
import dev.lockstep.session.internal.system.CatalogSnapshot.Namespace;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finds tables, types and schemas by name or by number, as casts to {@code regclass} and its kin
 * do.
 */
record CatalogObjects(SystemCatalog session) {
  private static final String TABLE = "regclass";
  private static final String TYPE = "regtype";
  private static final Map<String, String> TYPE_ALIASES =
      Map.of("int", "int4", "float", "float8", "decimal", "numeric");

  /** Returns the number that a function is given, whether as a number or as text. */
  static long oid(Object given) {
    Long number =
        given instanceof Number known
            ? (Long) known.longValue()
            : Longs.tryParse(given.toString().strip());
    if (number == null) {
      throw new LockstepException(
          Code.INVALID_VALUE, Values.quote(given.toString()) + " is not a valid oid");
    }
    return number;
  }

  /** Returns the number of an object that must exist, if it is given by name. */
  long number(String kind, Object given) {
    if (!(given instanceof String name) || Longs.tryParse(name) != null) {
      return oid(given);
    }
    Long number = find(kind, name);
    if (number == null) {
      String noun = kind.equals(TABLE) ? "table" : kind.equals(TYPE) ? "type" : "schema";
      throw new LockstepException(
          Code.INVALID_STATEMENT, "There is no " + noun + " " + Values.quote(name));
    }
    return number;
  }

  @Nullable Long find(String kind, String text) {
    if (kind.equals(TYPE)) {
      return findType(text.strip().toLowerCase(Locale.ROOT).replace("pg_catalog.", ""));
    }
    List<String> parts = PostgresNames.parse(text);
    String name = parts.get(parts.size() - 1);
    Stream<Long> found =
        kind.equals(TABLE)
            ? session
                .snapshot()
                .entries()
                .filter(table -> table.name().equalsIgnoreCase(name))
                .filter(
                    table ->
                        parts.size() == 1
                            ? isVisible(table)
                            : table
                                .namespace()
                                .name()
                                .equalsIgnoreCase(parts.get(parts.size() - 2)))
                .map(Entry::oid)
            : session.snapshot().namespaces().stream()
                .filter(schema -> schema.name().equalsIgnoreCase(name))
                .map(Namespace::oid);
    // A table of the user's hides one of the system's, and comes after it.
    return found.reduce((first, second) -> second).orElse(null);
  }

  private static @Nullable Long findType(String text) {
    boolean isArray = text.endsWith("[]");
    String written = isArray ? text.substring(0, text.length() - 2) : text;
    String name = TYPE_ALIASES.getOrDefault(written, written);
    return Stream.of(PostgresType.values())
        .filter(
            type ->
                type.shortName().equals(name)
                    || type.sqlName(PostgresType.NO_MODIFIER).equals(name))
        .map(type -> (long) (isArray ? type.arrayOid() : type.oid()))
        .findFirst()
        .orElse(null);
  }

  /** Returns an object's name as SQL would write it, or its number if there is no such object. */
  String name(String kind, long oid) {
    String name;
    if (kind.equals(TYPE)) {
      name = typeName(oid, PostgresType.NO_MODIFIER);
    } else if (kind.equals(TABLE)) {
      Entry table = session.snapshot().entry(oid);
      Key key = keyAfter(oid - 1);
      name =
          table != null
              ? qualified(table, table.name())
              : key == null ? null : qualified(key.table(), key.name());
    } else {
      name =
          session.snapshot().namespaces().stream()
              .filter(schema -> schema.oid() == oid)
              .map(schema -> PostgresNames.quote(schema.name()))
              .findFirst()
              .orElse(null);
    }
    return name != null ? name : oid == 0 ? "-" : Long.toString(oid);
  }

  static @Nullable String typeName(long oid, long modifier) {
    PostgresType type = PostgresType.withOid(oid);
    return type == null ? null : type.sqlName(modifier) + (type.oid() == oid ? "" : "[]");
  }

  private String qualified(Entry table, String name) {
    return (isVisible(table) ? "" : PostgresNames.quote(table.namespace().name()) + ".")
        + PostgresNames.quote(name);
  }

  private boolean isVisible(Entry table) {
    return table.namespace().oid() == CatalogSnapshot.CATALOG_NAMESPACE
        || table.namespace().name().equals(session.schema());
  }

  /** Returns whether a table or an index needs no qualifier; null if there is none. */
  @Nullable Boolean isVisible(long oid) {
    Entry table = session.snapshot().entry(oid);
    Entry owner = table == null ? session.snapshot().entry(oid - 1) : table;
    return owner == null ? null : isVisible(owner);
  }

  private @Nullable Key keyAfter(long tableOid) {
    Entry table = session.snapshot().entry(tableOid);
    return table == null ? null : session.snapshot().key(table).findFirst().orElse(null);
  }

  /** Returns the definition of an index or, counted from 1, the name of one of its columns. */
  @Nullable String indexDefinition(long oid, long column) {
    Key key = keyAfter(oid - 1);
    if (key == null || column < 0 || column > key.columns().size()) {
      return null;
    }
    return column > 0
        ? PostgresNames.quote(key.columns().get((int) column - 1).column().name())
        : "CREATE UNIQUE INDEX %s ON %s USING btree (%s)"
            .formatted(
                PostgresNames.quote(key.name()),
                qualified(key.table(), key.table().name()),
                columnsOf(key));
  }

  @Nullable String constraintDefinition(long oid) {
    Key key = keyAfter(oid - 2);
    return key == null ? null : "PRIMARY KEY (" + columnsOf(key) + ")";
  }

  private static String columnsOf(Key key) {
    return key.columns().stream()
        .map(column -> PostgresNames.quote(column.column().name()))
        .collect(Collectors.joining(", "));
  }

  @Nullable String viewDefinition(Object given) {
    Entry view = session.snapshot().entry(number(TABLE, given));
    return view == null ? null : session.snapshot().definition(view);
  }
}
