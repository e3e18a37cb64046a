package dev.lockstep.adapter.internal.parquet;

import static dev.lockstep.adapter.internal.io.MalformedFile.check;

import dev.lockstep.adapter.internal.compression.Lz4;
import dev.lockstep.adapter.internal.compression.Snappy;
import dev.lockstep.adapter.internal.compression.Zstandard;
import dev.lockstep.adapter.internal.io.LittleEndian;
import dev.lockstep.adapter.internal.io.MalformedFile;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import org.apache.parquet.format.CompressionCodec;
import org.brotli.dec.BrotliInputStream;

/** Packs and unpacks pages. */
final class PageCodecs {
  private static final int BUFFER_BYTES = 1 << 14;

  private PageCodecs() {}

  /** Unpacks all of an input, which must give exactly {@code size} bytes. */
  static void unpack(CompressionCodec codec, PageInput input, byte[] output, int size) {
    if (codec == CompressionCodec.LZO) {
      throw new MalformedFile("it is compressed with LZO, which is not supported");
    }
    int length = input.remaining();
    int from = input.take(length);
    byte[] bytes = input.bytes();
    InputStream stream = new ByteArrayInputStream(bytes, from, length);
    int count;
    try {
      count =
          switch (codec) {
            case SNAPPY -> Snappy.unpack(bytes, from, length, output);
            case ZSTD -> Zstandard.best().unpack(bytes, from, length, output, size);
            case LZ4_RAW -> Lz4.unpack(bytes, from, length, output, 0);
            case LZ4 -> unpackOldLz4(bytes, from, length, output, size);
            case GZIP -> drain(new GZIPInputStream(stream, BUFFER_BYTES), output, size);
            case BROTLI -> drain(new BrotliInputStream(stream), output, size);
            case UNCOMPRESSED, LZO -> -1;
          };
    } catch (IOException | RuntimeException e) {
      // The decoders have no one exception for bad input.
      count = -1;
    }
    check(count == size, "a page cannot be decompressed");
  }

  private static int drain(InputStream stream, byte[] output, int size) throws IOException {
    try (stream) {
      int count = stream.readNBytes(output, 0, size);
      return stream.read() < 0 ? count : -1;
    }
  }

  /**
   * Under this name, Hadoop wrote blocks that each follow two lengths, and others one raw block.
   */
  private static int unpackOldLz4(byte[] bytes, int from, int length, byte[] output, int size) {

    int end = from + length;
    int at = from;
    int count = 0;
    while (end - at > 8) {
      int unpacked = Integer.reverseBytes(LittleEndian.getInt(bytes, at));
      int packed = Integer.reverseBytes(LittleEndian.getInt(bytes, at + 4));
      if (packed <= 0 || packed > end - at - 8 || unpacked < 0 || unpacked > size - count) {
        break;
      }
      if (Lz4.unpack(bytes, at + 8, packed, output, count) != count + unpacked) {
        break;
      }
      count += unpacked;
      at += 8 + packed;
    }
    return at == end ? count : Lz4.unpack(bytes, from, length, output, 0);
  }

  static byte[] pack(CompressionCodec codec, byte[] bytes, int length) throws IOException {
    return switch (codec) {
      case SNAPPY -> Snappy.pack(bytes, length);
      case ZSTD -> Zstandard.best().pack(bytes, length);
      case LZ4_RAW -> Lz4.pack(bytes, 0, length);
      case GZIP -> {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (OutputStream gzip = new GZIPOutputStream(packed, BUFFER_BYTES)) {
          gzip.write(bytes, 0, length);
        }
        yield packed.toByteArray();
      }
      case UNCOMPRESSED -> Arrays.copyOf(bytes, length);
      case LZ4, LZO, BROTLI -> throw new IllegalArgumentException(codec + " is not written");
    };
  }
}
