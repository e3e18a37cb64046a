package dev.lockstep.adapter.internal.file;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.is;
import static org.junit.jupiter.api.Assertions.assertIterableEquals;

import dev.lockstep.adapter.internal.scan.InferredSource;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Reads JSON records. The text here has apostrophes for quotes. */
class JsonReadTest extends FileFixture {
  private String json(String text, String... options) {
    return show(open(file("data.json", text.replace('\'', '"')), options));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"%s\n%s\n", "\ufeff%s\r\n\r\n%s", "%s%s", "[%s,%s]", " [\n  %s,\n  %s\n]\n"})
  void recordsMayLieInAnyWay(String frame) {
    assertThat(
        json(frame.formatted("{'a': 1, 's': '},\\'é\\n'}", "{\n  'b': true,\n  'a': 0.5\n}")),
        is("a DOUBLE, s VARCHAR, b BOOLEAN\n1.0|},\"é\n|NULL\n0.5|NULL|true"));
  }

  @Test
  void stringsStayTextUnlessTheyAreTimes() {
    assertThat(
        json(
            "{'a':'12','b':'true','c':'NA','d':'','e':'2024-01-31T23:04:05.000000001Z','f':1}\n{'f':'unknown'}\n{'f':'NaN'}"),
        is(
            """
        a VARCHAR, b VARCHAR, c VARCHAR, d VARCHAR, e TIMESTAMP(9), f DOUBLE
        12|true|NA||2024-01-31 23:04:05.000000001|1.0
        NULL|NULL|NULL|NULL|NULL|NULL
        NULL|NULL|NULL|NULL|NULL|NaN"""));
  }

  @Test
  void objectsAreColumnsAndArraysAreText() {
    String text = "{'p':null,'l':[1,{'x':2}],'t':1,'T':2}\n{'p':{'x':1,'q':{'y':'z'}}}";
    assertThat(
        json(text),
        is(
            "l VARCHAR, t BIGINT, T_1 BIGINT, p.x BIGINT, p.q.y VARCHAR\n[1,{\"x\":2}]|1|2|NULL|NULL\nNULL|NULL|NULL|1|z"));
    assertThat(
        json(text, "columns", "{\"p.q\":\"JSON\",\"t\":\"DOUBLE\"}"),
        is("p.q VARCHAR, t DOUBLE\nNULL|1.0\n{\"y\":\"z\"}|NULL"));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void readsALargeFileAsDuckDbWroteIt(boolean array) {
    String query =
        "SELECT i, CASE WHEN i % 3 > 0 THEN '{\"é' || chr(10) || '\\' || i END AS s, i / 8 AS v FROM range(30000) AS t(i)";
    DuckDb.run(
        "COPY (%s) TO '%s' (FORMAT json, ARRAY %s)"
            .formatted(query, folder.resolve("data.json"), array));
    assertIterableEquals(DuckDb.run(query), rows(open("data.json")));
  }

  @Test
  void faultsHaveTheirLines() {
    assertThat(
        failure(() -> json("{'a':1}\n{'a':}\n")),
        containsString("data.json, line 2: the record is not valid JSON"));
    assertThat(
        failure(() -> json("{'a':1}\n{'a':1.5")),
        containsString("line 2: the record is not closed"));
    assertThat(
        failure(() -> json("[{'a':1},\n{'a':2}")),
        containsString("line 2: the array of records is not closed"));
    assertThat(
        failure(() -> json("[{'a':1},\n[2]]")),
        containsString("line 2: a record must be a JSON object"));
    assertThat(
        failure(() -> json("{'a':1}\n{'a':'x'}\n", "types", "a INT")),
        containsString("line 2: 'x'"));
    assertThat(failure(() -> json("{'a':".repeat(200))), containsString("100 levels of nesting"));
    assertThat(
        failure(
            () ->
                json(
                    IntStream.range(0, 20_001)
                        .mapToObj("'k%s':1"::formatted)
                        .collect(Collectors.joining(",", "{", "}")))),
        containsString("more than 20000"));
  }

  @Test
  void ignoringErrorsSkipsLines() {
    file("data.jsonl", "{'a':1}\n{'a':2,'b':3,\nlog text\n{'c':4}\n{'a':5".replace('\'', '"'));
    InferredSource source = (InferredSource) open("data.jsonl", "ignore_errors", "true");
    assertThat(show(source), is("a BIGINT, c BIGINT\n1|NULL\nNULL|4"));
    assertThat(source.warnings(), contains(containsString("Skipped 3 malformed rows")));
  }
}
