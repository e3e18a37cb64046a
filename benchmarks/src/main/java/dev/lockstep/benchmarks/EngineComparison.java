package dev.lockstep.benchmarks;

import java.io.IOException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/**
 * Runs queries on Lockstep, QuestDB and DuckDB, checks that the answers agree and prints a table.
 * Only one engine is open at a time, so that no idle pool takes another's processor.
 */
@Command(
    name = "benchmarks/run",
    showDefaultValues = true,
    sortOptions = false,
    description =
        "Times Lockstep, QuestDB and DuckDB. Exits with 1 if a query fails or answers differ.")
public final class EngineComparison implements Callable<Integer> {
  private static final String LOCKSTEP = "lockstep";

  @Parameters(
      paramLabel = "QUERY",
      defaultValue = "workload",
      description = "Names such as Q2 or nearest, or the groups workload, cliffs and large.")
  private List<String> names = new ArrayList<>();

  @Option(names = "--alone", description = "Leave the peers out.")
  private boolean alone;

  @Option(
      names = "--scaling",
      description =
          "In place of the peers, time Lockstep on one thread and on a tenth of the rows.")
  private boolean scaling;

  @Option(
      names = "--generate",
      description = "Only write the data, which may take more memory than the queries.")
  private boolean generate;

  @Option(names = "--scale", description = "1 is 10 million quotes and 2 million trades.")
  private double scale = 1;

  @Option(names = "--threads", description = "The threads of each engine.")
  private int threads = 2;

  @Option(
      names = "--seconds",
      description = "How long to warm up, and then to measure, each query.")
  private double seconds = 2;

