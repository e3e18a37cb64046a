package dev.lockstep.benchmarks;

import java.io.IOException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;

/**
 * The merges and windows, through the workload's queries on one thread and a tenth of the rows.
 * With {@code -prof gc} it shows what they allocate.
 */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 3, time = 1)
@Fork(
    value = 1,
    jvmArgsAppend = {"-Xms1g", "-Xmx1g", "-XX:+AlwaysPreTouch"})
@SuppressWarnings("NullAway.Init") // JMH sets the parameter, and then calls load.
public class OperatorBenchmark {
  @Param({"Q1", "Q2", "Q3", "Q5", "Q6", "Q7", "Q8"})
  public String name;

  private BenchmarkedEngine engine;
  private String sql;

  @Setup
  public void load() throws IOException, SQLException {
    WorkloadQuery query =
        WorkloadQuery.read("workload.txt").stream()
            .filter(each -> each.name().equals(name))
            .findFirst()
            .orElseThrow();
    sql = query.spellings("lockstep").get(0);
    WorkloadFiles files =
        new WorkloadFiles(Path.of(System.getProperty("benchmark.data", "target/data")), 0.1);
    files.prepare(List.of(sql));
    engine = new LockstepEngine(files, 1);
    for (WorkloadTable table : WorkloadTable.namedIn(sql)) {
      engine.load(table);
    }
  }

  @Benchmark
  public double[] run() throws SQLException {
    return engine.run(sql);
  }

  @TearDown
  public void close() throws SQLException {
    engine.close();
  }
}
