package dev.lockstep.adapter.internal.arrow;

import static dev.lockstep.adapter.internal.io.MalformedFile.check;
import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.lockstep.adapter.internal.io.FileStamp;
import dev.lockstep.adapter.internal.io.FileThreads;
import dev.lockstep.adapter.internal.io.MalformedFile;
import dev.lockstep.adapter.internal.io.StableFile;
import dev.lockstep.engine.LockstepException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import org.apache.arrow.flatbuf.DictionaryBatch;
import org.apache.arrow.flatbuf.Footer;
import org.apache.arrow.flatbuf.Message;
import org.apache.arrow.flatbuf.MessageHeader;
import org.apache.arrow.flatbuf.RecordBatch;
import org.apache.arrow.flatbuf.Schema;
import org.jspecify.annotations.Nullable;

/**
 * Where the messages of an Arrow file lie, and what its schema says.
 *
 * @param index the names of the columns that were pandas' index
 * @param batches those that have rows
 */
record ArrowIndex(List<ArrowField> fields, List<String> index, List<Entry> batches) {
  static final String MAGIC = "ARROW1";
  static final int CONTINUATION = -1;

  private static final long MOST_METADATA_BYTES =
      Math.min(256 << 20, Runtime.getRuntime().maxMemory() / 32);

  /**
   * A message of rows.
   *
   * @param dictionaries for each id, the last message of the dictionary that holds for it
   * @param before the message of a dictionary to which this one adds
   */
  record Entry(
      long offset,
      long bodyBytes,
      int rows,
      boolean packed,
      Map<Long, Entry> dictionaries,
      @Nullable Entry before) {}

  /** A message's metadata, and the offset of its body. */
  record Header(Message message, long body) {
    RecordBatch rows() {
      RecordBatch rows =
          message.headerType() == MessageHeader.DictionaryBatch
              ? dictionary().data()
              : (RecordBatch) message.header(new RecordBatch());
      return Objects.requireNonNull(rows);
    }

    DictionaryBatch dictionary() {
      return (DictionaryBatch) message.header(new DictionaryBatch());
    }

    long end() {
      return body + message.bodyLength();
    }
  }

  static ArrowIndex read(FileStamp stamp, FileThreads threads) {
    try (StableFile file = StableFile.open(stamp)) {
      try {
        ArrowIndex index = parse(() -> read(file, threads));
        file.confirm();
        return index;
      } catch (MalformedFile e) {
        throw file.malformed(e.problem());
      }
    }
  }

  /** Runs code that reads metadata, whose classes check nothing and fail in any way. */
  static <T> T parse(Supplier<T> reading) {
    try {
      return reading.get();
    } catch (MalformedFile | LockstepException e) {
      throw e;
    } catch (RuntimeException e) {
      throw MalformedFile.corrupt("its metadata cannot be parsed");
    }
  }

  private static ArrowIndex read(StableFile file, FileThreads threads) {
    String start = ISO_8859_1.decode(bytes(file, 0, Math.min(8, file.size()))).toString();
    if (!start.startsWith(MAGIC) && !start.startsWith("\377\377\377\377")) {
      throw new MalformedFile(
          start.isEmpty()
              ? "it is empty"
              : start.startsWith("FEA1")
                  ? "it is in version 1 of Feather; write it again as version 2"
                  : "it is not an Arrow file");
    }
    Walk walk = new Walk();
    Schema schema;
    if (start.startsWith(MAGIC)) {
      Footer footer = footer(file);
      schema = footer.schema();
      for (int i = 0; i < footer.dictionariesLength() + footer.recordBatchesLength(); i++) {
        threads.checkCancelled().run();
        long offset =
            (i < footer.dictionariesLength()
                    ? footer.dictionaries(i)
                    : footer.recordBatches(i - footer.dictionariesLength()))
                .offset();
        walk.add(offset, Objects.requireNonNull(header(file, offset)));
      }
    } else {
      Header header = Objects.requireNonNull(header(file, 0));
      check(
          header.message().headerType() == MessageHeader.Schema, "it does not start with a schema");
      schema = (Schema) header.message().header(new Schema());
      // A stream may simply stop after a message, or say that it ends.
      for (long offset = header.end(); offset < file.size(); offset = header.end()) {
        threads.checkCancelled().run();
        header = header(file, offset);
        if (header == null) {
          if (offset + 8 < file.size()) {
            throw new MalformedFile(
                "it has more after the end of its stream; write each result to a file of its own");
          }
          break;
        }
        walk.add(offset, header);
      }
    }
    List<ArrowField> fields = ArrowSchema.fields(schema);
    if (fields.isEmpty()) {
      throw new MalformedFile("it has no columns other than lists and maps, which cannot be read");
    }
    String pandas = null;
    for (int i = 0; i < schema.customMetadataLength(); i++) {
      pandas =
          ArrowNotes.PANDAS_KEY.equals(schema.customMetadata(i).key())
              ? schema.customMetadata(i).value()
              : pandas;
    }
    return new ArrowIndex(fields, ArrowNotes.index(pandas), List.copyOf(walk.batches));
  }

