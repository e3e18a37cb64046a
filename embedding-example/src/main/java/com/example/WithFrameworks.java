package com.example;

import dev.lockstep.jdbc.Lockstep;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.util.List;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.schema.SchemaPlus;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.util.SqlOperatorTables;
import org.apache.calcite.tools.FrameworkConfig;
import org.apache.calcite.tools.Frameworks;
import org.apache.calcite.tools.Planner;
import org.apache.calcite.tools.RelRunner;

/** Parses, validates and converts Lockstep's SQL with Calcite's {@link Planner}. */
final class WithFrameworks {
  private WithFrameworks() {}

  /** Returns the mean quote within a second of each trade. */
  static List<Double> meanQuotes() throws Exception {
    String sql =
        """
        SELECT avg(q.price) FROM trades t
        LEFT WINDOW JOIN quotes q ON t.sym = q.sym WINDOW_OFFSET(-1s, 1s)""";
    try (Connection connection = DriverManager.getConnection("jdbc:calcite:")) {
      SchemaPlus market = Market.addTo(connection);
      FrameworkConfig config =
          Frameworks.newConfigBuilder()
              .defaultSchema(market)
              .parserConfig(Lockstep.parserConfig(market))
              .operatorTable(
                  SqlOperatorTables.chain(SqlStdOperatorTable.instance(), Lockstep.operators()))
              .build();
      Planner planner = Frameworks.getPlanner(config);
      RelNode plan = planner.rel(planner.validate(planner.parse(sql))).project();
      try (PreparedStatement run = connection.unwrap(RelRunner.class).prepareStatement(plan)) {
        return Market.prices(run.executeQuery());
      }
    }
  }
}
