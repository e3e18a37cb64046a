package dev.lockstep.session.internal;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.empty;

import com.google.common.base.Throwables;
import dev.lockstep.dialect.internal.Dialect;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.internal.Cancellation;
import dev.lockstep.session.internal.command.ParameterValue;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Spoils good statements at random, and checks that each either runs or is refused plainly. Set
 * {@code -Dmutations} and {@code -Dseed} for a longer search.
 */
class MutatedSqlTest {
  private static final Pattern TOKEN = Pattern.compile("'[^']*'|\\w+|[<>=]+|\\S");
  private static final Pattern INTERNAL =
      Pattern.compile("java\\.\\w+\\.|org\\.apache\\.|Exception|fault of its own");

  private static final List<String> SET_UP =
      List.of(
          "CREATE TABLE a (ts TIMESTAMP, k VARCHAR, v DOUBLE, n INT)",
          "CREATE TABLE b (ts TIMESTAMP(9), k VARCHAR, v DOUBLE, ok BOOLEAN)",
          "CREATE STABLE s (ts TIMESTAMP, v INT) TAGS (g INT)",
          "INSERT INTO a (ts, k, v, n) VALUES (1000, 'x', 1.5, 1), (3000, NULL, NULL, 2)"
              + " b (ts, k, v, ok) VALUES (2000, 'x', 2, true)"
              + " c USING s TAGS (1) VALUES (1000, 5)");

  private static final List<String> STATEMENTS =
      List.of(
          "SELECT a.ts, b.v FROM a LEFT ASOF JOIN b ON a.k = b.k AND a.ts >= b.ts TOLERANCE 5s JLIMIT 2 WHERE a.v > 0",
          "SELECT a.ts, avg(b.v) FROM a LEFT WINDOW JOIN b ON a.k = b.k WINDOW_OFFSET(-1s, 1s) HAVING count(*) > 0",
          "SELECT a.k, sum(b.v) FROM a WINDOW JOIN b ON (k) RANGE BETWEEN 1 second PRECEDING AND CURRENT ROW EXCLUDE PREVAILING",
          "SELECT h.offset, avg(b.v) FROM a HORIZON JOIN b ON (k) RANGE FROM 0s TO 2s STEP 1s AS h",
          "SELECT * FROM a SPLICE JOIN (SELECT ts, v FROM b) q ORDER BY 1 DESC LIMIT 2",
          "SELECT * FROM a FULL JOIN b USING (ts) LEFT SEMI JOIN s ON timetruncate(a.ts, 1s) = s.ts",
          "SELECT _wstart, max(v), tbname FROM s WHERE ts BETWEEN 0 AND 9000 PARTITION BY tbname INTERVAL(2s) SLIDING(1s) FILL(VALUE, 0) SLIMIT 1",
          "SELECT first(v), count(*) FROM a STATE_WINDOW(n) UNION ALL SELECT diff(v), 1 FROM b",
          "SELECT interp(v), _irowts FROM a RANGE(1000, 3000) EVERY(1s) FILL(LINEAR)",
          "WITH w AS (SELECT k, sum(v) OVER (PARTITION BY k ORDER BY ts) t FROM a) SELECT DISTINCT k FROM w WHERE t IN (SELECT v FROM b)",
          "SELECT CASE WHEN n > 1 THEN upper(k) ELSE CAST(v AS NCHAR(4)) END, extract(YEAR FROM ts + 1d) FROM a GROUP BY 1, 2",
          "CREATE TABLE IF NOT EXISTS t (ts TIMESTAMP NOT NULL, k SYMBOL CAPACITY 8, d DECIMAL(5, 2) DEFAULT 1) TIMESTAMP(ts) DEDUP UPSERT KEYS(ts, k)",
          "CREATE TABLE u (time TIMESTAMP TIME, k STRING TAG, m STRING ATTRIBUTE, v INT UNSIGNED FIELD, UNIQUE (v))",
          "CREATE OR REPLACE VIEW w (x) AS SELECT v FROM read_csv('f.csv', header = true)",
          "CREATE TABLE u AS (SELECT ts, v FROM a) TIMESTAMP(ts)",
          "INSERT INTO d USING s (g) TAGS (2) (ts, v) VALUES (now() - 1s, -1.5e1) (TIMESTAMP '2024-01-01 00:00:00', NULL)",
          "INSERT INTO s (tbname, ts, v) SELECT k, ts, n FROM a WHERE k LIKE 'x%'",
          "UPDATE a SET v = v * 2, k = 'y' WHERE EXISTS (SELECT 1 FROM b WHERE b.k = a.k)",
          "DELETE FROM s WHERE g = 1 AND ts < '1970-01-02'",
          "ALTER STABLE s MODIFY TAG g BIGINT",
          "ALTER TABLE c SET TAG g = 3",
          "ALTER TABLE a ADD COLUMN z TEXT NOT NULL DEFAULT 'z'",
          "COPY (SELECT * FROM a) TO 'f.csv' (FORMAT csv)",
          "EXPLAIN ANALYZE SELECT top(v, 2) FROM a",
          "SHOW main.TABLES LIKE 'a%'",
          "DESCRIBE main.s");

