package dev.lockstep.adapter.internal.json;

import dev.lockstep.adapter.internal.io.BatchWriter;
import dev.lockstep.adapter.internal.io.DataFile;
import dev.lockstep.adapter.internal.io.FileFormat;
import dev.lockstep.adapter.internal.io.FileOptions;
import dev.lockstep.adapter.internal.io.FileStamp;
import dev.lockstep.adapter.internal.io.FileThreads;
import dev.lockstep.adapter.internal.text.TextFile;
import dev.lockstep.adapter.internal.text.TextOutput;
import dev.lockstep.adapter.internal.text.TextStream;
import dev.lockstep.engine.Column;
import java.io.IOException;
import java.io.OutputStream;
import java.time.ZoneId;
import java.util.List;

/** JSON objects as rows: one after another, usually one a line, or in one array. */
public final class JsonFormat implements FileFormat.Writable {
  @Override
  public String name() {
    return "json";
  }

  @Override
  public String title() {
    return "JSON";
  }

  @Override
  public String endings() {
    return "(json|jsonl|ndjson)(\\.gz|\\.zst)?";
  }

  @Override
  public List<String> otherNames() {
    return List.of("jsonl", "ndjson");
  }

  @Override
  public Claim claim(String ending) {
    return ending.matches("json(\\..*)?") ? Claim.VAGUE : Claim.SECOND;
  }

  @Override
  public List<String> readOptions() {
    return TextFile.OPTIONS;
  }

  @Override
  public List<DataFile> examine(
      List<FileStamp> stamps, FileOptions options, ZoneId zone, FileThreads threads) {
    return TextFile.examine(
        this,
        stamp -> JsonLayout.of(TextStream.of(stamp.path(), options), options),
        stamps,
        options.withDefault("decimal_separator", "."),
        zone,
        threads);
  }

  @Override
  public List<String> writeOptions() {
    return List.of("array", "compression", "time_zone");
  }

  @Override
  public BatchWriter writer(
      OutputStream output, String name, List<Column> columns, FileOptions options, ZoneId zone)
      throws IOException {
    return new JsonFileWriter(
        TextOutput.open(output, name, options),
        columns,
        options.flag("array", false),
        options.zone(zone));
  }
}
