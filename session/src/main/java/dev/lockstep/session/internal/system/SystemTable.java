package dev.lockstep.session.internal.system;

import dev.lockstep.adapter.ScanRequest;
import dev.lockstep.adapter.Source;
import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchBuilder;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.Column;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.time.Values;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The definition of a system table: where its rows come from, and how each column is read off a
 * row.
 *
 * @param <R> what a row is made from
 */
final class SystemTable<R> {
  private static final Map<String, Type> TYPES =
      Map.of(
          "oid",
          Type.BIGINT,
          "int",
          Type.INTEGER,
          "real",
          Type.REAL,
          "text",
          Type.TEXT,
          "bool",
          Type.BOOLEAN,
          "time",
          Type.timestamp(6));

  private final String name;
  private final Function<Scan, Stream<R>> rows;
  private final List<Column> columns = new ArrayList<>();
  private final Map<Integer, Type> elementTypes = new HashMap<>();
  private final List<Cell<R>> cells = new ArrayList<>();

  /** Gives a column's value: a number, a Boolean, text, a list or null. */
  interface Cell<R> {
    @Nullable Object of(R row, Scan scan);
  }

  /** Does the same from the row alone. */
  interface RowCell<R> {
    @Nullable Object of(R row);
  }

  /** One reading of a table. */
  record Scan(SystemCatalog session, List<Column> columns, ScanRequest request) {
    CatalogSnapshot catalog() {
      return session.snapshot();
    }

    /** Returns false if the query has no use for the rows with a value in a column. */
    boolean wants(String column, Object value) {
      return request.keys().entrySet().stream()
          .noneMatch(
              keys ->
                  columns.get(keys.getKey()).name().equals(column)
                      && !keys.getValue().contains(value));
    }

    Stream<CatalogSnapshot.Attribute> attributes(Predicate<CatalogSnapshot.Entry> wanted) {
      return catalog()
          .entries()
          .filter(wanted)
          .flatMap(table -> catalog().attributes(table, request::checkCancelled).stream());
    }
  }

  SystemTable(String name, Function<Scan, Stream<R>> rows) {
    this.name = name;
    this.rows = rows;
  }

  /** Defines a table of things that Lockstep does not have, which tools read all the same. */
  static SystemTable<?> empty(String name, String columns) {
    return new SystemTable<>(name, scan -> Stream.of()).constants(columns);
  }

  /** Adds a column, declared as {@code name:type} or, if it holds arrays, {@code name:type[]}. */
  SystemTable<R> column(String declaration, RowCell<R> cell) {
    return column(declaration, (row, scan) -> cell.of(row));
  }

  SystemTable<R> column(String declaration, Cell<R> cell) {
    String[] parts = declaration.split(":", 2);
    Type type = Objects.requireNonNull(TYPES.get(parts[1].replace("[]", "")), declaration);
    if (parts[1].endsWith("[]")) {
      elementTypes.put(columns.size(), type);
      type = Type.OTHER;
    }
    columns.add(new Column(parts[0], type));
    cells.add(cell);
    return this;
  }

  /**
   * Adds columns that are the same in every row, each as {@code name:type=value} or, for NULL,
   * {@code name:type}.
   */
  SystemTable<R> constants(String declarations) {
    for (String declaration : declarations.strip().split("\\s+", -1)) {
      String[] parts = declaration.split("=", 2);
      Type type = TYPES.getOrDefault(parts[0].substring(parts[0].indexOf(':') + 1), Type.OTHER);
      Object value =
          parts.length == 1 ? null : Values.cast(parts[1], Type.TEXT, type, ZoneOffset.UTC);
      column(parts[0], row -> value);
    }
    return this;
  }

  String name() {
    return name;
  }

  List<Column> columns() {
    return columns;
  }

  Map<Integer, Type> elementTypes() {
    return elementTypes;
  }

  /** Returns the rows as one session sees them, computed when they are read. */
  Source source(SystemCatalog session) {
    return new Source() {
      @Override
      public List<Column> columns() {
        return columns;
      }

      @Override
      public BatchReader read(ScanRequest request) {
        Scan scan = new Scan(session, columns, request);
        List<Integer> wanted = request.columns();
        BatchBuilder batch =
            new BatchBuilder(wanted.stream().map(column -> columns.get(column).type()).toList(), 0);
        List<Batch> batches = new ArrayList<>();
        rows.apply(scan)
            .forEach(
                row -> {
                  batch.addRow(
                      wanted.stream()
                          .map(column -> stored(cells.get(column).of(row, scan)))
                          .toArray());
                  if (batch.size() == request.batchSize()) {
                    batches.add(batch.build());
                  }
                });
        if (batch.size() > 0) {
          batches.add(batch.build());
        }
        return BatchReader.of(batches);
      }
    };
  }

  /** Returns a value in the form that a vector takes. */
  static @Nullable Object stored(@Nullable Object value) {
    if (value instanceof Boolean flag) {
      return flag ? 1L : 0L;
    }
    return value instanceof Integer number ? (Object) number.longValue() : value;
  }
}
