package dev.lockstep.session.internal.write;

import dev.lockstep.adapter.internal.memory.DeclaredColumn;
import dev.lockstep.adapter.internal.memory.TableLayout;
import dev.lockstep.dialect.internal.statement.ParsedStatement.ColumnDefinition;
import dev.lockstep.engine.Type;
import dev.lockstep.rel.internal.StatementException;
import dev.lockstep.rel.internal.table.ColumnRules;
import dev.lockstep.rel.internal.table.ColumnRules.Nulls;
import dev.lockstep.rel.internal.table.ColumnRules.Role;
import dev.lockstep.rel.internal.table.TableRules;
import dev.lockstep.rel.internal.table.TableRules.Duplicates;
import dev.lockstep.rel.internal.table.TimeKind;
import dev.lockstep.session.internal.catalog.Database;
import dev.lockstep.session.internal.command.CompileContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.calcite.sql.SqlIdentifier;
import org.jspecify.annotations.Nullable;

/** A table's definition while it is being changed. It remembers where each column came from. */
final class TableDraft {
  private final String table;
  private final List<DeclaredColumn> fields;
  private final Map<String, String> origins = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
  private TableRules rules;

  TableDraft(String table, List<DeclaredColumn> fields, TableRules rules) {
    this.table = table;
    this.fields = new ArrayList<>(fields);
    this.rules = rules;
    fields.forEach(field -> origins.put(field.name(), field.name()));
  }

  static DeclaredColumn declare(
      ColumnDefinition column, Database database, CompileContext context) {
    return new DeclaredColumn(
        column.name().getSimple(), context.resolve(column.type(), database), column.rules());
  }

  TableLayout layout() {
    return new TableLayout(fields, rules);
  }

  /** Returns the name that a column had at first, or null if it was added. */
  @Nullable String origin(String name) {
    return origins.get(name);
  }

  boolean has(SqlIdentifier name) {
    return fields.stream().anyMatch(field -> field.name().equalsIgnoreCase(name.getSimple()));
  }

  void add(SqlIdentifier name, DeclaredColumn field) {
    checkFree(name);
    boolean isSuper = fields.stream().anyMatch(other -> other.is(Role.TAG));
    if (field.is(Role.TAG) && !isSuper) {
      throw fault(name, table + " is not a supertable, and so has no tags");
    }
    if ((field.is(Role.KEY) || field.is(Role.ATTRIBUTE))
        && rules.duplicates() != Duplicates.SET_NON_NULL) {
      throw fault(name, table + " was made without TAG, ATTRIBUTE and FIELD columns");
    }
    fields.add(field);
  }

  void drop(SqlIdentifier name) {
    DeclaredColumn field = fields.get(find(name));
    boolean isLastOfKind =
        fields.stream().filter(other -> other.is(Role.TAG) == field.is(Role.TAG)).count() == 1;
    if (isLastOfKind) {
      throw fault(name, name + " is the only " + (field.is(Role.TAG) ? "tag" : "column") + " left");
    }
    if (field.is(Role.TIME)
        || field.is(Role.KEY)
        || rules.uniqueKeys().stream().anyMatch(key -> key.contains(field.name()))) {
      throw fault(name, name + " orders or identifies the rows of " + table + ", and must stay");
    }
    fields.remove(field);
    origins.remove(field.name());
  }

  void rename(SqlIdentifier name, SqlIdentifier newName) {
    int index = find(name);
    if (!newName.getSimple().equalsIgnoreCase(name.getSimple())) {
      checkFree(newName);
    }
    DeclaredColumn old = fields.get(index);
    String text = newName.getSimple();
    fields.set(index, new DeclaredColumn(text, old.type(), old.rules()));
    String origin = origins.remove(old.name());
    if (origin != null) {
      origins.put(text, origin);
    }
    List<List<String>> uniqueKeys =
        rules.uniqueKeys().stream()
            .map(key -> key.stream().map(part -> part.equals(old.name()) ? text : part).toList())
            .toList();
    rules = new TableRules(rules.duplicates(), uniqueKeys, rules.namesItself());
  }

  void setType(SqlIdentifier name, Type type, int unsignedBits) {
    int index = find(name);
    DeclaredColumn old = fields.get(index);
    if (old.is(Role.TIME) && type.kind() != Type.Kind.TIMESTAMP) {
      throw fault(name, "The time column " + name + " must be a TIMESTAMP");
    }
    ColumnRules kept = old.rules();
    Nulls nulls =
        kept.nulls() == Nulls.ZERO && !type.equals(old.type()) ? Nulls.ALLOWED : kept.nulls();
    fields.set(
        index,
        new DeclaredColumn(
            old.name(),
            type,
            new ColumnRules(
                kept.role(), nulls, unsignedBits, kept.defaultValue(), TimeKind.UNKNOWN)));
  }

  void setTime(SqlIdentifier name) {
    int index = find(name);
    setRole(index, Role.TIME);
    setType(name, fields.get(index).type(), 0);
  }

  /** Makes a row replace one that agrees with it in some columns or, with none, stops that. */
  void setKeys(List<SqlIdentifier> names) {
    for (int index = 0; index < fields.size(); index++) {
      if (fields.get(index).is(Role.KEY)) {
        setRole(index, Role.FIELD);
      }
    }
    boolean hasTime = false;
    for (SqlIdentifier name : names) {
      int index = find(name);
      hasTime |= fields.get(index).is(Role.TIME);
      if (fields.get(index).is(Role.FIELD)) {
        setRole(index, Role.KEY);
      }
    }
    if (!names.isEmpty() && !hasTime) {
      throw fault(names.get(0), "The DEDUP keys must include the column that TIMESTAMP(..) names");
    }
    Duplicates duplicates = names.isEmpty() ? Duplicates.KEEP : Duplicates.REPLACE;
    rules = new TableRules(duplicates, rules.uniqueKeys(), rules.namesItself());
  }

  private void setRole(int index, Role role) {
    DeclaredColumn old = fields.get(index);
    fields.set(index, new DeclaredColumn(old.name(), old.type(), old.rules().as(role)));
  }

  private int find(SqlIdentifier name) {
    for (int index = 0; index < fields.size(); index++) {
      if (fields.get(index).name().equalsIgnoreCase(name.getSimple())) {
        return index;
      }
    }
    throw fault(name, table + " has no column " + name);
  }

  private void checkFree(SqlIdentifier name) {
    if (has(name)) {
      throw fault(name, table + " has a column " + name + " already");
    }
  }

  private static StatementException fault(SqlIdentifier name, String cause) {
    return new StatementException(name.getParserPosition(), cause);
  }
}
