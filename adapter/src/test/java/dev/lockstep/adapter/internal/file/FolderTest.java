package dev.lockstep.adapter.internal.file;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.is;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.lockstep.adapter.Source;
import dev.lockstep.adapter.internal.io.FileThreads;
import dev.lockstep.engine.Column;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.TimeRange;
import dev.lockstep.engine.Type;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Reads folders and patterns as tables, and notices when they change. */
class FolderTest extends FileFixture {
  @Test
  void listsFilesAndFoldersOfData() {
    for (String name :
        List.of(
            "Trades.CSV",
            "trades.txt",
            "quotes.snappy.parquet",
            "log.tsv.gz",
            "both.csv",
            "both.parquet",
            "days/day=1/part.csv",
            "parts/1.parquet",
            "docs/notes.txt",
            ".hidden.csv",
            "README.md")) {
      file(name, "");
    }
    Map<String, String> tables = tables().list();
    assertThat(
        tables.keySet(),
        contains("both", "both_csv", "both_parquet", "days", "log", "parts", "quotes", "Trades"));
    assertThat(tables.get("TRADES"), is("Trades.CSV"));
    assertThat(
        failure(() -> open(tables.get("both"))), containsString("'both.csv' or 'both.parquet'"));
  }

  @Test
  void otherFilesTakeNeitherANameNorAFolderFromTheData() {
    for (String name :
        List.of(
            "a.csv",
            "a.jsonl",
            "b.txt",
            "b.json",
            "c.dat",
            "c.log",
            "logs/x.log",
            "t/1.csv",
            "t/run.log",
            "u/notes.txt")) {
      file(name, "v\n1\n");
    }
    file("t/about.json", "{}");
    file("u/1.jsonl", "{\"v\": 2}");
    assertThat(
        tables().list(),
        is(
            Map.of(
                "a", "a.csv", "a_jsonl", "a.jsonl", "b", "b.txt", "b_json", "b.json", "c", "c.dat",
                "c_log", "c.log", "t", "t", "u", "u")));
    assertThat(rows(open("t")), contains("1"));
    assertThat(rows(open("u")), contains("2"));
  }

  @Test
  void joinsTheColumnsOfFilesByName() {
    file("t/1.csv", "day,v\n03/04/2024,1\n");
    file("t/2.csv.gz", gzip("V;note;Day\n0.5;x;13/04/2024\n".getBytes(UTF_8)));
    file("t/3.csv", "");
    file("t/_SUCCESS", "");
    file("t/.draft.csv", "other\n1\n");
    file("t/README.txt", "About these files");
    assertThat(
        show(open("t")),
        is("day DATE, v DOUBLE, note VARCHAR\n2024-04-03|1.0|NULL\n2024-04-13|0.5|x"));
  }

  @Test
  void widensTheTypesOfParquetFiles() {
    write(file("t/1.parquet", ""), columns(Type.timestamp(3), Type.INTEGER), rowOf(2L, 1L));
    write("t/2.parquet", columns(Type.timestamp(6), Type.DOUBLE), rowOf(1500L, 0.5));
    assertThat(
        rows(open("t")),
        contains("1970-01-01 00:00:00.001500|0.5", "1970-01-01 00:00:00.002000|1.0"));
    write("t/3.parquet", columns(Type.timestamp(6), Type.TEXT), rowOf(3000L, "x"));
    assertThat(failure(() -> open("t")), containsString("3.parquet: its column 'v' is VARCHAR"));
    assertThat(rows(open("t", "types", "v VARCHAR")).get(2), is("1970-01-01 00:00:00.003000|x"));
  }

  @Test
  void foldersAreColumnsThatPrune() {
    file("t/site=New%20York/month=01/day=2024-01-05/a.csv", "v\n1\n");
    file("t/site=Oslo/month=12/day=2024-12-05/a.csv", "v\n2\n");
    file("t/site=__HIVE_DEFAULT_PARTITION__/month=12/a.csv", "v\n3\n");
    Source source = open("t");
    assertThat(
        show(source),
        is(
            """
            v BIGINT, site VARCHAR, month BIGINT, day DATE
            1|New York|1|2024-01-05
            2|Oslo|12|2024-12-05
            3|NULL|12|NULL"""));
    assertThat(
        rows(source, PlainRequest.of(source, TimeRange.ALL, Map.of(1, Set.of("Oslo", "Rome")))),
        contains("2|Oslo|12|2024-12-05"));
    assertThat(heading(open("t", "hive_partitioning", "false")), is("v BIGINT"));
  }

  @Test
  void patternsMatchNamesAndDepths() throws IOException {
    file("a1.csv", "v\n1\n");
    file("x/a2.csv", "v\n2\n");
    file("x/y/b3.csv", "v\n3\n");
    file("x [copy]/a4.csv", "v\n4\n");
    Files.createSymbolicLink(folder.resolve("x/y/back"), folder.resolve("x"));
    assertThat(rows(open("*.csv")), contains("1"));
    assertThat(rows(open("x/**/*.csv")), contains("2", "3"));
    assertThat(rows(open("**/a[12].csv", "filename", "true")), contains("1|a1.csv", "2|x/a2.csv"));
    assertThat(rows(open(folder + "/?/{a2,b3}.csv")), contains("2"));
    assertThat(rows(open("x [copy]/a4.csv")), contains("4"));
    assertThat(failure(() -> open("z*.csv")), containsString("z*.csv: there are no"));
    assertThat(failure(() -> open("[a.csv")), containsString("not a valid pattern"));
    file("x/c.parquet", "");
    assertThat(failure(() -> open("x")), containsString("both CSV and Parquet"));
    assertThat(rows(tables().open("x", "csv", Map.of())), contains("2", "3"));
  }

