package dev.lockstep.adapter.internal.parquet;

import static java.nio.charset.StandardCharsets.US_ASCII;

import com.google.common.io.CountingOutputStream;
import dev.lockstep.adapter.internal.arrow.ArrowNotes;
import dev.lockstep.adapter.internal.io.BatchSizes;
import dev.lockstep.adapter.internal.io.BatchWriter;
import dev.lockstep.adapter.internal.io.ColumnNames;
import dev.lockstep.adapter.internal.io.FileOptions;
import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchBuilder;
import dev.lockstep.engine.Column;
import dev.lockstep.engine.LongVector;
import dev.lockstep.engine.ObjectVector;
import dev.lockstep.engine.TextVector;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.Vector;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import org.apache.parquet.format.ColumnChunk;
import org.apache.parquet.format.ColumnOrder;
import org.apache.parquet.format.CompressionCodec;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.KeyValue;
import org.apache.parquet.format.RowGroup;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.SortingColumn;
import org.apache.parquet.format.TypeDefinedOrder;
import org.apache.parquet.format.Util;
import org.jspecify.annotations.Nullable;

/** Writes a Parquet file with statistics. A row group whose times ascend says so. */
final class ParquetWriter implements BatchWriter {

  private static final int ROWS_PER_GROUP = 1 << 17;
  private static final long MOST_GROUP_BYTES =
      Math.min(64 << 20, Runtime.getRuntime().maxMemory() / 16);

  /** The strings of a dictionary that is larger than this are taken not to repeat. */
  private static final int SMALL_DICTIONARY_BYTES = 64 << 10;

  private static final int BYTES_PER_OBJECT = 100;

  private final CountingOutputStream file;
  private final List<StoredColumn> columns = new ArrayList<>();
  private final CompressionCodec codec;
  private final int rowsPerGroup;
  private final List<Type> types;
  private final List<RowGroup> groups = new ArrayList<>();
  private BatchBuilder pending;
  private long pendingBytes;

  ParquetWriter(OutputStream output, List<Column> given, FileOptions options, ZoneId zone)
      throws IOException {
    for (String name : ColumnNames.distinct(given.stream().map(Column::name).toList())) {
      columns.add(new StoredColumn(name, given.get(columns.size()).type(), zone));
    }
    String compression =
        options.choice(
            "compression", "snappy", "zstd", "gzip", "lz4", "lz4_raw", "none", "uncompressed");
    codec =
        switch (Objects.requireNonNullElse(compression, "snappy")) {
          case "snappy" -> CompressionCodec.SNAPPY;
          case "zstd" -> CompressionCodec.ZSTD;
          case "gzip" -> CompressionCodec.GZIP;
          case "lz4", "lz4_raw" -> CompressionCodec.LZ4_RAW;
          default -> CompressionCodec.UNCOMPRESSED;
        };
    rowsPerGroup = options.count("row_group_size", 1, ROWS_PER_GROUP);
    types = given.stream().map(Column::type).toList();
    pending = new BatchBuilder(types, 1);
    file = new CountingOutputStream(new BufferedOutputStream(output, 1 << 16));
    file.write(ParquetFooter.MAGIC.getBytes(US_ASCII));
  }

  @Override
  public void write(Batch batch) throws IOException {
    long[] variable = BatchSizes.ofVariableParts(batch);
    long fixed = 0;
    for (int column = 0; column < batch.width(); column++) {
      Vector vector = batch.column(column);
      boolean distinct =
          vector instanceof TextVector text
              ? text.dictionary().bytes() > SMALL_DICTIONARY_BYTES
              : vector instanceof ObjectVector;
      fixed += distinct ? BYTES_PER_OBJECT : Long.BYTES;
    }
    int from = 0;
    while (from < batch.size()) {
      int to = from;
      int most = from + Math.min(batch.size() - from, rowsPerGroup - pending.size());
      for (; to < most && pendingBytes < MOST_GROUP_BYTES; to++) {
        pendingBytes += fixed + variable[to];
      }
      pending.addRange(batch, from, to);
      from = to;
      if (pending.size() == rowsPerGroup || pendingBytes >= MOST_GROUP_BYTES) {
        writeGroup();
      }
    }
  }

  @Override
  public void finish() throws IOException {
    if (pending.size() > 0) {
      writeGroup();
    }
    List<SchemaElement> schema = new ArrayList<>();
    schema.add(new SchemaElement("schema").setNum_children(columns.size()));
    columns.forEach(column -> schema.add(column.element()));
    long rows = groups.stream().mapToLong(RowGroup::getNum_rows).sum();
    ColumnOrder byType = ColumnOrder.TYPE_ORDER(new TypeDefinedOrder());
    long start = file.getCount();
    Util.writeFileMetaData(
        new FileMetaData(1, schema, rows, groups)
            .setKey_value_metadata(arrowSchema())
            .setCreated_by("lockstep version 1")
            .setColumn_orders(Collections.nCopies(columns.size(), byType)),
        file);
    if (file.getCount() - start > ParquetFooter.MOST_BYTES) {
      throw new IOException(
          "its footer would be over the limit of %s bytes that can be read back; raise row_group_size, or the Java heap"
              .formatted(ParquetFooter.MOST_BYTES));
    }
    PageOutput tail = new PageOutput();
    tail.write(file.getCount() - start, Integer.BYTES);
    file.write(tail.toArray());
    file.write(ParquetFooter.MAGIC.getBytes(US_ASCII));
    file.close();
  }

  /** Parquet has no type for durations, and Arrow's readers look for them here. */
  private @Nullable List<KeyValue> arrowSchema() {
    if (types.stream().noneMatch(type -> type.equals(Type.DURATION) || type.equals(Type.MONTHS))) {
      return null;
    }
    List<Column> named =
        columns.stream().map(column -> new Column(column.name(), column.type())).toList();
    return List.of(new KeyValue(ArrowNotes.SCHEMA_KEY).setValue(ArrowNotes.schemaOf(named)));
  }

  private void writeGroup() throws IOException {
    Batch rows = pending.build();
    // A builder would keep its strings for the next batch.
    pending = new BatchBuilder(types, rows.size());
    pendingBytes = 0;
    long start = file.getCount();
    List<ColumnChunk> chunks = new ArrayList<>();
    for (StoredColumn column : columns) {
      chunks.add(ChunkWriter.write(column, rows.column(chunks.size()), codec, file));
    }
    long bytes =
        chunks.stream().mapToLong(c -> c.getMeta_data().getTotal_uncompressed_size()).sum();
    RowGroup group =
        new RowGroup(chunks, bytes, rows.size())
            .setFile_offset(start)
            .setTotal_compressed_size(file.getCount() - start);
    for (int column = 0; column < columns.size() && !group.isSetSorting_columns(); column++) {
      if (columns.get(column).type().kind() == Type.Kind.TIMESTAMP
          && ascends((LongVector) rows.column(column))) {
        group.addToSorting_columns(new SortingColumn(column, false, false));
      }
    }
    groups.add(group);
  }

  private static boolean ascends(LongVector times) {
    for (int row = 0; row < times.size(); row++) {
      if (times.isNull(row) || (row > 0 && times.values()[row] < times.values()[row - 1])) {
        return false;
      }
    }
    return true;
  }
}
