package dev.lockstep.adapter.internal.jdbc;

import dev.lockstep.engine.Type;
import java.math.BigDecimal;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.sql.Types;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Set;

/**
 * PostgreSQL, and the databases that its driver takes for it.
 *
 * @param unicode whether the server can hold any text; if not, it refuses to look for some
 */
record PostgresFlavor(boolean unicode) implements DatabaseFlavor {
  /** The digits of the 64-bit integer that money is. */
  private static final int MONEY_DIGITS = 19;

  /** A numeric of any precision can be NaN, which a DECIMAL cannot. */
  private static final ResultColumnDecoder NUMERIC =
      (rows, index, type, zone, target) ->
          target.add(
              rows.getObject(index) instanceof BigDecimal number
                  ? StandardDecoder.scaled(number, type)
                  : null);

  static PostgresFlavor of(Connection connection) {
    try (Statement statement = connection.createStatement();
        ResultSet encoding = statement.executeQuery("SHOW server_encoding")) {
      return new PostgresFlavor(encoding.next() && "UTF8".equals(encoding.getString(1)));
    } catch (SQLException e) {
      // Not every lookalike has the setting.
      return new PostgresFlavor(false);
    }
  }

  @Override
  public String embed(String query) {
    return QueryText.POSTGRES.embed(query);
  }

  @Override
  public RemoteColumn describe(ReportedColumn column, TableProbe table) throws SQLException {
    RemoteColumn standard = StandardFlavor.describe(column);
    return switch (column.typeName()) {
      case "bpchar" -> standard.takingKeys(true);
      // The driver reports no length for a computed string of bits.
      case "bit" -> column.readAs(column.precision() == 1 ? Type.BOOLEAN : Type.TEXT);
      // As text it has the signs and separators of the server's locale.
      case "money" ->
          column
              .readAs(Type.decimal(MONEY_DIGITS, moneyScale(table.connection())))
              .selecting("CAST(%1$s AS numeric)");
      default ->
          standard.type().kind() == Type.Kind.DECIMAL && column.jdbcType() == Types.NUMERIC
              ? column.readAs(standard.type(), NUMERIC)
              : standard;
    };
  }

  private static int moneyScale(Connection connection) throws SQLException {
    try (Statement statement = connection.createStatement();
        ResultSet zero = statement.executeQuery("SELECT CAST(CAST(0 AS money) AS numeric)")) {
      zero.next();
      return zero.getBigDecimal(1).scale();
    }
  }

  @Override
  public RemoteCondition hasKey(RemoteColumn column, Set<Object> keys) {
    return unicode || DatabaseFlavor.areAscii(keys)
        ? RemoteCondition.in(column.quoted(), keys)
        : RemoteCondition.ALWAYS;
  }

  /** The driver starts each session in the JVM's zone. */
  @Override
  public void begin(Connection connection, ZoneId zone) throws SQLException {
    connection.setAutoCommit(false);
    // As a plain string, an offset would count westwards. A zone's name has no quote in it.
    String name =
        zone.normalized() instanceof ZoneOffset offset
            ? "INTERVAL '" + offset.getTotalSeconds() + " seconds'"
            : "'" + zone.getId() + "'";
    if (!DatabaseFlavor.trySetting(connection, "SET LOCAL TIME ZONE " + name)) {
      DatabaseFlavor.trySetting(connection, "SET LOCAL TIME ZONE 'UTC'");
    }
  }
}
