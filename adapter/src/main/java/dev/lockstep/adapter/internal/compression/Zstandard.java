package dev.lockstep.adapter.internal.compression;

import io.airlift.compress.zstd.ZstdCompressor;
import io.airlift.compress.zstd.ZstdDecompressor;
import io.airlift.compress.zstd.ZstdInputStream;
import io.airlift.compress.zstd.ZstdOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Arrays;

/** Zstandard: by its native library, if that is there and Java loads it silently, else in Java. */
public class Zstandard {
  /** The first JDK that warns of native code unless it is told to allow it. */
  private static final int WARNING_JDK = 24;

  static final Zstandard IN_JAVA = new Zstandard();

  Zstandard() {}

  /** Returns the fastest implementation that runs here. */
  public static Zstandard best() {
    return Choice.BEST;
  }

  /** Returns the number of bytes that the input gives, which are at most {@code size}. */
  public int unpack(byte[] bytes, int from, int length, byte[] output, int size) {
    return new ZstdDecompressor().decompress(bytes, from, length, output, 0, size);
  }

  /** Packs the start of an array. */
  public byte[] pack(byte[] bytes, int length) {
    ZstdCompressor compressor = new ZstdCompressor();
    byte[] packed = new byte[compressor.maxCompressedLength(length)];
    return Arrays.copyOf(packed, compressor.compress(bytes, 0, length, packed, 0, packed.length));
  }

  public InputStream unpacking(InputStream packed) throws IOException {
    return new ZstdInputStream(packed);
  }

  public OutputStream packing(OutputStream packed) throws IOException {
    return new ZstdOutputStream(packed);
  }

  /** Loading the library takes a moment, which only those pay who use it. */
  private static final class Choice {
    static final Zstandard BEST = choose();

    private static Zstandard choose() {
      try {
        Module library = Class.forName("com.github.luben.zstd.ZstdException").getModule();
        boolean silent =
            Runtime.version().feature() < WARNING_JDK
                || (Boolean) Module.class.getMethod("isNativeAccessEnabled").invoke(library);
        return silent ? new NativeZstandard() : IN_JAVA;
      } catch (ReflectiveOperationException | LinkageError | RuntimeException e) {
        // It is absent, has no build for this machine, or cannot be written out to be loaded.
        return IN_JAVA;
      }
    }
  }
}
