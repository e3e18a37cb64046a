package dev.lockstep.adapter.internal.jdbc;

import dev.lockstep.engine.Type;
import dev.lockstep.engine.VectorBuilder;
import dev.lockstep.engine.internal.time.Timestamps;
import java.math.BigDecimal;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * MySQL and MariaDB, through the driver of either. The drivers disagree on dates and pass them
 * through the JVM's zone, so the server is asked for text and numbers.
 *
 * @param streamsRowByRow whether the driver is Connector/J, which streams only if it is asked to
 *     fetch {@code Integer.MIN_VALUE} rows; MariaDB's refuses that
 */
record MySqlFlavor(boolean streamsRowByRow) implements DatabaseFlavor {
  private static final String AS_TEXT = "CAST(%1$s AS CHAR)";

  /** What stands in a date that has none. It is read as NULL. */
  private static final String ZERO_DATE = "0000-00-00";

  private static final ResultColumnDecoder DATE_TEXT =
      (rows, index, type, zone, target) -> {
        Instant midnight = parse(rows.getString(index), type, ZoneOffset.UTC);
        target.add(
            midnight == null ? null : midnight.getEpochSecond() / Timestamps.SECONDS_PER_DAY);
      };

  static MySqlFlavor of(DatabaseMetaData database) throws SQLException {
    return new MySqlFlavor(String.valueOf(database.getDriverName()).startsWith("MySQL"));
  }

  @Override
  public String embed(String query) {
    return QueryText.MYSQL.embed(query);
  }

  @Override
  public RemoteColumn describe(ReportedColumn column, TableProbe table) {
    Type timestamp = StandardFlavor.timestampType(column);
    return switch (column.typeName()) {
      // This takes the stored instant as it is, whatever the session's zone.
      case "timestamp" ->
          column.readAs(timestamp, MySqlTimes.TIMESTAMP).selecting("UNIX_TIMESTAMP(%1$s)");
      case "datetime" -> column.readAs(timestamp, MySqlTimes.DATETIME).selecting(AS_TEXT);
      case "date" -> column.readAs(Type.DATE, DATE_TEXT).selecting(AS_TEXT);
      case "time" -> column.readAs(Type.TIME, StandardDecoder.TIME_TEXT).selecting(AS_TEXT);
      // Compared with a YEAR, a small number would be taken for one in this century.
      case "year" -> column.readAs(Type.SMALLINT).selecting("%1$s + 0").takingKeys(false);
      // The server prints only six digits of a float.
      case "float", "float unsigned" -> column.readAs(Type.REAL).selecting("%1$s + 0e0");
      case "bit" ->
          column.precision() <= 1
              ? column.readAs(Type.BOOLEAN)
              : column.readAs(StandardFlavor.UNSIGNED_LONG).selecting("%1$s + 0");
      case "char", "tinytext", "mediumtext", "longtext" ->
          column.readAs(Type.TEXT).takingKeys(true);
      default -> StandardFlavor.describe(column);
    };
  }

  /** The server refuses to compare a column with text that its character set cannot hold. */
  @Override
  public RemoteCondition hasKey(RemoteColumn column, Set<Object> keys) {
    return RemoteCondition.in(
        DatabaseFlavor.areAscii(keys)
            ? column.quoted()
            : "CONVERT(" + column.quoted() + " USING utf8mb4)",
        keys);
  }

  @Override
  public void begin(Connection connection, ZoneId zone) throws SQLException {
    // A driver may have set the JVM's zone. A server knows zones by name only if they were loaded.
    String name =
        zone.normalized() instanceof ZoneOffset offset
            ? offset.getId().replace("Z", "+00:00")
            : zone.getId();
    if (!DatabaseFlavor.trySetting(connection, "SET time_zone = '" + name + "'")) {
      DatabaseFlavor.trySetting(connection, "SET time_zone = DEFAULT");
    }
    // By default the server gives up on a reader that pauses for a minute, as a join's may.
    DatabaseFlavor.trySetting(connection, "SET net_write_timeout = " + Timestamps.SECONDS_PER_DAY);
  }

  @Override
  public int fetchSize(int batchSize) {
    return streamsRowByRow ? Integer.MIN_VALUE : batchSize;
  }

  /** Before any other request, both drivers read the rest of a result. */
  @Override
  public void end(Connection connection, boolean exhausted) throws SQLException {
    if (!exhausted) {
      connection.abort(Runnable::run);
    }
  }

  private static @Nullable Instant parse(@Nullable String text, Type type, ZoneId zone) {
    if (text == null || text.startsWith(ZERO_DATE)) {
      return null;
    }
    Instant time = Timestamps.tryParse(text, zone);
    if (time == null) {
      throw ResultColumnDecoder.unreadable(text, type);
    }
    return time;
  }

  private enum MySqlTimes implements TimestampDecoder {
    /** An instant, read as seconds since 1970. */
    TIMESTAMP,
    /** A clock's reading, read as text. */
    DATETIME;

    @Override
    public void read(ResultSet rows, int index, Type type, ZoneId zone, VectorBuilder target)
        throws SQLException {
      if (this == TIMESTAMP) {
        BigDecimal seconds = rows.getBigDecimal(index);
        if (seconds != null && seconds.signum() != 0) {
          target.addLong(seconds.movePointRight(type.precision()).longValue());
          return;
        }
      } else {
        Instant time = parse(rows.getString(index), type, zone);
        if (time != null) {
          target.addLong(RemoteTimes.ticks(time, type));
          return;
        }
      }
      target.addNull();
    }

    @Override
    public boolean keepsOrder(ZoneId zone) {
      return this == TIMESTAMP || zone.getRules().isFixedOffset();
    }

    @Override
    public RemoteCondition bound(RemoteColumn column, Side side, Instant bound, ZoneId zone) {
      String onClock = side.compare(column.quoted(), "CAST(? AS DATETIME(6))");
      if (this == DATETIME) {
        return RemoteCondition.of(onClock, RemoteTimes.text(side.onClock(bound, zone)));
      }
      // The first test can use an index, but compares clocks in whatever zone the session has.
      LocalDateTime wider =
          LocalDateTime.ofInstant(side.widen(bound, LARGEST_SHIFT), ZoneOffset.UTC);
      int digits = column.type().precision();
      return RemoteCondition.of(
          onClock + " AND " + side.compare(column.selected(), "?"),
          RemoteTimes.text(wider),
          BigDecimal.valueOf(Timestamps.fromInstant(bound, digits), digits));
    }

    @Override
    public String isNull(RemoteColumn column) {
      return column.quoted() + " IS NULL OR " + column.quoted() + " < '0001-01-01'";
    }

    @Override
    public boolean trustsNotNull() {
      return false;
    }
  }
}
