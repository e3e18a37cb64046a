package dev.lockstep.dialect.internal.statement;

import dev.lockstep.dialect.internal.Dialect.Switch;
import dev.lockstep.dialect.internal.parser.generated.ParseException;
import dev.lockstep.dialect.internal.statement.ParsedStatement.ColumnDefinition;
import dev.lockstep.dialect.internal.statement.ParsedStatement.IfTaken;
import dev.lockstep.rel.internal.StatementException;
import dev.lockstep.rel.internal.table.ColumnRules;
import dev.lockstep.rel.internal.table.ColumnRules.Nulls;
import dev.lockstep.rel.internal.table.ColumnRules.Role;
import dev.lockstep.rel.internal.table.TableRules;
import dev.lockstep.rel.internal.table.TableRules.Duplicates;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.sql.type.SqlTypeName;
import org.jspecify.annotations.Nullable;

/** Reads the columns and options of a table, and settles what they mean in the dialect. */
final class TableDeclaration {
  private static final Set<SqlTypeName> SMALL_TYPES =
      Set.of(SqlTypeName.BOOLEAN, SqlTypeName.TINYINT, SqlTypeName.SMALLINT);

  private final TokenCursor cursor;
  private final List<ColumnDefinition> columns = new ArrayList<>();
  private final List<List<SqlIdentifier>> uniqueKeys = new ArrayList<>();
  private List<SqlIdentifier> primaryKey = List.of();
  private List<SqlIdentifier> dedupKeys = List.of();
  private @Nullable SqlIdentifier timeColumn;
  private @Nullable String location;
  private boolean hasTags;

  /** Whether the table follows IoTDB's model, in which a row belongs to a device. */
  private boolean hasDevices;

  TableDeclaration(TokenCursor cursor) {
    this.cursor = cursor;
    this.hasDevices = cursor.has(Switch.INSERT_UPDATES_ROW);
  }

  void readColumns() throws ParseException {
    cursor.expect("(");
    do {
      if (!readConstraint()) {
        columns.add(column());
      }
    } while (cursor.accept(",") && !cursor.at(")"));
    if (!cursor.accept(")")) {
      throw cursor.expected("\",\" or \")\"");
    }
  }

  void readTags() throws ParseException {
    hasTags = true;
    cursor.expect("TAGS");
    cursor.expect("(");
    do {
      columns.add(tag());
    } while (cursor.accept(","));
    cursor.expect(")");
  }

  private boolean readConstraint() throws ParseException {
    if (cursor.accept("CONSTRAINT")) {
      cursor.name();
    }
    refuseUncheckedConstraint();
    if (cursor.accept("PRIMARY KEY")) {
      primaryKey = cursor.names();
    } else if (cursor.accept("UNIQUE")) {
      uniqueKeys.add(cursor.names());
    } else {
      return false;
    }
    return true;
  }

  private void refuseUncheckedConstraint() {
    if (cursor.at("CHECK (") || cursor.at("FOREIGN KEY") || cursor.at("REFERENCES")) {
      throw new StatementException(
          cursor.position(), "CHECK and foreign keys are not enforced here; remove the constraint");
    }
  }

  /** Reads a column that ALTER adds. */
  ColumnDefinition addedColumn() throws ParseException {
    ColumnDefinition column = column();
    if (!primaryKey.isEmpty() || !uniqueKeys.isEmpty() || timeColumn != null) {
      throw new StatementException(
          column.name().getParserPosition(), "An added column cannot be unique or the time column");
    }
    return column;
  }

  ColumnDefinition tag() throws ParseException {
    SqlIdentifier name = cursor.name();
    DeclaredType type = TypeNames.read(cursor);

    skipStorageOptions();
    return new ColumnDefinition(
        name,
        type,
        new ColumnRules(Role.TAG, Nulls.ALLOWED, type.unsignedBits(), null, type.timeKind()));
  }

