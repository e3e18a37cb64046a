package dev.lockstep.adapter.internal.file;

import dev.lockstep.adapter.internal.io.DataFile;
import dev.lockstep.adapter.internal.io.FileErrors;
import dev.lockstep.adapter.internal.io.FileOptions;
import dev.lockstep.engine.Column;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.Type.Kind;
import dev.lockstep.engine.internal.time.Values;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The columns of a table: those of all its files, joined by name, and then those of the paths. */
final class FileTableSchema {
  private static final List<Kind> INTEGERS =
      List.of(Kind.TINYINT, Kind.SMALLINT, Kind.INTEGER, Kind.BIGINT);
  private static final int MOST_DIGITS = 38;

  private final String place;
  private final List<Column> columns = new ArrayList<>();
  private final Map<String, Integer> indexes = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
  private final BitSet untyped = new BitSet();

  /** The timestamps that have ends such as 9999-12-31 in some file. */
  private final BitSet farReaching = new BitSet();

  private final int storedWidth;
  private final List<Integer> timeParts;
  private final int timeColumn;

  FileTableSchema(
      String place,
      List<DataFile> files,
      List<Map<String, @Nullable String>> partitions,
      FileOptions options) {
    this.place = place;
    Map<String, Type> declared =
        options.types(files.get(0).columns().stream().map(Column::name).toList());
    for (DataFile file : files) {
      List<Column> own = file.columns();
      for (int index = 0; index < own.size(); index++) {
        add(own.get(index), declared.get(own.get(index).name()), file, file.isUntyped(index));
        if (!file.fitsNanoseconds(index) && !declared.containsKey(own.get(index).name())) {
          farReaching.set(indexOf(own.get(index).name()));
        }
      }
    }
    if (columns.isEmpty()) {
      throw new LockstepException(Code.STORAGE, "Cannot read " + place + ": it is empty");
    }
    farReaching.stream()
        .filter(index -> columns.get(index).type().equals(Type.timestamp(9)))
        .forEach(
            index -> columns.set(index, new Column(columns.get(index).name(), Type.timestamp(6))));
    storedWidth = columns.size();
    for (Map<String, @Nullable String> values : partitions) {
      for (String name : values.keySet()) {
        if (indexes.putIfAbsent(name, columns.size()) == null) {
          columns.add(new Column(name, declared.getOrDefault(name, pathType(name, partitions))));
        }
      }
    }
    declared.keySet().forEach(name -> require(name, "types"));
    timeParts = timeParts(options);
    timeColumn = timeParts.isEmpty() ? findTime(files) : convertTime();
  }

  List<Column> columns() {
    return Collections.unmodifiableList(columns);
  }

  /** Returns how many columns come from inside the files. */
  int storedWidth() {
    return storedWidth;
  }

  String place() {
    return place;
  }

  /** Returns the columns that {@code time_column} names. */
  List<Integer> timeParts() {
    return timeParts;
  }

  /**
   * Returns the index of the time column, or -1 if there is none unless one is made from others.
   */
  int timeColumn() {
    return timeColumn;
  }

  /** Returns the index of a column that a file or a path has. */
  int indexOf(String name) {
    return Objects.requireNonNull(indexes.get(name));
  }

  private void add(Column column, @Nullable Type declared, DataFile file, boolean isUntyped) {
    Integer index = indexes.putIfAbsent(column.name(), columns.size());
    if (index == null) {
      untyped.set(columns.size(), isUntyped);
      columns.add(declared == null ? column : new Column(column.name(), declared));
    } else if (declared == null && !isUntyped) {
      Column known = columns.get(index);
      Type common = untyped.get(index) ? column.type() : widen(known.type(), column.type());
      untyped.clear(index);
      if (common == null) {
        throw FileErrors.unreadable(
            file.stamp().path(),
            "its column %s is %s, but %s in the files before it; choose one with the option types"
                .formatted(Values.quote(column.name()), column.type(), known.type()));
      }
      columns.set(index, new Column(known.name(), common));
    }
  }

  private static Type pathType(String name, List<Map<String, @Nullable String>> partitions) {
    List<String> values = new ArrayList<>();
    for (Map<String, @Nullable String> partition : partitions) {
      partition.forEach(
          (key, value) -> {
            if (value != null && key.equalsIgnoreCase(name)) {
              values.add(value);
            }
          });
    }
    return PathColumns.type(values);
  }

  /** Returns a type that holds the values of two, or null. */
  private static @Nullable Type widen(Type left, Type right) {
    if (left.equals(right)) {
      return left;
    }
    if (left.kind() == Kind.TIMESTAMP && right.kind() == Kind.TIMESTAMP) {
      return left.precision() > right.precision() ? left : right;
    }
    if (INTEGERS.contains(left.kind()) && INTEGERS.contains(right.kind())) {
      return INTEGERS.indexOf(left.kind()) > INTEGERS.indexOf(right.kind()) ? left : right;
    }
    if (!isNumber(left) || !isNumber(right)) {
      return null;
    }
    if (left.storage() == Type.Storage.DOUBLE || right.storage() == Type.Storage.DOUBLE) {
      return Type.DOUBLE;
    }
    return Type.decimal(MOST_DIGITS, Math.max(left.scale(), right.scale()));
  }

  private static boolean isNumber(Type type) {
    return INTEGERS.contains(type.kind())
        || type.kind() == Kind.DECIMAL
        || type.storage() == Type.Storage.DOUBLE;
  }

  private List<Integer> timeParts(FileOptions options) {
    List<String> whole = options.items("time_column");
    List<String> named =
        whole.stream().allMatch(indexes::containsKey)
            ? whole
            : options.list("time_column").stream().map(String::strip).toList();
    return named.stream().map(name -> require(name, "time_column")).toList();
  }

  /** Returns the TIMESTAMP that the files put forward, else InfluxDB's, else the first. */
  private int findTime(List<DataFile> files) {

    return Stream.concat(
            Stream.concat(files.get(0).statedTimes().stream(), Stream.of("_time"))
                .map(indexes::get)
                .filter(Objects::nonNull),
            IntStream.range(0, columns.size()).boxed())
        .filter(index -> columns.get(index).type().kind() == Kind.TIMESTAMP)
        .findFirst()
        .orElse(-1);
  }

  private int convertTime() {
    if (timeParts.size() > 1) {
      return -1;
    }
    int index = timeParts.get(0);
    Column column = columns.get(index);
    if (column.type().kind() == Kind.DATE || column.type().kind() == Kind.TEXT) {
      columns.set(index, new Column(column.name(), Type.timestamp(6)));
    }
    return columns.get(index).type().kind() == Kind.TIMESTAMP ? index : -1;
  }

  private int require(String name, String option) {
    if (!indexes.containsKey(name)) {
      throw new LockstepException(
          Code.INVALID_STATEMENT,
          "The option %s names %s, but the columns of %s are %s"
              .formatted(
                  option,
                  Values.quote(name),
                  place,
                  columns.stream()
                      .map(column -> Values.quote(column.name()))
                      .collect(Collectors.joining(", "))));
    }
    return indexOf(name);
  }
}
