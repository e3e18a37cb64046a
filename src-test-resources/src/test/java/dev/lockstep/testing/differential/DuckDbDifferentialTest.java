package dev.lockstep.testing.differential;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.greaterThan;
import static org.hamcrest.Matchers.is;

import dev.lockstep.testing.differential.EnginePair.Outcome;
import dev.lockstep.testing.differential.EnginePair.Verdict;
import dev.lockstep.testing.differential.RandomSelects.DrawnQuery;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/**
 * Compares drawn queries with DuckDB, and shrinks those that differ. Every fourth seed uses the
 * dialect {@code duckdb}. For a longer or another run, set the properties {@code queries} and
 * {@code seed}. The property {@code report} names a file that gets each fault with its tables as it
 * is found, and why other queries were not compared.
 */
class DuckDbDifferentialTest {
  private static final int QUERIES_PER_SEED = 50;
  private static final int MAX_FAULTS = Integer.getInteger("failures", 3);

  private final Map<Verdict, Integer> verdicts = new EnumMap<>(Verdict.class);
  private final List<String> faults = new ArrayList<>();

  @Test
  void drawnQueriesGiveDuckDbsRows() throws SQLException, IOException {
    long first = Long.getLong("seed", 0);
    int seeds = Integer.getInteger("queries", 400) / QUERIES_PER_SEED;
    for (long seed = first; seed < first + seeds && faults.size() < MAX_FAULTS; seed++) {
      check(seed);
    }
    report("TOTAL " + verdicts);
    assertThat(String.join("\n", faults), faults.size(), is(0));
    assertThat(
        "Most queries must have rows to compare: " + verdicts,
        verdicts.getOrDefault(Verdict.SAME_ROWS, 0),
        greaterThan(seeds * QUERIES_PER_SEED / 2));
  }

  private void check(long seed) throws SQLException, IOException {
    Draws draws = new Draws(seed);
    SampleTables samples = new SampleTables(draws, seed % 4 == 3);
    String url =
        "jdbc:lockstep:dialect=%s;timeZone=%s;threads=%d;batchSize=%d;optionalRules=%b"
            .formatted(
                samples.inDuckDbDialect() ? "duckdb" : "standard",
                samples.zone(),
                draws.between(1, 2),
                draws.oneOf(List.of(1, 3, 8192, 8192)),
                draws.chance(80));
    RandomSelects selects = new RandomSelects(draws, samples);
    try (EnginePair engines = new EnginePair(url, samples)) {
      for (int i = 0; i < QUERIES_PER_SEED && faults.size() < MAX_FAULTS; i++) {
        DrawnQuery query = selects.next();
        Outcome outcome = engines.compare(query);
        verdicts.merge(outcome.verdict(), 1, Integer::sum);
        if (outcome.isFault()) {
          String fault = describe(engines, query, outcome);
          faults.add("seed %d, %s%n%s".formatted(seed, url, fault));
          report("%s seed %d, %s%n%s".formatted(outcome.verdict(), seed, url, fault));
          report("  TABLES " + MarkedSql.forLockstep(String.join("; ", samples.statements())));
        } else if (!outcome.detail().isEmpty()) {
          report(outcome.verdict() + " " + outcome.detail().lines().findFirst().orElseThrow());
        }
      }
    }
  }

  private static String describe(EnginePair engines, DrawnQuery query, Outcome fault) {
    String small =
        MarkedSql.shrink(
            query.text(),
            text -> engines.compare(new DrawnQuery(text, query.ordered())).isLike(fault));
    Outcome outcome = engines.compare(new DrawnQuery(small, query.ordered()));
    return "  " + MarkedSql.forLockstep(small) + "\n  " + outcome.detail().replace('\n', ' ');
  }

  private static void report(String line) throws IOException {
    String file = System.getProperty("report");
    if (file != null) {
      Files.writeString(
          Path.of(file), line + "\n", StandardOpenOption.CREATE, StandardOpenOption.APPEND);
    }
  }
}