  private ColumnDefinition column() throws ParseException {
    SqlIdentifier name = cursor.name();
    DeclaredType type;
    if (cursor.at("TAG") || cursor.at("ATTRIBUTE")) {
      type = DeclaredType.of(SqlTypeName.VARCHAR);
    } else if (cursor.at("TIME") && cursor.has(Switch.INSERT_UPDATES_ROW)) {
      type = DeclaredType.of(SqlTypeName.TIMESTAMP);
    } else {
      type = TypeNames.read(cursor);
    }
    if (cursor.at("ARRAY") || cursor.at("[")) {
      throw new StatementException(
          cursor.position(),
          "A column of arrays is not supported; give each element a column or a row");
    }
    boolean zero = cursor.has(Switch.NO_NULL_FOR_SMALL_TYPES) && SMALL_TYPES.contains(type.name());
    ColumnRules rules =
        new ColumnRules(
            Role.FIELD,
            zero ? Nulls.ZERO : Nulls.ALLOWED,
            type.unsignedBits(),
            null,
            type.timeKind());
    while (true) {
      skipStorageOptions();
      refuseUncheckedConstraint();
      if (cursor.accept("NOT NULL")) {
        rules = rules.with(Nulls.REFUSED);
      } else if (cursor.accept("DEFAULT")) {
        rules = rules.withDefault(cursor.expressionText());
      } else if (cursor.acceptAny("PRIMARY KEY", "COMPOSITE KEY")) {
        primaryKey = List.of(name);
      } else if (cursor.accept("UNIQUE")) {
        uniqueKeys.add(List.of(name));
      } else if (cursor.accept("TIME")) {
        timeColumn = name;
        hasDevices = true;
      } else if (cursor.at("TAG") || cursor.at("ATTRIBUTE") || cursor.at("FIELD")) {
        rules = rules.as(cursor.at("TAG") ? Role.KEY : Role.valueOf(cursor.word(0)));
        hasDevices = true;
        cursor.skip();
      } else {
        return new ColumnDefinition(name, type, rules);
      }
    }
  }

  private void skipStorageOptions() {
    while (true) {
      if (cursor.acceptAny("CAPACITY", "COMMENT", "ENCODE", "COMPRESS", "LEVEL")) {
        cursor.skip();
      } else if (!cursor.acceptAny("CACHE", "NOCACHE", "INDEX", "NULL")) {
        return;
      }
    }
  }

  /** Reads what follows the columns or the query. Most of it tunes storage, and has no effect. */
  void readOptions() throws ParseException {
    while (true) {
      if (cursor.accept("TIMESTAMP (")) {
        timeColumn = cursor.name();
        cursor.expect(")");
      } else if (location == null && cursor.at("LOCATION")) {
        readLocation();
      } else if (cursor.acceptAny("DEDUP UPSERT KEYS", "DEDUPLICATE UPSERT KEYS")) {
        dedupKeys = cursor.names();
      } else if (cursor.acceptAny(", INDEX", "SMA", "ROLLUP")) {
        cursor.skipParentheses();
      } else if (cursor.accept("WITH")) {
        skipProperties();
      } else if (cursor.accept("TTL")) {
        cursor.skip();
        if (cursor.word(0).matches("(HOUR|DAY|WEEK|MONTH|YEAR)S?")) {
          cursor.skip();
        }
      } else if (cursor.acceptAny("PARTITION BY", "COMMENT", "KEEP", ", IN VOLUME", "IN VOLUME")) {
        cursor.accept("=");
        cursor.skip();
      } else if (!cursor.acceptAny("WAL", "BYPASS WAL")) {
        return;
      }
    }
  }

  void readLocation() {
    if (cursor.accept("LOCATION")) {
      location = cursor.string();
    }
  }

  /** Returns the folder that the options name, if any. */
  @Nullable String location() {
    return location;
  }

  private void skipProperties() throws ParseException {
    if (cursor.at("(")) {
      cursor.skipParentheses();
      return;
    }
    do {
      cursor.name();
      cursor.expect("=");
      cursor.skip();
    } while (cursor.word(2).equals("=") && cursor.accept(","));
  }

  ParsedStatement fromQuery(
      SqlIdentifier name, IfTaken ifTaken, List<SqlIdentifier> columnNames, SqlNode query) {
    checkDedupKeys();
    return new ParsedStatement.CreateTableAs(
        name, ifTaken, columnNames, query, timeColumn, dedupKeys);
  }

