package dev.lockstep.xlsx.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.greaterThan;
import static org.hamcrest.Matchers.is;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.lockstep.adapter.Source;
import dev.lockstep.adapter.internal.file.FileTables;
import dev.lockstep.adapter.internal.io.FileThreads;
import dev.lockstep.adapter.internal.scan.ScanOperator;
import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.internal.Cancellation;
import dev.lockstep.engine.internal.Execution;
import dev.lockstep.engine.internal.Resources;
import dev.lockstep.engine.internal.time.Values;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Reads workbooks whose XML is spelled out here. */
class XlsxFormatTest {
  private static final String RELATION =
      "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
  private static final String READINGS =
      """
      <row r="1"><c r="B1" t="inlineStr"><is><t>Gauge 7</t></is></c></row>
      <row r="3"><c r="B3" t="s"><v>0</v></c><c r="C3" t="s"><v>1</v></c><c r="D3" t="s"><v>2</v></c><c r="E3" t="s"><v>3</v></c></row>
      <row r="4"><c r="B4" s="1"><v>45322</v></c><c r="C4" s="2"><v>0.3611111111111111</v></c><c r="D4" s="3"><v>8.1999999999999993</v></c><c r="E4" t="s"><v>4</v></c></row>
      <row r="5"><c r="B5" s="1"><v>45323</v></c><c r="C5" s="2"><v>0.5</v></c><c r="D5"><f>2*D4</f><v>1.64E1</v></c></row>
      <row r="6"><c r="B6" s="1"><v>45324</v></c><c r="C6" s="2"><v>0</v></c><c r="D6" t="e"><v>#DIV/0!</v></c></row>
      """;

  @TempDir Path folder;

  private static Map<String, String> parts(String settings) {
    Map<String, String> parts = new LinkedHashMap<>();
    String type = "application/vnd.openxmlformats-officedocument.spreadsheetml.";
    parts.put(
        "[Content_Types].xml",
        """
        <Types><Override PartName="/xl/workbook.xml" ContentType="%1$ssheet.main+xml"/>
        <Override PartName="/xl/styles.xml" ContentType="%1$sstyles+xml"/>
        <Override PartName="/xl/sharedStrings.xml" ContentType="%1$ssharedStrings+xml"/></Types>"""
            .formatted(type));
    parts.put(
        "xl/_rels/workbook.xml.rels",
        """
        <Relationships><Relationship Id="a" Type="%1$s/worksheet" Target="worksheets/1.xml"/>
        <Relationship Id="b" Type="%1$s/worksheet" Target="worksheets/2.xml"/></Relationships>"""
            .formatted(RELATION));
    parts.put(
        "xl/workbook.xml",
        """
        <workbook xmlns:r="%s">%s<sheets><sheet name="Setup" sheetId="1" state="hidden" r:id="a"/>
        <sheet name="Readings" sheetId="2" r:id="b"/></sheets></workbook>"""
            .formatted(RELATION, settings));
    parts.put(
        "xl/styles.xml",
        """
        <styleSheet><numFmts><numFmt numFmtId="164" formatCode="[$-409]h:mm\\ AM/PM"/>
        <numFmt numFmtId="165" formatCode="[Red]0.0&quot; days&quot;"/></numFmts><cellXfs><xf numFmtId="0"/>
        <xf numFmtId="14"/><xf numFmtId="164"/><xf numFmtId="165"/></cellXfs></styleSheet>""");
    parts.put(
        "xl/sharedStrings.xml",
        Stream.of("Date", "Time", "level", "note", "a \"b\", c")
            .map("<si><t>%s</t></si>"::formatted)
            .collect(Collectors.joining("", "<sst>", "</sst>")));
    parts.put(
        "xl/worksheets/1.xml",
        "<worksheet><sheetData><row r=\"1\"><c r=\"A1\" t=\"b\"><v>1</v></c></row></sheetData></worksheet>");
    parts.put(
        "xl/worksheets/2.xml", "<worksheet><sheetData>" + READINGS + "</sheetData></worksheet>");
    return parts;
  }

