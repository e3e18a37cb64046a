package dev.lockstep.adapter.internal.arrow;

import dev.lockstep.adapter.internal.io.BatchWriter;
import dev.lockstep.adapter.internal.io.DataFile;
import dev.lockstep.adapter.internal.io.FileFormat;
import dev.lockstep.adapter.internal.io.FileOptions;
import dev.lockstep.adapter.internal.io.FileStamp;
import dev.lockstep.adapter.internal.io.FileThreads;
import dev.lockstep.adapter.internal.io.OrderedTasks;
import dev.lockstep.engine.Column;
import java.io.IOException;
import java.io.OutputStream;
import java.time.ZoneId;
import java.util.List;
import java.util.Locale;

/** Arrow's IPC formats: the file, which is also called Feather, and the stream. */
public final class ArrowFormat implements FileFormat.Writable {
  @Override
  public String name() {
    return "arrow";
  }

  @Override
  public List<String> otherNames() {
    return List.of("feather", "ipc");
  }

  @Override
  public String title() {
    return "Arrow";
  }

  @Override
  public String endings() {
    return "arrows?|feather|ipc";
  }

  @Override
  public Claim claim(String ending) {
    return Claim.SECOND;
  }

  /** A stream starts with a marker and the length of its schema, which is a multiple of eight. */
  @Override
  public boolean isSignature(String start) {
    return start.startsWith(ArrowIndex.MAGIC)
        || (start.matches("(?s)\\xff{4}...\\x00") && start.charAt(4) % 8 == 0);
  }

  @Override
  public List<DataFile> examine(
      List<FileStamp> stamps, FileOptions options, ZoneId zone, FileThreads threads) {
    return OrderedTasks.map(stamps, threads, stamp -> new ArrowFile(stamp, options, zone, threads));
  }

  @Override
  public List<String> writeOptions() {
    return List.of("compression", "stream");
  }

  @Override
  public BatchWriter writer(
      OutputStream output, String name, List<Column> columns, FileOptions options, ZoneId zone)
      throws IOException {
    String compression = options.choice("compression", "none", "uncompressed", "lz4", "zstd");
    ArrowCodec codec =
        "lz4".equals(compression)
            ? ArrowCodec.LZ4
            : "zstd".equals(compression) ? ArrowCodec.ZSTD : null;
    return new ArrowWriter(
        output,
        columns,
        codec,
        options.flag("stream", name.toLowerCase(Locale.ROOT).endsWith(".arrows")),
        zone);
  }
}
