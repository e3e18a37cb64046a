package dev.lockstep.benchmarks;

import io.questdb.BuildInformationHolder;
import io.questdb.PropServerConfiguration;
import io.questdb.ServerConfigurationException;
import io.questdb.cairo.CairoEngine;
import io.questdb.cairo.CairoException;
import io.questdb.cairo.ColumnType;
import io.questdb.cairo.security.AllowAllSecurityContext;
import io.questdb.cairo.sql.AtomicBooleanCircuitBreaker;
import io.questdb.cairo.sql.RecordCursor;
import io.questdb.cairo.sql.RecordCursorFactory;
import io.questdb.cutlass.json.JsonException;
import io.questdb.griffin.SqlException;
import io.questdb.griffin.SqlExecutionContextImpl;
import io.questdb.griffin.engine.functions.bind.BindVariableServiceImpl;
import io.questdb.log.LogFactory;
import io.questdb.mp.WorkerPool;
import io.questdb.mp.WorkerPoolUtils;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.stream.Collectors;

/**
 * QuestDB embedded, with its server's defaults and query pool but no listener and no telemetry. Its
 * tables stay on disk between runs, and are read from the page cache.
 */
final class QuestEngine implements BenchmarkedEngine {
  /** How many rows pass between checks for cancellation; the server's own setting. */
  private static final int CHECK_INTERVAL = 2_000_000;

  private static final String QUIET_LOG =
      """
      writers=file
      w.file.class=io.questdb.log.LogFileWriter
      w.file.level=CRITICAL
      w.file.location=
      """;

  private final CairoEngine engine;
  private final WorkerPool pool;
  private final AtomicBooleanCircuitBreaker breaker;
  private final SqlExecutionContextImpl context;

  QuestEngine(WorkloadFiles files, int threads) throws IOException, SQLException {
    Properties settings = settings(files, threads);
    Path root = root(files);
    Files.createDirectories(root.resolve("db"));
    Path quiet =
        Files.writeString(
            root.resolve("log.conf"), QUIET_LOG.strip() + root.resolve("questdb.log"));
    System.setProperty("out", quiet.toString());
    try {
      PropServerConfiguration server =
          new PropServerConfiguration(
              root.toString(),
              settings,
              Map.of(),
              LogFactory.getLog(QuestEngine.class),
              new BuildInformationHolder());
      engine = new CairoEngine(server.getCairoConfiguration());
      engine.load();
      pool = new WorkerPool(server.getSharedWorkerPoolQueryConfiguration());
      WorkerPoolUtils.setupQueryJobs(pool, engine);
      pool.start();
      breaker = new AtomicBooleanCircuitBreaker(engine, CHECK_INTERVAL);
      context = new SqlExecutionContextImpl(engine, pool.getWorkerCount());
      context.with(
          AllowAllSecurityContext.INSTANCE,
          new BindVariableServiceImpl(server.getCairoConfiguration()),
          null,
          -1,
          breaker);
    } catch (ServerConfigurationException | JsonException e) {
      throw new SQLException(e);
    }
  }

  static Properties settings(WorkloadFiles files, int threads) {
    Properties settings = new Properties();
    settings.setProperty("shared.query.worker.count", Integer.toString(threads));
    settings.setProperty("cairo.sql.copy.root", files.folder().toString());
    settings.setProperty("telemetry.enabled", "false");
    settings.setProperty("telemetry.disable.completely", "true");
    for (String listener : List.of("http", "http.min", "pg", "line.tcp", "line.udp")) {
      settings.setProperty(listener + ".enabled", "false");
    }
    return settings;
  }

  static Path root(WorkloadFiles files) {
    return files.folder().resolveSibling(files.folder().getFileName() + "-questdb");
  }

  @Override
  public void load(WorkloadTable table) throws SQLException {
    if (engine.getTableTokenIfExists(table.toString()) != null) {
      return;
    }
    String casts =
        table.symbols().stream()
            .map(column -> ", CAST(" + column + " AS SYMBOL CAPACITY 4096)")
            .collect(Collectors.joining());
    String layout = table.isSorted() ? "TIMESTAMP(ts) PARTITION BY DAY BYPASS WAL" : "";
    String index = table == WorkloadTable.QUOTES ? ", INDEX(sym)" : "";
    try {
      engine.execute("DROP TABLE IF EXISTS unfinished", context);
      engine.execute(
          "CREATE TABLE unfinished AS (SELECT * FROM read_parquet('%s.parquet'))%s%s %s"
              .formatted(table, casts, index, layout),
          context);
      engine.execute("RENAME TABLE unfinished TO " + table, context);
    } catch (SqlException e) {
      throw new SQLException(e);
    }
  }

  @Override
  public double[] run(String sql) throws SQLException {
    breaker.reset();
    try (RecordCursorFactory plan = engine.select(sql, context);
        RecordCursor cursor = plan.getCursor(context)) {
      int[] types = new int[plan.getMetadata().getColumnCount()];
      for (int column = 0; column < types.length; column++) {
        types[column] = ColumnType.tagOf(plan.getMetadata().getColumnType(column));
      }
      return sums(cursor, types);
    } catch (SqlException | CairoException e) {
      throw new SQLException(e.getMessage(), e);
    }
  }

  private static double[] sums(RecordCursor cursor, int[] types) {
    io.questdb.cairo.sql.Record row = cursor.getRecord();
    double[] sums = new double[types.length + 1];
    while (cursor.hasNext()) {
      sums[0]++;
      for (int column = 0; column < types.length; column++) {
        double value =
            switch (types[column]) {
              case ColumnType.LONG -> (double) row.getLong(column);
              case ColumnType.TIMESTAMP -> (double) row.getTimestamp(column);
              case ColumnType.SYMBOL -> JdbcEngine.length(row.getSymA(column));
              default -> row.getDouble(column);
            };
        sums[column + 1] += JdbcEngine.orZero(value);
      }
    }
    return sums;
  }

  @Override
  public void cancel() {
    breaker.cancel();
  }

  @Override
  public void close() {
    pool.halt();
    engine.close();
  }
}
