package dev.lockstep.adapter.internal.file;

import dev.lockstep.adapter.Source;
import dev.lockstep.adapter.SourceFactory;
import dev.lockstep.adapter.SourceOptions;
import dev.lockstep.adapter.internal.io.FileFormat;
import dev.lockstep.adapter.internal.io.FileThreads;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Makes the table for a model's entry that has a {@code path} and the options of a format. */
public final class FileSourceFactory implements SourceFactory {
  private final FileFormat format;

  private FileSourceFactory(FileFormat format) {
    this.format = format;
  }

  /** Returns a factory for each format. */
  public static List<SourceFactory> all() {
    return FileFormats.all().stream().<SourceFactory>map(FileSourceFactory::new).toList();
  }

  @Override
  public String type() {
    return format.name();
  }

  @Override
  public Source open(SourceOptions options) {
    Map<String, String> given = new HashMap<>();
    options.names().stream()
        .filter(name -> !name.equalsIgnoreCase("path"))
        .forEach(name -> given.put(name, options.require(name)));
    FileThreads threads = FileThreads.of(Runtime.getRuntime().availableProcessors());
    // Whoever writes the model may name any file.
    return new FileTables(Path.of(""), options.zone(), threads, path -> {})
        .open(options.path("path").toString(), format.name(), given);
  }
}
