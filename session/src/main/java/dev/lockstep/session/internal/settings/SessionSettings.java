package dev.lockstep.session.internal.settings;

import dev.lockstep.adapter.internal.catalog.FileAccess;
import dev.lockstep.adapter.internal.catalog.SourceEnvironment;
import dev.lockstep.dialect.internal.Dialect;
import dev.lockstep.dialect.internal.Language;
import dev.lockstep.engine.internal.MemoryBudget;
import dev.lockstep.engine.internal.Resources;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.Clock;
import java.time.DayOfWeek;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Locale;
import java.util.Map;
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
    FileAccess fileAccess,
    Dialect dialect,
    ZoneId zone,
    DayOfWeek firstDayOfWeek,
    Resources resources,
    boolean optionalRules,
    Clock clock,
    ServerParameters parameters) {

  /** The properties that users may set. */
  public static final List<String> PROPERTIES =
      List.of(
          "directory",
          "model",
          "fileAccess",
          "dialect",
          "timeZone",
          "threads",
          "memoryLimit",
          "tempDirectory");

  /** The system property for a host that has no other way to give {@code fileAccess}. */
  private static final String DEFAULT_FILE_ACCESS = "lockstep.fileAccess";

  private static final int MAX_THREADS = 1024;
  private static final int MAX_BATCH_SIZE = 1 << 20;
  private static final Pattern SIZE =
      Pattern.compile("(\\d{1,19}(?:\\.\\d{1,9})?) ?(?:([KMGT])I?)?B?");

  public static SessionSettings defaults() {
    return new SessionSettings(
        null,
        null,
        FileAccess.parse(System.getProperty(DEFAULT_FILE_ACCESS, "all")),
        Dialect.STANDARD,
        ZoneOffset.UTC,
        Language.USUAL_FIRST_DAY,
        Resources.defaults(),
        true,
        Clock.systemUTC(),
        ServerParameters.DEFAULTS);
  }

  /**
   * Returns these settings with some properties changed. Names ignore case. Unknown names are
   * ignored, since tools pass properties of their own.
   */
  public SessionSettings with(Map<String, String> properties) {
    PropertyReader given = new PropertyReader(properties);
    return new SessionSettings(
        given.path("directory", directory),
        given.text("model", model),
        given.fileAccess(fileAccess),
        given.read(
            "dialect",
            dialect,
            "standard, tdengine, questdb, iotdb, duckdb or postgres",
            text -> Dialect.named(text).orElse(null)),
        given.read(
            "timeZone",
            zone,
            "a zone such as UTC, Asia/Shanghai or +08:00, or local",
            SourceEnvironment::zoneNamed),
        given.read(
            "firstDayOfWeek",
            firstDayOfWeek,
            "0 for Sunday up to 6",
            text -> text.matches("[0-6]") ? DayOfWeek.SUNDAY.plus(Integer.parseInt(text)) : null),
        new Resources(
            given.count("threads", resources.threads(), 1, MAX_THREADS),
            given.count("batchSize", resources.batchSize(), 1, MAX_BATCH_SIZE),
            given.read(
                "memoryLimit",
                resources.memoryLimit(),
                "a size such as 512MB or 2GB",
                SessionSettings::parseSize),
            given.read("tempDirectory", resources.tempDirectory(), "a path", Path::of),
            resources.budget()),
        given.flag("optionalRules", optionalRules),
        given.read(
            "clock",
            clock,
            "an instant such as 2024-01-02T03:04:05Z",
            text -> Clock.fixed(Instant.parse(text), ZoneOffset.UTC)),
        parameters);
  }

  public SessionSettings with(ServerParameters changed) {
    return new SessionSettings(
        directory,
        model,
        fileAccess,
        dialect,
        zone,
        firstDayOfWeek,
        resources,
        optionalRules,
        clock,
        changed);
  }

  /** Returns these settings with a budget other than the process's. */
  public SessionSettings with(MemoryBudget budget) {
    Resources own =
        new Resources(
            resources.threads(),
            resources.batchSize(),
            resources.memoryLimit(),
            resources.tempDirectory(),
            budget);
    return new SessionSettings(
        directory,
        model,
        fileAccess,
        dialect,
        zone,
        firstDayOfWeek,
        own,
        optionalRules,
        clock,
        parameters);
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
}
