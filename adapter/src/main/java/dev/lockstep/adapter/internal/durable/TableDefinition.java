package dev.lockstep.adapter.internal.durable;

import static com.google.common.base.Preconditions.checkArgument;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.collect.ImmutableBiMap;
import com.google.common.collect.Iterables;
import dev.lockstep.adapter.internal.io.FileErrors;
import dev.lockstep.adapter.internal.memory.DeclaredColumn;
import dev.lockstep.adapter.internal.memory.TableLayout;
import dev.lockstep.engine.Column;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import dev.lockstep.engine.Type;
import dev.lockstep.rel.internal.table.ColumnRules;
import dev.lockstep.rel.internal.table.ColumnRules.Nulls;
import dev.lockstep.rel.internal.table.ColumnRules.Role;
import dev.lockstep.rel.internal.table.TimeKind;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * What Parquet does not record of a table's columns. Users have it stored as JSON, so the words
 * here never change; docs/durable-tables.md describes them.
 */
record TableDefinition(List<DeclaredColumn> fields) {
  static final String FILE = "_lockstep.json";

  private static final int VERSION = 1;
  private static final ObjectMapper JSON = new ObjectMapper();

  private static final ImmutableBiMap<Type.Kind, String> KINDS =
      ImmutableBiMap.<Type.Kind, String>builder()
          .put(Type.Kind.BOOLEAN, "BOOLEAN")
          .put(Type.Kind.TINYINT, "TINYINT")
          .put(Type.Kind.SMALLINT, "SMALLINT")
          .put(Type.Kind.INTEGER, "INTEGER")
          .put(Type.Kind.BIGINT, "BIGINT")
          .put(Type.Kind.REAL, "REAL")
          .put(Type.Kind.DOUBLE, "DOUBLE")
          .put(Type.Kind.DECIMAL, "DECIMAL")
          .put(Type.Kind.TEXT, "VARCHAR")
          .put(Type.Kind.BINARY, "VARBINARY")
          .put(Type.Kind.DATE, "DATE")
          .put(Type.Kind.TIME, "TIME")
          .put(Type.Kind.TIMESTAMP, "TIMESTAMP")
          .put(Type.Kind.DURATION, "DURATION")
          .buildOrThrow();

  private static final ImmutableBiMap<Nulls, String> NULLS =
      ImmutableBiMap.of(Nulls.ALLOWED, "allowed", Nulls.REFUSED, "refused", Nulls.ZERO, "zero");

  private static final ImmutableBiMap<TimeKind, String> TIME_KINDS =
      ImmutableBiMap.of(TimeKind.WALL_CLOCK, "clock", TimeKind.ZONED, "instant");

  /** Returns the definition of a layout, or throws if it needs more than adding rows. */
  static TableDefinition of(TableLayout layout) {
    for (DeclaredColumn field : layout.fields()) {
      if (field.is(Role.TAG)) {
        throw unsupported("be a supertable; make its tags ordinary columns");
      }
      if (!KINDS.containsKey(field.type().kind())) {
        throw unsupported(
            "hold the column "
                + field.name()
                + ", which is nested or counts months; cast it to VARCHAR");
      }
    }
    if (!layout.rules().uniqueKeys().isEmpty()) {
      throw unsupported("have a PRIMARY KEY or UNIQUE");
    }
    return switch (layout.rules().duplicates()) {
      case KEEP -> new TableDefinition(layout.fields());
      case REPLACE -> throw unsupported("have DEDUP keys");
      case SET_NAMED, SET_NON_NULL ->
          throw unsupported(
              "overwrite the row with the same time, as the tables of TDengine and IoTDB do;"
                  + " create it in the standard dialect, without TIME, TAG or FIELD, and it keeps both rows");
    };
  }

  private static LockstepException unsupported(String what) {
    return new LockstepException(Code.UNSUPPORTED, "A table with a LOCATION cannot " + what);
  }

  List<Column> columns() {
    return fields.stream().map(field -> new Column(field.name(), field.type())).toList();
  }

