package dev.lockstep.jdbc;

import dev.lockstep.jdbc.internal.host.RoutingParser;
import java.io.Reader;
import org.apache.calcite.sql.parser.SqlAbstractParserImpl;
import org.apache.calcite.sql.parser.SqlParserImplFactory;

/**
 * Brings Lockstep's SQL to stock Calcite: name it as the {@code parserFactory} of a {@code
 * jdbc:calcite:} connection, or give it to a planner's parser configuration.
 *
 * <p>A statement that uses Lockstep's syntax, functions or tables is planned and run by Lockstep,
 * and reaches the host as a single relational expression. Any other statement is Calcite's alone.
 */
public final class LockstepParserFactory implements SqlParserImplFactory {
  /** Creates a factory; Calcite does so by reflection. */
  public LockstepParserFactory() {}

  @Override
  public SqlAbstractParserImpl getParser(Reader text) {
    return RoutingParser.of(text, null);
  }
}
