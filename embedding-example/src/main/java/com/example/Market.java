package com.example;

import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Timestamp;
import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.adapter.java.ReflectiveSchema;
import org.apache.calcite.jdbc.CalciteConnection;
import org.apache.calcite.schema.SchemaPlus;

/** The host's own tables, which know nothing of Lockstep. */
public final class Market {
  public final Price[] trades = {new Price(2, "ABC", 10.5), new Price(4, "ABC", 11.5)};
  public final Price[] quotes = {new Price(1, "ABC", 10), new Price(3, "ABC", 11)};

  /** One row of either table. */
  public static final class Price {
    public final Timestamp ts;
    public final String sym;
    public final double price;

    Price(int second, String sym, double price) {
      this.ts = Timestamp.valueOf("2024-01-02 09:30:0" + second);
      this.sym = sym;
      this.price = price;
    }
  }

  /** Adds the tables to a Calcite connection as the schema {@code market}. */
  static SchemaPlus addTo(Connection connection) throws SQLException {
    SchemaPlus root = connection.unwrap(CalciteConnection.class).getRootSchema();
    return root.add("market", new ReflectiveSchema(new Market()));
  }

  /** Returns the first column of a result. */
  static List<Double> prices(ResultSet rows) throws SQLException {
    List<Double> prices = new ArrayList<>();
    while (rows.next()) {
      prices.add(rows.getDouble(1));
    }
    return prices;
  }
}