  @ParameterizedTest
  @CsvSource({
    "_delta_log/0.json, Delta Lake",
    "metadata/v1.metadata.json, Iceberg",
    ".hoodie/0, Hudi"
  })
  void tablesWithALogAreRefusedHoweverTheyAreReached(String marker, String kind) {
    file("lake/t/" + marker, "{}");
    String part =
        write(
            file("lake/t/data/k=1/a.parquet", ""), columns(Type.DATE, Type.BIGINT), rowOf(0L, 1L));
    for (String location :
        List.of(
            "lake",
            "lake/t",
            "lake/t/data",
            "lake/t/data/k=1",
            "**/*.parquet",
            "lake/t/data/*/*")) {
      assertThat(failure(() -> open(location)), containsString(kind + " table"));
    }
    assertThat(rows(open(part)), contains("1970-01-01|1|1"));
  }

  @Test
  void partsWithoutAnEndingAreNeverLeftOut() throws IOException {
    Path first =
        folder.resolve(
            write(
                file("t/000000_0", ""),
                columns(Type.DATE, Type.BIGINT),
                rowOf(0L, 1L),
                "format",
                "parquet"));
    assertThat(tables().list().keySet(), contains("t"));
    for (String name : List.of("part-1.c000", "b.parquet", "b.parquet.bak", "c._COPYING_")) {
      Files.copy(first, first.resolveSibling(name));
    }
    file("t/README", "About these files");
    assertThat(rows(open("t")).size(), is(3));
    assertThat(rows(open("t/000000_0")).size(), is(1));
    file("t/000001_0", "ORC");
    assertThat(failure(() -> open("t")), containsString("000001_0: it is not a Parquet file"));
    file("u/a.csv", "v\n1\n");
    file("u/000000_0", "v\n2\n");
    assertThat(rows(open("u")), contains("2", "1"));
  }

  @Test
  void theGuardSeesEveryFile() {
    file("t/open.csv", "v\n1\n");
    file("t/secret.csv", "v\n2\n");
    file("secret.csv", "v\n3\n");
    FileTables guarded =
        new FileTables(
            folder,
            ZoneOffset.UTC,
            FileThreads.of(1),
            path -> {
              if (path.endsWith("secret.csv")) {
                throw new LockstepException(LockstepException.Code.DENIED, "denied");
              }
            });
    for (String location : List.of("secret.csv", "t", "t/*.csv", "*/../s*.csv")) {
      assertThat(failure(() -> guarded.open(location, null, Map.of())), is("denied"));
    }
    assertThat(guarded.list().keySet(), contains("t"));
  }

  @Test
  void anyChangeEndsASource() throws IOException {
    Path path = folder.resolve(file("t/a.csv", "v\n1\n"));
    Source first = open("t");
    assertThat(first.isCurrent(), is(true));
    FileTime time = Files.getLastModifiedTime(path);
    file("t/a.csv", "v\nx\n");
    Files.setLastModifiedTime(path, time);
    assertThat(first.isCurrent(), is(false));
    Source second = open("t");
    assertThat(show(second), is("v VARCHAR\nx"));
    file("t/b.csv", "v\ny\n");
    assertThat(second.isCurrent(), is(false));
    Source third = open("t/a.csv");
    Files.delete(path);
    assertThat(third.isCurrent(), is(false));
  }

  @Test
  void overlappingFilesAreMergedWithTiesInPathOrder() {
    for (int seed = 0; seed < 20; seed++) {
      Random random = new Random(seed);
      List<Object[]> all = new ArrayList<>();
      for (int file = 0; file < 5; file++) {
        List<Object[]> rows = new ArrayList<>();
        long time = random.nextInt(1 + 3 * seed);
        for (int row = random.nextInt(25); row > 0; row--) {
          time += random.nextInt(3) / 2;
          rows.add(new Object[] {time, (long) all.size() + rows.size()});
        }
        String name = file(seed + "/" + file + ".parquet", "");
        write(name, columns(Type.timestamp(3), Type.BIGINT), rows, "row_group_size", "7");
        all.addAll(rows);
      }
      all.sort(Comparator.comparing(row -> (Long) row[0]));
      Source source = open(String.valueOf(seed));
      assertThat(source.isOrdered(), is(true));
      assertEquals(
          all.stream().map(row -> row[1].toString()).toList(),
          rows(source, new PlainRequest(List.of(1), TimeRange.ALL, Map.of(), 1 + seed % 4, 2)),
          "seed " + seed);
    }
  }

  @Test
  void oneFileOutOfOrderMakesTheTableUnordered() {
    file("t/1.csv", "ts\n2024-01-01 00:00\n2024-01-02 00:00\n");
    file("t/2.csv", "ts,v\n2024-01-03 00:00,1\n,2\n");
    assertThat(open("t").isOrdered(), is(false));
    assertThat(rows(open("t")).size(), is(4));
  }

  private static List<Column> columns(Type time, Type value) {
    return List.of(new Column("ts", time), new Column("v", value));
  }

  private static List<Object[]> rowOf(Object... values) {
    return List.<Object[]>of(values);
  }
}
