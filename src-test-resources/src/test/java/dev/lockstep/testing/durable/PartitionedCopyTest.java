package dev.lockstep.testing.durable;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.contains;

import java.sql.Connection;
import org.junit.jupiter.api.Test;

/** Has DuckDB read the folders that PARTITION_BY writes. */
class PartitionedCopyTest extends DurableTestBase {
  @Test
  void duckDbReadsTheValuesInTheNames() throws Exception {
    run(
        "COPY (FROM (VALUES (1, '../x y'), (2, '温%'), (3, NULL)) v (n, k)) TO 'p' (FORMAT parquet, PARTITION_BY k)");
    assertThat(
        list("p", ".*"),
        contains("k=%E6%B8%A9%25", "k=..%2Fx%20y", "k=__HIVE_DEFAULT_PARTITION__"));
    assertThat(
        askDuckDb("SELECT n, k FROM 'p/*/*.parquet' ORDER BY n"),
        contains("1 ../x y", "2 温%", "3 null"));
  }

  @Test
  void rowsBeyondTheMemoryLimitKeepTheirOrder() throws Exception {
    try (Connection small = connect("memoryLimit=2MB")) {
      run(
          small,
          "COPY (SELECT n, n % 50 AS k FROM range(400000) r (n)) TO 'p' (FORMAT parquet, PARTITION_BY k)");
    }
    assertThat(
        askDuckDb(
            "SELECT count(*), count(*) FILTER (n = 50 * file_row_number + k) FROM read_parquet('p/*/*.parquet', file_row_number = true)"),
        contains("400000 400000"));
  }
}