  private static Footer footer(StableFile file) {
    long end = file.size() - Integer.BYTES - MAGIC.length();
    ByteBuffer tail = bytes(file, Math.max(0, end), Integer.BYTES + MAGIC.length());
    int length = tail.getInt();
    if (!ISO_8859_1.decode(tail).toString().equals(MAGIC)) {
      throw new MalformedFile("it has no footer, so it is truncated or still being written");
    }
    return Footer.getRootAsFooter(bytes(file, end - length, length));
  }

  /** Reads the message at an offset, or returns null for the end of a stream. */
  static @Nullable Header header(StableFile file, long offset) {
    ByteBuffer prefix = bytes(file, offset, 8);
    // Before 2019, messages had no marker.
    int skipped = prefix.getInt(0) == CONTINUATION ? 8 : 4;
    int length = prefix.getInt(skipped - 4);
    if (length == 0) {
      return null;
    }
    Header header =
        new Header(
            Message.getRootAsMessage(bytes(file, offset + skipped, length)),
            offset + skipped + length);
    checkWithin(file, header.body(), header.message().bodyLength());
    return header;
  }

  private static ByteBuffer bytes(StableFile file, long offset, long length) {
    checkWithin(file, offset, length);
    if (length > MOST_METADATA_BYTES) {
      throw new MalformedFile(
          "its metadata of %s bytes is over the limit of %s: 256 MiB or 1/32 of the Java heap"
              .formatted(length, MOST_METADATA_BYTES));
    }
    byte[] bytes = new byte[(int) length];
    file.read(offset, bytes, bytes.length);
    return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }

  private static void checkWithin(StableFile file, long offset, long length) {
    if (offset < 0 || length < 0 || length > file.size() - offset) {
      throw new MalformedFile(
          "a message lies outside the file, so it is truncated or still being written");
    }
  }

  /** Takes the messages in turn. */
  private static final class Walk {
    private final List<Entry> batches = new ArrayList<>();
    private Map<Long, Entry> dictionaries = Map.of();

    void add(long offset, Header header) {
      byte kind = header.message().headerType();
      check(
          kind == MessageHeader.RecordBatch || kind == MessageHeader.DictionaryBatch,
          "a message holds no rows");
      RecordBatch rows = header.rows();
      check(
          rows.length() >= 0
              && (rows.nodesLength() == 0 || rows.nodes(0).length() == rows.length()),
          "its row counts differ");
      if (rows.length() > Integer.MAX_VALUE) {
        throw new MalformedFile("a batch has more than " + Integer.MAX_VALUE + " rows, the limit");
      }
      long bytes = header.message().bodyLength();
      if (kind == MessageHeader.DictionaryBatch) {
        DictionaryBatch dictionary = header.dictionary();
        dictionaries = new HashMap<>(dictionaries);
        dictionaries.put(
            dictionary.id(),
            new Entry(
                offset,
                bytes,
                (int) rows.length(),
                rows.compression() != null,
                Map.of(),
                dictionary.isDelta() ? dictionaries.get(dictionary.id()) : null));
      } else if (rows.length() > 0) {
        batches.add(
            new Entry(
                offset,
                bytes,
                (int) rows.length(),
                rows.compression() != null,
                dictionaries,
                null));
      }
    }
  }
}
