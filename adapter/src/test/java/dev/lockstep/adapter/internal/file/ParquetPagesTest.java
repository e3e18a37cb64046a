package dev.lockstep.adapter.internal.file;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.containsString;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.apache.parquet.format.ColumnChunk;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.CompressionCodec;
import org.apache.parquet.format.ConvertedType;
import org.apache.parquet.format.DataPageHeader;
import org.apache.parquet.format.DataPageHeaderV2;
import org.apache.parquet.format.DictionaryPageHeader;
import org.apache.parquet.format.Encoding;
import org.apache.parquet.format.FieldRepetitionType;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.Float16Type;
import org.apache.parquet.format.LogicalType;
import org.apache.parquet.format.NullType;
import org.apache.parquet.format.PageHeader;
import org.apache.parquet.format.PageType;
import org.apache.parquet.format.RowGroup;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.Type;
import org.apache.parquet.format.Util;
import org.junit.jupiter.api.Test;

/** Reads pages that neither our writer nor DuckDB's makes, spelled out byte by byte. */
class ParquetPagesTest extends FileFixture {
  private final ByteArrayOutputStream pages = new ByteArrayOutputStream();

  @Test
  void int96IsAJulianDayAndNanoseconds() throws IOException {
    page(2, Encoding.PLAIN, "0100000000000000 8c3d2500 0000000000000000 2cfe5100");
    String name = finish(column(Type.INT96), CompressionCodec.UNCOMPRESSED, 2);
    assertThat(
        rows(open(name)), contains("1970-01-01 00:00:00.000000", "9999-12-31 00:00:00.000000"));
    assertThat(
        failure(() -> rows(open(name, "types", "v TIMESTAMP(9)"))),
        containsString("can make it TIMESTAMP(6)"));
  }

  @Test
  void int96KeepsItsNanosecondsUnlessAnotherFileReachesTooFar() throws IOException {
    page(1, Encoding.PLAIN, "0100000000000000 8c3d2500");
    String name = finish(column(Type.INT96), CompressionCodec.UNCOMPRESSED, 1);
    assertThat(rows(open(name)), contains("1970-01-01 00:00:00.000000001"));
    DuckDb.run(
        "COPY (SELECT TIMESTAMP '9999-12-31' AS v) TO '%s'"
            .formatted(folder.resolve("more.parquet")));
    assertThat(
        rows(open("*.parquet")),
        contains("1970-01-01 00:00:00.000000", "9999-12-31 00:00:00.000000"));
  }

  @Test
  void secondVersionPagesKeepTheirLevelsUnpacked() throws IOException {
    // Levels 1 0 1; then a snappy literal of the RLE booleans 1 0.
    PageHeader header =
        new PageHeader(PageType.DATA_PAGE_V2, 8, 0)
            .setData_page_header_v2(new DataPageHeaderV2(3, 1, 3, Encoding.RLE, 2, 0));
    page(header, "0305 06 14 02000000 0301");
    SchemaElement column = column(Type.BOOLEAN).setRepetition_type(FieldRepetitionType.OPTIONAL);
    assertThat(
        rows(open(finish(column, CompressionCodec.SNAPPY, 3))), contains("true", "NULL", "false"));
  }

  @Test
  void stringsMayShareTheirPrefixes() throws IOException {
    // Prefixes 0 2 4 and suffixes 3 2 1, each as a first value and one constant difference.
    page(
        3, Encoding.DELTA_BYTE_ARRAY, "8001040300 0400000000 8001040306 0100000000 616263 7879 7a");
    SchemaElement column = column(Type.BYTE_ARRAY).setConverted_type(ConvertedType.UTF8);
    assertThat(
        rows(open(finish(column, CompressionCodec.UNCOMPRESSED, 3))),
        contains("abc", "abxy", "abxyz"));
  }

  @Test
  void aChunkMayLeaveItsDictionaryAndComeBack() throws IOException {
    page(
        new PageHeader(PageType.DICTIONARY_PAGE, 0, 0)
            .setDictionary_page_header(new DictionaryPageHeader(2, Encoding.PLAIN)),
        "0a 0b");
    page(1, Encoding.RLE_DICTIONARY, "01 0201");
    page(1000, Encoding.PLAIN, "0c".repeat(1000));
    page(1, Encoding.RLE_DICTIONARY, "01 0200");
    SchemaElement column = column(Type.FIXED_LEN_BYTE_ARRAY).setType_length(1);
    List<String> rows = rows(open(finish(column, CompressionCodec.UNCOMPRESSED, 1002)));
    assertThat(List.of(rows.get(0), rows.get(1000), rows.get(1001)), contains("0b", "0c", "0a"));
  }

