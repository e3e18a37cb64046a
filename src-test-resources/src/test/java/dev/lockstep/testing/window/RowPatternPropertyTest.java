package dev.lockstep.testing.window;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.greaterThan;
import static org.hamcrest.Matchers.is;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.lockstep.testing.window.NaivePatterns.Event;
import dev.lockstep.testing.window.NaivePatterns.Match;
import dev.lockstep.testing.window.NaivePatterns.Term;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.SQLTimeoutException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;

/** Compares drawn uses of MATCH_RECOGNIZE with {@link NaivePatterns}, and tries its limits. */
class RowPatternPropertyTest {
  private static final String ALL = "ABC";

  /** The variables of the subset U. */
  private static final String SUBSET = "AC";

  private static final String MEASURES =
      "match_number() AS n, classifier() AS c, FIRST(A.v) AS a, LAST(B.v, 1) AS b,"
          + " FINAL LAST(U.v) AS u, PREV(FIRST(U.v, 1), 2) AS p, NEXT(v) AS x, count(*) AS size,"
          + " FINAL sum(B.v) AS total, max(U.s) AS top, listagg(classifier(), '') AS path";
  private static final List<String> OUTPUTS =
      List.of(
          "ONE ROW PER MATCH",
          "ALL ROWS PER MATCH",
          "ALL ROWS PER MATCH OMIT EMPTY MATCHES",
          "ALL ROWS PER MATCH WITH UNMATCHED ROWS");
  private static final List<String> SKIPS =
      List.of("PAST LAST ROW", "PAST LAST ROW", "TO NEXT ROW", "TO NEXT ROW", "TO FIRST B", "TO U");
  private static final List<String> FAILS = List.of("cannot skip");

  private record Condition(String sql, Predicate<Match> test) {}

  private static final List<Condition> CONDITIONS =
      List.of(
          new Condition("1 = 1", match -> true),
          new Condition("v > 1", match -> less(1, match.value(ALL, -1, 0))),
          new Condition("s = 'x'", match -> match.rows().get(match.end() - 1).text().equals("x")),
          new Condition(
              "v < PREV(v)", match -> less(match.value(ALL, -1, 0), match.value(ALL, -1, -1))),
          new Condition("NEXT(v, 2) < 4", match -> less(match.value(ALL, -1, 2), 4)),
          new Condition("A.v < 3", match -> less(match.value("A", -1, 0), 3)),
          new Condition("FIRST(v) > 0", match -> less(0, match.value(ALL, 0, 0))),
          new Condition("LAST(U.v, 1) IS NULL", match -> match.value(SUBSET, -2, 0) == null),
          new Condition("NEXT(B.v) IS NOT NULL", match -> match.value("B", -1, 1) != null),
          new Condition("count(B.*) < 2", match -> match.of("B").size() < 2),
          new Condition("sum(U.v) < 7", match -> less(match.sum(SUBSET), 7)),
          new Condition(
              "PREV(classifier()) = 'A'", match -> "A".equals(match.label(match.end() - 2))),
          new Condition("match_number() <> 3", match -> match.number() != 3));

  private final Random random = new Random(Long.getLong("seed", 1));

  private static boolean less(@Nullable Integer left, @Nullable Integer right) {
    return left != null && right != null && left < right;
  }

  @Test
  void drawnPatternsMatchAsTheNaiveMatcherDoes() throws SQLException {
    int rowsSeen = 0;
    for (int round = 0; round < Integer.getInteger("queries", 200) / 20; round++) {
      try (Connection connection = connect("batchSize=" + pick(List.of(1, 2, 5, 8192)));
          Statement statement = connection.createStatement()) {
        List<List<Event>> partitions = drawTable(statement);
        for (int query = 0; query < 20; query++) {
          rowsSeen += check(statement, partitions);
        }
      }
    }
    assertThat(rowsSeen, greaterThan(500));
  }

  private List<List<Event>> drawTable(Statement statement) throws SQLException {
    List<List<Event>> partitions = new ArrayList<>();
    List<String> rows = new ArrayList<>();
    for (int key = 0; key < 3; key++) {
      List<Event> events = new ArrayList<>();
      for (int left = 1 + random.nextInt(9); left > 0; left--) {
        Integer value = random.nextInt(8) == 0 ? null : random.nextInt(5);
        Event event = new Event(rows.size(), value, pick(List.of("x", "x", "y", "z")));
        events.add(event);
        rows.add("('k%s', %s, %s, '%s')".formatted(key, event.id(), value, event.text()));
      }
      partitions.add(events);
    }
    Collections.shuffle(rows, random);
    statement.execute("CREATE TABLE t (k VARCHAR, id INT, v INT, s VARCHAR)");
    statement.execute("INSERT INTO t VALUES " + String.join(", ", rows));
    return partitions;
  }

