package dev.lockstep.session.internal.settings;

import dev.lockstep.adapter.internal.catalog.FileAccess;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Reads typed values from the text of properties, whose names ignore case. */
public final class PropertyReader {
  private final Map<String, String> values = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);

  public PropertyReader(Map<String, String> properties) {
    values.putAll(properties);
  }

  @Nullable String text(String name, @Nullable String otherwise) {
    return values.getOrDefault(name, otherwise);
  }

  public boolean flag(String name, boolean otherwise) {
    return read(
        name, otherwise, "true or false", text -> Map.of("true", true, "false", false).get(text));
  }

  public FileAccess fileAccess(FileAccess otherwise) {
    String text = values.get(FileAccess.PROPERTY);
    return text == null ? otherwise : FileAccess.parse(text);
  }

  public @Nullable Path path(String name, @Nullable Path otherwise) {
    return values.containsKey(name) ? read(name, Path.of(""), "a path", Path::of) : otherwise;
  }

  public int count(String name, int otherwise, int least, int most) {
    return read(
        name,
        otherwise,
        "a whole number from " + least + " to " + most,
        text -> {
          int count = Integer.parseInt(text);
          return count >= least && count <= most ? count : null;
        });
  }

  <T> T read(String name, T otherwise, String expected, Function<String, @Nullable T> parser) {
    String text = values.get(name);
    if (text == null) {
      return otherwise;
    }
    T value;
    try {
      value = parser.apply(text.strip());
    } catch (NumberFormatException
        | InvalidPathException
        | DateTimeException
        | ArithmeticException e) {
      value = null;
    }
    if (value == null) {
      throw new LockstepException(
          Code.INVALID_VALUE,
          "The property " + name + " is '" + text + "', but must be " + expected);
    }
    return value;
  }
}
