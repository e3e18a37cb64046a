package dev.lockstep.adapter.internal.jdbc;

import dev.lockstep.engine.Type;
import dev.lockstep.engine.VectorBuilder;
import dev.lockstep.engine.internal.time.Timestamps;
import dev.lockstep.rel.internal.type.LockstepTypeFactory;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;

/**
 * DuckDB. Its driver passes times through the JVM's zone and calendar, so they are selected as
 * numbers and bound as text.
 */
record DuckDbFlavor() implements DatabaseFlavor {
  /** What the expressions here give for infinity; they give its negation for minus infinity. */
  private static final long INFINITY = Long.MAX_VALUE;

  private static final ResultColumnDecoder DAYS =
      (rows, index, type, zone, target) -> {
        long day = rows.getLong(index);
        if (rows.wasNull()) {
          target.addNull();
        } else {
          target.addLong(Math.abs(day) == INFINITY ? RemoteTimes.openDay(day > 0) : day);
        }
      };

  @Override
  public String embed(String query) {
    return QueryText.DUCKDB.embed(query);
  }

  @Override
  public RemoteColumn describe(ReportedColumn column, TableProbe table) {
    return switch (column.typeName()) {
      case "hugeint", "uhugeint" ->
          column.readAs(Type.decimal(LockstepTypeFactory.DECIMAL_DIGITS, 0));
      case "ubigint" -> column.readAs(StandardFlavor.UNSIGNED_LONG);
      case "uinteger" -> column.readAs(Type.BIGINT);
      case "usmallint" -> column.readAs(Type.INTEGER);
      case "utinyint" -> column.readAs(Type.SMALLINT);
      case "float" -> column.readAs(Type.REAL);
      case "date" -> column.readAs(Type.DATE, DAYS).selecting(ifFinite("%1$s - DATE '1970-01-01'"));
      case "time", "time_ns" -> asText(column.readAs(Type.TIME, StandardDecoder.TIME_TEXT));
      case "timestamp", "timestamp_s", "timestamp_ms" -> timestamp(column, 6, "TIMESTAMP");
      case "timestamp_ns" -> timestamp(column, 9, "TIMESTAMP_NS");
      case "timestamp with time zone" -> timestamp(column, 6, "TIMESTAMPTZ");
      case "timestamptz_ns" -> timestamp(column, 9, "TIMESTAMPTZ_NS");
      case "bit" -> column.readAs(Type.TEXT);
      case "varchar" -> column.readAs(Type.TEXT).takingKeys(true);
      default -> {
        RemoteColumn standard = StandardFlavor.describe(column);
        yield standard.type().equals(Type.TEXT) ? asText(standard) : standard;
      }
    };
  }

  private static RemoteColumn asText(RemoteColumn column) {
    return column.selecting("CAST(%1$s AS VARCHAR)");
  }

  private static RemoteColumn timestamp(ReportedColumn column, int digits, String boundType) {
    return column
        .readAs(Type.timestamp(digits), new EpochTicks(boundType))
        .selecting(ifFinite(digits == 9 ? "epoch_ns(%1$s)" : "epoch_us(%1$s)"));
  }

  private static String ifFinite(String number) {
    return "CASE %1$s WHEN 'infinity' THEN "
        + INFINITY
        + " WHEN '-infinity' THEN "
        + -INFINITY
        + " ELSE "
        + number
        + " END";
  }

  @Override
  public void begin(Connection connection, ZoneId zone) throws SQLException {
    // As a property of the connection, this would shut out the process's other connections.
    DatabaseFlavor.trySetting(connection, "SET SESSION jdbc_stream_results = true");
    // A session starts in the machine's zone.
    String name =
        zone.normalized() instanceof ZoneOffset offset
            ? ZoneId.ofOffset("GMT", offset).getId()
            : zone.getId();
    if (!DatabaseFlavor.trySetting(connection, "SET SESSION TimeZone = '" + name + "'")) {
      DatabaseFlavor.trySetting(connection, "SET SESSION TimeZone = 'UTC'");
    }
  }

  /**
   * Ticks since 1970, in UTC or on a clock without a zone.
   *
   * @param boundType the type that a bound is cast to, which has the column's digits or more
   */
  private record EpochTicks(String boundType) implements TimestampDecoder {
    private boolean isInstant() {
      return boundType.contains("TZ");
    }

    @Override
    public void read(ResultSet rows, int index, Type type, ZoneId zone, VectorBuilder target)
        throws SQLException {
      long ticks = rows.getLong(index);
      if (rows.wasNull()) {
        target.addNull();
      } else if (Math.abs(ticks) == INFINITY) {
        target.addLong(RemoteTimes.openEnd(ticks > 0, type, isInstant() ? ZoneOffset.UTC : zone));
      } else if (isInstant() || zone.equals(ZoneOffset.UTC)) {
        target.addLong(ticks);
      } else {
        LocalDateTime clock = Timestamps.toLocal(ticks, type.precision(), ZoneOffset.UTC);
        target.addLong(RemoteTimes.ticks(clock, type, zone));
      }
    }

    @Override
    public boolean keepsOrder(ZoneId zone) {
      return isInstant() || zone.getRules().isFixedOffset();
    }

    @Override
    public RemoteCondition bound(RemoteColumn column, Side side, Instant bound, ZoneId zone) {
      return RemoteCondition.of(
          side.compare(column.quoted(), "CAST(? AS " + boundType + ")"),
          isInstant()
              ? RemoteTimes.text(side.onClock(bound, ZoneOffset.UTC)) + "+00"
              : RemoteTimes.text(side.onClock(bound, zone)));
    }
  }
}