  private int check(Statement statement, List<List<Event>> partitions) throws SQLException {
    List<Term> variables = new ArrayList<>();
    List<String> definitions = new ArrayList<>();
    for (String name : List.of("A", "B", "C")) {
      Condition first = pick(CONDITIONS.subList(0, random.nextBoolean() ? 5 : CONDITIONS.size()));
      Condition second = pick(CONDITIONS.subList(0, random.nextInt(3) > 0 ? 1 : CONDITIONS.size()));
      variables.add(NaivePatterns.variable(name, first.test().and(second.test())));
      definitions.add(name + " AS " + first.sql() + " AND " + second.sql());
    }
    String output = pick(OUTPUTS);
    String skip = pick(SKIPS);
    Term pattern = drawTerm(variables, 3, !output.contains("UNMATCHED"));
    String sql =
        ("SELECT k, %s n, c, a, b, u, p, x, size, total, top, path FROM t MATCH_RECOGNIZE ("
                + "PARTITION BY k ORDER BY id MEASURES %s %s AFTER MATCH SKIP %s"
                + " PATTERN (%s (C B A){0}) SUBSET U = (A, C) DEFINE %s)")
            .formatted(
                output.startsWith("ONE") ? "" : "id,",
                MEASURES,
                output,
                skip,
                pattern.sql(),
                String.join(", ", definitions));
    List<String> expected = expected(partitions, pattern, output, skip);
    if (expected.equals(FAILS)) {
      assertFails(statement, sql, FAILS.get(0));
      return 0;
    }
    assertThat(sql + " over " + partitions, rows(statement, sql), is(expected));
    return expected.size();
  }

  private Term drawTerm(List<Term> variables, int depth, boolean mayExclude) {
    Supplier<Term> part = () -> drawTerm(variables, depth - 1, mayExclude);
    Supplier<List<Term>> parts = () -> Stream.generate(part).limit(2 + random.nextInt(2)).toList();
    return switch (depth == 0 ? 0 : random.nextInt(14)) {
      case 0, 1, 2 -> pick(variables);
      case 3, 4, 5 -> NaivePatterns.sequence(parts.get());
      case 6 -> NaivePatterns.choice(parts.get());
      case 7 -> NaivePatterns.permutation(parts.get());
      case 8 -> mayExclude ? NaivePatterns.exclusion(part.get()) : part.get();
      case 9 ->
          random.nextInt(3) == 0
              ? NaivePatterns.sequence(List.of())
              : NaivePatterns.anchor(random.nextBoolean());
      default -> {
        int form = random.nextInt(7);
        yield NaivePatterns.repetition(
            part.get(),
            List.of("*", "+", "?", "{2}", "{2,}", "{,2}", "{1,3}").get(form),
            List.of(0, 1, 0, 2, 2, 0, 1).get(form),
            List.of(-1, -1, 1, 2, -1, 2, 3).get(form),
            random.nextInt(3) == 0);
      }
    };
  }

  private static List<String> expected(
      List<List<Event>> partitions, Term pattern, String output, String skip) {
    List<String> lines = new ArrayList<>();
    for (List<Event> rows : partitions) {
      String key = "k" + partitions.indexOf(rows) + " ";
      Set<Integer> matched = new HashSet<>();
      int number = 1;
      for (int start = 0; start < rows.size(); ) {
        Match match = NaivePatterns.preferred(pattern, new Match(rows, start, "", number));
        String id = key + rows.get(start).id() + " ";
        if (match == null) {
          if (output.contains("UNMATCHED") && !matched.contains(start)) {
            lines.add(id + String.join(" ", Collections.nCopies(11, "null")));
          }
          start++;
          continue;
        }
        number++;
        matched.addAll(match.of(ALL));
        if (output.startsWith("ONE")) {
          lines.add(key + measures(match, match));
        } else if (match.labels().isEmpty() && !output.contains("OMIT")) {
          lines.add(id + measures(match, match));
        }
        for (int i = 0; output.startsWith("ALL") && i < match.labels().length(); i++) {
          if (Character.isUpperCase(match.labels().charAt(i))) {
            Match running = match.withLabels(match.labels().substring(0, i + 1));
            lines.add(key + rows.get(start + i).id() + " " + measures(running, match));
          }
        }
        start = resumption(match, skip);
        if (start <= match.start()) {
          return FAILS;
        }
      }
    }
    return lines;
  }

