package dev.lockstep.adapter.internal.arrow;

import static dev.lockstep.adapter.internal.io.MalformedFile.check;

import dev.lockstep.adapter.internal.arrow.ArrowField.Slot;
import dev.lockstep.adapter.internal.io.DecodeBuffers;
import dev.lockstep.adapter.internal.io.LittleEndian;
import dev.lockstep.adapter.internal.io.MalformedFile;
import dev.lockstep.adapter.internal.io.StableFile;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.apache.arrow.flatbuf.Buffer;
import org.apache.arrow.flatbuf.RecordBatch;
import org.jspecify.annotations.Nullable;

/**
 * The buffers of one message, for one thread. A plain one is read in the parts that are asked for,
 * so that a batch of any size takes little room; a compressed one is unpacked whole.
 */
final class ArrowBody {
  static final long MOST_BUFFER_BYTES = Math.min(1 << 30, Runtime.getRuntime().maxMemory() / 8);

  private final StableFile file;
  private final DecodeBuffers memory;
  private final @Nullable ArrowCodec codec;
  private final long[] offsets;
  private final long[] lengths;
  private final long[] nullCounts;

  /** For each number of fields of views, how many buffers they add. */
  private final int[] addedByViews;

  /** The buffers that are held whole, with the one that was used last at the end. */
  private final Map<Integer, Part> held = new LinkedHashMap<>(16, 0.75f, true);

  private long heldBytes;

  /** Some bytes of a padded array. */
  record Part(byte[] bytes, int from, int length) {}

  ArrowBody(StableFile file, ArrowIndex.Entry entry, DecodeBuffers memory) {
    ArrowIndex.Header header = Objects.requireNonNull(ArrowIndex.header(file, entry.offset()));
    RecordBatch rows = header.rows();
    int most = header.message().getByteBuffer().capacity() / Long.BYTES;
    check(
        rows.buffersLength() <= most
            && rows.nodesLength() <= most
            && rows.variadicBufferCountsLength() <= most,
        "a message is shorter than it claims");
    this.file = file;
    this.memory = memory;
    this.codec = rows.compression() == null ? null : ArrowCodec.of(rows.compression().codec());
    this.offsets = new long[rows.buffersLength()];
    this.lengths = new long[offsets.length];
    for (int i = 0; i < offsets.length; i++) {
      Buffer buffer = rows.buffers(i);
      check(
          buffer.offset() >= 0
              && buffer.length() >= 0
              && buffer.length() <= entry.bodyBytes() - buffer.offset(),
          "a buffer lies outside its message");
      offsets[i] = header.body() + buffer.offset();
      lengths[i] = buffer.length();
    }
    this.nullCounts =
        IntStream.range(0, rows.nodesLength()).mapToLong(i -> rows.nodes(i).nullCount()).toArray();
    this.addedByViews = new int[rows.variadicBufferCountsLength() + 1];
    for (int i = 1; i < addedByViews.length; i++) {
      long count = rows.variadicBufferCounts(i - 1);
      check(
          count >= 0 && count <= offsets.length - addedByViews[i - 1],
          "a message does not match the schema");
      addedByViews[i] = addedByViews[i - 1] + (int) count;
    }
  }

  /** Returns the number of a field's first buffer, which marks its NULLs. */
  int firstBuffer(Slot slot) {
    check(
        slot.views() < addedByViews.length && slot.node() < nullCounts.length,
        "a message does not match the schema");
    return slot.buffer() + addedByViews[slot.views()];
  }

  /** Returns how many buffers of strings a field of views has. */
  int stringBuffers(Slot slot) {
    check(slot.views() + 1 < addedByViews.length, "a message does not match the schema");
    return addedByViews[slot.views() + 1] - addedByViews[slot.views()];
  }

  boolean hasNulls(Slot slot) {
    return firstBuffer(slot) >= 0 && nullCounts[slot.node()] != 0;
  }

  /** Returns a buffer's length once it is unpacked. */
  long length(int buffer) {
    check(buffer < lengths.length, "a message does not match the schema");
    if (codec == null || lengths[buffer] == 0) {
      return lengths[buffer];
    }
    long stated = statedLength(buffer);
    return stated < 0 ? lengths[buffer] - Long.BYTES : stated;
  }

  /** Returns a part of a buffer. It holds until the next call with the same {@code use}, 0 or 1. */
  Part part(int buffer, long from, long length, int use) {
    Part whole = codec == null ? null : whole(buffer);
    check(
        from >= 0
            && length >= 0
            && length <= (whole == null ? length(buffer) : whole.length()) - from,
        "a buffer ends before its values do");
    if (whole != null) {
      return new Part(whole.bytes(), (int) from, (int) length);
    }
    byte[] bytes = memory.bytes(use, checkSize(length));
    file.read(offsets[buffer] + from, bytes, (int) length);
    return new Part(bytes, 0, (int) length);
  }

  /** Returns all of a buffer, from the start of its array. */
  Part whole(int buffer) {
    Part whole = held.get(buffer);
    if (whole != null) {
      return whole;
    }
    int size = checkSize(length(buffer));
    for (Iterator<Part> oldest = held.values().iterator();
        oldest.hasNext() && heldBytes + size > 2 * MOST_BUFFER_BYTES;
        oldest.remove()) {
      heldBytes -= oldest.next().length();
    }
    byte[] bytes = new byte[size + LittleEndian.PADDING];
    if (codec == null || size == 0 || statedLength(buffer) < 0) {
      file.read(offsets[buffer] + lengths[buffer] - size, bytes, size);
    } else {
      int length = checkSize(lengths[buffer] - Long.BYTES);
      byte[] packed = memory.bytes(2, length);
      file.read(offsets[buffer] + Long.BYTES, packed, length);
      codec.unpack(packed, length, bytes, size);
    }
    whole = new Part(bytes, 0, size);
    held.put(buffer, whole);
    heldBytes += size;
    return whole;
  }

  /** A compressed buffer starts with its length, or with -1 if it is stored as it is. */
  private long statedLength(int buffer) {
    check(lengths[buffer] >= Long.BYTES, "a buffer has no length");
    byte[] bytes = new byte[Long.BYTES];
    file.read(offsets[buffer], bytes, bytes.length);
    return LittleEndian.getLong(bytes, 0);
  }

  private static int checkSize(long size) {
    if (size > MOST_BUFFER_BYTES) {
      throw new MalformedFile(
          "a buffer of %s bytes is over the limit of %s: 1 GiB or 1/8 of the Java heap; write smaller batches"
              .formatted(size, MOST_BUFFER_BYTES));
    }
    return (int) size;
  }
}
