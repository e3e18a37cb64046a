package dev.lockstep.adapter.internal.arrow;

import static java.nio.charset.StandardCharsets.US_ASCII;

import com.google.common.collect.Lists;
import com.google.common.io.CountingOutputStream;
import com.google.flatbuffers.FlatBufferBuilder;
import dev.lockstep.adapter.internal.io.BatchSizes;
import dev.lockstep.adapter.internal.io.BatchWriter;
import dev.lockstep.adapter.internal.io.ByteOutput;
import dev.lockstep.adapter.internal.io.ColumnNames;
import dev.lockstep.engine.Batch;
import dev.lockstep.engine.Column;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.arrow.flatbuf.Block;
import org.apache.arrow.flatbuf.BodyCompression;
import org.apache.arrow.flatbuf.BodyCompressionMethod;
import org.apache.arrow.flatbuf.Buffer;
import org.apache.arrow.flatbuf.FieldNode;
import org.apache.arrow.flatbuf.Footer;
import org.apache.arrow.flatbuf.MessageHeader;
import org.apache.arrow.flatbuf.MetadataVersion;
import org.apache.arrow.flatbuf.RecordBatch;
import org.jspecify.annotations.Nullable;

/** Writes an Arrow stream, or a file, which is a stream between a signature and a footer. */
final class ArrowWriter implements BatchWriter {
  private static final int ROWS_PER_MESSAGE = 1 << 16;

  private final CountingOutputStream output;
  private final List<Column> columns = new ArrayList<>();
  private final @Nullable ArrowCodec codec;
  private final boolean isStream;
  private final ZoneId zone;
  private final long bytesPerRow;
  private final List<Written> messages = new ArrayList<>();
  private List<ArrowColumnWriter> pending;
  private int pendingRows;
  private long pendingBytes;

  private record Written(long offset, int headerBytes, long bodyBytes) {}

  ArrowWriter(
      OutputStream file,
      List<Column> given,
      @Nullable ArrowCodec codec,
      boolean isStream,
      ZoneId zone)
      throws IOException {
    for (String name : ColumnNames.distinct(given.stream().map(Column::name).toList())) {
      columns.add(new Column(name, given.get(columns.size()).type()));
    }
    this.output = new CountingOutputStream(new BufferedOutputStream(file, 1 << 16));
    this.codec = codec;
    this.isStream = isStream;
    this.zone = zone;
    this.bytesPerRow =
        given.stream().mapToLong(column -> ArrowColumnWriter.width(column.type())).sum();
    this.pending = newWriters();
    if (!isStream) {
      output.write(Arrays.copyOf(ArrowIndex.MAGIC.getBytes(US_ASCII), 8));
    }
    output.write(ArrowMetadata.schemaMessage(columns, zone));
  }

  @Override
  public void write(Batch batch) throws IOException {
    long[] variable = BatchSizes.ofVariableParts(batch);
    int from = 0;
    for (int row = 0; row < batch.size(); row++) {
      pendingBytes += bytesPerRow + variable[row];
      boolean full = ++pendingRows == ROWS_PER_MESSAGE || pendingBytes >= BatchSizes.MOST_BYTES;
      if (full || row + 1 == batch.size()) {
        for (int column = 0; column < columns.size(); column++) {
          pending.get(column).add(batch.column(column), from, row + 1);
        }
        from = row + 1;
      }
      if (full) {
        writeMessage();
      }
    }
  }

  @Override
  public void finish() throws IOException {
    if (pendingRows > 0) {
      writeMessage();
    }
    ByteOutput end = new ByteOutput();
    end.write(ArrowIndex.CONTINUATION, Integer.BYTES);
    end.write(0, Integer.BYTES);
    if (!isStream) {
      byte[] footer = footer();
      end.write(footer, footer.length);
      end.write(footer.length, Integer.BYTES);
      end.write(ArrowIndex.MAGIC.getBytes(US_ASCII), ArrowIndex.MAGIC.length());
    }
    output.write(end.bytes(), 0, end.size());
    output.close();
  }

  private List<ArrowColumnWriter> newWriters() {
    return columns.stream().map(column -> new ArrowColumnWriter(column, zone)).toList();
  }

  /** A builder takes the elements of a vector from the last to the first. */
  private void writeMessage() throws IOException {
    List<ByteOutput> buffers =
        pending.stream().flatMap(column -> column.buffers().stream()).map(this::pack).toList();
    long bodyBytes = buffers.stream().mapToLong(ArrowWriter::padded).sum();
    FlatBufferBuilder builder = new FlatBufferBuilder();
    RecordBatch.startNodesVector(builder, pending.size());
    Lists.reverse(pending)
        .forEach(column -> FieldNode.createFieldNode(builder, pendingRows, column.nulls()));
    int nodes = builder.endVector();
    RecordBatch.startBuffersVector(builder, buffers.size());
    long offset = bodyBytes;
    for (ByteOutput buffer : Lists.reverse(buffers)) {
      offset -= padded(buffer);
      Buffer.createBuffer(builder, offset, buffer.size());
    }
    int places = builder.endVector();
    int compression =
        codec == null
            ? 0
            : BodyCompression.createBodyCompression(
                builder, codec.id(), BodyCompressionMethod.BUFFER);
    byte[] header =
        ArrowMetadata.message(
            builder,
            MessageHeader.RecordBatch,
            RecordBatch.createRecordBatch(builder, pendingRows, nodes, places, compression, 0),
            bodyBytes);
    messages.add(new Written(output.getCount(), header.length, bodyBytes));
    output.write(header);
    for (ByteOutput buffer : buffers) {
      buffer.write(0, padded(buffer) - buffer.size());
      output.write(buffer.bytes(), 0, buffer.size());
    }
    pending = newWriters();
    pendingRows = 0;
    pendingBytes = 0;
  }

  private ByteOutput pack(ByteOutput buffer) {
    if (codec == null || buffer.size() == 0) {
      return buffer;
    }
    ByteOutput packed = new ByteOutput();
    packed.write(buffer.size(), Long.BYTES);
    codec.pack(buffer.bytes(), buffer.size(), packed);
    return packed;
  }

  private static int padded(ByteOutput buffer) {
    return (buffer.size() + 7) / 8 * 8;
  }

  private byte[] footer() {
    FlatBufferBuilder builder = new FlatBufferBuilder();
    int schema = ArrowMetadata.schema(builder, columns, zone);
    Footer.startDictionariesVector(builder, 0);
    int dictionaries = builder.endVector();
    Footer.startRecordBatchesVector(builder, messages.size());
    Lists.reverse(messages)
        .forEach(
            message ->
                Block.createBlock(
                    builder, message.offset(), message.headerBytes(), message.bodyBytes()));
    builder.finish(
        Footer.createFooter(
            builder, MetadataVersion.V5, schema, dictionaries, builder.endVector(), 0));
    return builder.sizedByteArray();
  }
}
