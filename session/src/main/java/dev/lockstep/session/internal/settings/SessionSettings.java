package dev.lockstep.session.internal.settings;

import dev.lockstep.dialect.internal.Dialect;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import dev.lockstep.engine.internal.Resources;
import java.math.BigDecimal;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.time.Clock;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A connection's properties, checked.
 *
 * @param model the path of a Calcite model, or its text after {@code inline:}
 * @param optionalRules whether the planner applies the rules that only make plans faster
 */
public record SessionSettings(
    @Nullable Path directory,
    @Nullable String model,
    Dialect dialect,
    ZoneId zone,
    Resources resources,
    boolean optionalRules,
    Clock clock) {

  /** The properties that users may set. */
  public static final List<String> PROPERTIES =
      List.of(
          "directory", "model", "dialect", "timeZone", "threads", "memoryLimit", "tempDirectory");

  private static final int MAX_THREADS = 1024;
  private static final int MAX_BATCH_SIZE = 1 << 20;
  private static final Pattern SIZE =
      Pattern.compile("(\\d{1,19}(?:\\.\\d{1,9})?) ?(?:([KMGT])I?)?B?");

  public static SessionSettings defaults() {
    return new SessionSettings(
        null,
        null,
        Dialect.STANDARD,
        ZoneOffset.UTC,
        Resources.defaults(),
        true,
        Clock.systemUTC());
  }

  /**
   * Returns these settings with some properties changed. Names ignore case. Unknown names are
   * ignored, since tools pass properties of their own.
   */
  public SessionSettings with(Map<String, String> properties) {
    Given given = new Given(properties);
    return new SessionSettings(
        given.path("directory", directory),
        given.values.getOrDefault("model", model),
        given.read(
            "dialect",
            dialect,
            "standard, tdengine, questdb or iotdb",
            text -> Dialect.named(text).orElse(null)),
        given.read("timeZone", zone, "a zone such as UTC, Asia/Shanghai or +08:00", ZoneId::of),
        new Resources(
            given.count("threads", resources.threads(), MAX_THREADS),
            given.count("batchSize", resources.batchSize(), MAX_BATCH_SIZE),
            given.read(
                "memoryLimit",
                resources.memoryLimit(),
                "a size such as 512MB or 2GB",
                SessionSettings::parseSize),
            given.read("tempDirectory", resources.tempDirectory(), "a path", Path::of)),
        given.read(
            "optionalRules",
            optionalRules,
            "true or false",
            text -> Map.of("true", true, "false", false).get(text)),
        given.read(
            "clock",
            clock,
            "an instant such as 2024-01-02T03:04:05Z",
            text -> Clock.fixed(Instant.parse(text), ZoneOffset.UTC)));
  }

  private static @Nullable Long parseSize(String text) {
    Matcher matcher = SIZE.matcher(text.toUpperCase(Locale.ROOT));
    if (!matcher.matches()) {
      return null;
    }
    int power = matcher.group(2) == null ? 0 : "KMGT".indexOf(matcher.group(2)) + 1;
    long bytes =
        new BigDecimal(matcher.group(1))
            .multiply(BigDecimal.valueOf(1024).pow(power))
            .toBigInteger()
            .longValueExact();
    return bytes > 0 ? bytes : null;
  }

  /** The text of the properties that were given. */
  private static final class Given {
    private final Map<String, String> values = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);

    Given(Map<String, String> properties) {
      values.putAll(properties);
    }

    @Nullable Path path(String name, @Nullable Path otherwise) {
      return values.containsKey(name) ? read(name, Path.of(""), "a path", Path::of) : otherwise;
    }

    int count(String name, int otherwise, int most) {
      return read(
          name,
          otherwise,
          "a whole number from 1 to " + most,
          text -> {
            int count = Integer.parseInt(text);
            return count >= 1 && count <= most ? count : null;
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
}
