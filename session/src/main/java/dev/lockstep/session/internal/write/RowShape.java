package dev.lockstep.session.internal.write;

import dev.lockstep.adapter.internal.memory.MemoryTable;
import dev.lockstep.adapter.internal.memory.SuperTable;
import dev.lockstep.adapter.internal.memory.TableLayout;
import dev.lockstep.dialect.internal.Language;
import dev.lockstep.dialect.internal.statement.ColumnValue;
import dev.lockstep.dialect.internal.statement.StatementParser;
import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchBuilder;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.Column;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.Vector;
import dev.lockstep.engine.VectorBuilder;
import dev.lockstep.rel.internal.StatementException;
import dev.lockstep.session.internal.command.AssignmentCast;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.calcite.sql.SqlIdentifier;
import org.jspecify.annotations.Nullable;

/** Makes a table's rows out of values for some of its columns, and the defaults of the others. */
final class RowShape {
  private final TableLayout layout;
  private final List<Column> columns;
  private final List<Integer> targets;
  private final Set<Integer> omitted = new HashSet<>();
  private final Map<Integer, ColumnValue> defaults = new HashMap<>();
  private final GivenValues values;
  private final Language language;

  /**
   * Creates a shape.
   *
   * @param width how many of the layout's columns a row has, as {@link #width} tells
   * @param targets the column for each given value
   * @param values where the defaults are declared
   */
  RowShape(
      TableLayout layout, int width, List<Integer> targets, GivenValues values, Language language) {
    this.layout = layout;
    this.columns = layout.columns().subList(0, width);
    this.targets = targets;
    this.values = values;
    this.language = language;
    for (int column = 0; column < width; column++) {
      omitted.add(column);
    }
    targets.forEach(omitted::remove);
    omitted.forEach(this::declareDefault);
  }

  /** Returns how many of its columns a table's new rows have. */
  static int width(MemoryTable table) {
    TableLayout layout = table.layout();
    return table instanceof SuperTable ? layout.columns().size() : layout.storedWidth();
  }

  /** Returns the numbers of some columns, which must be distinct and in the range given. */
  static List<Integer> find(
      List<SqlIdentifier> names, String table, TableLayout layout, int from, int to) {
    List<Integer> found = new ArrayList<>();
    for (SqlIdentifier name : names) {
      int column = layout.indexOf(name.getSimple());
      String fault = null;
      if (column < from || (from > 0 && column >= to)) {
        fault = table + " has no " + (from > 0 ? "tag " : "column ") + name;
      } else if (column >= to) {
        fault = name + " is the same for all rows of " + table + ", and cannot be set here";
      } else if (found.contains(column)) {
        fault = name + " is named twice";
      }
      if (fault != null) {
        throw new StatementException(name.getParserPosition(), fault);
      }
      found.add(column);
    }
    return found;
  }

  private void declareDefault(int column) {
    String text =
        column < layout.fields().size() ? layout.fields().get(column).rules().defaultValue() : null;
    if (text != null && !defaults.containsKey(column)) {
      ColumnValue value = StatementParser.parseDefault(text, language);
      defaults.put(column, value);
      values.declare(value, columns.get(column).type());
    }
  }

  Set<Integer> omitted() {
    return omitted;
  }

  int size() {
    return targets.size();
  }

  /** Announces a row of written values, one for each target. */
  void declare(List<ColumnValue> row) {
    for (int i = 0; i < row.size(); i++) {
      if (isDefault(row.get(i))) {
        declareDefault(targets.get(i));
      }
      values.declare(row.get(i), columns.get(targets.get(i)).type());
    }
  }

  BatchBuilder newBuilder(int expectedSize) {
    return new BatchBuilder(columns.stream().map(Column::type).toList(), expectedSize);
  }

  void add(List<ColumnValue> row, GivenValues.Bound bound, BatchBuilder builder) {
    for (int i = 0; i < row.size(); i++) {
      int column = targets.get(i);
      ColumnValue value = row.get(i);
      builder
          .column(column)
          .add(isDefault(value) ? defaultOf(column, bound) : bound.get(value, columns.get(column)));
    }
    for (int column : omitted) {
      builder.column(column).add(defaultOf(column, bound));
    }
    builder.endRow();
  }

  /** Reads and closes a reader whose columns are the targets' values, and returns the count. */
  long copy(BatchReader input, List<Column> given, GivenValues.Bound bound, Consumer<Batch> sink) {
    long count = 0;
    try (input) {
      for (Batch batch = input.next(); batch != null; batch = input.next()) {
        Vector[] vectors = new Vector[columns.size()];
        for (int i = 0; i < targets.size(); i++) {
          vectors[targets.get(i)] =
              convert(batch.column(i), given.get(i), columns.get(targets.get(i)), language);
        }
        for (int column : omitted) {
          VectorBuilder value = new VectorBuilder(columns.get(column).type(), 1);
          value.add(defaultOf(column, bound));
          vectors[column] = value.build().gather(new int[batch.size()], batch.size());
        }
        sink.accept(new Batch(batch.size(), vectors));
        count += batch.size();
      }
    }
    return count;
  }

  static Vector convert(Vector vector, Column from, Column to, Language language) {
    try {
      return AssignmentCast.convert(vector, from.type(), to.type(), language);
    } catch (LockstepException e) {
      throw new LockstepException(e.code(), "For the column " + to.name() + ": " + e.getMessage());
    }
  }

  private @Nullable Object defaultOf(int column, GivenValues.Bound bound) {
    ColumnValue value = defaults.get(column);
    return value == null ? null : bound.get(value, columns.get(column));
  }

  private static boolean isDefault(ColumnValue value) {
    return value instanceof ColumnValue.Literal literal
        && literal.form() == ColumnValue.Form.DEFAULT;
  }
}
