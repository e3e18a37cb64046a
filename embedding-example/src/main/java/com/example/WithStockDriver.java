package com.example;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.List;

/** Adds time joins to Calcite's own JDBC driver with one connection property. */
final class WithStockDriver {
  private WithStockDriver() {}

  /** Returns the quote that was current at each trade of a symbol. */
  static List<Double> quotesAtTrades(String symbol) throws SQLException {
    String url = "jdbc:calcite:parserFactory=dev.lockstep.jdbc.LockstepParserFactory";
    String sql =
        """
        SELECT q.price FROM market.trades t
        LEFT ASOF JOIN market.quotes q ON t.sym = q.sym AND t.ts >= q.ts
        WHERE t.sym = ?""";
    try (Connection connection = DriverManager.getConnection(url)) {
      Market.addTo(connection);
      try (PreparedStatement statement = connection.prepareStatement(sql)) {
        statement.setString(1, symbol);
        return Market.prices(statement.executeQuery());
      }
    }
  }
}