  private static final List<String> ODD_TOKENS =
      List.of(
          "NULL",
          "?",
          "0",
          "-1",
          "99999999999999999999",
          "1e999",
          "''",
          "'",
          "*",
          "``",
          "1y",
          "TRUE",
          "#");

  private static final List<String> OPERANDS =
      List.of(
          ("ts k v n g ok a b s c tbname _wstart max last diff twa NULL ? 0 -1 2.5 1s 0s 1y 'x' TRUE"
                  + " 9223372036854775807 count(*) now() (SELECT(1))")
              .split(" "));

  @Test
  void everyMutationRunsOrIsRefusedPlainly(@TempDir Path folder) {
    Random random = new Random(Long.getLong("seed", 1));
    Map<Dialect, Session> sessions = new EnumMap<>(Dialect.class);
    Map<String, String> faults = new TreeMap<>();
    for (int i = Integer.getInteger("mutations", 1_000); i > 0; i--) {
      Dialect dialect = pick(List.of(Dialect.values()), random);
      Session session = sessions.computeIfAbsent(dialect, key -> open(key, folder));
      String sql = mutate(pick(STATEMENTS, random), random);
      try {
        PreparedSql statement = session.prepare(sql);
        List<ParameterValue> arguments =
            Collections.nCopies(statement.parameterTypes().size(), ParameterValue.NULL);
        if (statement.columns().isEmpty()) {
          // The statement may change the tables, and the next needs them as they were.
          sessions.remove(dialect);
        }
        SessionSql.rows(statement.execute(arguments, new Cancellation(Duration.ofSeconds(20))));
      } catch (LockstepException e) {
        if (INTERNAL.matcher(String.valueOf(e.getMessage())).find()) {
          StackTraceElement[] trace = Throwables.getRootCause(e).getStackTrace();
          faults.putIfAbsent(
              trace.length == 0 ? "" : trace[0].toString(),
              dialect + ": " + sql + "\n" + e.getMessage());
        }
      }
    }
    assertThat(faults.entrySet().stream().map(fault -> fault + "\n\n").toList(), empty());
  }

  private static Session open(Dialect dialect, Path folder) {
    Session session =
        Session.open(Map.of("dialect", dialect.toString(), "directory", folder.toString()));
    SET_UP.forEach(sql -> SessionSql.run(session, sql));
    return session;
  }

  private static String mutate(String sql, Random random) {
    List<String> tokens = tokens(sql);
    for (int count = 1 + random.nextInt(2); count > 0; count--) {
      int place = random.nextInt(tokens.size());
      switch (random.nextInt(12)) {
        case 0 -> tokens.remove(place);
        case 1 -> tokens.add(place, pick(tokens(pick(STATEMENTS, random)), random));
        case 2 -> tokens.set(place, pick(tokens(pick(STATEMENTS, random)), random));
        case 3 -> tokens.set(place, pick(tokens, random));
        case 4 -> tokens.set(place, pick(ODD_TOKENS, random));
        case 5 -> Collections.swap(tokens, place, random.nextInt(tokens.size()));
        default -> replaceOperand(tokens, random);
      }
    }
    return String.join(" ", tokens).replaceAll("(?<=\\d) \\. (?=\\d)", ".");
  }

  /** Keeps to the grammar more often than other changes do, and so reaches the later steps. */
  private static void replaceOperand(List<String> tokens, Random random) {
    List<Integer> places =
        IntStream.range(0, tokens.size())
            .filter(place -> tokens.get(place).matches("[a-z_0-9'].*"))
            .boxed()
            .toList();
    if (!places.isEmpty()) {
      tokens.set(pick(places, random), pick(OPERANDS, random));
    }
  }

  private static List<String> tokens(String sql) {
    return new ArrayList<>(TOKEN.matcher(sql).results().map(MatchResult::group).toList());
  }

  private static <T> T pick(List<T> choices, Random random) {
    return choices.get(random.nextInt(choices.size()));
  }
}
