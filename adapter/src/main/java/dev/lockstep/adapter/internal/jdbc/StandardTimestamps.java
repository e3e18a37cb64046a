package dev.lockstep.adapter.internal.jdbc;

import dev.lockstep.engine.Type;
import dev.lockstep.engine.VectorBuilder;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;

/** Reads and binds timestamps as the {@code java.time} classes of JDBC 4.2. */
enum StandardTimestamps implements TimestampDecoder {
  INSTANT,
  WALL_CLOCK;

  @Override
  public void read(ResultSet rows, int index, Type type, ZoneId zone, VectorBuilder target)
      throws SQLException {
    if (this == INSTANT) {
      OffsetDateTime time = rows.getObject(index, OffsetDateTime.class);
      if (time != null) {
        target.addLong(RemoteTimes.ticks(time.toEpochSecond(), time.getNano(), type));
        return;
      }
    } else {
      LocalDateTime clock = rows.getObject(index, LocalDateTime.class);
      if (clock != null) {
        target.addLong(RemoteTimes.ticks(clock, type, zone));
        return;
      }
    }
    target.addNull();
  }

  @Override
  public boolean keepsOrder(ZoneId zone) {
    return this == INSTANT || zone.getRules().isFixedOffset();
  }

  @Override
  public RemoteCondition bound(RemoteColumn column, Side side, Instant bound, ZoneId zone) {
    return RemoteCondition.of(
        side.compare(column.quoted(), "?"),
        this == INSTANT ? bound.atOffset(ZoneOffset.UTC) : side.onClock(bound, zone));
  }
}
