package dev.lockstep.adapter.internal.file;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.allOf;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.is;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import dev.lockstep.adapter.Source;
import dev.lockstep.adapter.internal.scan.InferredSource;
import dev.lockstep.engine.TimeRange;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;

/** Finds the table in CSV files as people and their tools save them. */
class CsvLayoutTest extends FileFixture {
  private static final String HEADER = "ts,site,level\n";
  private static final String ROWS =
      """
      2024-01-31 10:00:00,Orléans,1.5
      2024-01-31 10:00:01,Bern,
      2024-01-31 10:00:02,Bern,-20.25
      """;
  private static final String CLEAN = HEADER + ROWS;
  private static final String TABLE =
      """
      ts TIMESTAMP(6), site VARCHAR, level DOUBLE
      2024-01-31 10:00:00.000000|Orléans|1.5
      2024-01-31 10:00:01.000000|Bern|NULL
      2024-01-31 10:00:02.000000|Bern|-20.25""";

  @TestFactory
  Stream<DynamicTest> everyFormGivesTheCleanTable() {
    Map<String, String> texts = new LinkedHashMap<>();
    texts.put("clean", CLEAN);
    texts.put("byte-order mark", "\ufeff" + CLEAN);
    texts.put("Windows line ends", CLEAN.replace("\n", "\r\n"));
    texts.put("old Mac line ends", CLEAN.replace("\n", "\r"));
    texts.put("no last line end", CLEAN.strip());
    texts.put("blank lines", "\n" + CLEAN.replace("\n", "\n\n  \n") + ",,\n,,\n");
    texts.put("tabs", CLEAN.replace(',', '\t'));
    texts.put("bars", CLEAN.replace(',', '|'));
    texts.put("decimal commas", CLEAN.replace(',', ';').replace('.', ','));
    texts.put("sep line", "sep=;\r\n" + CLEAN.replace(',', ';'));
    texts.put("spaces", CLEAN.replace(",", " , "));
    texts.put("all quoted", CLEAN.replace(",", "\",\"").replaceAll("(?m)^(.+)$", "\"$1\""));
    texts.put("trailing delimiters", CLEAN.replace("\n", ",\n"));
    texts.put("trailing delimiters in rows", HEADER + ROWS.replace("\n", ",\n"));
    texts.put("trailing delimiter in header", "ts,site,level,\n" + ROWS);
    texts.put("title", "River \"levels\", 2024\n\n" + CLEAN);
    texts.put("malformed title", "\"River\" levels\n" + CLEAN);
    texts.put("padded title", "River levels,,\n,,\n" + CLEAN);
    texts.put("details", "Exported,2024-02-01\nStation,7\nBy,Ann,Lee\n" + CLEAN);
    texts.put("comments", "# exported, 2024, by Ann\n# source: gauges\n" + CLEAN);
    texts.put("commented header", "# " + CLEAN);
    texts.put("group names", "When,,Values\n" + CLEAN);
    texts.put("units", HEADER + "UTC,name,m\n" + ROWS);
    texts.put("no units", HEADER + ",,-\n" + ROWS);
    texts.put("many lines of units", HEADER + "UTC,name,m\n,,Analog\n,,Mean\n,,[m]\n" + ROWS);
    texts.put("a device above each column", ",Gauge 7,Gauge 7\n,1001,1001\n" + CLEAN);
    texts.put("more details than rows", "Gain,5\nStart,2024-01-01\nBy,Ann\n".repeat(9) + CLEAN);
    texts.put("padded details", "Gain,5,\nBy,Ann,\n".repeat(9) + CLEAN);
    texts.put("thousands of details", "Channel gain,5\n".repeat(9000) + CLEAN);
    texts.put(
        "thousands of remarks", "# one, two, three, four\n".repeat(9000) + CLEAN.replace(',', ';'));
    texts.put("the header again", CLEAN.replace("1.5\n", "1.5\n" + HEADER));
    texts.put("runs of spaces", CLEAN.replace("Bern,\n", "Bern,NA\n").replace(",", "   "));
    texts.put("spaces and tabs", "# " + CLEAN.replace("Bern,\n", "Bern,NA \n").replace(",", " \t"));
    texts.put("words for gaps", CLEAN.replace("Bern,\n", "Bern,unavailable\n"));
    texts.put("totals", CLEAN + "Total,,-18.75\n");
    texts.put("code fence", "```csv\n" + CLEAN + "```\n");
    texts.put("row count", CLEAN + "(3 rows)\n");
    texts.put("separate accents", CLEAN.replace("é", "e\u0301"));
    Map<String, byte[]> forms = new LinkedHashMap<>();
    texts.forEach((name, text) -> forms.put(name, text.getBytes(UTF_8)));
    forms.put("UTF-16, big-endian with a mark", CLEAN.getBytes(UTF_16));
    forms.put("UTF-16, little-endian with a mark", ("\ufeff" + CLEAN).getBytes(UTF_16LE));
    forms.put("UTF-16, little-endian", CLEAN.getBytes(UTF_16LE));
    forms.put("UTF-16, big-endian", CLEAN.getBytes(UTF_16BE));
    forms.put("UTF-32", ("\ufeff" + CLEAN).getBytes(Charset.forName("UTF-32LE")));
    forms.put("gzip", gzip(CLEAN.getBytes(UTF_8)));
    forms.put("gzipped UTF-16", gzip(CLEAN.getBytes(UTF_16)));
    return forms.entrySet().stream()
        .map(
            form ->
                dynamicTest(
                    form.getKey(),
                    () -> assertThat(show(open(file("data.csv", form.getValue()))), is(TABLE))));
  }

