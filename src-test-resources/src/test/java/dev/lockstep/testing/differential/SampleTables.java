package dev.lockstep.testing.differential;

import static dev.lockstep.testing.differential.ValueType.BOOLEAN;
import static dev.lockstep.testing.differential.ValueType.DECIMAL;
import static dev.lockstep.testing.differential.ValueType.DOUBLE;
import static dev.lockstep.testing.differential.ValueType.INTEGER;
import static dev.lockstep.testing.differential.ValueType.PRICE;
import static dev.lockstep.testing.differential.ValueType.TEXT;
import static dev.lockstep.testing.differential.ValueType.TIME;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.Collectors;

/**
 * A few small tables with many NULLs and repeats, whose times lie around a change of the clocks.
 */
final class SampleTables {
  private static final int MAX_ROWS = 9;
  private static final List<Integer> MINUTES =
      List.of(-1500, -1440, -600, -90, -60, -30, -1, 0, 1, 30, 60, 90, 150, 1380, 1440, 2900);

  private static final List<TypedSql> COLUMNS =
      List.of(
          new TypedSql("ts", TIME),
          new TypedSql("a", INTEGER),
          new TypedSql("b", INTEGER),
          new TypedSql("x", DOUBLE),
          new TypedSql("p", PRICE),
          new TypedSql("d", DECIMAL),
          new TypedSql("s", TEXT),
          new TypedSql("f", BOOLEAN));

  private record Clock(String zone, String change) {}

  private static final List<Clock> CLOCKS =
      List.of(
          new Clock("UTC", "2024-02-29T00:00:00Z"),
          new Clock("UTC", "1970-01-01T00:00:00Z"),
          new Clock("Asia/Kolkata", "2023-12-31T18:30:00Z"),
          new Clock("Europe/Berlin", "2024-03-31T01:00:00Z"),
          new Clock("America/New_York", "2024-11-03T06:00:00Z"));

  private final Draws draws;
  private final boolean inDuckDbDialect;
  private final Clock clock;
  private final List<String> statements = new ArrayList<>();
  private final List<DrawnTable> tables = new ArrayList<>();

  SampleTables(Draws draws, boolean inDuckDbDialect) {
    this.inDuckDbDialect = inDuckDbDialect;
    this.draws = draws;
    this.clock = draws.oneOf(CLOCKS);
    create("t", draws.between(5, MAX_ROWS));
    create("u", draws.between(3, MAX_ROWS));
    create("v", draws.chance(10) ? 0 : draws.between(1, 4));
    statements.add(
        "CREATE VIEW w AS SELECT f, b AS a, d * 2 AS d, id, a + 1 AS b, s || 'a' AS s, p, -x AS x,"
            + " ts + INTERVAL 30 MINUTE AS ts FROM t");
    tables.add(new DrawnTable("w", COLUMNS, MAX_ROWS, "ts"));
  }

  boolean inDuckDbDialect() {
    return inDuckDbDialect;
  }

  String zone() {
    return clock.zone();
  }

  List<String> statements() {
    return statements;
  }

  List<DrawnTable> tables() {
    return tables;
  }

  private void create(String name, int rows) {
    boolean nulls = draws.chance(80);
    statements.add(
        COLUMNS.stream()
            .map(column -> column.sql() + " " + column.type().sql + (nulls ? "" : " NOT NULL"))
            .collect(Collectors.joining(", ", "CREATE TABLE " + name + " (id INTEGER, ", ")")));
    List<Integer> minutes = draws.shuffled(MINUTES).subList(0, rows);
    if (draws.chance(60)) {
      Collections.sort(minutes);
    }
    List<String> values = new ArrayList<>();
    for (int minute : minutes) {
      StringJoiner row = new StringJoiner(", ", "(", ")").add(String.valueOf(values.size() + 1));
      for (TypedSql column : COLUMNS) {
        String value = column.type() == TIME ? time(minute) : literal(column.type());
        row.add(nulls && draws.chance(15) ? "NULL" : value);
      }
      values.add(row.toString());
    }
    if (rows > 0) {
      statements.add("INSERT INTO " + name + " VALUES " + String.join(", ", values));
    }
    tables.add(new DrawnTable(name, COLUMNS, MAX_ROWS, "ts"));
  }

  /** Returns a value that the tables are likely to have. */
  String literal(ValueType type) {
    return switch (type) {
      case INTEGER -> draws.word("0", "1", "1", "2", "2", "3", "5", "(-1)");
      case DOUBLE -> draws.word("0e0", "0.25e0", "1e0", "1.5e0", "2e0", "(-2.5e0)", "8e0");
      case PRICE -> draws.word("43210.19e0", "43210.19e0", "43210.19e0", "43210.19e0", "43210.2e0");
      case DECIMAL -> draws.word("0.00", "0.01", "0.1", "1.0", "1.25", "2.50", "(-1.05)", "19.99");
      case TEXT -> draws.word("''", "'a'", "'a'", "'b'", "'B'", "'ab'", "'a '", "'é'");
      case BOOLEAN -> draws.word("TRUE", "FALSE");
      case TIME -> time(draws.oneOf(MINUTES));
    };
  }

  /** Some times have microseconds, which a conversion by way of milliseconds would lose. */
  private String time(int minute) {
    Instant time = Instant.parse(clock.change()).plusSeconds(60L * minute);
    return "CAST('%s' AS %s)".formatted(time.plusNanos(minute % 60 == 0 ? 0 : 250_000), TIME.sql);
  }
}
