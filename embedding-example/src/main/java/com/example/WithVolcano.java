package com.example;

import dev.lockstep.rel.LogicalTimeJoin;
import dev.lockstep.rel.TimeMatch;
import dev.lockstep.rules.LockstepRules;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import javax.sql.DataSource;
import org.apache.calcite.DataContext;
import org.apache.calcite.adapter.enumerable.EnumerableConvention;
import org.apache.calcite.adapter.enumerable.EnumerableRules;
import org.apache.calcite.adapter.jdbc.JdbcSchema;
import org.apache.calcite.config.CalciteConnectionConfig;
import org.apache.calcite.jdbc.CalciteConnection;
import org.apache.calcite.jdbc.CalciteSchema;
import org.apache.calcite.jdbc.JavaTypeFactoryImpl;
import org.apache.calcite.linq4j.Enumerable;
import org.apache.calcite.linq4j.Linq4j;
import org.apache.calcite.plan.ConventionTraitDef;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.plan.volcano.VolcanoPlanner;
import org.apache.calcite.prepare.CalciteCatalogReader;
import org.apache.calcite.rel.RelCollationTraitDef;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rel.core.RelFactories;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.schema.ScannableTable;
import org.apache.calcite.schema.SchemaPlus;
import org.apache.calcite.schema.impl.AbstractTable;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.tools.RelBuilder;
import org.apache.calcite.tools.RelRunner;
import org.apache.calcite.util.TimestampString;

/**
 * A host with its own Volcano planner, rules and table, which it joins to a table in a database.
 * The filter on the orders reaches the database as a filter on the quotes.
 */
final class WithVolcano {
  private WithVolcano() {}

  /** Returns the bid that was current at each order for a symbol, from a table {@code quotes}. */
  static List<Double> bidsAtOrders(DataSource database, String symbol) throws SQLException {
    try (Connection connection = DriverManager.getConnection("jdbc:calcite:")) {
      SchemaPlus root = connection.unwrap(CalciteConnection.class).getRootSchema();
      root.add("orders", new Orders());
      root.add("db", JdbcSchema.create(root, "db", database, null, null));

      VolcanoPlanner planner = new VolcanoPlanner();
      planner.addRelTraitDef(ConventionTraitDef.INSTANCE);
      planner.addRelTraitDef(RelCollationTraitDef.INSTANCE);
      planner.addRule(EnumerableRules.ENUMERABLE_TABLE_SCAN_RULE);
      planner.addRule(EnumerableRules.ENUMERABLE_FILTER_RULE);
      planner.addRule(EnumerableRules.ENUMERABLE_PROJECT_RULE);
      planner.addRule(LockstepRules.FILTER_INTO_TIME_JOIN);
      planner.addRule(LockstepRules.DERIVE_PROBE_FILTER);
      planner.addRule(LockstepRules.PROJECT_TIME_JOIN_TRANSPOSE);
      planner.addRule(LockstepRules.TIME_JOIN_CONVERTER);
      planner.addRule(LockstepRules.TO_ENUMERABLE);

      RelOptCluster cluster =
          RelOptCluster.create(planner, new RexBuilder(new JavaTypeFactoryImpl()));
      RelNode logical = build(cluster, root, symbol);
      planner.setRoot(
          planner.changeTraits(logical, cluster.traitSetOf(EnumerableConvention.INSTANCE)));
      RelNode physical = planner.findBestExp();

      try (PreparedStatement run = connection.unwrap(RelRunner.class).prepareStatement(physical)) {
        return Market.prices(run.executeQuery());
      }
    }
  }

  private static RelNode build(RelOptCluster cluster, SchemaPlus root, String symbol) {
    RelBuilder builder =
        RelFactories.LOGICAL_BUILDER.create(
            cluster,
            new CalciteCatalogReader(
                CalciteSchema.from(root),
                List.of(),
                cluster.getTypeFactory(),
                CalciteConnectionConfig.DEFAULT));
    TimeMatch latestQuote =
        TimeMatch.builder().times(0, 0).key(1, 1).until(Duration.ZERO).latest(1).build();
    RelNode orders = builder.scan("orders").build();
    RelNode quotes = builder.scan("db", "quotes").build();
    return builder
        .push(LogicalTimeJoin.create(orders, quotes, JoinRelType.LEFT, latestQuote))
        .filter(builder.equals(builder.field(1), builder.literal(symbol)))
        .project(builder.field("bid"))
        .build();
  }

  /** The host's own table, in no particular order. */
  private static final class Orders extends AbstractTable implements ScannableTable {
    @Override
    public RelDataType getRowType(RelDataTypeFactory types) {
      return types
          .builder()
          .add("ts", SqlTypeName.TIMESTAMP, 3)
          .add("sym", SqlTypeName.VARCHAR)
          .build();
    }

    @Override
    public Enumerable<Object[]> scan(DataContext context) {
      return Linq4j.asEnumerable(List.of(order(4, "ABC"), order(3, "XYZ"), order(2, "ABC")));
    }

    private static Object[] order(int second, String symbol) {
      long time = new TimestampString(2024, 1, 2, 9, 30, second).getMillisSinceEpoch();
      return new Object[] {time, symbol};
    }
  }
}
