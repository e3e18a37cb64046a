package dev.lockstep.session.internal.settings;

import com.google.common.collect.ImmutableSortedMap;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.internal.time.Values;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * What PostgreSQL's tools read with SHOW, {@code current_setting} and {@code pg_settings}. Names
 * ignore case. Nothing here changes what a statement means: a protocol that lets clients set the
 * zone or the dialect also changes the {@link SessionSettings}.
 */
public record ServerParameters(SortedMap<String, String> values) {
  public static final String USER = "session_authorization";
  public static final String DATABASE = "lockstep.database";
  public static final String PROCESS_ID = "lockstep.process_id";
  public static final String SEARCH_PATH = "search_path";
  public static final String TIME_ZONE = "TimeZone";
  public static final String DIALECT = "dialect";

  /** Tools choose their catalog queries by this version, and the system tables are those of it. */
  public static final String VERSION = "14.0";

  /** The parameters that describe the server, and so cannot be set. */
  private static final String FIXED =
      """
      default_table_access_method=heap
      in_hot_standby=off
      integer_datetimes=on
      is_superuser=off
      lc_collate=C
      lc_ctype=C
      lockstep.database=lockstep
      lockstep.process_id=0
      max_identifier_length=1024
      max_index_keys=32
      server_encoding=UTF8
      server_version=%s
      server_version_num=140000
      session_authorization=lockstep"""
          .formatted(VERSION);

  private static final String SETTABLE =
      """
      application_name=
      bytea_output=hex
      client_encoding=UTF8
      client_min_messages=notice
      DateStyle=ISO, MDY
      default_transaction_deferrable=off
      default_transaction_isolation=read committed
      default_transaction_read_only=off
      dialect=postgres
      extra_float_digits=1
      idle_in_transaction_session_timeout=0
      IntervalStyle=postgres
      jit=off
      lock_timeout=0
      row_security=on
      search_path=main
      standard_conforming_strings=on
      statement_timeout=0
      synchronous_commit=on
      TimeZone=UTC
      transaction_isolation=read committed
      transaction_read_only=off
      work_mem=4MB""";

  private static final ServerParameters FIXED_VALUES = read(FIXED);
  public static final ServerParameters DEFAULTS = read(FIXED + "\n" + SETTABLE);

  public ServerParameters {
    values = ImmutableSortedMap.copyOf(values, String.CASE_INSENSITIVE_ORDER);
  }

  private static ServerParameters read(String lines) {
    SortedMap<String, String> values = new TreeMap<>();
    lines.lines().map(line -> line.split("=", 2)).forEach(pair -> values.put(pair[0], pair[1]));
    return new ServerParameters(values);
  }

  public static boolean isFixed(String name) {
    return FIXED_VALUES.has(name);
  }

  public boolean has(String name) {
    return values.containsKey(name);
  }

  /** Returns a value, or throws if there is no such parameter. */
  public String get(String name) {
    String value = values.get(name);
    if (value == null) {
      throw new LockstepException(
          LockstepException.Code.INVALID_STATEMENT,
          "There is no parameter " + Values.quote(name) + "; SHOW ALL lists them");
    }
    return value;
  }

  /** Returns these parameters with those that mirror a session: its schema, zone and dialect. */
  public ServerParameters describing(SessionSettings settings, String schema) {
    return with(SEARCH_PATH, schema)
        .with(TIME_ZONE, nameOf(settings.zone()))
        .with(DIALECT, settings.dialect().toString());
  }

  /** Returns a zone's name as PostgreSQL would report it. */
  public static String nameOf(ZoneId zone) {
    if (!(zone.normalized() instanceof ZoneOffset offset) || zone.getId().contains("/")) {
      return zone.getId();
    }
    String id = offset.getId();
    return offset.getTotalSeconds() == 0
        ? "UTC"
        : "<" + id + ">" + (id.startsWith("-") ? "+" : "-") + id.substring(1);
  }

  public ServerParameters with(String name, String value) {
    SortedMap<String, String> changed = new TreeMap<>(values);
    changed.put(name, value);
    return new ServerParameters(changed);
  }
}
