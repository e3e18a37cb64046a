package dev.lockstep.adapter.internal.file;

import dev.lockstep.adapter.internal.csv.CsvFile;
import dev.lockstep.adapter.internal.csv.CsvWriter;
import dev.lockstep.adapter.internal.io.BatchWriter;
import dev.lockstep.adapter.internal.io.Crew;
import dev.lockstep.adapter.internal.io.DataFile;
import dev.lockstep.adapter.internal.io.FileOptions;
import dev.lockstep.adapter.internal.io.FileStamp;
import dev.lockstep.adapter.internal.parquet.ParquetFile;
import dev.lockstep.adapter.internal.parquet.ParquetWriter;
import dev.lockstep.engine.Column;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The formats of files that can be read and written. */
public enum FileFormat {
  CSV("(csv|tsv|tab|psv|txt)(\\.gz|\\.zst)?"),
  PARQUET("((snappy|gz|zstd)\\.)?(parquet|parq|pq)");

  private static final List<String> TABLE_OPTIONS =
      List.of("types", "time_column", "epoch_unit", "time_zone", "filename", "hive_partitioning");

  private final Pattern ending;

  FileFormat(String extensions) {
    ending = Pattern.compile("(?i)\\." + extensions + "$");
  }

  /** Returns the format that the end of a file's name shows, if any. */
  static @Nullable FileFormat of(Path file) {
    String name = String.valueOf(file.getFileName());
    return Stream.of(values()).filter(f -> f.ending.matcher(name).find()).findAny().orElse(null);
  }

  /** Returns a file's name without the ending that shows this format. */
  String stem(Path file) {
    return ending.matcher(String.valueOf(file.getFileName())).replaceFirst("");
  }

  FileOptions optionsForReading(Map<String, String> given) {
    return FileOptions.of(given, readingOptions(), "reading " + this);
  }

  FileOptions optionsForWriting(Map<String, String> given) {
    List<String> own = this == CSV ? CsvWriter.OPTIONS : ParquetWriter.OPTIONS;
    List<String> names = Stream.concat(Stream.of("format", "compression"), own.stream()).toList();
    return FileOptions.of(given, names, "writing " + this);
  }

  List<DataFile> examine(List<FileStamp> stamps, FileOptions options, ZoneId zone, Crew crew) {
    return switch (this) {
      case CSV -> CsvFile.examine(stamps, options, zone, crew);
      case PARQUET -> ParquetFile.examine(stamps, options, zone, crew);
    };
  }

  BatchWriter writer(
      OutputStream output, String name, List<Column> columns, FileOptions options, ZoneId zone)
      throws IOException {
    return switch (this) {
      case CSV -> new CsvWriter(output, name, columns, options, zone);
      case PARQUET -> new ParquetWriter(output, columns, options, zone);
    };
  }

  private List<String> readingOptions() {
    Stream<String> own = this == CSV ? CsvFile.OPTIONS.stream() : Stream.empty();
    return Stream.concat(own, TABLE_OPTIONS.stream()).toList();
  }

  @Override
  public String toString() {
    return this == CSV ? "CSV" : "Parquet";
  }
}