  private static byte[] zip(Map<String, String> parts) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream archive = new ZipOutputStream(bytes)) {
      for (Map.Entry<String, String> part : parts.entrySet()) {
        archive.putNextEntry(new ZipEntry(part.getKey()));
        archive.write(part.getValue().getBytes(UTF_8));
      }
    }
    return bytes.toByteArray();
  }

  /** Returns the columns and the rows of a file, with its time among them. */
  private String read(String name, Map<String, String> options) {
    Source source =
        new FileTables(folder, ZoneOffset.UTC, FileThreads.of(1), path -> {})
            .open(name, null, options);
    StringBuilder text =
        new StringBuilder(
            source.columns().stream()
                .map(column -> column.name() + " " + column.type())
                .collect(Collectors.joining(", ")));
    Execution execution =
        new Execution(
            Resources.defaults(), List.of(), Instant.now(), new Cancellation(Duration.ZERO));
    try (BatchReader reader = ScanOperator.readAll(name, source, execution)) {
      for (Batch batch = reader.next(); batch != null; batch = reader.next()) {
        for (int row = 0; row < batch.size(); row++) {
          for (int column = 0; column < batch.width(); column++) {
            Object value = batch.column(column).get(row);
            text.append(column == 0 ? "\n" : "|")
                .append(
                    value == null
                        ? "NULL"
                        : Values.format(
                            value, source.columns().get(column).type(), ZoneOffset.UTC));
          }
        }
      }
    }
    return text.toString();
  }

  private String read(String settings, String... options) throws IOException {
    Files.write(folder.resolve("book.xlsx"), zip(parts(settings)));
    return read("book.xlsx", options.length == 0 ? Map.of() : Map.of(options[0], options[1]));
  }

  @Test
  void findsTheTableAndItsTimeInTheFirstVisibleSheet() throws IOException {
    assertThat(
        read(""),
        is(
            """
        Date DATE, Time TIME, level DOUBLE, note VARCHAR, _rowts TIMESTAMP(6)
        2024-01-31|08:40:00|8.2|a "b", c|2024-01-31 08:40:00.000000
        2024-02-01|12:00:00|16.4|NULL|2024-02-01 12:00:00.000000
        2024-02-02|00:00:00|NULL|NULL|2024-02-02 00:00:00.000000"""));
    assertThat(read("<workbookPr date1904=\"1\"/>"), containsString("2028-02-01|08:40:00"));
  }

  @Test
  void optionsChooseTheSheetAndTheCells() throws IOException {
    assertThat(read("", "sheet", "setup"), is("column0 BOOLEAN\ntrue"));
    assertThat(read("", "range", "D3:D5"), is("level DOUBLE\n8.2\n16.4"));
  }

  @Test
  void faultsNameTheFileAndTheRow() {
    assertThat(
        failure("sheet", "x"),
        containsString("book.xlsx: it has no sheet 'x'; its sheets are 'Setup', 'Readings'"));
    assertThat(failure("range", "3:4"), containsString("cells such as"));
    assertThat(failure("types", "level INT"), containsString("book.xlsx, line 4"));
  }

  private String failure(String... options) {
    return assertThrows(LockstepException.class, () -> read("", options)).getMessage();
  }

  /** Damages the archive or the XML in it: each must then be read, or refused by name. */
  @Test
  void damagedWorkbooksAreRefusedByName() throws IOException {
    Random random = new Random(1);
    int count = Integer.getInteger("mutations", 200);
    for (int i = 0; i < count; i++) {
      Map<String, String> parts = parts("");
      String part =
          i % 2 == 0
              ? "xl/worksheets/2.xml"
              : List.copyOf(parts.keySet()).get(random.nextInt(parts.size()));
      char[] xml = parts.get(part).toCharArray();
      xml[random.nextInt(xml.length)] = "<>\"/-.09EZs&".charAt(random.nextInt(12));
      parts.put(part, new String(xml));
      byte[] bytes = zip(parts);
      bytes[random.nextInt(bytes.length)] ^= (byte) (i % 5 == 0 ? 1 << random.nextInt(8) : 0);
      Files.write(folder.resolve(i + ".xlsx"), bytes);
    }
    int refused = 0;
    for (int i = 0; i < count; i++) {
      try {
        read(i + ".xlsx", Map.of());
      } catch (LockstepException e) {
        assertThat(e.getMessage(), containsString(i + ".xlsx"));
        assertNull(e.getCause());
        refused++;
      }
    }
    assertThat(refused, is(greaterThan(0)));
    assertThat(count, is(greaterThan(refused)));
  }
}
