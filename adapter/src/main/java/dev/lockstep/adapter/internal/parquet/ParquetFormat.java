package dev.lockstep.adapter.internal.parquet;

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

/** Apache Parquet. */
public final class ParquetFormat implements FileFormat.Writable {
  @Override
  public String name() {
    return "parquet";
  }

  @Override
  public String title() {
    return "Parquet";
  }

  @Override
  public String endings() {
    return "((snappy|gz|zstd)\\.)?(parquet|parq|pq)";
  }

  @Override
  public Claim claim(String ending) {
    return Claim.FIRST;
  }

  @Override
  public List<String> readOptions() {
    return List.of("binary_as_string");
  }

  @Override
  public boolean isSignature(String start) {
    return start.startsWith(ParquetFooter.MAGIC);
  }

  @Override
  public List<DataFile> examine(
      List<FileStamp> stamps, FileOptions options, ZoneId zone, FileThreads threads) {
    return OrderedTasks.map(
        stamps, threads, stamp -> new ParquetFile(stamp, options, zone, threads));
  }

  @Override
  public List<String> writeOptions() {
    return List.of("compression", "row_group_size");
  }

  @Override
  public BatchWriter writer(
      OutputStream output, String name, List<Column> columns, FileOptions options, ZoneId zone)
      throws IOException {
    return new ParquetWriter(output, columns, options, zone);
  }
}