  /** Returns the columns as the files have them. There an interval is a number. */
  List<Column> storedColumns() {
    return columns().stream()
        .map(
            column ->
                column.type().equals(Type.DURATION)
                    ? new Column(column.name(), Type.BIGINT)
                    : column)
        .toList();
  }

  /** Returns the column by which each file is sorted, or -1. */
  int declaredTime() {
    return Iterables.indexOf(fields, field -> field.is(Role.TIME));
  }

  /** Returns the declared time column, else the first TIMESTAMP column, else -1. */
  int timeColumn() {
    return declaredTime() >= 0
        ? declaredTime()
        : Iterables.indexOf(fields, field -> field.type().kind() == Type.Kind.TIMESTAMP);
  }

  byte[] toJson() {
    ObjectNode root = JSON.createObjectNode().put("version", VERSION);
    ArrayNode columns = root.putArray("columns");
    for (DeclaredColumn field : fields) {
      Type type = field.type();
      ColumnRules rules = field.rules();
      ObjectNode column =
          columns.addObject().put("name", field.name()).put("type", KINDS.get(type.kind()));
      putUnlessZero(column, "precision", type.precision());
      putUnlessZero(column, "scale", type.scale());
      putUnlessZero(column, "unsignedBits", rules.unsignedBits());
      column.put("nulls", NULLS.get(rules.nulls()));
      if (type.kind() == Type.Kind.TIMESTAMP && TIME_KINDS.containsKey(rules.timeKind())) {
        column.put("meaning", TIME_KINDS.get(rules.timeKind()));
      }
      if (field.is(Role.TIME)) {
        column.put("time", true);
      }
      if (rules.defaultValue() != null) {
        column.put("default", rules.defaultValue());
      }
    }
    return (root.toPrettyString() + "\n").getBytes(StandardCharsets.UTF_8);
  }

  private static void putUnlessZero(ObjectNode column, String name, int value) {
    if (value != 0) {
      column.put(name, value);
    }
  }

  /** Reads the content of a file, which is named in any failure. */
  static TableDefinition parse(byte[] json, Path file) {
    try {
      JsonNode root = JSON.readTree(json);
      int version = root.path("version").intValue();
      if (version > VERSION) {
        throw FileErrors.unreadable(
            file,
            "the table has format version %s, and this Lockstep knows only %s; use a later release"
                .formatted(version, VERSION));
      }
      checkArgument(version == VERSION && !root.path("columns").isEmpty());
      List<DeclaredColumn> fields = new ArrayList<>();
      root.path("columns").forEach(column -> fields.add(field(column)));
      return new TableDefinition(List.copyOf(fields));
    } catch (IOException | IllegalArgumentException e) {
      throw FileErrors.unreadable(
          file, "it is damaged; restore it, or delete it to read the folder as plain Parquet");
    }
  }

  private static DeclaredColumn field(JsonNode column) {
    Type.Kind kind = KINDS.inverse().get(column.path("type").asText());
    Nulls nulls = NULLS.inverse().get(column.path("nulls").asText());
    if (kind == null || nulls == null || !column.path("name").isTextual()) {
      throw new IllegalArgumentException();
    }
    boolean isTime = column.path("time").booleanValue();
    int unsignedBits = column.path("unsignedBits").intValue();
    Type type =
        new Type(kind, column.path("precision").intValue(), column.path("scale").intValue());
    checkArgument(!isTime || kind == Type.Kind.TIMESTAMP);
    checkArgument(
        type.storage() == Type.Storage.LONG || (unsignedBits == 0 && nulls != Nulls.ZERO));
    return new DeclaredColumn(
        column.path("name").asText(),
        type,
        new ColumnRules(
                Role.FIELD,
                nulls,
                unsignedBits,
                column.path("default").textValue(),
                TIME_KINDS
                    .inverse()
                    .getOrDefault(column.path("meaning").asText(), TimeKind.UNKNOWN))
            .as(isTime ? Role.TIME : Role.FIELD));
  }
}
