package dev.lockstep.postgres.internal;

import static dev.lockstep.postgres.internal.RawClient.bind;
import static dev.lockstep.postgres.internal.RawClient.message;
import static dev.lockstep.postgres.internal.RawClient.parse;
import static dev.lockstep.postgres.internal.RawClient.sync;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.hasItem;
import static org.hamcrest.Matchers.hasItems;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.matchesPattern;
import static org.hamcrest.Matchers.startsWith;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Checks the order of messages that the protocol's specification lays down. */
class MessageFlowTest extends PostgresTestBase {
  private RawClient client;

  @BeforeEach
  void logIn() throws IOException {
    client = raw().logIn();
  }

  @AfterEach
  void logOut() throws IOException {
    client.close();
  }

  private static byte[] run(String portal, int rows) {
    return RawClient.execute(portal, rows);
  }

  @Test
  void aSimpleQueryHoldsAnyNumberOfStatements() throws IOException {
    assertThat(client.query(" -- nothing\n;"), contains("I", "Z I"));
    assertThat(
        client.query(
            "CREATE TABLE t (s TEXT); INSERT INTO t VALUES (';'), ('$1') /* ; */; TABLE t; DELETE FROM t;"),
        contains(
            "C CREATE TABLE",
            "C INSERT 0 2",
            "T",
            "D ;",
            "D $1",
            "C SELECT 2",
            "C DELETE 2",
            "Z I"));
  }

  @Test
  void aFailureEndsTheTextAndSaysWhatWasKept() throws IOException {
    assertThat(
        client.query("CREATE TABLE t (i INT);\nSELECT '😀', nope FROM t; DROP TABLE t"),
        contains(
            is("C CREATE TABLE"),
            matchesPattern(
                "E 42703 Line 2, column 14: Column 'nope'.* 37 The statements before this one have taken effect.*"),
            is("Z I")));
    assertThat(client.query("TABLE t"), contains("T", "C SELECT 0", "Z I"));
  }

  @Test
  void parametersAreInferredAndMayRepeat() throws IOException {
    client.query(
        "CREATE TABLE t AS SELECT 3 AS i, TIMESTAMP '2024-01-02 00:00:00' AS ts, 'a' AS s");
    assertThat(
        client.exchange(
            parse("q", "SELECT $4, i + $2 FROM t WHERE ts > $1 AND i > $2 AND s = ANY($3)"),
            message('D', 'S', "q"),
            bind("", "q", "2024-01-01 23:59:59.999999999+00", "2.5", "{b,\"a\"}", "x"),
            message('D', 'P', ""),
            run("", 0),
            sync()),
        contains("1", "t 1184 23 1009 25", "T", "2", "T", "D x 5.5", "C SELECT 1", "Z I"));
  }

  @Test
  void portalsGiveTheirRowsInPartsUntilTheirTransactionEnds() throws Exception {
    client.query("BEGIN");
    assertThat(
        client.exchange(
            parse("", "SELECT * FROM generate_series(1, 3)"),
            bind("a", ""),
            bind("b", ""),
            run("a", 2),
            run("b", 1),
            sync()),
        contains("1", "2", "2", "D 1", "D 2", "s", "D 1", "s", "Z T"));
    assertThat(
        client.exchange(run("a", 5), run("a", 5), sync()),
        contains("D 3", "C SELECT 1", "C SELECT 0", "Z T"));
    awaitHealth("\"queries\":1");
    client.query("COMMIT");
    awaitHealth("\"queries\":0");
    assertThat(client.exchange(run("b", 1), sync()), contains(startsWith("E 34000"), is("Z I")));
  }

  @Test
  void aPipelineSkipsFromAFailureToTheNextSync() throws IOException {
    client.send(
        parse("q", "SELECT 6 / $1"),
        bind("", "q", "0"),
        run("", 0),
        bind("", "q", "1"),
        run("", 0),
        sync(),
        bind("", "q", "2"),
        run("", 0),
        sync());
    assertThat(client.exchange(), contains(is("1"), is("2"), startsWith("E 22012"), is("Z I")));
    assertThat(client.exchange(), contains("2", "D 3", "C SELECT 1", "Z I"));
  }

  @Test
  void aWriteRunsOnceHoweverOftenItsPortalIsExecuted() throws IOException {
    client.query("CREATE TABLE t (i INT)");
    client.exchange(
        parse("", "INSERT INTO t VALUES (1)"),
        bind("", ""),
        message('D', 'P', ""),
        run("", 0),
        run("", 0),
        sync());
    assertThat(client.query("SELECT count(*) FROM t"), hasItem("D 1"));
  }

  @Test
  void misusesAreErrorsAndTheConnectionLivesOn() throws IOException {
    client.exchange(parse("q", "SELECT $1::int"), sync());
    Map<byte[], String> misuses =
        Map.of(
            parse("q", "SELECT 1"), "E 42P05",
            parse("", "SELECT 1; SELECT 2"), "E 42601",
            parse("", "SELECT ?"), "E 42601",
            bind("", "nope"), "E 26000",
            bind("", "q"), "E 08P01 The statement has 1 parameters",
            message('B', "", "q", (short) 1, (short) 1, (short) 1, 1, 'x', (short) 0),
                "E 22P03 Parameter $1",
            message('P', "", new byte[] {(byte) 0xff, 0}, (short) 0), "E 22021",
            message('E', "", 0, 0), "E 08P01");
    for (Map.Entry<byte[], String> misuse : misuses.entrySet()) {
      assertThat(
          client.exchange(misuse.getKey(), sync()),
          contains(startsWith(misuse.getValue()), is("Z I")));
    }
    assertThat(client.query("SELECT $1").get(0), startsWith("E 42P02"));
    assertThat(client.exchange(message('?')), contains(startsWith("E 08P01")));
  }

