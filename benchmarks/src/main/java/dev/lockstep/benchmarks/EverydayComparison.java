package dev.lockstep.benchmarks;

import com.google.common.math.Quantiles;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/**
 * Times everyday queries on Lockstep and DuckDB, over Parquet files and in memory. The two take
 * turns run by run, so that a change in the machine's speed falls on both.
 */
@Command(
    name = "benchmarks/run everyday",
    showDefaultValues = true,
    sortOptions = false,
    description = "Times Lockstep and DuckDB. Exits with 1 if a query fails or answers differ.")
public final class EverydayComparison implements Callable<Integer> {
  private static final int FEWEST_TURNS = 3;

  /** The step in which the system counts processor time. */
  private static final long TICK_NANOS = 10_000_000;

  /** The last of the queries that count towards the geometric mean. */
  private static final String LAST_IN_MEAN = "sort";

  private enum Storage {
    PARQUET("VIEW", 1.2),
    MEMORY("TABLE", 2.5);

    private final String relation;
    private final double target;

    Storage(String relation, double target) {
      this.relation = relation;
      this.target = target;
    }
  }

  @Parameters(paramLabel = "QUERY", description = "Names such as scan or top-n; all if none.")
  private List<String> names = new ArrayList<>();

  @Option(names = "--sql", description = "A query of your own over quotes and trades.")
  private List<String> texts = new ArrayList<>();

  @Option(names = "--storage", split = ",", description = "parquet, memory or both.")
  private List<Storage> storages = new ArrayList<>(List.of(Storage.values()));

  @Option(names = "--scale", description = "1 is 10 million quotes and 2 million trades.")
  private double scale = 0.6;

  @Option(names = "--threads", description = "The threads of each engine.")
  private int threads = 2;

  @Option(
      names = "--seconds",
      description = "How long to warm up, and then to measure, each query.")
  private double seconds = 1;

  @Option(names = "--data", description = "Where the generated data are kept.")
  private Path data = Path.of(System.getProperty("benchmark.data", "target/data"));

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Show this help.")
  @SuppressWarnings("UnusedVariable") // Picocli reads it.
  private boolean help;

  private boolean failed;

  public static void main(String[] arguments) {
    System.exit(
        new CommandLine(new EverydayComparison())
            .setCaseInsensitiveEnumValuesAllowed(true)
            .execute(arguments));
  }

  @Override
  public Integer call() throws IOException, SQLException {
    List<WorkloadQuery> all = WorkloadQuery.read("everyday.txt");
    List<WorkloadQuery> inMean = all.subList(0, all.indexOf(named(all, LAST_IN_MEAN)) + 1);
    List<WorkloadQuery> queries = new ArrayList<>();
    names.forEach(name -> queries.add(named(all, name)));
    for (String sql : texts) {
      queries.add(
          new WorkloadQuery("sql-" + (queries.size() + 1), 1, "", Map.of("both", List.of(sql))));
    }
    WorkloadFiles files = new WorkloadFiles(data, scale);
    files.prepare(List.of("quotes trades"));
    for (Storage storage : storages) {
      compare(storage, files, queries.isEmpty() ? all : queries, inMean);
    }
    return failed ? 1 : 0;
  }

  private WorkloadQuery named(List<WorkloadQuery> all, String name) {
    return all.stream()
        .filter(query -> query.name().equals(name))
        .findFirst()
        .orElseThrow(
            () ->
                new CommandLine.ParameterException(
                    new CommandLine(this),
                    "No query is named %s; there are %s"
                        .formatted(name, all.stream().map(WorkloadQuery::name).toList())));
  }