  @Test
  void namesColumnsThatTheFileDoesNot() {
    assertThat(csv("1,a\n2,b\n"), is("column0 BIGINT, column1 VARCHAR\n1|a\n2|b"));
    assertThat(csv("1,a\n", "names", "id, kind"), is("id BIGINT, kind VARCHAR\n1|a"));
    assertThat(csv(",v,V,v_1\n0,1,2,3\n"), containsString("column0 BIGINT, v BIGINT, V_2 BIGINT"));
  }

  @Test
  void takesNumbersForNamesBesideTheNameOfATime() {
    assertThat(
        csv("day,1,2\n2024-01-31,5,6\n"), is("day DATE, 1 BIGINT, 2 BIGINT\n2024-01-31|5|6"));
  }

  @Test
  void keepsOddRowsThatMayBeData() {
    assertThat(csv("id,v\na,none yet\nb,1\nc,2\nd,3\n"), containsString("a|none yet\nb|1"));
    assertThat(csv("a,1\nb,?x\nc,2\nd,3\ne,4\n"), containsString("a|1\nb|?x\nc|2"));
    assertThat(csv("kind,n\nSome,1\nTotal,2\n"), containsString("Total|2"));
    assertThat(csv("name\nAnn\nBob; Jr\nCy\nDee\n"), is("name VARCHAR\nAnn\nBob; Jr\nCy\nDee"));
    assertThat(csv("a,b\nx,\ny,z\nv,w\n"), is("a VARCHAR, b VARCHAR\nx|NULL\ny|z\nv|w"));
  }

  @Test
  void annotationsAreNeitherNamesNorRows() {
    String table = "#group,false,true\n#datatype,%s,string\n#default,,\n,v,k\n,%s,x\n\n";
    assertThat(
        csv(table.formatted("long", "1") + table.formatted("double", "2.5")),
        is("column0 VARCHAR, v DOUBLE, k VARCHAR\nNULL|1.0|x\nNULL|2.5|x"));
  }

  @Test
  void rowsMayHaveNamesWithoutAHeading() {
    assertThat(
        csv("\"a\" \"b\"\n\"x\" 1 2\n\"y\" 3 4\n"),
        is("column0 VARCHAR, a BIGINT, b BIGINT\nx|1|2\ny|3|4"));
    assertThat(csv("a,b\n1,5,6\n2,7,8\n"), is("column0 BIGINT, a BIGINT, b BIGINT\n1|5|6\n2|7|8"));
    assertThat(csv("v\n2024-01-31,5\n"), is("column0 DATE, v BIGINT\n2024-01-31|5"));
    assertThat(failure(() -> csv("name,v\nDoe, Ann,5\nRoe, Bo,6\n")), containsString("line 2"));
  }

  @Test
  void spacesPartOnlyARegularTableOfValues() {
    assertThat(csv("1 2.5\n10 3\n"), is("column0 BIGINT, column1 DOUBLE\n1|2.5\n10|3.0"));
    assertThat(csv("#t v\n#s m\n 1 2\n10 3\n"), is("#t BIGINT, v BIGINT\n1|2\n10|3"));
    assertThat(csv("street address\n12 Main\n7 High\n"), containsString("street address VARCHAR"));
    assertThat(csv("size\n12 14\n7 9\n"), containsString("size VARCHAR"));
    assertThat(
        csv("2024-01-31 10:00\n2024-01-31 11:00\n"), containsString("column0 TIMESTAMP(6)\n"));
  }

