package dev.lockstep.adapter.internal.jdbc;

import dev.lockstep.adapter.Source;
import dev.lockstep.adapter.SourceFactory;
import dev.lockstep.adapter.SourceOptions;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import java.util.List;

/** Opens a table, view or query of another database, through that database's JDBC driver. */
public final class JdbcSourceFactory implements SourceFactory {
  private static final List<String> OPTIONS =
      List.of("url", "user", "password", "schema", "table", "query", "timeColumn", "epochUnit");

  @Override
  public String type() {
    return "jdbc";
  }

  @Override
  public Source open(SourceOptions options) {
    for (String name : options.names()) {
      if (OPTIONS.stream().noneMatch(name::equalsIgnoreCase)) {
        throw new LockstepException(
            Code.INVALID_VALUE,
            "A jdbc table has no option \"" + name + "\"; it has " + String.join(", ", OPTIONS));
      }
    }
    return new JdbcSource(new RemoteTable(options), options.zone());
  }
}
