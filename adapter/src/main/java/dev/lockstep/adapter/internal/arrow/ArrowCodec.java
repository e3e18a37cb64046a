package dev.lockstep.adapter.internal.arrow;

import static dev.lockstep.adapter.internal.io.MalformedFile.check;

import dev.lockstep.adapter.internal.compression.Lz4;
import dev.lockstep.adapter.internal.compression.Zstandard;
import dev.lockstep.adapter.internal.io.ByteOutput;
import dev.lockstep.adapter.internal.io.LittleEndian;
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
    if (this == ZSTD) {
      byte[] packed = Zstandard.best().pack(bytes, length);
      output.write(packed, packed.length);
      return;
    }
    output.write(FRAME_MAGIC, Integer.BYTES);
    output.write(FRAME_DESCRIPTOR, 3);
    // Half a block cannot outgrow a whole one by being packed.
    for (int from = 0; from < length; from += BLOCK_BYTES / 2) {
      byte[] packed = Lz4.pack(bytes, from, Math.min(BLOCK_BYTES / 2, length - from));
      output.write(packed.length, Integer.BYTES);
      output.write(packed, packed.length);
    }
    output.write(0, Integer.BYTES);
  }

  /** Unpacks the start of a padded array, which must give exactly {@code size} bytes. */
  void unpack(byte[] bytes, int length, byte[] output, int size) {
    int count;
    try {
      count =
          this == ZSTD
              ? Zstandard.best().unpack(bytes, 0, length, output, size)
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
        count = Lz4.unpack(bytes, at, size, output, count);
      }
      at += size + ((flags & 0x10) == 0 ? 0 : Integer.BYTES);
    }
    return count;
  }
}
