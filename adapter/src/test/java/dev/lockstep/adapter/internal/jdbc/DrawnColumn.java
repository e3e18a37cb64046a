package dev.lockstep.adapter.internal.jdbc;

import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Random;
import java.util.StringJoiner;
import java.util.function.Function;
import java.util.stream.Stream;

/** A column's type in some database, and a way to draw literals for it. */
record DrawnColumn(String type, Function<Random, String> literal) {
  private static final int ROWS = 150;

  /** When the clocks of Berlin and of New York changed, and two times far from those. */
  private static final List<Instant> CENTERS =
      Stream.of(
              "2024-03-10T07:00:00Z",
              "2024-03-31T01:00:00Z",
              "2024-10-27T01:00:00Z",
              "2024-11-03T06:00:00Z",
              "1999-01-01T00:00:00Z",
              "2037-06-30T23:59:59Z")
          .map(Instant::parse)
          .toList();

  private static final DateTimeFormatter CLOCK =
      DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm:ss.SSSSSSSSS");

  /** Returns a column with one of some literals, or NULL. */
  static DrawnColumn of(String type, String... literals) {
    return new DrawnColumn(
        type,
        random -> random.nextInt(9) == 0 ? "NULL" : literals[random.nextInt(literals.length)]);
  }

  /** Returns a column of text that collations and padding confuse. */
  static DrawnColumn text(String type) {
    return of(type, "'a'", "'A'", "'a '", "' a'", "''", "'ä'", "'it''s'", "'7'", "'07'", "'%'");
  }

  static DrawnColumn times(String type, Function<Instant, String> literal) {
    return new DrawnColumn(type, random -> literal.apply(drawTime(random)));
  }

  static DrawnColumn clocks(String type) {
    return times(type, time -> "'" + clock(time) + "'");
  }

  static DrawnColumn instants(String type) {
    return times(type, time -> "'" + clock(time) + "+00'");
  }

  /** Returns this column with other literals among its own. */
  DrawnColumn with(String... others) {
    return new DrawnColumn(
        type,
        random ->
            random.nextInt(9) == 0 ? others[random.nextInt(others.length)] : literal.apply(random));
  }

  static String clock(Instant time) {
    return CLOCK.format(time.atOffset(ZoneOffset.UTC));
  }

  static Instant drawTime(Random random) {
    return CENTERS
        .get(random.nextInt(CENTERS.size()))
        .plus(Duration.ofMinutes(30L * random.nextInt(-12, 13)))
        .plusNanos(random.nextInt(-1, 2) * (long) Math.pow(10, random.nextInt(10)));
  }

  /** Returns the statements that make and fill a table of {@code ts}, {@code id} and the keys. */
  static String[] createTable(
      String name, DrawnColumn time, List<DrawnColumn> keys, Random random) {
    StringJoiner columns = new StringJoiner(", ", "CREATE TABLE " + name + " (", ")");
    columns.add("ts " + time.type).add("id INTEGER");
    for (int i = 0; i < keys.size(); i++) {
      columns.add("k" + i + " " + keys.get(i).type);
    }
    StringJoiner rows = new StringJoiner(", ", "INSERT INTO " + name + " VALUES ", "");
    for (int id = 0; id < ROWS; id++) {
      StringJoiner row = new StringJoiner(", ", "(", ")");
      row.add(time.literal.apply(random)).add(String.valueOf(id));
      keys.forEach(key -> row.add(key.literal.apply(random)));
      rows.add(row.toString());
    }
    return new String[] {columns.toString(), rows.toString()};
  }
}