  @Test
  void lateTimesDoNotMakeTheRowsAboveThemAHeaderBlock() {
    assertThat(
        rows(open(file("a.csv", "Title\nid,date\n" + "x,\n".repeat(9) + "y,2024-01-31\n"))).size(),
        is(10));
    assertThat(
        rows(open(
                file("b.csv", "id,date\n" + "x,\ny,soon\n".repeat(9) + "z,2024-01-31\n"),
                "all_varchar",
                "true"))
            .size(),
        is(19));
  }

  @Test
  void ignoringErrorsSkipsAndReportsTheRowsThatHaveThem() {
    file(
        "a.csv",
        "ts,v\n2024-01-31 10:00,1\nEND\n2024-01-31 10:01,\"2\"x\nsoon,3\n2024-01-31 10:03,4\n2024-01-31 10:04,x\n2024-01-31 10:05,6\n");
    InferredSource source =
        (InferredSource) open("a.csv", "ignore_errors", "true", "types", "v INT");
    assertThat(
        rows(source, new PlainRequest(List.of(1), TimeRange.ALL, Map.of(), 1, 1)),
        contains("1", "4", "6"));
    assertThat(source.rowCount(), is(3L));
    assertThat(
        source.warnings(),
        contains(
            allOf(
                containsString("Skipped 4 malformed rows"),
                containsString("line 3: the row has 1 field"),
                containsString("line 5: 'soon'"))));
  }

  @Test
  void takesDuckDbsSpellings() {
    assertThat(
        csv(
            "1,2\n",
            "columns",
            "{\"a, b\": \"UBIGINT\", \"c\": \"STRING\"}",
            "auto_detect",
            "false"),
        is("a, b DECIMAL(20, 0), c VARCHAR\n1|2"));
    assertThat(
        csv(
            "Höhe (m),b\n1,x\n",
            "dtypes",
            "[\"DOUBLE\"]",
            "normalize_names",
            "true",
            "null",
            "[\"x\"]"),
        is("hohe_m DOUBLE, b VARCHAR\n1.0|NULL"));
    assertThat(
        csv(
            "a,b\n31|1|24,23h04 31/1/24\n",
            "dateformat",
            "%d|%m|%y",
            "timestampformat",
            "%Hh%M %d/%m/%y"),
        is("a DATE, b TIMESTAMP(6)\n2024-01-31|2024-01-31 23:04:00.000000"));
  }

  @Test
  void headerAloneIsAnEmptyTable() {
    assertThat(csv("ts,v\n"), is("ts TIMESTAMP(6), v VARCHAR\n"));
    assertThat(csv("title\n", "skip", "1", "names", "v"), is("v VARCHAR\n"));
  }

  @Test
  void optionsOverrideEveryGuess() {
    assertThat(csv("a,b\n1,2\n", "header", "false"), containsString("a|b\n1|2"));
    assertThat(csv("1,2\n3,4\n", "header", "true"), is("1 BIGINT, 2 BIGINT\n3|4"));
    assertThat(csv("x,y\na,b\n1,2\n", "skip", "1"), is("a BIGINT, b BIGINT\n1|2"));
    assertThat(csv("a;b\n1;2\n", "delim", ","), is("a;b VARCHAR\n1;2"));
    assertThat(csv("a  b\n 1 2 \n", "delimiter", " "), is("a BIGINT, b BIGINT\n1|2"));
    assertThat(csv("a\n1\n2\n", "footer", "true"), is("a BIGINT\n1"));
    assertThat(csv("a\nx\n```\n", "footer", "false"), is("a VARCHAR\nx\n```"));
    assertThat(csv("a,b\n1,2\n%x\n3,4\n", "comment", "%"), containsString("1|2\n3|4"));
    assertThat(csv("a,b\n1,2\n3\n", "null_padding", "true"), containsString("3|NULL"));
    assertThat(csv("a,b\n x ,e\u0301\n", "verbatim", "true"), containsString(" x |e\u0301"));
    assertThat(csv("a\n\"x\\\"y\\\\\"\n", "escape", "\\"), is("a VARCHAR\nx\"y\\"));
    assertThat(csv("a\n\"x\" y\n", "quote", ""), is("a VARCHAR\n\"x\" y"));
  }

