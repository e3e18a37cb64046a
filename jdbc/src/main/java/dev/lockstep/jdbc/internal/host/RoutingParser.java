package dev.lockstep.jdbc.internal.host;

import com.google.common.io.CharStreams;
import dev.lockstep.dialect.internal.Dialect;
import dev.lockstep.dialect.internal.Language;
import dev.lockstep.dialect.internal.statement.ParsedStatement;
import dev.lockstep.dialect.internal.statement.StatementParser;
import dev.lockstep.rel.internal.CalciteVersion;
import dev.lockstep.rel.internal.StatementException;
import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.time.ZoneOffset;
import org.apache.calcite.schema.SchemaPlus;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.parser.SqlParseException;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.sql.parser.impl.ParseException;
import org.apache.calcite.sql.parser.impl.SqlParserImpl;
import org.apache.calcite.sql.parser.impl.TokenMgrError;
import org.apache.calcite.util.SourceStringReader;
import org.jspecify.annotations.Nullable;

/** Calcite's own parser, except that it hands on the statements that are Lockstep's. */
public final class RoutingParser extends SqlParserImpl {
  private final String sql;
  private final @Nullable SchemaPlus defaultSchema;

  private RoutingParser(String sql, @Nullable SchemaPlus defaultSchema) {
    super(new StringReader(sql));
    this.sql = sql;
    this.defaultSchema = defaultSchema;
  }

  /** Returns a parser for a planner with the given default schema, if that is known. */
  public static RoutingParser of(Reader text, @Nullable SchemaPlus defaultSchema) {
    CalciteVersion.check();
    try {
      RoutingParser parser = new RoutingParser(CharStreams.toString(text), defaultSchema);
      if (text instanceof SourceStringReader) {
        parser.setOriginalSql(parser.sql);
      }
      return parser;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public SqlNode parseSqlStmtEof() throws Exception {
    HostConnection host =
        defaultSchema != null
            ? HostConnection.of(defaultSchema)
            : HostConnection.ofCurrentConnection();
    Language language =
        host != null
            ? host.language()
            : new Language(Dialect.STANDARD, Dialect.STANDARD.timeDigits(), ZoneOffset.UTC);
    SqlNode stock;
    try {
      stock = super.parseSqlStmtEof();
    } catch (ParseException | TokenMgrError | RuntimeException | StackOverflowError stockFault) {
      try {
        return handOn(host, language);
      } catch (StatementException fault) {
        if ((host != null && host.startsInLockstep()) || isFurther(fault, stockFault)) {
          throw fault;
        }
        throw stockFault;
      }
    }
    return StatementNames.of(stock).needsLockstep(host, language) ? handOn(host, language) : stock;
  }

  private SqlNode handOn(@Nullable HostConnection host, Language language) {
    ParsedStatement statement;
    try {
      statement = StatementParser.parse(sql, language);
    } catch (StackOverflowError e) {
      throw new StatementException(SqlParserPos.ZERO, "The statement is nested too deeply");
    }
    if (statement instanceof ParsedStatement.SetProperties set && set.value() != null) {
      throw new StatementException(
          SqlParserPos.ZERO,
          "SET needs Lockstep's own driver; give timeZone and dialect when you connect");
    }
    return new StatementCall(sql, givesRows(statement), host);
  }

  private static boolean givesRows(ParsedStatement statement) {
    return statement instanceof ParsedStatement.Query
        || statement instanceof ParsedStatement.Explain
        || statement instanceof ParsedStatement.DescribeQuery
        || statement instanceof ParsedStatement.DescribeTable
        || statement instanceof ParsedStatement.ShowTables
        || statement instanceof ParsedStatement.ShowFunctions
        || statement instanceof ParsedStatement.ShowDatabases;
  }

  /** The grammar that understood more of the text has the better message. */
  private boolean isFurther(StatementException fault, Throwable stockFault) {
    SqlParserPos stock = super.normalizeException(stockFault).getPos();
    return stock != null
        && (fault.line() > stock.getEndLineNum()
            || (fault.line() == stock.getEndLineNum()
                && fault.column() > stock.getEndColumnNum() + 1));
  }

  @Override
  public SqlParseException normalizeException(@Nullable Throwable fault) {
    if (fault instanceof StatementException own) {
      return new SqlParseException(
          String.valueOf(own.getMessage()),
          new SqlParserPos(own.line(), own.column()),
          new int[0][],
          new String[0],
          own);
    }
    return super.normalizeException(fault);
  }
}
