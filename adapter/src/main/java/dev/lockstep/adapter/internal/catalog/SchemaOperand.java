package dev.lockstep.adapter.internal.catalog;

import dev.lockstep.adapter.SourceFactory;
import dev.lockstep.adapter.internal.file.FileSourceFactory;
import dev.lockstep.adapter.internal.io.OptionValues;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import java.io.File;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.ServiceLoader;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.calcite.model.ModelHandler;
import org.jspecify.annotations.Nullable;

/** Reads what a model says about one Lockstep schema. */
public final class SchemaOperand {
  private final String name;
  private final Map<String, Object> operand = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
  private final Path base;

  public SchemaOperand(String name, Map<String, Object> operand) {
    this.name = name;
    this.operand.putAll(operand);
    Object folder = operand.get(ModelHandler.ExtraOperand.BASE_DIRECTORY.camelName);
    this.base = folder instanceof File file ? file.toPath() : Path.of("");
  }

  public LockstepSchema schema() {
    Object folder = operand.get("directory");
    Path directory = folder == null ? null : base.resolve(folder.toString());
    ReachableFiles.checkDirectory(directory);
    Map<String, ConfiguredTable> configured = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    if (!(operand.getOrDefault("tables", List.of()) instanceof List<?> tables)) {
      throw fault("\"tables\" must be a list");
    }
    for (Object entry : tables) {
      ConfiguredTable table = table(entry);
      if (configured.put(table.name(), table) != null) {
        throw fault("two tables are named " + table.name());
      }
    }
    Map<String, String> properties = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    operand.forEach(
        (property, value) -> {
          if (value instanceof String || value instanceof Number || value instanceof Boolean) {
            properties.put(property, value.toString());
          }
        });
    FileAccess access = FileAccess.parse(properties.getOrDefault(FileAccess.PROPERTY, "all"));
    SourceEnvironment environment =
        new SourceEnvironment(
            zone(properties.get("timeZone")),
            Runtime.getRuntime().availableProcessors(),
            AccessPolicy.unrestricted(null).narrowedTo(access, directory),
            () -> {},
            true);
    return new LockstepSchema(
        name, new ModelTables(directory, configured, environment), access, properties);
  }

  private ZoneId zone(@Nullable String text) {
    try {
      return text == null ? ZoneOffset.UTC : SourceEnvironment.zoneNamed(text);
    } catch (DateTimeException e) {
      throw fault("'" + text + "' is not a time zone such as UTC or Asia/Shanghai");
    }
  }

  private ConfiguredTable table(Object entry) {
    Map<String, String> options = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    if (entry instanceof Map<?, ?> map) {
      map.forEach(
          (key, value) -> {
            if (value != null) {
              options.put(key.toString(), OptionValues.text(value));
            }
          });
    }
    String table = options.remove("name");
    String type = options.remove("type");
    if (table == null || type == null) {
      throw fault("each entry of \"tables\" needs a \"name\" and a \"type\"");
    }
    List<SourceFactory> factories =
        Stream.concat(
                FileSourceFactory.all().stream(),
                ServiceLoader.load(SourceFactory.class).stream().map(ServiceLoader.Provider::get))
            .toList();
    for (SourceFactory factory : factories) {
      if (factory.type().equalsIgnoreCase(type)) {
        return new ConfiguredTable(table, factory, options, base);
      }
    }
    throw fault(
        "the table "
            + table
            + " has the type '"
            + type
            + "', but the types on the class path are "
            + factories.stream()
                .map(SourceFactory::type)
                .sorted()
                .collect(Collectors.joining(", ")));
  }

  private LockstepException fault(String cause) {
    return new LockstepException(
        Code.INVALID_VALUE, "In the model's schema " + name + ", " + cause);
  }
}
