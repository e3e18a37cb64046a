package dev.lockstep.adapter.internal.compression;

import com.github.luben.zstd.Zstd;
import com.github.luben.zstd.ZstdInputStream;
import com.github.luben.zstd.ZstdOutputStream;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Arrays;

/** Zstandard by zstd-jni, an optional dependency that only this class names. */
final class NativeZstandard extends Zstandard {
  /** Asking for it loads the library, or fails. */
  private final int level = Zstd.defaultCompressionLevel();

  @Override
  public int unpack(byte[] bytes, int from, int length, byte[] output, int size) {
    return (int) Zstd.decompressByteArray(output, 0, size, bytes, from, length);
  }

  @Override
  public byte[] pack(byte[] bytes, int length) {
    byte[] packed = new byte[(int) Zstd.compressBound(length)];
    return Arrays.copyOf(
        packed, (int) Zstd.compressByteArray(packed, 0, packed.length, bytes, 0, length, level));
  }

  @Override
  public InputStream unpacking(InputStream packed) throws IOException {
    return new ZstdInputStream(packed);
  }

  @Override
  public OutputStream packing(OutputStream packed) throws IOException {
    return new BufferedOutputStream(new ZstdOutputStream(packed, level).setChecksum(true));
  }
}
