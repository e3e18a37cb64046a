package dev.lockstep.adapter.internal.file;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.lockstep.adapter.Source;
import dev.lockstep.engine.Column;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** No guess about titles, units or footers may cost a plain file its header or one of its rows. */
class CsvGuessesTest extends FileFixture {
  private static final int TABLES = Integer.getInteger("tables", 600);
  private static final List<String> NAMES = List.of("a", "ts", "value", "Site name", "date");

  /** The cells of each kind of column, spelled as they are shown. */
  private static final List<List<String>> KINDS =
      List.of(
          List.of("2024-01-31 10:00:00.000000", "2024-02-01 11:30:00.500000"),
          List.of("1", "-20", "2024"),
          List.of("1.5", "-0.25"),
          List.of("true", "false"),
          List.of("north", "time", "a b", "#4", "Total"),
          List.of("x", "7", "8", "9"),
          List.of("p;q", "r,s", "t|u", "v"));

  @Test
  void plainTablesAreReadWhole() {
    Random random = new Random(1);
    List<Runnable> checks = new ArrayList<>();
    for (int table = 0; table < TABLES; table++) {
      checks.add(writeTable(table + ".csv", random));
    }
    checks.forEach(Runnable::run);
  }

  /** Writes a small table with many gaps, and returns its check. */
  private Runnable writeTable(String name, Random random) {
    int width = 2 + random.nextInt(4);
    String delimiter = List.of(",", ";", "\t").get(random.nextInt(3));
    List<List<String>> kinds = random.ints(width, 0, KINDS.size()).mapToObj(KINDS::get).toList();
    List<String> names = NAMES.subList(0, width);
    StringBuilder text = new StringBuilder(String.join(delimiter, names)).append('\n');
    List<String> expected = new ArrayList<>();
    int timeColumn = kinds.indexOf(KINDS.get(0));
    for (int row = random.nextInt(8); row > 0; row--) {
      List<String> cells =
          IntStream.range(0, width)
              .mapToObj(
                  column ->
                      column != timeColumn && random.nextInt(3) == 0
                          ? ""
                          : kinds.get(column).get(random.nextInt(kinds.get(column).size())))
              .toList();
      if (!cells.stream().allMatch(String::isEmpty)) {
        text.append(
            cells.stream()
                .map(cell -> cell.contains(delimiter) ? '"' + cell + '"' : cell)
                .collect(Collectors.joining(delimiter, "", "\n")));
        expected.add(
            cells.stream().map(c -> c.isEmpty() ? "NULL" : c).collect(Collectors.joining("|")));
      }
    }
    file(name, text.toString());
    return () -> {
      Source source = open(name);
      assertEquals(names, source.columns().stream().map(Column::name).toList(), text.toString());
      assertEquals(expected, rows(source), text.toString());
    };
  }
}
