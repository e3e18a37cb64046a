package dev.lockstep.benchmarks;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A process of clients for {@link ServerSoak}. It exits with 1 at the first error or wrong answer.
 * Quote i is at 10 i ms with a bid of i; trade i comes 5 ms later in the same symbol.
 */
final class SoakClients {
  private static final int SIDE = 400;
  private static final int ROWS = SIDE * SIDE;
  private static final int GAUGES = 100;
  private static final int NOTE_LENGTH = 157;
  private static final String JOIN =
      " FROM trades t LEFT ASOF JOIN quotes q ON t.sym = q.sym AND t.ts >= q.ts";

  private final Statement statement;
  private final Random random;

  private SoakClients(Statement statement, int seed) {
    this.statement = statement;
    this.random = new Random(seed);
  }

  /**
   * Takes the URLs of the server's two ports, a role, the number of clients and the seconds to run.
   */
  public static void main(String[] arguments) throws InterruptedException {
    Duration life = Duration.ofSeconds(Long.parseLong(arguments[4]));
    List<Thread> clients = new ArrayList<>();
    for (int i = 0; i < Integer.parseInt(arguments[3]); i++) {
      int number = i;
      clients.add(
          new Thread(
              () -> run(url(arguments[0], arguments[1], number), arguments[2], number, life)));
      clients.get(i).start();
    }
    for (Thread client : clients) {
      client.join();
    }
  }

  /** Half of the clients speak PostgreSQL's protocol, and the others Avatica's in its two forms. */
  private static String url(String avatica, String postgres, int number) {
    if (number % 2 == 1) {
      return "jdbc:"
          + postgres
          + "?user=soak&options=-c%20dialect=tdengine"
          + (number % 4 == 1 ? "&prepareThreshold=-1" : "");
    }
    String serialization = number % 3 == 2 ? "json" : "protobuf";
    return "jdbc:avatica:remote:serialization="
        + serialization
        + ";url="
        + avatica
        + "?dialect=tdengine";
  }

  @SuppressWarnings("CatchAndPrintStackTrace") // The trace is this process's report.
  private static void run(String url, String role, int number, Duration life) {
    long start = System.nanoTime();
    try (Connection connection = DriverManager.getConnection(url)) {
      SoakClients client = new SoakClients(connection.createStatement(), number);
      do {
        switch (role) {
          case "load" -> client.load();
          case "doomed" -> client.startLongWork(number);
          default -> client.work();
        }
      } while (System.nanoTime() - start < life.toNanos());
    } catch (SQLException | RuntimeException e) {
      e.printStackTrace();
      System.exit(1);
    }
  }

  private void load() throws SQLException {
    statement.execute("CREATE TABLE side (i BIGINT)");
    statement.execute("INSERT INTO side VALUES " + values(SIDE, ""));
    statement.execute(
        "CREATE TABLE numbers AS SELECT CAST(a.i * %d + b.i AS BIGINT) i FROM side a, side b ORDER BY 1"
            .formatted(SIDE));
    String series =
        "CREATE TABLE %s AS SELECT CAST(CAST(i * 10 + %d AS BIGINT) AS TIMESTAMP) ts,"
            + " CAST(mod(i, 100) AS VARCHAR) sym, i FROM numbers";
    statement.execute(series.formatted("quotes", 0));
    statement.execute(series.formatted("trades", 5));
    statement.execute(
        "CREATE VIEW notes AS SELECT i, concat(CAST(CAST(1000000 + i AS BIGINT) AS VARCHAR), repeat(' note', 30)) note FROM numbers");
    statement.execute("CREATE TABLE gauges (ts TIMESTAMP, v INT)");
    write();
  }

  private static String values(int count, String rest) {
    return IntStream.range(0, count)
        .mapToObj(i -> "(" + i + rest + ")")
        .collect(Collectors.joining(","));
  }

  private void work() throws SQLException {
    long rows = 1L + random.nextInt(ROWS);
    switch (random.nextInt(10)) {
      case 0 -> write();
      case 1, 2 -> expect("SELECT count(*), max(v) - min(v) FROM gauges", GAUGES, 0);
      case 3 -> readAll(rows / 4);
      case 4, 5 -> useMemory();
      default ->
          expect(
              "SELECT count(*), sum(q.i)" + JOIN + " WHERE t.i < " + rows,
              rows,
              rows * (rows - 1) / 2);
    }
  }

  /** Each of these holds over 30 MB if it may, and six of them would fill the server's heap. */
  private void useMemory() throws SQLException {
    long sum = (long) ROWS * (ROWS - 1) / 2;
    switch (random.nextInt(4)) {
      case 0 ->
          expect(
              "SELECT count(*), sum(n) FROM (SELECT note, max(i) n FROM notes GROUP BY note)",
              ROWS,
              sum);
      case 1 ->
          expect(
              "SELECT i, length(note) FROM notes ORDER BY note DESC LIMIT 1 OFFSET " + (ROWS - 1),
              0,
              NOTE_LENGTH);
      case 2 ->
          expect(
              "SELECT count(*), sum(b.i) FROM notes a JOIN notes b ON a.note = b.note", ROWS, sum);
      default ->
          expect(
              "SELECT count(*), min(length(note)) FROM (SELECT note FROM notes EXCEPT SELECT note FROM notes WHERE i >= 7)",
              7,
              NOTE_LENGTH);
    }
  }

  /** Replaces every row with one new value, so a reader of half a statement would see two. */
  private void write() throws SQLException {
    statement.execute("INSERT INTO gauges VALUES " + values(GAUGES, ", " + random.nextInt(1000)));
  }

  private void expect(String sql, long first, long second) throws SQLException {
    ResultSet results = statement.executeQuery(sql);
    check(results.next() && results.getLong(1) == first && results.getLong(2) == second, sql);
  }

  private void readAll(long rows) throws SQLException {
    String sql = "SELECT t.i, q.i" + JOIN + " WHERE t.i < " + rows;
    ResultSet results = statement.executeQuery(sql);
    long row = 0;
    for (; results.next(); row++) {
      check(results.getLong(1) == row && results.getLong(2) == row, sql);
    }
    check(row == rows, sql);
  }

  /** Is killed while it waits for an endless query, or between the frames of a long result. */
  private void startLongWork(int number) throws SQLException {
    if (number < 2) {
      statement.execute(
          "SELECT count(*) FROM numbers a, numbers b, side c WHERE a.i + b.i + c.i < 0");
    } else {
      readAll(ROWS);
    }
  }

  private static void check(boolean holds, String sql) {
    if (!holds) {
      throw new IllegalStateException("Wrong answer to " + sql);
    }
  }
}