  @Option(names = "--limit", description = "The seconds after which a query is stopped.")
  private double limit = 10;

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
    System.exit(new CommandLine(new EngineComparison()).execute(arguments));
  }

  @Override
  public Integer call() throws IOException, SQLException {
    List<WorkloadQuery> queries = select();
    if (generate) {
      new WorkloadFiles(data, scale)
          .prepare(queries.stream().flatMap(query -> query.spellings(LOCKSTEP).stream()).toList());
      return 0;
    }
    Map<WorkloadQuery, QueryTiming> ours = time(LOCKSTEP, queries, scale, threads);
    if (scaling) {
      printScaling(
          queries,
          ours,
          time(LOCKSTEP, queries, scale, 1),
          time(LOCKSTEP, queries, scale / 10, threads));
    } else if (alone) {
      print("Query", "", "Lockstep, ms");
      print("---", "---", "---:");
      queries.forEach(query -> print(query.name(), query.description(), ours.get(query)));
    } else {
      printRatios(
          queries,
          ours,
          time("questdb", queries, scale, threads),
          time("duckdb", queries, scale, threads));
    }
    return failed ? 1 : 0;
  }

  private List<WorkloadQuery> select() throws IOException {
    Map<String, List<WorkloadQuery>> known = new HashMap<>();
    for (String group : List.of("workload", "cliffs", "large")) {
      List<WorkloadQuery> queries = WorkloadQuery.read(group + ".txt");
      known.put(group, queries);
      queries.forEach(query -> known.put(query.name().toLowerCase(Locale.ROOT), List.of(query)));
    }
    List<WorkloadQuery> selected = new ArrayList<>();
    for (String name : names) {
      List<WorkloadQuery> queries = known.get(name.toLowerCase(Locale.ROOT));
      if (queries == null) {
        throw new CommandLine.ParameterException(
            new CommandLine(this),
            "No query is named "
                + name
                + "; there are "
                + known.keySet().stream().sorted().toList());
      }
      selected.addAll(queries);
    }
    return selected;
  }

  private Map<WorkloadQuery, QueryTiming> time(
      String name, List<WorkloadQuery> all, double size, int threadCount)
      throws IOException, SQLException {
    List<WorkloadQuery> queries =
        all.stream().filter(query -> !query.spellings(name).isEmpty()).toList();
    WorkloadFiles files = new WorkloadFiles(data, size);
    files.prepare(queries.stream().flatMap(query -> query.spellings(name).stream()).toList());
    Map<WorkloadQuery, QueryTiming> timings = new HashMap<>();
    Set<WorkloadTable> loaded = EnumSet.noneOf(WorkloadTable.class);
    try (BenchmarkedEngine engine = open(name, files, threadCount);
        QueryTimer stopwatch = new QueryTimer(engine, seconds, limit)) {
      for (WorkloadQuery query : queries) {
        List<String> spellings =
            query.spellings(name).stream()
                .map(sql -> sql.replace("{data}", files.escapedFolder()))
                .toList();
        try {
          for (WorkloadTable table : WorkloadTable.namedIn(query.spellings(name).get(0))) {
            if (loaded.add(table)) {
              engine.load(table);
              System.gc();
            }
          }
          QueryTiming timing = stopwatch.best(spellings);
          timings.put(query, timing);
          System.err.printf(
              "%s %s: %s ms, the first run %s ms%n",
              name, query.name(), timing, QueryTiming.format(timing.firstMillis()));
        } catch (SQLException e) {
          failed = true;
          System.err.println(name + " " + query.name() + " failed: " + e.getMessage());
        }
      }
    }
    return timings;
  }

  private static BenchmarkedEngine open(String name, WorkloadFiles files, int threads)
      throws IOException, SQLException {
    return switch (name) {
      case "questdb" -> new QuestEngine(files, threads);
      case "duckdb" -> new DuckEngine(files, threads);
      default -> new LockstepEngine(files, threads);
    };
  }

  private void printRatios(
      List<WorkloadQuery> queries,
      Map<WorkloadQuery, QueryTiming> ours,
      Map<WorkloadQuery, QueryTiming> quest,
      Map<WorkloadQuery, QueryTiming> duck) {
    print("Query", "", "Lockstep, ms", "QuestDB, ms", "DuckDB, ms", "Ratio", "Target", "Answers");
    print("---", "---", "---:", "---:", "---:", "---:", "---:", "---");
    for (WorkloadQuery query : queries) {
      QueryTiming own = ours.get(query);
      List<QueryTiming> peers =
          Stream.of(quest.get(query), duck.get(query)).filter(Objects::nonNull).toList();
      QueryTiming fastest =
          peers.stream().min(Comparator.comparingDouble(QueryTiming::millis)).orElse(null);
      boolean missed =
          own == null
              || own.answer() == null
              || (fastest != null && fastest.millis() < query.target() * own.millis());
      print(
          query.name(),
          query.description(),
          own,
          quest.get(query),
          duck.get(query),
          ratio(fastest, own),
          query.target() + (missed ? ", missed" : ""),
          check(query, own, peers));
    }
  }

  private void printScaling(
      List<WorkloadQuery> queries,
      Map<WorkloadQuery, QueryTiming> ours,
      Map<WorkloadQuery, QueryTiming> single,
      Map<WorkloadQuery, QueryTiming> tenth) {
    print(
        "Query",
        threads + " threads, ms",
        "1 thread, ms",
        "Speed-up",
        "A tenth of the rows, ms",
        "Growth",
        "Answers");
    print("---", "---:", "---:", "---:", "---:", "---:", "---");
    for (WorkloadQuery query : queries) {
      QueryTiming own = ours.get(query);
      print(
          query.name(),
          own,
          single.get(query),
          ratio(single.get(query), own),
          tenth.get(query),
          ratio(own, tenth.get(query)),
          check(query, own, Stream.ofNullable(single.get(query)).toList()));
    }
  }

  private String check(WorkloadQuery query, @Nullable QueryTiming own, List<QueryTiming> others) {
    if (own == null
        || own.answer() == null
        || others.stream().allMatch(other -> other.answer() == null)) {
      return "unchecked";
    }
    if (others.stream().allMatch(own::agrees)) {
      return "agree";
    }
    failed = true;
    System.err.println(
        query.name()
            + ": "
            + Arrays.toString(own.answer())
            + " against "
            + others.stream().map(other -> Arrays.toString(other.answer())).toList());
    return "DIFFER";
  }

  private static String ratio(@Nullable QueryTiming slower, @Nullable QueryTiming faster) {
    if (slower == null || faster == null || faster.answer() == null) {
      return "";
    }
    return (slower.answer() == null ? "> " : "")
        + String.format(Locale.ROOT, "%.1f", slower.millis() / faster.millis());
  }

  private static void print(@Nullable Object... cells) {
    StringBuilder line = new StringBuilder("|");
    for (Object cell : cells) {
      line.append(' ').append(cell == null ? "" : cell).append(" |");
    }
    System.out.println(line);
  }
}
