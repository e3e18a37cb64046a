package dev.lockstep.adapter.internal.csv;

import dev.lockstep.adapter.internal.io.BatchWriter;
import dev.lockstep.adapter.internal.io.DataFile;
import dev.lockstep.adapter.internal.io.FileFormat;
import dev.lockstep.adapter.internal.io.FileOptions;
import dev.lockstep.adapter.internal.io.FileStamp;
import dev.lockstep.adapter.internal.io.FileThreads;
import dev.lockstep.engine.Column;
import java.io.IOException;
import java.io.OutputStream;
import java.time.ZoneId;
import java.util.List;

/** Text with one row a line and a delimiter between its values. */
public final class CsvFormat implements FileFormat.Writable {
  @Override
  public String name() {
    return "csv";
  }

  @Override
  public String title() {
    return "CSV";
  }

  @Override
  public String endings() {
    return "(csv|tsv|tab|psv|txt)(\\.gz|\\.zst)?";
  }

  @Override
  public List<String> readOptions() {
    return List.of(
        "delimiter",
        "quote",
        "escape",
        "comment",
        "encoding",
        "skip",
        "header",
        "footer",
        "names",
        "all_varchar",
        "nullstr",
        "null_padding",
        "verbatim",
        "decimal_separator",
        "date_order",
        "timestamp_format");
  }

  @Override
  public List<DataFile> examine(
      List<FileStamp> stamps, FileOptions options, ZoneId zone, FileThreads threads) {
    return TextFile.examine(stamps, options, zone, threads);
  }

  @Override
  public List<String> writeOptions() {
    return List.of("compression", "delimiter", "header", "nullstr", "spreadsheet", "time_zone");
  }

  @Override
  public BatchWriter writer(
      OutputStream output, String name, List<Column> columns, FileOptions options, ZoneId zone)
      throws IOException {
    return new CsvFileWriter(output, name, columns, options, zone);
  }
}