  private static int resumption(Match match, String skip) {
    if (match.labels().isEmpty() || skip.equals("TO NEXT ROW")) {
      return match.start() + 1;
    }
    return switch (skip) {
      case "TO FIRST B" -> match.of("B").stream().min(Integer::compare).orElse(-1);
      case "TO U" -> match.of(SUBSET).stream().max(Integer::compare).orElse(-1);
      default -> match.end();
    };
  }

  private static String measures(Match running, Match whole) {
    return Stream.of(
            running.number(),
            running.label(running.end() - 1),
            running.value("A", 0, 0),
            running.value("B", -2, 0),
            whole.value(SUBSET, -1, 0),
            running.value(SUBSET, 1, -2),
            running.value(ALL, -1, 1),
            running.labels().length(),
            whole.sum("B"),
            running.of(SUBSET).stream()
                .map(row -> running.rows().get(row).text())
                .max(String::compareTo)
                .orElse(null),
            running.labels().isEmpty() ? null : running.labels().toUpperCase(Locale.ROOT))
        .map(String::valueOf)
        .collect(Collectors.joining(" "));
  }

  @Test
  void shortMatchesStreamAndALongOneIsHeldToTheMemoryLimit() throws SQLException {
    String sql =
        "SELECT count(*) FROM (SELECT x FROM long_sequence(900000)) MATCH_RECOGNIZE ("
            + "MEASURES count(*) AS n PATTERN (A+ B) DEFINE A AS x %% %s <> 0)";
    try (Connection connection = connect("memoryLimit=4000000");
        Statement statement = connection.createStatement()) {
      assertThat(rows(statement, sql.formatted(9)), is(List.of("100000")));
      assertFails(statement, sql.formatted(900000), "MATCH_RECOGNIZE needs more than the memory");
    }
  }

  @Test
  void backtrackingIsRememberedOrElseEndsAtTheTimeout() throws SQLException {
    String sql =
        "SELECT count(*) FROM (SELECT x FROM long_sequence(100000)) MATCH_RECOGNIZE ("
            + "MEASURES count(*) AS n PATTERN ((A | B)+ C) DEFINE C AS %s < 0)";
    try (Connection connection = connect("");
        Statement statement = connection.createStatement()) {
      assertThat(rows(statement, sql.formatted("x")), is(List.of("0")));
      statement.setQueryTimeout(1);
      assertThrows(SQLTimeoutException.class, () -> rows(statement, sql.formatted("A.x")));
    }
  }

  @Test
  void parametersStandInConditionsBesideQuantifiers() throws SQLException {
    try (Connection connection = connect("");
        PreparedStatement statement =
            connection.prepareStatement(
                "SELECT * FROM long_sequence(9) MATCH_RECOGNIZE (MEASURES LAST(x) * ? AS y"
                    + " PATTERN (A B?? C+?) DEFINE A AS x = ?, C AS x >= A.x + ?)")) {
      statement.setInt(1, 10);
      statement.setInt(2, 4);
      statement.setInt(3, 2);
      try (ResultSet result = statement.executeQuery()) {
        assertThat(result.next() ? result.getInt(1) : 0, is(60));
      }
    }
  }

  private static Connection connect(String properties) throws SQLException {
    return DriverManager.getConnection("jdbc:lockstep:" + properties);
  }

  private static void assertFails(Statement statement, String sql, String cause) {
    assertThat(
        sql,
        assertThrows(SQLException.class, () -> rows(statement, sql), sql).getMessage(),
        containsString(cause));
  }

  private static List<String> rows(Statement statement, String sql) throws SQLException {
    List<String> lines = new ArrayList<>();
    try (ResultSet result = statement.executeQuery(sql)) {
      while (result.next()) {
        StringJoiner line = new StringJoiner(" ");
        for (int column = 1; column <= result.getMetaData().getColumnCount(); column++) {
          line.add(result.getString(column));
        }
        lines.add(line.toString());
      }
    }
    return lines;
  }

  private <T> T pick(List<T> options) {
    return options.get(random.nextInt(options.size()));
  }
}
