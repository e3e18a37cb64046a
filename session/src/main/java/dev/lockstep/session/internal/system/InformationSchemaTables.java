package dev.lockstep.session.internal.system;

import dev.lockstep.adapter.internal.memory.BaseTable;
import dev.lockstep.engine.Column;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.time.Values;
import dev.lockstep.session.internal.system.CatalogSnapshot.Attribute;
import dev.lockstep.session.internal.system.CatalogSnapshot.Entry;
import dev.lockstep.session.internal.system.CatalogSnapshot.Key;
import dev.lockstep.session.internal.system.CatalogSnapshot.Namespace;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.calcite.util.Util;
import org.jspecify.annotations.Nullable;

/** The tables of {@code information_schema}. Types have PostgreSQL's names. */
final class InformationSchemaTables {
  /** A column of a key, numbered from 1. */
  private record KeyColumn(Key key, int position) {}

  /** One tag of a child. */
  private record Tag(Entry table, String parent, Column column, @Nullable Object value) {}

  private InformationSchemaTables() {}

  static List<SystemTable<?>> all() {
    return List.of(
        new SystemTable<Namespace>("schemata", scan -> scan.catalog().namespaces().stream())
            .column("catalog_name:text", (schema, scan) -> scan.session().database())
            .column("schema_name:text", Namespace::name)
            .column("schema_owner:text", (schema, scan) -> scan.session().user()),
        ofTable(new SystemTable<Entry>("tables", scan -> scan.catalog().entries()), table -> table)
            .column(
                "table_type:text",
                table -> table.isView() || table.system() != null ? "VIEW" : "BASE TABLE"),
        ofTable(
                new SystemTable<Entry>(
                    "views", scan -> scan.catalog().entries().filter(Entry::isView)),
                view -> view)
            .column("view_definition:text", (view, scan) -> scan.catalog().definition(view)),
        columns(),
        tags(),
        ofKey(new SystemTable<Key>("table_constraints", scan -> scan.catalog().keys()), key -> key)
            .column("constraint_type:text", key -> "PRIMARY KEY")
            .constants("is_deferrable:text=NO initially_deferred:text=NO"),
        ofKey(
                new SystemTable<KeyColumn>(
                    "key_column_usage",
                    scan -> scan.catalog().keys().flatMap(InformationSchemaTables::columnsOf)),
                KeyColumn::key)
            .column(
                "column_name:text",
                row -> row.key().columns().get(row.position() - 1).column().name())
            .column("ordinal_position:int", KeyColumn::position)
            .constants("position_in_unique_constraint:int"),
        SystemTable.empty(
            "referential_constraints",
            """
            constraint_catalog:text constraint_schema:text constraint_name:text unique_constraint_catalog:text
            unique_constraint_schema:text unique_constraint_name:text update_rule:text delete_rule:text"""));
  }

  /** TDengine's list of each child's tags, with their values as text. */
  private static SystemTable<?> tags() {
    return new SystemTable<Tag>(
            "ins_tags",
            scan ->
                scan.catalog()
                    .entries()
                    .flatMap(table -> tagsOf(table, scan.catalog().child(table))))
        .column("table_name:text", tag -> tag.table().name())
        .column("db_name:text", tag -> tag.table().namespace().name())
        .column("stable_name:text", Tag::parent)
        .column("tag_name:text", tag -> tag.column().name())
        .column("tag_type:text", tag -> tag.column().type().toString())
        .column(
            "tag_value:text",
            (tag, scan) ->
                Values.cast(tag.value(), tag.column().type(), Type.TEXT, scan.session().zone()));
  }

  private static Stream<Tag> tagsOf(Entry table, @Nullable BaseTable child) {
    if (child == null) {
      return Stream.of();
    }
    String parent = Objects.requireNonNull(child.parent()).name();
    List<Column> columns = Util.skip(child.layout().columns(), child.layout().storedWidth());
    List<@Nullable Object> values = child.tags();
    return IntStream.range(0, values.size())
        .mapToObj(i -> new Tag(table, parent, columns.get(i), values.get(i)));
  }

  private static Stream<KeyColumn> columnsOf(Key key) {
    return IntStream.rangeClosed(1, key.columns().size())
        .mapToObj(position -> new KeyColumn(key, position));
  }

  private static <R> SystemTable<R> ofTable(SystemTable<R> rows, Function<R, Entry> table) {
    return rows.column("table_catalog:text", (row, scan) -> scan.session().database())
        .column("table_schema:text", row -> table.apply(row).namespace().name())
        .column("table_name:text", row -> table.apply(row).name());
  }

  private static <R> SystemTable<R> ofKey(SystemTable<R> rows, Function<R, Key> key) {
    rows.column("constraint_catalog:text", (row, scan) -> scan.session().database())
        .column("constraint_schema:text", row -> key.apply(row).table().namespace().name())
        .column("constraint_name:text", row -> key.apply(row).name());
    return ofTable(rows, key.andThen(Key::table));
  }

  private static SystemTable<?> columns() {
    SystemTable<Attribute> columns =
        new SystemTable<>(
            "columns",
            scan ->
                scan.attributes(
                    table ->
                        scan.wants("table_name", table.name())
                            && scan.wants("table_schema", table.namespace().name())));
    return ofTable(columns, Attribute::table)
        .column("column_name:text", row -> row.column().name())
        .column("ordinal_position:int", Attribute::number)
        .constants("column_default:text")
        .column("is_nullable:text", row -> row.isRequired() ? "NO" : "YES")
        .column("data_type:text", row -> row.type().sqlName(PostgresType.NO_MODIFIER))
        .constants("character_maximum_length:int")
        .column(
            "numeric_precision:int",
            row -> row.type() == PostgresType.NUMERIC ? row.column().type().precision() : null)
        .column(
            "numeric_scale:int",
            row -> row.type() == PostgresType.NUMERIC ? row.column().type().scale() : null)
        .column(
            "datetime_precision:int",
            row -> row.type() == PostgresType.TIMESTAMPTZ ? row.column().type().precision() : null)
        .constants("udt_schema:text=pg_catalog")
        .column("udt_name:text", row -> row.type().shortName())
        .constants("is_identity:text=NO is_generated:text=NEVER");
  }
}
