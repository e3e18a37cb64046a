package dev.lockstep.spark;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.is;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Checks that rows with equal times give the same answer however Spark delivers them. */
class TiesIT {
  private static final String LAST =
      "SELECT p.v FROM driver d LEFT ASOF JOIN probe p ORDER BY d.ts";

  private final SparkSession session = LoopbackSessions.local();

  @BeforeEach
  void createDriver() {
    session.conf().set("spark.lockstep.partitions", 3);
    session
        .sql("SELECT timestamp_seconds(id * 10) AS ts FROM range(4)")
        .createOrReplaceTempView("driver");
  }

  @Test
  void filesCountInOrderOfPathWhateverTheirSize(@TempDir Path folder) throws IOException {
    for (int file = 0; file < 3; file++) {
      String line = "1970-01-01T00:00:00Z," + file + "\n";
      Files.writeString(folder.resolve(file + ".csv"), line.repeat(List.of(1, 90, 30).get(file)));
    }
    for (String bytes : List.of("500", "100000000")) {
      session.conf().set("spark.sql.files.maxPartitionBytes", bytes);
      session
          .read()
          .schema("ts TIMESTAMP, v INT")
          .csv(folder.toString())
          .createOrReplaceTempView("probe");
      assertThat(values(LAST), is(List.of(2, 2, 2, 2)));
    }
  }

  @Test
  void rowsFromAShuffleCountInOrderOfTheirValues() {
    for (int partitions : List.of(2, 5)) {
      session
          .sql("SELECT timestamp_seconds(id % 2 * 15) AS ts, int(id * 7 % 50) AS v FROM range(50)")
          .repartition(partitions)
          .createOrReplaceTempView("probe");
      assertThat(values(LAST), is(List.of(48, 48, 49, 49)));
    }
  }

  private List<Integer> values(String query) {
    return LockstepSpark.sql(session, query).collectAsList().stream()
        .map(row -> row.getInt(0))
        .toList();
  }
}
