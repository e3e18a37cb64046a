package dev.lockstep.session.internal.system;

import dev.lockstep.dialect.internal.postgres.PostgresSyntax;
import dev.lockstep.engine.Column;
import dev.lockstep.engine.Type;
import dev.lockstep.session.internal.listing.TableDescription;
import dev.lockstep.session.internal.system.CatalogSnapshot.Entry;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What QuestDB's {@code tables()} and {@code table_columns(name)} read, for the current schema. */
final class QuestDbTables {
  /** A table with what is known of it. */
  private record Described(Entry table, TableDescription description) {}

  /** A column of a table, numbered from 0. */
  private record Field(Described owner, int index) {
    Column column() {
      return owner.description().columns().get(index);
    }
  }

  private QuestDbTables() {}

  static List<SystemTable<?>> all() {
    return List.of(
        new SystemTable<Described>(PostgresSyntax.TABLES, QuestDbTables::tables)
            .column("id:oid", row -> row.table().oid())
            .column("table_name:text", row -> row.table().name())
            .column(
                "designatedTimestamp:text",
                row -> {
                  int time = row.description().timeColumn();
                  return time < 0 ? null : new Field(row, time).column().name();
                })
            .constants("partitionBy:text=NONE walEnabled:bool=false")
            .column("dedup:bool", row -> !row.description().primaryKey().isEmpty()),
        new SystemTable<Field>(
                PostgresSyntax.TABLE_COLUMNS, scan -> tables(scan).flatMap(QuestDbTables::fields))
            .column(PostgresSyntax.TABLE_KEY + ":text", row -> keyOf(row.owner().table()))
            .column("column:text", row -> row.column().name())
            .column("type:text", row -> nameOf(row.column().type()))
            .constants("indexed:bool=false")
            .column("designated:bool", row -> row.index() == row.owner().description().timeColumn())
            .column(
                "upsertKey:bool",
                row -> row.owner().description().primaryKey().contains(row.index())));
  }

  private static Stream<Described> tables(SystemTable.Scan scan) {
    return scan.catalog()
        .entries()
        .filter(table -> table.namespace().name().equalsIgnoreCase(scan.session().schema()))
        .filter(table -> scan.wants(PostgresSyntax.TABLE_KEY, keyOf(table)))
        .map(
            table ->
                new Described(
                    table, scan.catalog().describe(table, scan.request()::checkCancelled)));
  }

  private static String keyOf(Entry table) {
    return table.name().toLowerCase(Locale.ROOT);
  }

  private static Stream<Field> fields(Described table) {
    return IntStream.range(0, table.description().columns().size())
        .mapToObj(index -> new Field(table, index));
  }

  private static String nameOf(Type type) {
    return switch (type.kind()) {
      case TINYINT -> "BYTE";
      case SMALLINT -> "SHORT";
      case INTEGER -> "INT";
      case BIGINT -> "LONG";
      case REAL -> "FLOAT";
      case TIMESTAMP -> type.precision() == 9 ? "TIMESTAMP_NS" : "TIMESTAMP";
      default -> type.toString();
    };
  }
}
