package com.example;

import dev.lockstep.jdbc.Lockstep;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.List;
import org.apache.calcite.adapter.enumerable.EnumerableConvention;
import org.apache.calcite.adapter.enumerable.EnumerableRules;
import org.apache.calcite.plan.RelOptPlanner;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rel.metadata.RelColumnOrigin;
import org.apache.calcite.schema.SchemaPlus;
import org.apache.calcite.tools.Frameworks;
import org.apache.calcite.tools.Programs;
import org.apache.calcite.tools.RelBuilder;
import org.apache.calcite.tools.RelRunner;

/** Builds a time join without SQL, asks for its metadata, and plans it with chosen rules. */
final class WithOwnPlanner {
  private WithOwnPlanner() {}

  /** Returns a plan for the quote that was current at each trade. */
  private static RelNode build(SchemaPlus market) {
    RelBuilder builder =
        RelBuilder.create(Frameworks.newConfigBuilder().defaultSchema(market).build());
    builder.getCluster().setMetadataProvider(Lockstep.metadata());
    builder.scan("trades").scan("quotes");
    Lockstep.asofJoin(
        builder,
        JoinRelType.LEFT,
        builder.equals(builder.field(2, 0, "sym"), builder.field(2, 1, "sym")),
        builder.greaterThanOrEqual(builder.field(2, 0, "ts"), builder.field(2, 1, "ts")));
    return builder.project(builder.field(5)).build();
  }

  /** Returns the table that the plan's one column comes from. */
  static List<String> origin() throws SQLException {
    try (Connection connection = DriverManager.getConnection("jdbc:calcite:")) {
      RelNode plan = build(Market.addTo(connection));
      RelColumnOrigin origin = plan.getCluster().getMetadataQuery().getColumnOrigin(plan, 0);
      return origin.getOriginTable().getQualifiedName();
    }
  }

  static List<Double> quotesAtTrades() throws SQLException {
    try (Connection connection = DriverManager.getConnection("jdbc:calcite:")) {
      RelNode logical = build(Market.addTo(connection));
      RelOptPlanner planner = logical.getCluster().getPlanner();
      RelNode physical =
          Programs.ofRules(
                  Lockstep.enumerableRule(),
                  EnumerableRules.ENUMERABLE_TABLE_SCAN_RULE,
                  EnumerableRules.ENUMERABLE_PROJECT_RULE)
              .run(
                  planner,
                  logical,
                  logical.getTraitSet().replace(EnumerableConvention.INSTANCE),
                  List.of(),
                  List.of());
      try (PreparedStatement run = connection.unwrap(RelRunner.class).prepareStatement(physical)) {
        return Market.prices(run.executeQuery());
      }
    }
  }
}
