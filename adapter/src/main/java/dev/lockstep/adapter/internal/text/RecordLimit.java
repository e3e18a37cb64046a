package dev.lockstep.adapter.internal.text;

import dev.lockstep.adapter.internal.io.FileOptions;
import java.io.IOException;

/** The most bytes in a record, and so in a field. It keeps an open quote from filling the heap. */
public record RecordLimit(int bytes) {
  public static final RecordLimit DEFAULT =
      new RecordLimit(
          (int) Math.min(512 << 20, Math.max(16 << 20, Runtime.getRuntime().maxMemory() / 32)));

  public static RecordLimit of(FileOptions options) {
    return new RecordLimit(options.count("max_line_size", 1, DEFAULT.bytes));
  }

  public String problem() {
    return "the row is longer than the limit of %s bytes; look for a quote that is never closed, or raise max_line_size"
        .formatted(bytes);
  }

  /** Keeps a writer from making a file that cannot be read. */
  public static void checkWritten(long rowBytes) throws IOException {
    if (rowBytes > DEFAULT.bytes) {
      throw new IOException(
          "a row is longer than the limit of %s bytes that can be read back; write Parquet, or raise the Java heap"
              .formatted(DEFAULT.bytes));
    }
  }
}
