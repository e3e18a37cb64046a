package dev.lockstep.adapter.internal.csv;

import dev.lockstep.adapter.internal.io.BatchWriter;
import dev.lockstep.adapter.internal.io.DataFile;
import dev.lockstep.adapter.internal.io.FileFormat;
import dev.lockstep.adapter.internal.io.FileOptions;
import dev.lockstep.adapter.internal.io.FileStamp;
import dev.lockstep.adapter.internal.io.FileThreads;
import dev.lockstep.adapter.internal.text.TextFile;
import dev.lockstep.adapter.internal.text.TextStream;
import dev.lockstep.engine.Column;
import java.io.IOException;
import java.io.OutputStream;
import java.time.ZoneId;
import java.util.List;
import java.util.stream.Stream;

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
    return "(csv|tsv|tab|psv|txt|dat|log)(\\.gz|\\.zst)?";
  }

  @Override
  public Claim claim(String ending) {
    return ending.startsWith("txt")
        ? Claim.NOTES
        : ending.startsWith("dat")
            ? Claim.VAGUE
            : ending.startsWith("log") ? Claim.LOG : Claim.FIRST;
  }

  @Override
  public List<String> readOptions() {
    return Stream.concat(
            Stream.of(
                "delimiter",
                "quote",
                "escape",
                "comment",
                "skip",
                "header",
                "footer",
                "names",
                "normalize_names",
                "null_padding",
                "allow_quoted_nulls",
                "verbatim",
                "decimal_separator",
                "thousands"),
            TextFile.OPTIONS.stream())
        .toList();
  }

  @Override
  public List<DataFile> examine(
      List<FileStamp> stamps, FileOptions options, ZoneId zone, FileThreads threads) {
    return TextFile.examine(
        this,
        stamp -> CsvLayout.of(TextStream.of(stamp.path(), options), options),
        stamps,
        options,
        zone,
        threads);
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
