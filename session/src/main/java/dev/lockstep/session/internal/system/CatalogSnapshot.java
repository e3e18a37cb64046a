package dev.lockstep.session.internal.system;

import dev.lockstep.adapter.internal.memory.BaseTable;
import dev.lockstep.engine.Column;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.internal.Cancellation;
import dev.lockstep.session.internal.catalog.Database;
import dev.lockstep.session.internal.catalog.Relation;
import dev.lockstep.session.internal.catalog.SystemObjects;
import dev.lockstep.session.internal.command.CompileContext;
import dev.lockstep.session.internal.command.StatementFailures;
import dev.lockstep.session.internal.listing.CatalogLister;
import dev.lockstep.session.internal.listing.TableDescription;
import dev.lockstep.session.internal.listing.TableName;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The schemas and tables of one moment, with their numbers. Columns are looked up only when they
 * are asked for, since that may mean reading a file.
 */
final class CatalogSnapshot {
  /** Every object has the one role, which is the client's own. */
  static final long OWNER = 10;

  static final long CATALOG_NAMESPACE = 11;
  static final long INFORMATION_NAMESPACE = 12;

  private final CompileContext context;
  private final List<List<String>> names;
  private final List<Namespace> namespaces = new ArrayList<>();
  private final Map<Long, Entry> entries = new LinkedHashMap<>();

  /** A schema. */
  record Namespace(long oid, String name) {}

  /** A table or a view; a system table has its columns with it. */
  record Entry(
      long oid,
      Namespace namespace,
      String name,
      boolean isView,
      @Nullable SystemTable<?> system) {}

  /** A column, numbered from 1. */
  record Attribute(Entry table, int number, Column column, boolean isRequired) {
    PostgresType type() {
      return PostgresType.of(column.type());
    }
  }

  /** A primary key, which stands for an index and a constraint. */
  record Key(Entry table, List<Attribute> columns) {
    long indexOid() {
      return table.oid() + 1;
    }

    long constraintOid() {
      return table.oid() + 2;
    }

    String name() {
      return table.name() + "_pkey";
    }

    List<Integer> numbers() {
      return columns.stream().map(Attribute::number).toList();
    }
  }

  CatalogSnapshot(
      CompileContext context,
      CatalogNumbers numbers,
      Map<String, Map<String, SystemTable<?>>> systemTables) {
    this.context = context;
    List<TableName> tables = list(context);
    this.names = namesOf(context, tables);
    Map<List<String>, Long> oids = numbers.assign(names);
    Map<String, Namespace> byName = new LinkedHashMap<>();
    byName.put(
        SystemObjects.CATALOG_SCHEMA,
        new Namespace(CATALOG_NAMESPACE, SystemObjects.CATALOG_SCHEMA));
    byName.put(
        SystemObjects.INFORMATION_SCHEMA,
        new Namespace(INFORMATION_NAMESPACE, SystemObjects.INFORMATION_SCHEMA));
    long next = 12_000;
    for (Namespace namespace : byName.values()) {
      for (SystemTable<?> table : systemTables.getOrDefault(namespace.name(), Map.of()).values()) {
        entries.put(next, new Entry(next++, namespace, table.name(), false, table));
      }
    }
    names.stream()
        .filter(name -> name.size() == 1)
        .forEach(
            name ->
                byName.put(name.get(0), new Namespace(oids.getOrDefault(name, 0L), name.get(0))));
    namespaces.addAll(byName.values());
    for (TableName table : tables) {
      Namespace namespace = byName.get(table.schema());
      if (namespace != null) {
        long oid = oids.getOrDefault(nameOf(table), 0L);
        entries.put(oid, new Entry(oid, namespace, table.name(), table.isView(), null));
      }
    }
  }

  private static List<TableName> list(CompileContext context) {
    CatalogLister lister = new CatalogLister(context.fresh(new Cancellation(Duration.ZERO)));
    return context.catalog().schemaNames().stream()
        .flatMap(schema -> lister.tables(schema).stream())
        .toList();
  }

  private static List<List<String>> namesOf(CompileContext context, List<TableName> tables) {
    return Stream.concat(
            context.catalog().schemaNames().stream().map(List::of),
            tables.stream().map(CatalogSnapshot::nameOf))
        .toList();
  }

  private static List<String> nameOf(TableName table) {
    return List.of(table.schema(), table.name(), table.isView() ? "view" : "table");
  }

  boolean isCurrent() {
    return names.equals(namesOf(context, list(context)));
  }

  List<Namespace> namespaces() {
    return namespaces;
  }

  Stream<Entry> entries() {
    return entries.values().stream();
  }

  @Nullable Entry entry(long oid) {
    return entries.get(oid);
  }

  /** Returns a table's columns; none if it cannot be read, so that one bad file hides no other. */
  List<Attribute> attributes(Entry table, Runnable checkCancelled) {
    return attributes(table, describe(table, checkCancelled));
  }

  private static List<Attribute> attributes(Entry table, TableDescription description) {
    return IntStream.range(0, description.columns().size())
        .mapToObj(
            i ->
                new Attribute(
                    table, i + 1, description.columns().get(i), description.required().contains(i)))
        .toList();
  }

  /** Returns a table's key, if it has one. It opens no file: only a table made by SQL has a key. */
  Stream<Key> key(Entry table) {
    Database database =
        table.system() == null ? context.catalog().database(table.namespace().name()) : null;
    if (database == null || !(database.get(table.name()) instanceof Relation.InMemory)) {
      return Stream.of();
    }
    TableDescription description = describe(table, () -> {});
    List<Attribute> all = attributes(table, description);
    return description.primaryKey().isEmpty()
        ? Stream.of()
        : Stream.of(new Key(table, description.primaryKey().stream().map(all::get).toList()));
  }

  Stream<Key> keys() {
    return entries().flatMap(this::key);
  }

  /** Returns the child of a supertable that a table is, or null. */
  @Nullable BaseTable child(Entry table) {
    Database database =
        table.system() == null ? context.catalog().database(table.namespace().name()) : null;
    return database != null
            && database.get(table.name()) instanceof Relation.InMemory found
            && found.table() instanceof BaseTable child
            && child.parent() != null
        ? child
        : null;
  }

  /** Returns the statement that made a view, or null. */
  @Nullable String definition(Entry view) {
    Database database = context.catalog().database(view.namespace().name());
    return database != null && database.get(view.name()) instanceof Relation.View found
        ? found.definition()
        : null;
  }

  TableDescription describe(Entry table, Runnable checkCancelled) {
    SystemTable<?> system = table.system();
    if (system != null) {
      return new TableDescription(system.columns(), -1, List.of(), List.of());
    }
    checkCancelled.run();
    Cancellation cancellation =
        new Cancellation(
            Duration.ZERO,
            () -> {
              checkCancelled.run();
              return false;
            });
    TableName name = new TableName(table.namespace().name(), table.name(), table.isView());
    try {
      return StatementFailures.guard(
          () -> new CatalogLister(context.fresh(cancellation)).describe(name));
    } catch (LockstepException e) {
      checkCancelled.run();
      return new TableDescription(List.of(), -1, List.of(), List.of());
    }
  }
}