  ParsedStatement declared(SqlIdentifier name, IfTaken ifTaken) {
    if (columns.isEmpty()) {
      throw new StatementException(name.getParserPosition(), "A table needs a column");
    }
    boolean replaces = cursor.has(Switch.INSERT_REPLACES_ROW);
    boolean startsWithTime = columns.get(0).type().name() == SqlTypeName.TIMESTAMP;
    Duplicates duplicates = Duplicates.KEEP;
    if (hasTags || (replaces && startsWithTime && !hasDevices)) {
      timeColumn = timeColumn == null ? columns.get(0).name() : timeColumn;
      duplicates = replaces || !primaryKey.isEmpty() ? Duplicates.SET_NAMED : Duplicates.KEEP;
      primaryKey.forEach(key -> change(key, rules -> rules.as(Role.KEY).with(Nulls.REFUSED)));
    } else if (hasDevices) {
      declareDeviceTime(name.getParserPosition());
      duplicates = Duplicates.SET_NON_NULL;
    } else if (!primaryKey.isEmpty()) {
      primaryKey.forEach(key -> change(key, rules -> rules.with(Nulls.REFUSED)));
      uniqueKeys.add(0, primaryKey);
    }
    if (!dedupKeys.isEmpty()) {
      checkDedupKeys();
      dedupKeys.forEach(key -> change(key, rules -> rules.as(Role.KEY)));
      duplicates = Duplicates.REPLACE;
    }
    if (timeColumn != null) {
      declareTime(timeColumn);
    }
    if (hasTags && columns.stream().anyMatch(column -> column.rules().role() == Role.ATTRIBUTE)) {
      throw new StatementException(
          name.getParserPosition(), "A supertable has no ATTRIBUTE columns; make them tags");
    }
    List<List<String>> unique =
        uniqueKeys.stream()
            .map(
                key ->
                    key.stream().map(part -> columns.get(find(part)).name().getSimple()).toList())
            .toList();
    boolean namesItself = hasTags || (duplicates == Duplicates.SET_NAMED && indexOf("tbname") < 0);
    return new ParsedStatement.CreateTable(
        name, ifTaken, List.copyOf(columns), new TableRules(duplicates, unique, namesItself));
  }

  /** A device's table has a time column even if it declares none; a row without a time is new. */
  private void declareDeviceTime(SqlParserPos position) {
    if (timeColumn == null) {
      timeColumn = new SqlIdentifier("time", position);
      if (indexOf("time") < 0) {
        DeclaredType type = DeclaredType.of(SqlTypeName.TIMESTAMP);
        columns.add(0, new ColumnDefinition(timeColumn, type, ColumnRules.PLAIN));
      }
    }
    change(timeColumn, rules -> rules.withDefault("CURRENT_TIMESTAMP"));
  }

  private void declareTime(SqlIdentifier column) {
    if (columns.get(find(column)).type().name() != SqlTypeName.TIMESTAMP) {
      throw new StatementException(
          column.getParserPosition(), "The time column " + column + " must be a TIMESTAMP");
    }
    change(column, rules -> rules.as(Role.TIME));
  }

  private void checkDedupKeys() {
    SqlIdentifier time = timeColumn;
    if (!dedupKeys.isEmpty()
        && (time == null
            || dedupKeys.stream()
                .noneMatch(key -> key.getSimple().equalsIgnoreCase(time.getSimple())))) {
      throw new StatementException(
          dedupKeys.get(0).getParserPosition(),
          "The DEDUP keys must include the column that TIMESTAMP(..) names");
    }
  }

  private void change(SqlIdentifier name, UnaryOperator<ColumnRules> change) {
    int index = find(name);
    ColumnDefinition old = columns.get(index);
    columns.set(index, new ColumnDefinition(old.name(), old.type(), change.apply(old.rules())));
  }

  private int find(SqlIdentifier name) {
    int index = indexOf(name.getSimple());
    if (index < 0 || columns.get(index).rules().role() == Role.TAG) {
      throw new StatementException(name.getParserPosition(), "The table has no column " + name);
    }
    return index;
  }

  private int indexOf(String name) {
    for (int i = 0; i < columns.size(); i++) {
      if (columns.get(i).name().getSimple().equalsIgnoreCase(name)) {
        return i;
      }
    }
    return -1;
  }
}
