package dev.lockstep.rel.internal;

import org.apache.calcite.runtime.CalciteContextException;
import org.apache.calcite.sql.parser.SqlParserPos;

/** A fault in the text of a statement. Its message begins with the position, if one is known. */
public final class StatementException extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final int line;
  private final int column;

  public StatementException(SqlParserPos position, String cause) {
    super(
        position.getLineNum() > 0
            ? "Line " + position.getLineNum() + ", column " + position.getColumnNum() + ": " + cause
            : cause);
    this.line = position.getLineNum();
    this.column = position.getColumnNum();
  }

  /** Returns one of Calcite's faults in our form. */
  public static StatementException of(CalciteContextException fault) {
    Throwable cause = fault.getCause() == null ? fault : fault.getCause();
    return new StatementException(
        new SqlParserPos(fault.getPosLine(), fault.getPosColumn()),
        String.valueOf(cause.getMessage()));
  }

  /** Returns the line, counted from 1, or 0 if the position is unknown. */
  public int line() {
    return line;
  }

  public int column() {
    return column;
  }
}
