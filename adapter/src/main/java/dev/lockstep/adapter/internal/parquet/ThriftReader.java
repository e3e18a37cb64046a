package dev.lockstep.adapter.internal.parquet;

import java.io.ByteArrayInputStream;
import shaded.parquet.org.apache.thrift.TBase;
import shaded.parquet.org.apache.thrift.TException;
import shaded.parquet.org.apache.thrift.protocol.TCompactProtocol;
import shaded.parquet.org.apache.thrift.transport.TIOStreamTransport;

/**
 * Reads Parquet's metadata. Unlike {@code Util}'s readers, it lets no string or list claim to be
 * longer than the bytes at hand, so a corrupt length allocates nothing.
 */
final class ThriftReader {
  private ThriftReader() {}

  /** Fills a structure from the start of an array, and returns the bytes it took, or -1. */
  static int read(TBase<?, ?> structure, byte[] bytes, int length) {
    ByteArrayInputStream input = new ByteArrayInputStream(bytes, 0, length);
    try {
      structure.read(new TCompactProtocol(new TIOStreamTransport(input), length, length));
      return length - input.available();
    } catch (TException | RuntimeException e) {
      return -1;
    }
  }
}
