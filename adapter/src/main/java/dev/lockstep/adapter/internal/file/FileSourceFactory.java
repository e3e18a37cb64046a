package dev.lockstep.adapter.internal.file;

import dev.lockstep.adapter.Source;
import dev.lockstep.adapter.SourceFactory;
import dev.lockstep.adapter.SourceOptions;
import dev.lockstep.adapter.internal.io.Crew;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;

/** Makes the table for a model's entry that has a {@code path} and the options of a format. */
public abstract class FileSourceFactory implements SourceFactory {
  private final FileFormat format;

  private FileSourceFactory(FileFormat format) {
    this.format = format;
  }

  @Override
  public final String type() {
    return format.name().toLowerCase(Locale.ROOT);
  }

  @Override
  public final Source open(SourceOptions options) {
    Map<String, String> given = new HashMap<>();
    options.names().stream()
        .filter(name -> !name.equalsIgnoreCase("path"))
        .forEach(name -> given.put(name, options.require(name)));
    Crew crew = Crew.of(Runtime.getRuntime().availableProcessors());
    // Whoever writes the model may name any file.
    return new FileTables(Path.of(""), options.zone(), crew, path -> {})
        .open(options.path("path").toString(), format, given);
  }

  /** The type {@code csv}. */
  public static final class Csv extends FileSourceFactory {
    public Csv() {
      super(FileFormat.CSV);
    }
  }

  /** The type {@code parquet}. */
  public static final class Parquet extends FileSourceFactory {
    public Parquet() {
      super(FileFormat.PARQUET);
    }
  }
}
