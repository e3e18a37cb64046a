package dev.lockstep.cli.internal;

import dev.lockstep.adapter.internal.catalog.FileAccess;
import dev.lockstep.cli.internal.shell.Shell;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.session.internal.settings.PropertyReader;
import dev.lockstep.session.internal.settings.SessionSettings;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;

/**
 * The options that the shell and the server share: the connection properties, and a start-up
 * script.
 */
final class ConnectionOptions {
  private final Map<String, String> properties = new HashMap<>();

  @Option(
      names = {"-d", "--directory"},
      paramLabel = "DIR",
      order = 1,
      description = "Each file of data in it becomes a table.")
  void directory(String path) {
    properties.put("directory", path);
  }

  @Option(names = "--model", paramLabel = "FILE", order = 2, description = "A Calcite model.")
  void model(String path) {
    properties.put("model", path);
  }

  @Option(
      names = "--dialect",
      paramLabel = "D",
      order = 3,
      description = "standard (default), tdengine, questdb, iotdb, duckdb or postgres.")
  void dialect(String name) {
    properties.put("dialect", name);
  }

  @Option(
      names = "--time-zone",
      paramLabel = "Z",
      order = 4,
      description = "The zone in which times are read and shown (default: UTC).")
  void timeZone(String name) {
    properties.put("timeZone", name);
  }

  @Option(
      names = "--threads",
      paramLabel = "N",
      order = 5,
      description = "Threads for each query (default: one for each core).")
  void threads(String count) {
    properties.put("threads", count);
  }

  @Option(
      names = "--memory-limit",
      paramLabel = "SIZE",
      order = 6,
      description = "Memory for each query, such as 512MB.")
  void memoryLimit(String size) {
    properties.put("memoryLimit", size);
  }

  @Option(
      names = "--temp-directory",
      paramLabel = "DIR",
      order = 7,
      description = "Where queries spill what does not fit.")
  void tempDirectory(String path) {
    properties.put("tempDirectory", path);
  }

  @Option(
      names = "--file-access",
      paramLabel = "A",
      order = 8,
      description =
          "The files that SQL may name: all (the shell's default), directory (the server's) or none.")
  void fileAccess(String access) {
    properties.put(FileAccess.PROPERTY, access);
  }

  @Option(
      names = "--init",
      paramLabel = "FILE",
      order = 9,
      description = "Run this script first, for its views and tables.")
  private @Nullable Path initScript;

  /** Runs the start-up script, if there is one, and returns whether that succeeded. */
  boolean initialize(Shell shell) {
    return initScript == null || shell.runFileQuietly(initScript);
  }

  /** Returns the dialect that was asked for, or else a default. */
  String dialectOr(String otherwise) {
    return properties.getOrDefault("dialect", otherwise);
  }

  /** Returns the access to files that was asked for, or else a default. */
  FileAccess fileAccessOr(FileAccess otherwise) {
    return new PropertyReader(properties).fileAccess(otherwise);
  }

  /** Applies the options to some defaults; a malformed value is bad usage. */
  SessionSettings settings(SessionSettings defaults, CommandSpec command) {
    try {
      return defaults.with(properties);
    } catch (LockstepException e) {
      throw new ParameterException(command.commandLine(), e.getMessage());
    }
  }
}
