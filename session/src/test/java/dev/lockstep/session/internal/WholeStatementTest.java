package dev.lockstep.session.internal;

import static dev.lockstep.session.internal.SessionSql.failure;
import static dev.lockstep.session.internal.SessionSql.run;
import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.equalTo;
import static org.hamcrest.Matchers.greaterThan;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.lessThan;
import static org.hamcrest.Matchers.lessThanOrEqualTo;

import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.internal.MemoryBudget;
import dev.lockstep.session.internal.settings.SessionSettings;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A statement takes effect whole or not at all, and tables count for what they hold. */
class WholeStatementTest {
  private static final String ROWS =
      "SELECT CAST(x * 2 AS TIMESTAMP), 'k' || CAST(mod(x, 50) AS VARCHAR),"
          + " 'old' || CAST(x AS VARCHAR) FROM long_sequence(9000)";

  /** Out of order; at old times and new ones; with old keys and new ones. */
  private static final String NEW_ROWS =
      "SELECT CAST(mod(x * 7919, 9001) * 3 AS TIMESTAMP) t, 'k' || CAST(mod(x, 70) AS VARCHAR) k,"
          + " 'new' || CAST(x AS VARCHAR) v FROM long_sequence(9000)";

  private static final String COLUMNS = "CREATE TABLE t (ts TIMESTAMP, k VARCHAR, v VARCHAR";
  private static final String FILL = "; INSERT INTO t " + ROWS;
  private static final String INSERT = "INSERT INTO t " + NEW_ROWS;
  private static final String TIMED = COLUMNS + ") TIMESTAMP(ts)";
  private static final String UPSERTS = TIMED + " DEDUP UPSERT KEYS(ts, k)";
  private static final String FAMILY =
      "CREATE STABLE t (ts TIMESTAMP, v VARCHAR) TAGS (k VARCHAR);"
          + " INSERT INTO t (tbname, k, ts, v) VALUES ('k1', 'k1', 5, 'a'), ('k2', 'k2', 6, 'b')";

  /** Refuses one request, however much room there is. */
  private static final class RefusingBudget extends MemoryBudget {
    private int untilRefusal = -1;

    RefusingBudget() {
      super(1L << 30);
    }

    @Override
    protected boolean allows(long bytes) {
      return untilRefusal-- != 0;
    }
  }

  static Stream<Arguments> changes() {
    return Stream.of(
        Arguments.of(COLUMNS + ")" + FILL, INSERT),
        Arguments.of(COLUMNS + " PRIMARY KEY)" + FILL, INSERT),
        Arguments.of(TIMED + FILL, INSERT),
        Arguments.of(UPSERTS + FILL, INSERT),
        Arguments.of(
            "CREATE TABLE t (ts TIMESTAMP TIME, k STRING TAG, v STRING ATTRIBUTE)" + FILL, INSERT),
        Arguments.of(UPSERTS + FILL, "UPDATE t SET v = v || '!' WHERE k < 'k3'"),
        Arguments.of(TIMED + FILL, "DELETE FROM t WHERE k < 'k3'"),
        Arguments.of(TIMED + FILL, "ALTER TABLE t ADD COLUMN w INT"),
        Arguments.of(TIMED + FILL, "CREATE OR REPLACE TABLE t AS " + NEW_ROWS),
        Arguments.of(
            FAMILY,
            "INSERT INTO t (tbname, k, ts, v) SELECT k, k, t, v FROM ("
                + NEW_ROWS
                + ") WHERE k < 'k13'"));
  }

