package dev.lockstep.spark;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.spark.TaskContext;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerStageSubmitted;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/**
 * What {@link ClusterIT} submits. It runs the queries in a folder, and writes their rows there. The
 * last query's final stage stops in the middle, once, so that its executor can be killed.
 */
public final class ClusterApplication {
  private static final int PARTITIONS = 6;

  private ClusterApplication() {}

  public static void main(String[] arguments) throws IOException {
    Path folder = Path.of(arguments[0]);
    SparkSession session = SparkSession.builder().getOrCreate();
    session.conf().set("spark.lockstep.partitions", PARTITIONS);
    for (String table : List.of("a", "b", "c")) {
      session.read().parquet(folder + "/" + table + ".parquet").createOrReplaceTempView(table);
    }
    AtomicInteger failedStages = new AtomicInteger();
    session
        .sparkContext()
        .addSparkListener(
            new SparkListener() {
              @Override
              public void onStageSubmitted(SparkListenerStageSubmitted submitted) {
                failedStages.addAndGet(submitted.stageInfo().attemptNumber());
              }
            });

    List<String> queries = Files.readAllLines(folder.resolve("queries"));
    List<Integer> ranged = new ArrayList<>();
    for (int number = 0; number < queries.size(); number++) {
      String signal = number == queries.size() - 1 ? folder.toString() : null;
      Dataset<Row> result = LockstepSpark.sql(session, queries.get(number));
      if (SparkAnswers.cameFromTimeRanges(result)) {
        ranged.add(number);
      }
      List<String> rows =
          result.javaRDD().map(row -> stallOnce(signal, row.mkString("|"))).collect();
      Files.write(folder.resolve("rows" + number), rows);
    }
    session.stop();
    Files.writeString(folder.resolve("ranged"), ranged.toString());
    Files.writeString(folder.resolve("repeated"), failedStages.toString());
  }

  private static String stallOnce(String folder, String row) throws Exception {
    if (folder != null
        && TaskContext.getPartitionId() == 1
        && !Files.exists(Path.of(folder, "victim"))) {
      Path written = Files.writeString(Path.of(folder, "pid"), "" + ProcessHandle.current().pid());
      Files.move(written, Path.of(folder, "victim"));
      Thread.sleep(Duration.ofMinutes(2).toMillis());
    }
    return row;
  }
}
