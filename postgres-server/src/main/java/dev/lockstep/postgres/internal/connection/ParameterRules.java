package dev.lockstep.postgres.internal.connection;

import com.google.common.base.CharMatcher;
import com.google.common.base.Splitter;
import dev.lockstep.dialect.internal.parser.IntervalText;
import dev.lockstep.engine.internal.time.Values;
import dev.lockstep.postgres.internal.value.ClientValueDecoder;
import dev.lockstep.postgres.internal.wire.ProtocolErrors;
import dev.lockstep.session.internal.Session;
import dev.lockstep.session.internal.settings.ServerParameters;
import dev.lockstep.session.internal.settings.SessionSettings;
import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What it does to set each parameter. A value that would not be honoured is refused. */
final class ParameterRules {
  static final String STATEMENT_TIMEOUT = "statement_timeout";

  private static final int MOST_PARAMETERS = 200;
  private static final int MOST_CHARACTERS = 1024;
  private static final Pattern HOURS = Pattern.compile("[-+]?\\d\\d?(\\.\\d{1,4})?");

  /** As POSIX writes a zone: the sign is that of the way from local time to UTC. */
  private static final Pattern POSIX =
      Pattern.compile("(?i)(?:UTC|GMT|<[^>]+>)?([-+]?)(\\d\\d?)(?::(\\d\\d))?");

  private ParameterRules() {}

  /** Returns a session in which a parameter has a value. The given one stays as it is. */
  static Session set(Session session, String name, String given) {
    SessionSettings settings = session.settings();
    ServerParameters parameters = settings.parameters();
    boolean isNew = name.contains(".") && !parameters.has(name);
    if (!isNew && parameters.get(name).equals(given) && ServerParameters.isFixed(name)) {
      return session;
    }
    if (ServerParameters.isFixed(name)) {
      throw ProtocolErrors.of("55P02", "The parameter " + name + " cannot be changed");
    }
    if (name.length() + given.length() > MOST_CHARACTERS
        || (isNew && parameters.values().size() >= MOST_PARAMETERS)) {
      throw ProtocolErrors.of(
          "54000",
          "There may be "
              + MOST_PARAMETERS
              + " parameters, of "
              + MOST_CHARACTERS
              + " characters each");
    }
    String value = given;
    switch (name.toLowerCase(Locale.ROOT)) {
      case "timezone" -> {
        ZoneId zone = zone(given.strip());
        settings = settings.with(Map.of("timeZone", zone.getId()));
        value = ServerParameters.nameOf(zone);
      }
      case ServerParameters.DIALECT -> {
        settings = settings.with(Map.of("dialect", given));
        value = settings.dialect().toString();
        parameters =
            parameters.with(
                "standard_conforming_strings",
                settings.dialect().escapesWithBackslash() ? "off" : "on");
      }
      case ServerParameters.SEARCH_PATH -> {
        return withPath(session, given);
      }
      case STATEMENT_TIMEOUT -> timeout(given);
      case "transaction_read_only", "default_transaction_read_only" ->
          value = ClientValueDecoder.truth(given) ? "on" : "off";
      // SQL_ASCII asks for the server's bytes as they are.
      case "client_encoding" -> value = only(name, given, "'?(utf-?8|unicode|sql_ascii)'?", "UTF8");
      case "datestyle" -> value = only(name, given, "iso(,? *(mdy|ymd))?|mdy|ymd", "ISO, MDY");
      case "intervalstyle" -> value = only(name, given, "postgres", "postgres");
      case "bytea_output" -> value = only(name, given, "hex", "hex");
      case "standard_conforming_strings" ->
          value = only(name, given, parameters.get(name), parameters.get(name));
      default -> {
        // The others tune parts that Lockstep lacks, or are the client's own. They are only kept.
      }
    }
    return session.with(settings.with(parameters.with(name, value)));
  }

  private static String only(String name, String given, String pattern, String value) {
    if (!given.strip().toLowerCase(Locale.ROOT).matches(pattern)) {
      throw ProtocolErrors.of(
          "0A000",
          "The parameter " + name + " can only be " + value + ", not " + Values.quote(given));
    }
    return value;
  }

  /** Uses the path's first schema that exists. Tools assume that {@code public} does. */
  private static Session withPath(Session session, String path) {
    Session next = session.with(session.settings());
    List<String> names = Splitter.on(',').trimResults(CharMatcher.anyOf(" \"")).splitToList(path);
    for (String name : names) {
      if (session.schemas().stream().anyMatch(name::equalsIgnoreCase)) {
        next.use(name);
        return next;
      }
    }
    if (names.stream().noneMatch(name -> name.matches("(?i)public|pg_catalog|\\$user|"))) {
      throw ProtocolErrors.of(
          "3F000", "There is no schema " + Values.quote(path) + "; SHOW SCHEMAS lists them");
    }
    next.useDefaultSchema();
    return next;
  }

  private static ZoneId zone(String name) {
    Matcher posix = POSIX.matcher(name);
    try {
      if (HOURS.matcher(name).matches()) {
        return ZoneOffset.ofTotalSeconds(
            new BigDecimal(name).multiply(BigDecimal.valueOf(3600)).intValue());
      }
      if (posix.matches()) {
        int sign = posix.group(1).equals("-") ? 1 : -1;
        return ZoneOffset.ofHoursMinutes(
            sign * Integer.parseInt(posix.group(2)),
            sign * Integer.parseInt(Objects.requireNonNullElse(posix.group(3), "0")));
      }
      return ZoneId.of(
          ZoneId.getAvailableZoneIds().stream()
              .filter(name::equalsIgnoreCase)
              .findFirst()
              .orElse(name));
    } catch (DateTimeException e) {
      throw ProtocolErrors.of(
          "22023",
          "There is no time zone "
              + Values.quote(name)
              + "; write one such as UTC or Asia/Shanghai");
    }
  }

  /** Reads a time limit, which without a unit is in milliseconds. */
  static Duration timeout(String text) {
    if (text.equals("0")) {
      return Duration.ZERO;
    }
    IntervalText limit = IntervalText.parse(text.strip().matches("[\\d.]+") ? text + "ms" : text);
    if (limit == null || limit.months() != 0 || limit.length() < 0) {
      throw ProtocolErrors.of(
          "22023", Values.quote(text) + " is no time limit; write one such as 500 or '2s'");
    }
    return Duration.ofNanos(limit.length());
  }
}
