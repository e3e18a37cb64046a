package dev.lockstep.adapter.internal.file;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.hasItem;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.lessThan;
import static org.junit.jupiter.api.Assertions.assertIterableEquals;

import dev.lockstep.adapter.Source;
import dev.lockstep.adapter.internal.io.FileThreads;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.TimeRange;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.time.Timestamps;
import dev.lockstep.engine.internal.time.Values;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** Reads CSV files that are cut into several pieces. */
class LargeCsvTest extends FileFixture {
  private static final int ROWS = 30_000;
  private static final long START = 1_700_000_000_000_000L;

  @Test
  void piecesNeverSplitAQuotedValue() {
    Random random = new Random(1);
    String[] parts = {"\n", "\r\n", "\"", ",", "é", "word", "\n2024-01-01,1,2\n"};
    StringBuilder text = new StringBuilder("ts,note,x\n");
    List<String> expected = new ArrayList<>();
    for (int row = 0; row < ROWS; row++) {
      StringBuilder note = new StringBuilder(row == 9000 ? "long\n".repeat(200_000) : "" + row);
      random.ints(random.nextInt(8), 0, parts.length).forEach(part -> note.append(parts[part]));
      double value =
          row % 2 == 0
              ? random.nextInt() / 1000.0
              : Math.scalb(random.nextGaussian(), row % 200 - 99);
      text.append(time(row) + ",\"" + note.toString().replace("\"", "\"\"") + "\"," + value);
      text.append(random.nextBoolean() ? "\n" : "\r\n");
      expected.add(
          time(row) + "|" + note + "|" + Values.format(value, Type.DOUBLE, ZoneOffset.UTC));
    }
    byte[] plain = text.toString().getBytes(UTF_8);
    for (byte[] bytes : List.of(plain, gzip(plain), text.toString().getBytes(UTF_16))) {
      Source source = open(file("data.csv", bytes));
      assertThat(source.isOrdered(), is(true));
      assertThat(source.rowCount(), is((long) ROWS));
      assertIterableEquals(expected, rows(source));
    }
  }

  @Test
  void theLastRowCanChangeTheTypesAndTheOrder() {
    Source source = open(file("data.csv", series() + "2001-01-01 00:00:00.000000001,0.5,x7\n"));
    assertThat(heading(source), is("ts TIMESTAMP(9), a DOUBLE, b VARCHAR"));
    assertThat(source.isOrdered(), is(false));
    assertThat(rows(source).get(ROWS), is("2001-01-01 00:00:00.000000001|0.5|x7"));
  }

  @Test
  void aLateFaultHasItsLine() {
    assertThat(
        failure(() -> csv(series() + "1,2\n" + series())), containsString("line " + (ROWS + 2)));
  }

  @Test
  void aRangeReadsOnlyItsPieces() {
    for (byte[] bytes : List.of(series().getBytes(UTF_8), gzip(series().getBytes(UTF_8)))) {
      Source source = open(file("data.csv", bytes));
      TimeRange range = new TimeRange(START + 1000L * 20_000, START + 1000L * 20_000);
      List<String> rows = rows(source, PlainRequest.of(source, range, Map.of()));
      assertThat(rows, hasItem(time(20_000) + "|20000|20000"));
      assertThat(rows.size(), is(lessThan(ROWS / 2)));
    }
  }

  @Test
  void theFirstReadingComesFromTheSurveyAndTheSecondFromTheFile() {
    Random random = new Random(1);
    StringBuilder text = new StringBuilder("ts,whole,late_point,label\n");
    List<String> expected = new ArrayList<>();
    for (int row = 0; row < ROWS; row++) {
      String time =
          "1969-12-31 23:%02d:%02d.%06d".formatted(row / 600, row / 10 % 60, row % 10 * 99_999);
      String whole = random.nextInt(9) == 0 ? "" : "" + (random.nextLong() >> 12);
      String number = row == ROWS - 1 ? "0.5" : "" + random.nextInt(-99, 99);
      String label = random.nextInt(9) == 0 ? "" : "k" + random.nextInt(50);
      text.append(String.join(",", time, whole, number, label)).append('\n');
      expected.add(
          String.join(
              "|",
              time,
              whole.isEmpty() ? "NULL" : whole,
              "" + Double.parseDouble(number),
              label.isEmpty() ? "NULL" : label));
    }
    Source source = open(file("data.csv", text.toString()));
    file("data.csv", text.toString().replace('k', 'q'));
    assertThat(rows(source), is(expected));
    assertThat(failure(() -> rows(source)), containsString("it changed while the query"));
  }

  @Test
  void aSourceOutlivesAppendsButNotEdits() throws IOException {
    Source source = open(file("data.csv", series()));
    Files.writeString(folder.resolve("data.csv"), "more,,\n", StandardOpenOption.APPEND);
    assertThat(source.isCurrent(), is(false));
    assertThat(rows(source).size(), is(ROWS));
    file("data.csv", series().replace(",29999", ",99999"));
    assertThat(failure(() -> rows(source)), containsString("it changed while the query"));
  }

  @Test
  void aSurveyCanBeCancelledAndLeavesNothingWrongBehind() {
    file("data.csv", series());
    int[] checks = {0};
    Runnable thirdCheck =
        () -> {
          if (++checks[0] > 2) {
            throw new LockstepException(LockstepException.Code.CANCELLED, "stopped");
          }
        };
    FileTables stoppable =
        new FileTables(folder, ZoneOffset.UTC, new FileThreads(2, thirdCheck), p -> {});
    assertThat(failure(() -> stoppable.open("data.csv", null, Map.of())), is("stopped"));
    assertThat(open("data.csv").rowCount(), is((long) ROWS));
  }

  private static String series() {
    StringBuilder text = new StringBuilder("ts,a,b\n");
    for (int row = 0; row < ROWS; row++) {
      text.append(time(row)).append(',').append(row).append(',').append(row).append('\n');
    }
    return text.toString();
  }

  private static String time(int row) {
    return Timestamps.format(START + 1000L * row, 6, ZoneOffset.UTC);
  }
}