  @Test
  void aCopyStoresAllItsRowsOrNoneAndHoldsNoLockWhileItWaits() throws Exception {
    client.query("CREATE TABLE t (i INT, s TEXT DEFAULT 'd', ts TIMESTAMP(9))");
    assertThat(client.query("COPY t (ts, i) FROM STDIN"), contains("G"));
    client.send(message('d', "2024-01-02 00:00:00.123456789\t1\n\\".getBytes(UTF_8)));
    try (RawClient other = raw().logIn()) {
      assertThat(other.query("INSERT INTO t (i) VALUES (0)"), hasItem("C INSERT 0 1"));
    }
    assertThat(
        client.exchange(message('d', "N\t2\r\n\\.\n".getBytes(UTF_8)), message('c')),
        contains("C COPY 2", "Z I"));

    client.query("COPY t (i) FROM STDIN CSV");
    assertThat(
        client.exchange(message('d', "3\nx\n".getBytes(UTF_8)), message('c')).get(0),
        startsWith("E 22P02 Row 2 of the COPY, column i: Cannot convert 'x'"));
    client.query("COPY t (i) FROM STDIN");
    assertThat(
        client
            .exchange(message('d', "4\n".getBytes(UTF_8)), message('f', "disk"), message('c'))
            .get(0),
        startsWith("E 57014"));
    assertThat(client.query("COPY nope FROM STDIN").get(0), startsWith("E 42P01"));
    assertThat(
        client.query("COPY (SELECT i, s, ts::text FROM t ORDER BY i) TO STDOUT"),
        contains(
            "H",
            "d 0\td\t\\N",
            "d 1\td\t2024-01-02 00:00:00.123456789",
            "d 2\td\t\\N",
            "c",
            "C COPY 3",
            "Z I"));
    try (Stream<Path> left = Files.list(home)) {
      assertThat(left.toList(), contains(home.resolve("served")));
    }
  }

  @Test
  void settingsAreReportedAndFollowTheTransaction() throws IOException {
    assertThat(
        client.query("SET TIME ZONE 'asia/kolkata'"),
        contains("C SET", "S TimeZone Asia/Kolkata", "Z I"));
    String time = "SELECT to_timestamp(0)";
    assertThat(client.query(time), hasItem("D 1970-01-01 05:30:00+05:30"));
    assertThat(
        client.query("BEGIN; SET LOCAL timezone = -3; " + time),
        hasItem("D 1969-12-31 21:00:00-03"));
    assertThat(
        client.query(
            "SET app.tenant TO 7; COMMIT; SHOW timezone; SELECT current_setting('app.tenant')"),
        hasItems("D Asia/Kolkata", "D 7"));
    assertThat(
        client.query("BEGIN; SET dialect = standard; SELECT 2 ^ 3; ROLLBACK; SELECT 2 ^ 3"),
        hasItems("D 1", "D 8"));
    assertThat(client.query("RESET ALL; " + time), hasItem("D 1970-01-01 00:00:00+00"));
    assertThat(
        client.query("SET dialect = tdengine"), hasItem("S standard_conforming_strings off"));
    assertThat(client.query("SHOW TABLES; SELECT 'a\\';'"), hasItem("D a';"));
    assertThat(client.query("SET DateStyle = German").get(0), startsWith("E 0A000"));
    assertThat(client.query("SET memoryLimit = '9GB'").get(0), startsWith("E 42704"));
    assertThat(client.query("SET server_version = 9").get(0), startsWith("E 55P02"));
    assertThat(client.query("SET search_path = nope").get(0), startsWith("E 3F000"));
  }

  @Test
  void aRollbackSaysWhatItCannotUndo() throws IOException {
    assertThat(client.query("BEGIN; SELECT 1; ROLLBACK"), hasItems("C ROLLBACK", "Z I"));
    client.query("BEGIN; CREATE TABLE t (i INT); SAVEPOINT s");
    assertThat(client.query("ROLLBACK TO s"), contains("C ROLLBACK", "Z T"));
    client.query("INSERT INTO t VALUES (1)");
    assertThat(
        client.query("ROLLBACK TO s"), contains(containsString("Nothing was undone"), is("Z T")));
    assertThat(
        client.query("ROLLBACK"),
        contains(containsString("2 statements have already taken effect"), is("Z I")));
    assertThat(client.query("BEGIN READ ONLY; DELETE FROM t"), hasItem(startsWith("E 25006")));
    assertThat(client.query("COMMIT; DELETE FROM t"), hasItem("C DELETE 1"));
  }

  @Test
  void aLaterVersionIsToldWhatTheServerSpeaks() throws IOException {
    try (RawClient later = raw()) {
      List<String> answers =
          later.exchange(
              message(
                  0,
                  RawClient.VERSION + 2,
                  "user",
                  "ann",
                  "_pq_.x",
                  "1",
                  "options",
                  "-c dialect=questdb --application-name=a\\ b",
                  ""));
      assertThat(answers, hasItems("v", "S application_name a b", "Z I"));
      assertThat(later.query("SHOW dialect"), hasItem("D questdb"));
    }
  }
}
