package dev.lockstep.adapter.internal.parquet;

import static dev.lockstep.adapter.internal.io.MalformedFile.check;

import dev.lockstep.adapter.internal.io.LittleEndian;
import dev.lockstep.adapter.internal.io.MalformedFile;
import dev.lockstep.adapter.internal.parquet.ParquetField.Physical;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import org.apache.parquet.format.Encoding;
import org.apache.parquet.format.Type;

/** Makes the decoder for each of Parquet's encodings. */
final class PageDecoders {
  private PageDecoders() {}

  /** Returns the decoder for an encoding that needs no dictionary. */
  static PageDecoder of(
      Encoding encoding, Physical physical, PageInput input, ParquetVectorMaker maker) {
    Type type = physical.type();
    boolean strings = type == Type.BYTE_ARRAY || type == Type.FIXED_LEN_BYTE_ARRAY;
    if (encoding == Encoding.PLAIN) {
      return plain(physical, input, maker);
    }
    if (encoding == Encoding.RLE && type == Type.BOOLEAN) {
      HybridDecoder runs = new HybridDecoder(input.split(input.readInt()), 1);
      return (values, offset, count) -> {
        int[] truths = new int[count];
        runs.read(truths, 0, count);
        for (int i = 0; i < count; i++) {
          values[offset + i] = truths[i];
        }
      };
    }
    if (encoding == Encoding.DELTA_BINARY_PACKED && (type == Type.INT32 || type == Type.INT64)) {
      return new DeltaDecoder(input, type == Type.INT32);
    }
    if (encoding == Encoding.DELTA_LENGTH_BYTE_ARRAY && strings) {
      return lengthsFirst(input, maker);
    }
    if (encoding == Encoding.DELTA_BYTE_ARRAY && strings) {
      return new PrefixDecoder(input, maker);
    }
    if (encoding == Encoding.BYTE_STREAM_SPLIT && physical.length() > 0) {
      return plain(physical, interleave(input, physical.length()), maker);
    }
    throw new MalformedFile("the encoding " + encoding + " is not supported for " + type);
  }

  private static PageDecoder plain(Physical physical, PageInput input, ParquetVectorMaker maker) {
    byte[] bytes = input.bytes();
    return switch (physical.type()) {
      case BOOLEAN ->
          new PageDecoder() {
            private long done;

            @Override
            public void read(long[] values, int offset, int count) {
              input.unpack(done, 1, values, offset, count);
              done += count;
            }
          };
      case INT32, FLOAT ->
          (values, offset, count) -> {
            int from = input.take((long) Integer.BYTES * count);
            for (int i = 0; i < count; i++) {
              values[offset + i] = LittleEndian.getInt(bytes, from + Integer.BYTES * i);
            }
          };
      case INT64, DOUBLE ->
          (values, offset, count) ->
              ByteBuffer.wrap(bytes, input.take((long) Long.BYTES * count), Long.BYTES * count)
                  .order(ByteOrder.LITTLE_ENDIAN)
                  .asLongBuffer()
                  .get(values, offset, count);
      case BYTE_ARRAY, FIXED_LEN_BYTE_ARRAY, INT96 ->
          (values, offset, count) -> {
            for (int i = offset; i < offset + count; i++) {
              int length = physical.length() > 0 ? physical.length() : input.readInt();
              values[i] = maker.fromBytes(bytes, input.take(length), length);
            }
          };
    };
  }

  private static PageDecoder lengthsFirst(PageInput input, ParquetVectorMaker maker) {
    PageDecoder lengths = DeltaDecoder.detach(input);
    return (values, offset, count) -> {
      lengths.read(values, offset, count);
      for (int i = offset; i < offset + count; i++) {
        values[i] = maker.fromBytes(input.bytes(), input.take(values[i]), (int) values[i]);
      }
    };
  }

  /** Puts values together whose first bytes are all stored first, then their second, and so on. */
  private static PageInput interleave(PageInput input, int length) {
    int size = input.remaining();
    check(size % length == 0, "a page does not hold whole values");
    int count = size / length;
    int from = input.take(size);
    byte[] split = input.bytes();
    byte[] joined = new byte[size + LittleEndian.PADDING];
    for (int stream = 0; count > 0 && stream < length; stream++) {
      for (int i = 0; i < count; i++) {
        joined[i * length + stream] = split[from + stream * count + i];
      }
    }
    return new PageInput(joined, 0, size);
  }

  /** Reads strings that each begin with a part of the one before. */
  private static final class PrefixDecoder implements PageDecoder {
    private final PageDecoder prefixLengths;
    private final PageDecoder suffixLengths;
    private final PageInput suffixes;
    private final ParquetVectorMaker maker;
    private byte[] value = new byte[LittleEndian.PADDING];
    private int length;

    PrefixDecoder(PageInput input, ParquetVectorMaker maker) {
      this.prefixLengths = DeltaDecoder.detach(input);
      this.suffixLengths = DeltaDecoder.detach(input);
      this.suffixes = input;
      this.maker = maker;
    }

    @Override
    public void read(long[] values, int offset, int count) {
      long[] prefixes = new long[count];
      prefixLengths.read(prefixes, 0, count);
      suffixLengths.read(values, offset, count);
      for (int i = 0; i < count; i++) {
        int from = suffixes.take(values[offset + i]);
        int suffix = (int) values[offset + i];
        check(prefixes[i] >= 0 && prefixes[i] <= length, "a string has an impossible prefix");
        length = (int) prefixes[i] + suffix;
        if (value.length < length + LittleEndian.PADDING) {
          value = Arrays.copyOf(value, length + length / 2 + LittleEndian.PADDING);
        }
        System.arraycopy(suffixes.bytes(), from, value, length - suffix, suffix);
        values[offset + i] = maker.fromBytes(value, 0, length);
      }
    }
  }
}
