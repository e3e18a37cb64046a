package dev.lockstep.adapter.internal.memory;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.Column;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.Vector;
import dev.lockstep.rel.internal.table.ColumnRules.Role;
import dev.lockstep.rel.internal.table.TableRules;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * The columns and rules of a table in memory, or of a supertable and all its children. The columns
 * are the stored fields, then the tags, then perhaps {@code tbname}.
 */
public final class TableLayout {
  /** The column that holds the name of a row's table. */
  public static final String TABLE_NAME = "tbname";

  private final List<DeclaredColumn> fields;
  private final TableRules rules;
  private final List<Column> columns;
  private final Map<String, Integer> indexes = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
  private final FamilyMemory memory;
  private final int storedWidth;
  private final int declaredTime;
  private final List<Integer> keys;
  private final List<Integer> attributes;

  public TableLayout(List<DeclaredColumn> declared, TableRules rules) {
    this.fields =
        declared.stream().sorted(Comparator.comparing(field -> field.is(Role.TAG))).toList();
    this.rules = rules;
    List<Column> all = new ArrayList<>();
    fields.forEach(field -> all.add(new Column(field.name(), field.type())));
    if (rules.namesItself()) {
      all.add(new Column(TABLE_NAME, Type.TEXT));
    }
    for (Column column : all) {
      if (indexes.put(column.name(), indexes.size()) != null) {
        throw new LockstepException(
            Code.INVALID_STATEMENT,
            "A table cannot have two columns named '" + column.name() + "'; rename one");
      }
    }
    this.columns = List.copyOf(all);

    this.storedWidth = fields.size() - withRole(Role.TAG).size();
    this.memory = new FamilyMemory(columns.subList(0, storedWidth));
    this.declaredTime = withRole(Role.TIME).stream().findFirst().orElse(-1);
    this.keys = withRole(Role.KEY);
    this.attributes = withRole(Role.ATTRIBUTE);
  }

  public List<DeclaredColumn> fields() {
    return fields;
  }

  public TableRules rules() {
    return rules;
  }

  public List<Column> columns() {
    return columns;
  }

  /** Returns the index of the column with a name, in any letter case, or -1. */
  public int indexOf(String name) {
    return indexes.getOrDefault(name, -1);
  }

  /** Returns how many columns have a value of their own in each row. */
  public int storedWidth() {
    return storedWidth;
  }

  /** Returns the column in whose order the rows are kept, or -1 if they stay as inserted. */
  public int declaredTime() {
    return declaredTime;
  }

  /** Returns the declared time column, else the first TIMESTAMP column, else -1. */
  public int timeColumn() {
    return declaredTime >= 0
        ? declaredTime
        : IntStream.range(0, storedWidth)
            .filter(column -> columns.get(column).type().kind() == Type.Kind.TIMESTAMP)
            .findFirst()
            .orElse(-1);
  }

  /** Returns the columns that, with the time, tell whether two rows are duplicates. */
  public List<Integer> keys() {
    return keys;
  }

  List<Integer> attributes() {
    return attributes;
  }

  List<Type> types(List<Integer> selected) {
    return selected.stream().map(column -> columns.get(column).type()).toList();
  }

  List<Type> storedTypes() {
    return columns.subList(0, storedWidth).stream().map(Column::type).toList();
  }

  /** Returns the types in a chunk: the stored columns and, if there are keys, each row's series. */
  List<Type> chunkTypes() {
    List<Type> types = new ArrayList<>(storedTypes());
    if (!keys.isEmpty() || !attributes.isEmpty()) {
      types.add(Type.INTEGER);
    }
    return types;
  }

  FamilyMemory memory() {
    return memory;
  }

  private List<Integer> withRole(Role role) {
    return IntStream.range(0, fields.size()).filter(i -> fields.get(i).is(role)).boxed().toList();
  }

  /** Returns new rows as the stored columns hold them, or throws if a column refuses a value. */
  public Batch checked(String table, Batch rows) {
    Vector[] vectors = new Vector[storedWidth];
    Arrays.setAll(
        vectors, column -> RowEncoder.check(table, fields.get(column), rows.column(column)));
    return new Batch(rows.size(), vectors);
  }
}
