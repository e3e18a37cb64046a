package dev.lockstep.benchmarks;

import com.google.common.math.Quantiles;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/**
 * Times a small join in a new process, through the launcher and through plain {@code java -jar}.
 * The argument is the root of the clone.
 */
public final class ColdStart {
  private static final int RUNS = 11;
  private static final String QUERY =
      "SELECT t.ts, t.sym, t.price, q.bid FROM trades t"
          + " LEFT ASOF JOIN quotes q ON t.sym = q.sym LIMIT 3";

  private ColdStart() {}

  public static void main(String[] arguments) throws IOException, InterruptedException {
    Path root = Path.of(arguments[0]).toAbsolutePath();
    List<String> launcher = List.of(root.resolve("lockstep").toString());
    List<String> plain =
        List.of(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "-jar",
            "cli/target/lockstep.jar");
    // The first launch may build the jar and the archive.
    seconds(root, launcher);
    List<Double> launched = new ArrayList<>();
    List<Double> direct = new ArrayList<>();
    for (int run = 0; run < RUNS; run++) {
      launched.add(seconds(root, launcher));
      direct.add(seconds(root, plain));
    }
    double ours = Quantiles.median().compute(launched);
    double theirs = Quantiles.median().compute(direct);
    System.out.printf(
        Locale.ROOT,
        "launcher %.2f s, java -jar %.2f s, ratio %.2f%n",
        ours,
        theirs,
        ours / theirs);
  }

  private static double seconds(Path root, List<String> program)
      throws IOException, InterruptedException {
    List<String> command = new ArrayList<>(program);
    command.addAll(List.of("-d", "examples", "-c", QUERY));
    long start = System.nanoTime();
    int status =
        new ProcessBuilder(command)
            .directory(root.toFile())
            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start()
            .waitFor();
    if (status != 0) {
      throw new IOException(program + " ended with status " + status);
    }
    return (System.nanoTime() - start) / 1e9;
  }
}
