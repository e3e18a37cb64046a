package dev.lockstep.benchmarks;

import dev.lockstep.benchmarks.TakingTurns.Medians;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Times joins on Lockstep and on Polars: warm, and as whole processes. */
@Command(
    name = "benchmarks/run polars",
    showDefaultValues = true,
    sortOptions = false,
    mixinStandardHelpOptions = true,
    description = "Times Lockstep and Polars. Exits with 1 if a query fails or answers differ.")
public final class PolarsComparison implements Callable<Integer> {
  private static final int THREADS = 2;
  private static final int WARM_TURNS = 5;
  private static final int COLD_TURNS = 11;

  @Option(names = "--python", description = "A Python that has Polars.")
  private String python = "python3";

  @Option(names = "--seconds", description = "How long to warm up, and then to measure.")
  private double seconds = 3;

  @Option(names = "--data", description = "Where the generated data are kept.")
  private Path data = Path.of(System.getProperty("benchmark.data", "target/data"));

  @Option(names = "--clone", description = "The folder of the launcher.")
  private Path clone = Path.of(System.getProperty("benchmark.clone", ".."));

  public static void main(String[] arguments) {
    System.exit(new CommandLine(new PolarsComparison()).execute(arguments));
  }

  @Override
  public Integer call() throws IOException, SQLException {
    WorkloadFiles files = new WorkloadFiles(data, 1);
    files.prepare(List.of("quotes trades"));
    System.out.println("| Query | Lockstep, ms | Polars, ms | Ratio | Target |");
    System.out.println("| --- | ---: | ---: | ---: | ---: |");
    String fromFiles = sql("parquet", files);
    try (LockstepEngine lockstep = new LockstepEngine(files, THREADS);
        AnsweringProcess polars = new AnsweringProcess(polars(files))) {
      lockstep.load(WorkloadTable.QUOTES);
      lockstep.load(WorkloadTable.TRADES);
      System.gc();
      print("Q1 in memory", 1, warm(lockstep, sql("Q1", files), polars, "unkeyed"));
      print("Q2 from Parquet", 3, warm(lockstep, fromFiles, polars, "keyed"));
    }
    String launcher = clone.resolve("lockstep").toString();
    ProcessBuilder ours = new ProcessBuilder(launcher, "--format", "csv", "-c", fromFiles);
    ProcessBuilder theirs = polars(files);
    theirs.command().add("keyed");
    print(
        "The same, whole process",
        0.8,
        TakingTurns.time(
            () -> AnsweringProcess.runWhole(ours),
            () -> AnsweringProcess.runWhole(theirs),
            0,
            COLD_TURNS));
    return 0;
  }

  private static String sql(String name, WorkloadFiles files) throws IOException {
    return WorkloadQuery.read("workload.txt").stream()
        .filter(query -> query.name().equals(name))
        .map(query -> query.spellings("lockstep").get(0).replace("{data}", files.escapedFolder()))
        .findFirst()
        .orElseThrow();
  }

  private ProcessBuilder polars(WorkloadFiles files) {
    Path script = clone.resolve("benchmarks/src/main/python/polars_joins.py");
    ProcessBuilder program =
        new ProcessBuilder(python, script.toString(), files.folder().toString());
    program.environment().put("POLARS_MAX_THREADS", Integer.toString(THREADS));
    return program;
  }

  private Medians warm(LockstepEngine lockstep, String sql, AnsweringProcess polars, String name)
      throws SQLException {
    return TakingTurns.time(() -> lockstep.run(sql), () -> polars.ask(name), seconds, WARM_TURNS);
  }

  private static void print(String query, double target, Medians medians) {
    System.out.println("| " + query + " | " + medians.cells(target) + " |");
  }
}
