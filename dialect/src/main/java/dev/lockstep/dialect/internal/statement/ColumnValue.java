package dev.lockstep.dialect.internal.statement;

import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.parser.SqlParserPos;

/** A value that a statement gives to a column. Only a computed one needs the validator. */
public sealed interface ColumnValue {
  SqlParserPos position();

  /** The kinds of value that are given by their text. */
  enum Form {
    NULL,
    DEFAULT,
    BOOLEAN,
    NUMBER,
    TEXT,
    DATE,
    TIMESTAMP
  }

  /** A value that is written out. The text has no quotes. */
  record Literal(Form form, String text, SqlParserPos position) implements ColumnValue {}

  /** A lone {@code ?}, counted from 0 within the statement. */
  record Parameter(int index, SqlParserPos position) implements ColumnValue {}

  /** Any other expression. */
  record Computed(SqlNode expression) implements ColumnValue {
    @Override
    public SqlParserPos position() {
      return expression.getParserPosition();
    }
  }
}
