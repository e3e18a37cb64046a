package dev.lockstep.adapter.internal.parquet;

import static dev.lockstep.adapter.internal.io.MalformedFile.check;
import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.lockstep.adapter.internal.arrow.ArrowNotes;
import dev.lockstep.adapter.internal.io.DataFile.Bounds;
import dev.lockstep.adapter.internal.io.FileStamp;
import dev.lockstep.adapter.internal.io.LittleEndian;
import dev.lockstep.adapter.internal.io.MalformedFile;
import dev.lockstep.adapter.internal.io.StableFile;
import dev.lockstep.adapter.internal.parquet.ParquetField.Form;
import dev.lockstep.adapter.internal.parquet.ParquetField.Meaning;
import dev.lockstep.engine.Type;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.parquet.format.ColumnChunk;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.CompressionCodec;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.RowGroup;
import org.apache.parquet.format.SortingColumn;
import org.apache.parquet.format.Statistics;
import org.jspecify.annotations.Nullable;

/**
 * What is kept of a Parquet file's metadata, once it has been checked.
 *
 * @param groups the row groups that have rows
 * @param index the names of the columns that were pandas' index
 * @param dataEnd the offset at which the pages end
 */
record ParquetFooter(
    List<ParquetField> fields, List<Group> groups, List<String> index, long dataEnd) {
  static final String MAGIC = "PAR1";

  /** Metadata takes about ten times as much memory once it is parsed. */
  static final long MOST_BYTES = Math.min(256 << 20, Runtime.getRuntime().maxMemory() / 32);

  /**
   * A row group.
   *
   * @param chunks one for each field
   * @param ascendingLeaf the leaf by which the writer says that the rows are sorted, or -1
   */
  record Group(long rows, List<Chunk> chunks, int ascendingLeaf) {}

  /**
   * The pages of one field in one row group.
   *
   * @param bounds the limits of the stored values, before any conversion
   * @param exact whether the bounds are values of the chunk
   * @param nulls the number of NULLs, or -1 if it is not stated
   */
  record Chunk(
      long offset,
      long unpackedBytes,
      CompressionCodec codec,
      @Nullable Bounds bounds,
      boolean exact,
      long nulls,
      @Nullable PageIndex index) {}

  static ParquetFooter read(FileStamp stamp) {
    try (StableFile file = StableFile.open(stamp)) {
      try {
        ParquetFooter footer = read(file);
        file.confirm();
        return footer;
      } catch (MalformedFile e) {
        throw file.malformed(e.problem());
      }
    }
  }

  private static ParquetFooter read(StableFile file) {
    long size = file.size();
    byte[] head = new byte[4];
    byte[] tail = new byte[8];
    file.read(0, head, (int) Math.min(size, head.length));
    String magic = new String(head, US_ASCII);
    if (!magic.equals(MAGIC)) {
      throw new MalformedFile(
          size == 0
              ? "it is empty"
              : magic.equals("PARE")
                  ? "it is encrypted, which is not supported"
                  : "it is not a Parquet file");
    }
    file.read(Math.max(0, size - tail.length), tail, tail.length);
    if (!new String(tail, 4, 4, US_ASCII).equals(MAGIC)) {
      throw new MalformedFile("it has no footer, so it is truncated or still being written");
    }
    int length = LittleEndian.getInt(tail, 0);
    long start = size - tail.length - length;
    check(length > 0 && start >= head.length, "the length of its footer is impossible");
    if (length > MOST_BYTES) {
      throw new MalformedFile(
          "its footer of %s bytes is over the limit of %s: 256 MiB or 1/32 of the Java heap"
              .formatted(length, MOST_BYTES));
    }
    byte[] bytes = new byte[length];
    file.read(start, bytes, length);
    FileMetaData metadata = new FileMetaData();
    check(ThriftReader.read(metadata, bytes, length) >= 0, "its footer cannot be parsed");
    if (metadata.isSetEncryption_algorithm()) {
      throw new MalformedFile("it is encrypted, which is not supported");
    }
    ParquetSchema schema = new ParquetSchema(metadata.getSchema());
    Map<String, String> notes = new HashMap<>();
    if (metadata.isSetKey_value_metadata()) {
      metadata.getKey_value_metadata().forEach(note -> notes.put(note.getKey(), note.getValue()));
    }
    Map<String, ArrowNotes.Length> lengths = ArrowNotes.lengths(notes.get(ArrowNotes.SCHEMA_KEY));
    List<ParquetField> fields =
        schema.fields().stream().map(field -> asLength(field, lengths.get(field.name()))).toList();
    boolean mindsNan = StoredBounds.mindsNan(metadata.getCreated_by());
    List<Group> groups = new ArrayList<>();
    for (RowGroup group : metadata.getRow_groups()) {
      check(group.getColumnsSize() == schema.leaves(), "a row group does not match the schema");
      groups.add(group(group, fields, start, mindsNan));
    }
    // Some writers leave the total at zero.
    long rows = groups.stream().mapToLong(Group::rows).sum();
    check(metadata.getNum_rows() == 0 || metadata.getNum_rows() == rows, "its row counts differ");
    groups.removeIf(group -> group.rows() == 0);
    return new ParquetFooter(
        fields, List.copyOf(groups), ArrowNotes.index(notes.get(ArrowNotes.PANDAS_KEY)), start);
  }

  private static ParquetField asLength(ParquetField field, ArrowNotes.@Nullable Length length) {
    boolean fits =
        length != null
            && (length.type().equals(Type.MONTHS)
                ? field.meaning().form() == Form.INTERVAL
                : field.meaning().equals(Meaning.of(Type.BIGINT)));
    return length != null && fits
        ? field.meaning(new Meaning(length.type(), field.meaning().form(), length.factor()))
        : field;
  }

  private static Group group(
      RowGroup group, List<ParquetField> fields, long dataEnd, boolean mindsNan) {
    long rows = group.getNum_rows();
    List<Chunk> chunks = new ArrayList<>();
    for (ParquetField field : fields) {
      ColumnChunk chunk = group.getColumns().get(field.leaf());
      if (chunk.isSetFile_path() && !chunk.getFile_path().isEmpty()) {
        throw new MalformedFile("it only summarises other files; read those instead");
      }
      check(chunk.isSetMeta_data(), "a column has no metadata");
      ColumnMetaData column = chunk.getMeta_data();
      check(column.getType() == field.physical().type(), "a column does not match the schema");
      check(rows >= 0 && column.getNum_values() == rows, "its row counts differ");
      long offset = column.getData_page_offset();
      long dictionary = column.getDictionary_page_offset();
      offset = dictionary > 0 && (dictionary < offset || offset == 0) ? dictionary : offset;
      check(rows == 0 || (offset >= 4 && offset < dataEnd), "a column lies outside the file");
      Statistics statistics = column.isSetStatistics() ? column.getStatistics() : new Statistics();
      Bounds bounds = StoredBounds.of(statistics, field, mindsNan);
      long nulls = statistics.isSetNull_count() ? statistics.getNull_count() : -1;
      chunks.add(
          new Chunk(
              offset,
              column.getTotal_uncompressed_size(),
              column.getCodec(),
              bounds,
              bounds != null && StoredBounds.areExact(statistics, bounds),
              field.definedLevel() == 0
                  ? 0
                  : nulls < 0 || nulls > rows || (nulls == rows && bounds != null) ? -1 : nulls,
              PageIndex.of(chunk, dataEnd)));
    }
    SortingColumn sorting =
        group.getSorting_columnsSize() > 0 ? group.getSorting_columns().get(0) : null;
    int ascending = sorting == null || sorting.isDescending() ? -1 : sorting.getColumn_idx();
    return new Group(rows, List.copyOf(chunks), ascending);
  }
}
