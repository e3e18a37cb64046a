package dev.lockstep.testing.script;

import dev.lockstep.adapter.LockstepSchemaFactory;
import dev.lockstep.jdbc.LockstepParserFactory;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.Properties;

/** Runs scripts through Calcite's own driver, with our parser factory and schema factory. */
public final class StockRun implements Run {
  @Override
  public String name() {
    return "stock";
  }

  @Override
  public Connection connect(Properties properties) throws SQLException {
    Properties stock = new Properties();
    stock.put("parserFactory", LockstepParserFactory.class.getName());
    stock.put("schemaFactory", LockstepSchemaFactory.class.getName());
    stock.put("schema", "main");
    // Naming a dialect makes the statements without tables ours too.
    stock.put("schema.dialect", "standard");
    properties.forEach(
        (name, value) -> stock.put(name.equals("model") ? name : "schema." + name, value));
    return DriverManager.getConnection("jdbc:calcite:", stock);
  }

  @Override
  public int timeDigits() {
    return 3;
  }
}
