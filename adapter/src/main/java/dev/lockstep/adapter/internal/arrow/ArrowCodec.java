package dev.lockstep.adapter.internal.arrow;

import static dev.lockstep.adapter.internal.io.MalformedFile.check;

import dev.lockstep.adapter.internal.io.ByteOutput;
import dev.lockstep.adapter.internal.io.LittleEndian;
import io.airlift.compress.Compressor;
import io.airlift.compress.lz4.Lz4Compressor;
import io.airlift.compress.zstd.ZstdCompressor;
import io.airlift.compress.zstd.ZstdDecompressor;
import java.util.Objects;
import org.apache.arrow.flatbuf.CompressionType;

/** Packs and unpacks buffers. */
enum ArrowCodec {
  LZ4(CompressionType.LZ4_FRAME),
  ZSTD(CompressionType.ZSTD);

  private static final int FRAME_MAGIC = 0x184D2204;

  /** Independent blocks of up to 4 MiB without checksums, and the checksum of that description. */
  private static final int FRAME_DESCRIPTOR = 0x737060;

  private static final int BLOCK_BYTES = 4 << 20;
  private static final int LEAST_MATCH = 4;

  private final byte id;

  ArrowCodec(byte id) {
    this.id = id;
  }

  byte id() {
    return id;
  }

  static ArrowCodec of(byte id) {
    check(id == LZ4.id || id == ZSTD.id, "its compression is not known");
    return id == LZ4.id ? LZ4 : ZSTD;
  }

  void pack(byte[] bytes, int length, ByteOutput output) {
    Compressor compressor = this == ZSTD ? new ZstdCompressor() : new Lz4Compressor();
    byte[] packed =
        new byte
            [compressor.maxCompressedLength(this == ZSTD ? length : Math.min(length, BLOCK_BYTES))];
    if (this == ZSTD) {
      output.write(packed, compressor.compress(bytes, 0, length, packed, 0, packed.length));
      return;
    }
    output.write(FRAME_MAGIC, Integer.BYTES);
    output.write(FRAME_DESCRIPTOR, 3);
    // Half a block cannot outgrow a whole one by being packed.
    for (int from = 0; from < length; from += BLOCK_BYTES / 2) {
      int size =
          compressor.compress(
              bytes, from, Math.min(BLOCK_BYTES / 2, length - from), packed, 0, packed.length);
      output.write(size, Integer.BYTES);
      output.write(packed, size);
    }
    output.write(0, Integer.BYTES);
  }

  /** Unpacks the start of a padded array, which must give exactly {@code size} bytes. */
  void unpack(byte[] bytes, int length, byte[] output, int size) {
    int count;
    try {
      count =
          this == ZSTD
              ? new ZstdDecompressor().decompress(bytes, 0, length, output, 0, size)
              : unpackFrame(bytes, length, output);
    } catch (RuntimeException e) {
      // The decoders have no one exception for bad input.
      count = -1;
    }
    check(count == size, "a buffer cannot be decompressed");
  }

  private static int unpackFrame(byte[] bytes, int length, byte[] output) {
    int flags = bytes[4];
    int at = 7 + ((flags & 0x08) == 0 ? 0 : Long.BYTES);
    int count = 0;
    if (LittleEndian.getInt(bytes, 0) != FRAME_MAGIC) {
      return -1;
    }
    for (int header = LittleEndian.getInt(bytes, at);
        header != 0;
        header = LittleEndian.getInt(bytes, at)) {
      int size = header & Integer.MAX_VALUE;
      at += Integer.BYTES;
      Objects.checkFromIndexSize(at, size, length);
      if (header < 0) {
        System.arraycopy(bytes, at, output, count, size);
        count += size;
      } else {
        count = unpackBlock(bytes, at, at + size, output, count);
      }
      at += size + ((flags & 0x10) == 0 ? 0 : Integer.BYTES);
    }
    return count;
  }

  /** Arrow's blocks repeat bytes of the blocks before them, which aircompressor does not allow. */
  private static int unpackBlock(byte[] bytes, int from, int to, byte[] output, int start) {
    int at = from;
    int count = start;
    while (true) {
      int token = bytes[at++] & 0xFF;
      int literals = token >>> 4;
      for (int more = literals == 15 ? 255 : 0; more == 255; literals += more) {
        more = bytes[at++] & 0xFF;
      }
      System.arraycopy(bytes, at, output, count, literals);
      at += literals;
      count += literals;
      if (at >= to) {
        return count;
      }
      int source = count - (LittleEndian.getInt(bytes, at) & 0xFFFF);
      at += 2;
      int match = token & 15;
      for (int more = match == 15 ? 255 : 0; more == 255; match += more) {
        more = bytes[at++] & 0xFF;
      }
      Objects.checkIndex(source, count);
      // A match may overlap itself, so each copy takes only what is there already.
      for (int end = count + match + LEAST_MATCH; count < end; ) {
        int step = Math.min(end - count, count - source);
        System.arraycopy(output, source, output, count, step);
        count += step;
      }
    }
  }
}