  private void compare(
      Storage storage, WorkloadFiles files, List<WorkloadQuery> queries, List<WorkloadQuery> inMean)
      throws SQLException {
    String title = storage.name().toLowerCase(Locale.ROOT);
    System.out.printf(
        "%n| Query, %s | Lockstep, ms | DuckDB, ms | Ratio | Target | Ratio of processor time |%n"
            + "| --- | ---: | ---: | ---: | ---: | ---: |%n",
        title);
    List<Double> logarithms = new ArrayList<>();
    try (PlainEngine lockstep =
            new PlainEngine(
                DriverManager.getConnection("jdbc:lockstep:threads=" + threads),
                storage.relation,
                files);
        PlainEngine duck = new PlainEngine(DuckEngine.connect(threads), storage.relation, files)) {
      for (PlainEngine engine : List.of(lockstep, duck)) {
        engine.load(WorkloadTable.QUOTES);
        engine.load(WorkloadTable.TRADES);
      }
      System.gc();
      for (WorkloadQuery query : queries) {
        try {
          double ratio =
              race(
                  query,
                  new Runs(lockstep, spelling(query, "lockstep")),
                  new Runs(duck, spelling(query, "duckdb")));
          if (inMean.contains(query)) {
            logarithms.add(Math.log(ratio));
          }
        } catch (SQLException e) {
          failed = true;
          System.out.printf("| %s | FAILED: %s |%n", query.name(), e.getMessage());
        }
      }
    }
    if (logarithms.size() > 1) {
      double mean = Math.exp(logarithms.stream().mapToDouble(x -> x).sum() / logarithms.size());
      System.out.printf(
          Locale.ROOT,
          "| Geometric mean of %d | | | %.2f | %s | |%n",
          logarithms.size(),
          mean,
          verdict(mean, storage.target));
    }
  }

  private static String spelling(WorkloadQuery query, String engine) {
    return query.spellings(query.spellings(engine).isEmpty() ? "both" : engine).get(0);
  }

  /** Prints a query's line, and returns DuckDB's median time divided by Lockstep's. */
  private double race(WorkloadQuery query, Runs ours, Runs theirs) throws SQLException {
    QueryTiming expected = theirs.run(null);
    for (long end = deadline(); ours.millis.isEmpty() || System.nanoTime() < end; ) {
      ours.run(expected);
    }
    ours.forget();
    theirs.forget();
    for (long end = deadline(); ours.millis.size() < FEWEST_TURNS || System.nanoTime() < end; ) {
      ours.run(expected);
      theirs.run(expected);
    }
    double ratio = theirs.median() / ours.median();
    System.out.printf(
        Locale.ROOT,
        "| %s | %s | %s | %.2f | %s | %.2f |%n",
        query.name(),
        QueryTiming.format(ours.median()),
        QueryTiming.format(theirs.median()),
        ratio,
        verdict(ratio, query.target()),
        (double) Math.max(TICK_NANOS, theirs.processorNanos)
            / Math.max(TICK_NANOS, ours.processorNanos));
    return ratio;
  }

  private long deadline() {
    return System.nanoTime() + (long) (seconds * 1e9);
  }

  private static String verdict(double ratio, double target) {
    return target + (ratio < target ? ", missed" : "");
  }

  /** One engine's runs of one query. */
  private static final class Runs {
    private final BenchmarkedEngine engine;
    private final String sql;
    private final List<Double> millis = new ArrayList<>();

    /** What the whole process used meanwhile, with its compilers and collectors. */
    private long processorNanos;

    Runs(BenchmarkedEngine engine, String sql) {
      this.engine = engine;
      this.sql = sql;
    }

    QueryTiming run(@Nullable QueryTiming expected) throws SQLException {
      long used = processorNanos();
      long start = System.nanoTime();
      double[] answer = engine.run(sql);
      QueryTiming timing = new QueryTiming((System.nanoTime() - start) / 1e6, answer);
      processorNanos += processorNanos() - used;
      millis.add(timing.millis());
      if (expected != null && !timing.agrees(expected)) {
        throw new SQLException(
            "The answer %s differs from DuckDB's first, %s"
                .formatted(Arrays.toString(answer), Arrays.toString(expected.answer())));
      }
      return timing;
    }

    private static long processorNanos() {
      return ProcessHandle.current().info().totalCpuDuration().orElse(Duration.ZERO).toNanos();
    }

    void forget() {
      millis.clear();
      processorNanos = 0;
    }

    double median() {
      return Quantiles.median().compute(millis);
    }
  }
}
