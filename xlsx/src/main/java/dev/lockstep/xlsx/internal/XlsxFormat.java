package dev.lockstep.xlsx.internal;

import dev.lockstep.adapter.internal.csv.CsvLayout;
import dev.lockstep.adapter.internal.io.DataFile;
import dev.lockstep.adapter.internal.io.FileFormat;
import dev.lockstep.adapter.internal.io.FileOptions;
import dev.lockstep.adapter.internal.io.FileStamp;
import dev.lockstep.adapter.internal.io.FileThreads;
import dev.lockstep.adapter.internal.text.TextFile;
import java.time.ZoneId;
import java.util.List;
import java.util.stream.Stream;

/** One sheet of an Excel workbook. */
public final class XlsxFormat implements FileFormat {
  @Override
  public String name() {
    return "xlsx";
  }

  @Override
  public String title() {
    return "Excel";
  }

  @Override
  public String endings() {
    return "xls[xm]";
  }

  @Override
  public Claim claim(String ending) {
    return Claim.SECOND;
  }

  @Override
  public List<String> readOptions() {
    return Stream.concat(
            Stream.of("sheet", "range", "skip", "header", "footer", "names", "normalize_names"),
            TextFile.OPTIONS.stream().filter(option -> !option.equals("encoding")))
        .toList();
  }

  @Override
  public List<DataFile> examine(
      List<FileStamp> stamps, FileOptions options, ZoneId zone, FileThreads threads) {
    FileOptions ofText =
        options.withDefault("delimiter", ",").withDefault("decimal_separator", ".");
    return TextFile.examine(
        this,
        stamp -> CsvLayout.of(SheetText.of(stamp.path(), options, threads), ofText),
        stamps,
        ofText,
        zone,
        threads);
  }
}
