package dev.lockstep.benchmarks;

import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Map;
import java.util.TreeMap;

/** Lockstep through {@code jdbc:lockstep:}, with its tables in memory and default settings. */
final class LockstepEngine extends JdbcEngine {
  private final WorkloadFiles files;

  LockstepEngine(WorkloadFiles files, int threads) throws SQLException {
    super(DriverManager.getConnection("jdbc:lockstep:threads=" + threads));
    this.files = files;
  }

  @Override
  public void load(WorkloadTable table) throws SQLException {
    String rows = "SELECT * FROM read_parquet(" + files.literal(table) + ")";
    if (table != WorkloadTable.DEVICES) {
      execute("CREATE TABLE " + table + " AS " + rows);
      return;
    }
    execute("CREATE STABLE devices (ts TIMESTAMP, bid DOUBLE) TAGS (device BIGINT)");
    Map<Long, StringBuilder> children = new TreeMap<>();
    try (Statement statement = connection().createStatement();
        ResultSet row = statement.executeQuery(rows)) {
      while (row.next()) {
        children
            .computeIfAbsent(row.getLong("device"), device -> new StringBuilder())
            .append('(')
            .append(row.getLong("ts"))
            .append(',')
            .append(row.getDouble("bid"))
            .append(')');
      }
    }
    for (Map.Entry<Long, StringBuilder> child : children.entrySet()) {
      execute(
          "INSERT INTO d%1$s USING devices TAGS (%1$s) VALUES %2$s"
              .formatted(child.getKey(), child.getValue()));
    }
  }
}
