package dev.lockstep.benchmarks;

import dev.lockstep.engine.internal.Cancellation;
import dev.lockstep.postgres.internal.PostgresServer;
import dev.lockstep.session.internal.serving.ServedWorkspace;
import dev.lockstep.session.internal.serving.ServerOptions;
import io.questdb.ServerMain;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Duration;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TimeZone;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/**
 * Times pgJDBC against Lockstep's PostgreSQL port and QuestDB's, on loopback. One server runs at a
 * time, in the client's JVM, and neither writes a log of its queries.
 */
@Command(
    name = "benchmarks/run ports",
    showDefaultValues = true,
    sortOptions = false,
    mixinStandardHelpOptions = true,
    description =
        "Times the PostgreSQL ports of Lockstep and QuestDB. Exits with 1 if answers differ.")
public final class PortComparison implements Callable<Integer> {
  private static final double LIMIT_SECONDS = 60;

  @Option(names = "--scale", description = "1 is 10 million quotes and 2 million trades.")
  private double scale = 1;

  @Option(names = "--threads", description = "The threads of each engine.")
  private int threads = 2;

  @Option(
      names = "--seconds",
      description = "How long to warm up, and then to measure, each query.")
  private double seconds = 4;

  @Option(names = "--data", description = "Where the generated data are kept.")
  private Path data = Path.of(System.getProperty("benchmark.data", "target/data"));

  public static void main(String[] arguments) {
    // The driver sends this zone to the server, and QuestDB's times are in UTC whatever it is told.
    TimeZone.setDefault(TimeZone.getTimeZone(ZoneOffset.UTC));
    System.exit(new CommandLine(new PortComparison()).execute(arguments));
  }

  @Override
  public Integer call() throws IOException, SQLException {
    List<WorkloadQuery> queries = WorkloadQuery.read("ports.txt");
    List<String> statements =
        queries.stream().flatMap(query -> query.spellings("lockstep").stream()).toList();
    List<WorkloadTable> tables = WorkloadTable.namedIn(String.join("\n", statements));
    WorkloadFiles files = new WorkloadFiles(data, scale);
    files.prepare(statements);
    List<QueryTiming> ours = onLockstep(queries, files, tables);
    List<QueryTiming> theirs = onQuestDb(queries, files, tables);
    System.out.println("| Query | Lockstep, ms | QuestDB, ms | Times as fast | Target |");
    System.out.println("| --- | ---: | ---: | ---: | ---: |");
    boolean agree = true;
    for (int i = 0; i < queries.size(); i++) {
      boolean same = ours.get(i).agrees(theirs.get(i));
      agree &= same;
      System.out.printf(
          Locale.ROOT,
          "| %s | %s | %s | %.2f | %s |%s%n",
          queries.get(i).description(),
          ours.get(i),
          theirs.get(i),
          theirs.get(i).millis() / ours.get(i).millis(),
          queries.get(i).target(),
          same ? "" : " The answers differ.");
    }
    return agree ? 0 : 1;
  }

  private List<QueryTiming> onLockstep(
      List<WorkloadQuery> queries, WorkloadFiles files, List<WorkloadTable> tables)
      throws SQLException {
    ServerOptions options = new ServerOptions();
    options.settings =
        ServerOptions.defaultSettings()
            .with(
                Map.of(
                    "directory", files.folder().toString(), "threads", Integer.toString(threads)));
    try (ServedWorkspace workspace = new ServedWorkspace(options);
        PostgresServer server = PostgresServer.start(workspace)) {
      for (WorkloadTable table : tables) {
        workspace
            .connect(Map.of())
            .prepare(
                "CREATE OR REPLACE TABLE "
                    + table
                    + " AS SELECT * FROM read_parquet("
                    + files.literal(table)
                    + ")")
            .execute(List.of(), new Cancellation(Duration.ZERO));
      }
      return time(queries, "lockstep", server.address().getPort());
    }
  }

  private List<QueryTiming> onQuestDb(
      List<WorkloadQuery> queries, WorkloadFiles files, List<WorkloadTable> tables)
      throws IOException, SQLException {
    try (QuestEngine loader = new QuestEngine(files, threads)) {
      for (WorkloadTable table : tables) {
        loader.load(table);
      }
    }
    Map<String, String> settings = new HashMap<>();
    QuestEngine.settings(files, threads)
        .forEach((name, value) -> settings.put(name.toString(), value.toString()));
    settings.putAll(Map.of("pg.enabled", "true", "pg.net.bind.to", "127.0.0.1:0"));
    Map<String, String> environment = new HashMap<>();
    settings.forEach(
        (name, value) -> environment.put(ServerMain.propertyPathToEnvVarName(name), value));
    try (ServerMain server = ServerMain.create(QuestEngine.root(files).toString(), environment)) {
      server.start();
      return time(queries, "questdb", server.getPgWireServerPort());
    }
  }

  private List<QueryTiming> time(List<WorkloadQuery> queries, String engine, int port)
      throws SQLException {
    List<QueryTiming> timings = new ArrayList<>();
    for (WorkloadQuery query : queries) {
      System.err.println("Timing " + query.name() + " on " + engine);
      try (PortClient client = new PortClient(port, query.name().startsWith("fetch"));
          QueryTimer timer = new QueryTimer(client, seconds, LIMIT_SECONDS)) {
        timings.add(timer.best(query.spellings(engine)));
      }
    }
    return timings;
  }
}
