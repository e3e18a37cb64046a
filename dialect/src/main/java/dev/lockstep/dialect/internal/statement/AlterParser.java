package dev.lockstep.dialect.internal.statement;

import dev.lockstep.dialect.internal.parser.generated.ParseException;
import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.sql.SqlIdentifier;

/** Parses ALTER and RENAME. What only tunes another system's storage makes no alteration. */
final class AlterParser {
  private final TokenCursor cursor;
  private final List<Alteration> alterations = new ArrayList<>();

  AlterParser(TokenCursor cursor) {
    this.cursor = cursor;
  }

  ParsedStatement alter() throws ParseException {
    if (cursor.at("ALTER DATABASE") || cursor.at("ALTER LOCAL")) {
      return StatementParser.noEffect(cursor);
    }
    boolean renames = cursor.at("RENAME");
    cursor.skip();
    if (!cursor.acceptAny("TABLE", "STABLE")) {
      throw cursor.expected("TABLE or STABLE");
    }
    boolean ifExists = cursor.accept("IF EXISTS");
    SqlIdentifier table = cursor.tableName();
    if (renames) {
      cursor.expect("TO");
      alterations.add(new Alteration.RenameTable(cursor.name()));
    } else {
      readAlterations();
    }
    return new ParsedStatement.Alter(table, ifExists, alterations);
  }

  private void readAlterations() throws ParseException {
    if (cursor.accept("ADD")) {
      add();
    } else if (cursor.accept("DROP")) {
      cursor.acceptAny("COLUMN", "TAG");
      boolean ifExists = cursor.accept("IF EXISTS");
      do {
        alterations.add(new Alteration.DropColumn(cursor.name(), ifExists));
      } while (cursor.accept(","));
    } else if (cursor.accept("RENAME TO")) {
      alterations.add(new Alteration.RenameTable(cursor.name()));
    } else if (cursor.accept("RENAME")) {
      cursor.acceptAny("COLUMN", "TAG");
      SqlIdentifier column = cursor.name();
      cursor.accept("TO");
      alterations.add(new Alteration.RenameColumn(column, cursor.name()));
    } else if (cursor.acceptAny("MODIFY", "ALTER")) {
      modify();
    } else if (cursor.accept("SET TAG")) {
      do {
        SqlIdentifier tag = cursor.name();
        cursor.expect("=");
        alterations.add(new Alteration.SetTag(tag, new InsertParser(cursor).value()));
      } while (cursor.accept(","));
    } else if (cursor.acceptAny("DEDUP ENABLE UPSERT KEYS", "DEDUP UPSERT KEYS")) {
      alterations.add(new Alteration.SetKeys(cursor.names()));
    } else if (cursor.accept("DEDUP DISABLE")) {
      alterations.add(new Alteration.SetKeys(List.of()));
    } else if (cursor.acceptAny(
        "SET PARAM", "SET TTL", "SET TYPE", "SET PROPERTIES", "TTL", "COMMENT", "KEEP")) {
      cursor.skipToEnd();
    } else {
      throw cursor.expected("ADD, DROP, RENAME, MODIFY, ALTER, SET TAG or DEDUP");
    }
  }

  private void add() throws ParseException {
    boolean tags = cursor.accept("TAG");
    cursor.accept("COLUMN");
    do {
      boolean ifNotExists = cursor.accept("IF NOT EXISTS");
      TableDeclaration table = new TableDeclaration(cursor);
      alterations.add(
          new Alteration.AddColumn(tags ? table.tag() : table.addedColumn(), ifNotExists));
    } while (cursor.acceptAny(", ADD COLUMN", ","));
  }

  private void modify() throws ParseException {
    cursor.acceptAny("COLUMN", "TAG");
    SqlIdentifier column = cursor.name();
    if (cursor.acceptAny(
        "ADD INDEX", "DROP INDEX", "CACHE", "NOCACHE", "SYMBOL CAPACITY", "ENCODE", "COMPRESS")) {
      cursor.skipToEnd();
      return;
    }
    cursor.acceptAny("SET DATA TYPE", "TYPE");
    alterations.add(new Alteration.ChangeType(column, TypeNames.read(cursor)));
  }
}