  @ParameterizedTest
  @MethodSource("changes")
  void refusingAnyReservationLeavesNoTrace(String setUp, String change) {
    Session undisturbed = open(new RefusingBudget(), setUp + ";" + change);
    RefusingBudget budget = new RefusingBudget();
    Session session = open(budget, setUp);
    List<String> before = contents(session);
    long used = budget.used();
    int refusals = 0;
    while (isRefused(session, change, budget, refusals)) {
      assertThat("after refusal " + refusals, contents(session).equals(before));
      assertThat(budget.used(), lessThanOrEqualTo(used));
      refusals++;
    }
    assertThat(refusals, greaterThan(2));
    assertThat(contents(session), equalTo(contents(undisturbed)));
    run(session, "DROP TABLE t");
    assertThat(budget.used(), is(0L));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "SELECT x FROM t ORDER BY mod(x, 7), x DESC LIMIT 3 OFFSET 39000",
        "SELECT count(*), sum(c) FROM (SELECT x, count(*) c FROM t GROUP BY x)",
        "SELECT count(*), sum(b.x) FROM t a FULL JOIN t b ON a.x = b.x + 5",
        "SELECT count(*) FROM t a WHERE x < 99 AND NOT EXISTS (SELECT 1 FROM t b WHERE b.x = a.x - 5)"
      })
  void aRefusedQuerySpillsOrFailsAndKeepsNothing(String query) {
    RefusingBudget budget = new RefusingBudget();
    Session session = open(budget, "CREATE TABLE t AS SELECT x FROM long_sequence(40000)");
    long used = budget.used();
    List<String> expected = run(session, query);
    int spills = 0;
    for (int nth = 0; budget.untilRefusal < 0; nth++) {
      budget.untilRefusal = nth;
      try {
        assertThat(run(session, query), equalTo(expected));
        spills += budget.untilRefusal < 0 ? 1 : 0;
      } catch (LockstepException e) {
        assertThat(e.getMessage(), containsString("give Java more with -Xmx"));
      }
      assertThat(budget.used(), is(used));
    }
    assertThat(spills, greaterThan(0));
  }

  private static boolean isRefused(Session session, String sql, RefusingBudget budget, int nth) {
    budget.untilRefusal = nth;
    try {
      run(session, sql);
      return false;
    } catch (LockstepException e) {
      assertThat(e.getMessage(), e.code(), is(LockstepException.Code.LIMIT));
      return true;
    } finally {
      budget.untilRefusal = -1;
    }
  }

  @Test
  void aKeyStaysUniqueAfterARefusal() {
    Session session = open(new RefusingBudget(), COLUMNS + " PRIMARY KEY)" + FILL);
    String twice = "INSERT INTO t VALUES (1, 'k', 'fresh'), (2, 'k', 'fresh')";
    assertThat(failure(session, twice).getMessage(), containsString("must be unique"));
    assertThat(
        failure(session, "INSERT INTO t VALUES (1, 'k', 'old8999')").getMessage(),
        containsString("must be unique"));
    run(session, "INSERT INTO t VALUES (1, 'k', 'other'), (2, 'k', 'fresh')");
    assertThat(run(session, "SELECT v FROM t WHERE k = 'k'"), contains("other", "fresh"));
  }

  @Test
  void replacedRowsAndTheirStringsDoNotCount() {
    MemoryBudget budget = new MemoryBudget(8 << 20);
    Session session = open(budget, UPSERTS + FILL);
    long once = budget.used();
    for (int round = 0; round < 20; round++) {
      run(session, "INSERT INTO t " + ROWS.replace("'old'", "'" + round + "-'"));
      assertThat(budget.used(), lessThan(once * 5 / 4));
    }
    assertThat(
        run(session, "SELECT count(DISTINCT v), min(v), count(DISTINCT k) FROM t"),
        contains("9000 19-1 50"));
  }

  @Test
  void aLateRowNeedsRoomForOneChunk() {
    MemoryBudget budget = new MemoryBudget(16 << 20);
    Session session =
        open(
            budget,
            "CREATE TABLE t (ts TIMESTAMP, v BIGINT) TIMESTAMP(ts);"
                + " INSERT INTO t SELECT CAST(x AS TIMESTAMP), x FROM long_sequence(700000)");
    assertThat(budget.used(), greaterThan(budget.limit() / 2));
    run(session, "INSERT INTO t VALUES (0, -1), (350000, -2)");
    assertThat(run(session, "SELECT v FROM t LIMIT 2"), contains("-1", "1"));
    assertThat(
        run(session, "SELECT v FROM t LIMIT 3 OFFSET 350000"), contains("350000", "-2", "350001"));
  }

  @Test
  void connectionsShareTheBudget() {
    MemoryBudget budget = new MemoryBudget(16 << 20);
    String create = "CREATE TABLE t AS SELECT x FROM long_sequence(1000000)";
    Session first = open(budget, create);
    Session second = open(budget, "SELECT 1");
    assertThat(failure(second, create).getMessage(), containsString("more than 12 MB"));
    first.close();
    run(second, create);
  }

  private static Session open(MemoryBudget budget, String statements) {
    Session session = Session.open(SessionSettings.defaults().with(budget));
    for (String sql : statements.split(";", -1)) {
      run(session, sql);
    }
    return session;
  }

  private static List<String> contents(Session session) {
    List<String> contents = new ArrayList<>(run(session, "SHOW TABLES"));
    contents.addAll(run(session, "SELECT * FROM t"));
    return contents;
  }
}
