package dev.lockstep.session.internal;

import static dev.lockstep.session.internal.SessionSql.failure;
import static dev.lockstep.session.internal.SessionSql.run;
import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.everyItem;
import static org.hamcrest.Matchers.is;

import dev.lockstep.adapter.internal.catalog.AccessPolicy;
import dev.lockstep.engine.LockstepException.Code;
import dev.lockstep.session.internal.settings.SessionSettings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Tests sessions that share their tables, and what a workspace's access keeps from them. */
class WorkspaceTest {
  @Test
  void sessionsShareTablesButNotTheMeaningOfText() {
    Workspace workspace =
        new Workspace(SessionSettings.defaults(), AccessPolicy.unrestricted(null));
    Session standard = workspace.connect(Map.of());
    Session other = workspace.connect(Map.of("dialect", "tdengine", "timeZone", "+08:00"));
    run(standard, "CREATE TABLE t (ts TIMESTAMP, v INT)");
    run(standard, "INSERT INTO t VALUES ('2024-01-01 00:00:00', 7)");
    run(standard, "CREATE VIEW halves AS SELECT \"v\" / 2 AS half FROM t");
    String sql = "SELECT v / 2, ts = '2024-01-01 08:00:00', half FROM t, halves";
    assertThat(run(standard, sql), contains("3 false 3"));
    assertThat(run(other, sql), contains("3.5 true 3"));
  }

  @Test
  void readersSeeWholeStatements() throws Exception {
    Workspace workspace =
        new Workspace(SessionSettings.defaults(), AccessPolicy.unrestricted(null));
    Session setUp = workspace.connect(Map.of());
    run(setUp, "CREATE TABLE credits (n INT)");
    run(setUp, "CREATE STABLE debits (ts TIMESTAMP, n INT) TAGS (g INT)");
    run(setUp, "INSERT INTO credits VALUES (0)");
    List<Callable<List<String>>> clients = new ArrayList<>();
    for (int client = 0; client < 4; client++) {
      boolean writes = client < 2;
      clients.add(
          () -> {
            Session session = workspace.connect(Map.of());
            List<String> balances = new ArrayList<>();
            for (int i = 0; i < 60; i++) {
              if (writes) {
                run(
                    session,
                    "INSERT INTO credits VALUES (1), (2) d%d USING debits TAGS (1) VALUES (%d, -3)"
                        .formatted(i % 7, i % 5));
              }
              balances.addAll(
                  run(
                      session,
                      "SELECT sum(n) FROM (SELECT n FROM credits UNION ALL SELECT n FROM debits)"));
            }
            return balances;
          });
    }
    ExecutorService threads = Executors.newFixedThreadPool(clients.size());
    try {
      for (Future<List<String>> balances : threads.invokeAll(clients)) {
        assertThat(balances.get(), everyItem(is("0")));
      }
    } finally {
      threads.shutdown();
    }
    assertThat(run(setUp, "SELECT count(*) FROM debits"), contains("120"));
  }

  @Test
  void aConfinedSessionReadsOnlyItsDirectoryAndWritesNothing(@TempDir Path folder)
      throws IOException {
    Path served = Files.createDirectory(folder.resolve("served"));
    Path outside = Files.writeString(folder.resolve("outside.csv"), "v\n2\n");
    Files.writeString(served.resolve("inside.csv"), "v\n1\n");
    Files.createSymbolicLink(served.resolve("link.csv"), outside);
    SessionSettings settings =
        SessionSettings.defaults().with(Map.of("directory", served.toString()));
    Session session =
        new Workspace(settings, new AccessPolicy(served, true, false, false)).connect(Map.of());

    assertThat(run(session, "SELECT * FROM inside, read_csv('inside.csv')"), contains("1 1"));
    assertThat(run(session, "SHOW TABLES"), contains("inside file"));
    for (String sql :
        List.of(
            "SELECT * FROM read_csv('../outside.csv')",
            "SELECT * FROM read_csv('../absent.csv')",
            "SELECT * FROM read_csv('" + outside + "')",
            "SELECT * FROM read_csv('absent/../../outside.csv')",
            "SELECT * FROM read_csv('../*.csv')",
            "SELECT * FROM read_csv('*.csv')",
            "SELECT * FROM '../outside.csv'",
            "SELECT * FROM read_csv('link.csv')",
            "COPY inside TO 'copy.csv'",
            "CREATE TABLE t (v INT)",
            "CREATE DATABASE d",
            "DROP TABLE IF EXISTS t")) {
      assertThat(sql, failure(session, sql).code(), is(Code.DENIED));
    }
  }
}
