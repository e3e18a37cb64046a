package dev.lockstep.adapter.internal.text;

import dev.lockstep.adapter.internal.compression.Zstandard;
import dev.lockstep.adapter.internal.io.FileOptions;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.time.OpenEnds;
import dev.lockstep.engine.internal.time.Timestamps;
import dev.lockstep.engine.internal.time.Values;
import java.io.IOException;
import java.io.OutputStream;
import java.time.ZoneId;
import java.util.Locale;
import java.util.zip.GZIPOutputStream;

/** What the writers of text have in common. */
public final class TextOutput {
  private static final int BUFFER_BYTES = 1 << 16;

  private TextOutput() {}

  /**
   * Returns a stream that packs as the option {@code compression} says, or else the file's name.
   */
  public static OutputStream open(OutputStream file, String name, FileOptions options)
      throws IOException {
    String lowerName = name.toLowerCase(Locale.ROOT);
    String compression = options.choice("compression", "none", "uncompressed", "gzip", "zstd");
    if (compression == null ? lowerName.endsWith(".gz") : compression.equals("gzip")) {
      return new GZIPOutputStream(file, BUFFER_BYTES);
    }
    return (compression == null ? lowerName.endsWith(".zst") : compression.equals("zstd"))
        ? Zstandard.best().packing(file)
        : file;
  }

  /** Returns a value as text that reads back as the same: a timestamp has its offset. */
  public static String format(Object value, Type type, ZoneId zone) {
    boolean timestamp = type.kind() == Type.Kind.TIMESTAMP;
    if (value instanceof Long time
        && (timestamp
            ? OpenEnds.isOpen(time)
            : type.kind() == Type.Kind.DATE && Math.abs(time) == OpenEnds.LAST_DAY)) {
      return time < 0 ? "-infinity" : "infinity";
    }
    String text = Values.format(value, type, zone);
    return timestamp
        ? text
            + zone.getRules()
                .getOffset(Timestamps.toInstant((Long) value, type.precision()))
                .getId()
        : text;
  }
}