  @Test
  void halfFloatsAreWidened() throws IOException {
    page(4, Encoding.PLAIN, "003e 00c0 0100 007c");
    SchemaElement column =
        column(Type.FIXED_LEN_BYTE_ARRAY)
            .setType_length(2)
            .setLogicalType(LogicalType.FLOAT16(new Float16Type()));
    assertThat(
        rows(open(finish(column, CompressionCodec.UNCOMPRESSED, 4))),
        contains("1.5", "-2.0", "5.9604645E-8", "Infinity"));
  }

  @Test
  void theOldLz4MayOrMayNotHaveHadoopsFrames() throws IOException {
    page(dataHeader(1, Encoding.PLAIN, 4), "00000004 00000005 40 07000000");
    page(dataHeader(1, Encoding.PLAIN, 4), "40 08000000");
    assertThat(rows(open(finish(column(Type.INT32), CompressionCodec.LZ4, 2))), contains("7", "8"));
  }

  @Test
  void aColumnWithoutATypeTakesThatOfOtherFiles() throws IOException {
    page(1, Encoding.PLAIN, "02000000 0200");
    SchemaElement column =
        column(Type.INT32)
            .setRepetition_type(FieldRepetitionType.OPTIONAL)
            .setLogicalType(LogicalType.UNKNOWN(new NullType()));
    finish(column, CompressionCodec.UNCOMPRESSED, 1);
    DuckDb.run("COPY (SELECT 'x' AS v) TO '%s'".formatted(folder.resolve("more.parquet")));
    assertThat(rows(open("*.parquet")), contains("NULL", "x"));
  }

  @Test
  void aHugePageIsRefusedBeforeItIsAllocated() throws IOException {
    page(dataHeader(1, Encoding.PLAIN, Integer.MAX_VALUE), "00");
    String name = finish(column(Type.INT32), CompressionCodec.ZSTD, 1);
    assertThat(failure(() -> rows(open(name))), containsString("is over the limit"));
  }

  @Test
  void aChecksumCatchesAChangedValue() throws IOException {
    page(dataHeader(1, Encoding.PLAIN, 4).setCrc(1), "07000000");
    String name = finish(column(Type.INT32), CompressionCodec.UNCOMPRESSED, 1);
    assertThat(failure(() -> rows(open(name))), containsString("fails its checksum (column 'v')"));
  }

  private static SchemaElement column(Type type) {
    return new SchemaElement("v").setType(type).setRepetition_type(FieldRepetitionType.REQUIRED);
  }

  private static PageHeader dataHeader(int rows, Encoding encoding, int unpackedSize) {
    return new PageHeader(PageType.DATA_PAGE, unpackedSize, 0)
        .setData_page_header(new DataPageHeader(rows, encoding, Encoding.RLE, Encoding.RLE));
  }

  private void page(int rows, Encoding encoding, String hex) throws IOException {
    page(dataHeader(rows, encoding, hex.replace(" ", "").length() / 2), hex);
  }

  private void page(PageHeader header, String hex) throws IOException {
    byte[] body = HexFormat.of().parseHex(hex.replace(" ", ""));
    Util.writePageHeader(header.setCompressed_page_size(body.length), pages);
    pages.write(body);
  }

  private String finish(SchemaElement column, CompressionCodec codec, int rows) throws IOException {
    ColumnMetaData chunk =
        new ColumnMetaData(
            column.getType(), List.of(), List.of("v"), codec, rows, pages.size(), pages.size(), 4);
    RowGroup group = new RowGroup(List.of(new ColumnChunk(0).setMeta_data(chunk)), 0, rows);
    List<SchemaElement> schema = new ArrayList<>();
    schema.add(new SchemaElement("root").setNum_children(1));
    schema.add(column);
    ByteArrayOutputStream footer = new ByteArrayOutputStream();
    Util.writeFileMetaData(new FileMetaData(1, schema, rows, List.of(group)), footer);
    byte[] magic = "PAR1".getBytes(US_ASCII);
    return file(
        "data.parquet",
        ByteBuffer.allocate(pages.size() + footer.size() + 12)
            .put(magic)
            .put(pages.toByteArray())
            .put(footer.toByteArray())
            .putInt(Integer.reverseBytes(footer.size()))
            .put(magic)
            .array());
  }
}