  @Test
  void quotesKeepTextAsItIs() {
    assertThat(
        csv("a,b\n\"x,\"\"y\"\"\r\nz\",\" p \"\n\"\",\"NA\"\nq\"\"r,NA\n\"q\"\"r\",\n"),
        is("a VARCHAR, b VARCHAR\nx,\"y\"\r\nz| p \n|NA\nq\"\"r|NULL\nq\"r|NULL"));
  }

  @Test
  void malformedRowsAreReportedWithTheirLines() {
    assertThat(
        failure(() -> csv("a,b\n\"1\n\",2\r\n3,4,5\n6,7\n")),
        containsString("data.csv, line 4: the row has 3 fields, but the table has 2"));
    assertThat(failure(() -> csv("a,b\n1,2\n3\n")), containsString("line 3: the row has 1 field"));
    assertThat(failure(() -> csv("a,b\n1,2,3\n4,5,6\n")), containsString("line 2"));
    assertThat(failure(() -> csv("v\n1,5\n2,5\n")), containsString("line 2"));
    assertThat(
        failure(() -> csv("a,b\n1,2\n3,\"4\n5,6\n")),
        containsString("line 3: a quote is never closed"));
    assertThat(
        failure(() -> csv("a,b\n1,2\n3,\"4\"5\n")),
        containsString("line 3: a quoted value has text after its closing quote"));
  }

  @Test
  void aCodePageMustBeNamedUnlessItMakesNoDifference() {
    Source source = open(file("data.csv", CLEAN.getBytes(ISO_8859_1)));
    assertThat(
        failure(() -> rows(source)),
        allOf(containsString("line 2"), containsString("'Orléans' in windows-1252")));
    assertThat(
        rows(source, new PlainRequest(List.of(2), TimeRange.ALL, Map.of(), 10, 1)),
        contains("1.5", "NULL", "-20.25"));
    assertThat(show(open("data.csv", "encoding", "windows-1252")), is(TABLE));
    assertThat(
        show(open(file("data.csv", "T (°C)\n1\n".getBytes(ISO_8859_1)))), is("T (°C) BIGINT\n1"));
    file("data.csv", "a\n表ア\n".getBytes(Charset.forName("Shift_JIS")));
    assertThat(show(open("data.csv", "encoding", "Shift_JIS")), is("a VARCHAR\n表ア"));
    assertThat(
        failure(() -> open("data.csv", "encoding", "US-ASCII")),
        containsString("it is not valid US-ASCII text"));
  }

  @Test
  void otherFilesAreRefusedByName() {
    byte[] packed = gzip(CLEAN.getBytes(UTF_8));
    assertThat(
        failure(() -> open(file("cut.csv.gz", Arrays.copyOf(packed, packed.length - 9)))),
        containsString("cut.csv.gz: it ends too early"));
    assertThat(failure(() -> csv("")), containsString("data.csv: it is empty"));
    assertThat(failure(() -> csv("PK\3\4xl")), containsString("a zip archive or a workbook"));
    assertThat(failure(() -> open("none.csv")), containsString("none.csv: no such file"));
  }

  @Test
  void limitsAreStated() {
    assertThat(
        failure(() -> csv("a,b\n1,2\n3,\"" + "x".repeat(3 << 20), "max_line_size", "2000000")),
        containsString("line 3: the row is longer than the limit of 2000000 bytes"));
    assertThat(failure(() -> csv("a,".repeat(20_001))), containsString("more than 20000 fields"));
  }

  @Test
  void badOptionsAreRefused() {
    assertThat(failure(() -> csv("a\n", "delimeter", ";")), containsString("delimiter, quote"));
    assertThat(failure(() -> csv("a\n", "delimiter", "::")), containsString("one ASCII character"));
    assertThat(failure(() -> csv("a\n", "header", "maybe")), containsString("true or false"));
    assertThat(failure(() -> csv("a\n", "types", "b INT")), containsString("names 'b', but"));
    assertThat(failure(() -> csv("a\n", "types", "a WORD")), containsString("a list such as"));
    assertThat(failure(() -> csv("a\n", "date_order", "dym")), containsString("one of 'dmy'"));
    assertThat(failure(() -> csv("a\n", "encoding", "?")), containsString("name of an encoding"));
  }
}
