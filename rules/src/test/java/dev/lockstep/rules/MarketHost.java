package dev.lockstep.rules;

import dev.lockstep.adapter.LockstepTables;
import dev.lockstep.dialect.LockstepPlanner;
import java.math.BigDecimal;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.sql.Timestamp;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.StringJoiner;
import javax.sql.DataSource;
import org.apache.calcite.adapter.enumerable.EnumerableConvention;
import org.apache.calcite.adapter.java.ReflectiveSchema;
import org.apache.calcite.adapter.jdbc.JdbcSchema;
import org.apache.calcite.config.Lex;
import org.apache.calcite.jdbc.CalciteConnection;
import org.apache.calcite.plan.RelOptRule;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.plan.hep.HepPlanner;
import org.apache.calcite.plan.hep.HepProgram;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.schema.SchemaPlus;
import org.apache.calcite.sql.parser.SqlParseException;
import org.apache.calcite.sql.parser.SqlParser;
import org.apache.calcite.tools.Frameworks;
import org.apache.calcite.tools.Planner;
import org.apache.calcite.tools.Program;
import org.apache.calcite.tools.Programs;
import org.apache.calcite.tools.RelConversionException;
import org.apache.calcite.tools.RelRunner;
import org.apache.calcite.tools.ValidationException;

/** A host with a few small tables, and ways to plan and run queries over them. */
final class MarketHost implements AutoCloseable {
  final RecordingSource trades =
      new RecordingSource(
          "price",
          "size",
          new Object[] {1_200_000, "A", 10, 1},
          new Object[] {2_500_000, "B", 20, 2},
          new Object[] {4_000_500, "A", 30, 3});
  final RecordingSource quotes =
      new RecordingSource(
          "bid",
          "ask",
          new Object[] {1_000_000, "A", 9, 11},
          new Object[] {1_900_000, "A", 8, 12},
          new Object[] {3_000_000, "B", 19, 21},
          new Object[] {4_000_900, "A", 29, 31});

  private static final DataSource DATABASE = database();

  private final Connection connection;
  final SchemaPlus schema;

  MarketHost() {
    try {
      connection = DriverManager.getConnection("jdbc:calcite:lex=JAVA");
      schema = connection.unwrap(CalciteConnection.class).getRootSchema();
    } catch (SQLException e) {
      throw new IllegalStateException(e);
    }
    schema.add("trades", LockstepTables.of(trades));
    schema.add("quotes", LockstepTables.of(quotes));
    Object[][] many = new Object[30_000][];
    Arrays.fill(many, new Object[] {0, "A", 1, 2});
    schema.add("history", LockstepTables.of(new RecordingSource("low", "high", many)));
    schema.add("other", new ReflectiveSchema(new OtherAdapter()));
    schema.add("db", JdbcSchema.create(schema, "db", DATABASE, null, "main"));
  }

  private static DataSource database() {
    DataSource database = JdbcSchema.dataSource("jdbc:duckdb::memory:rules", null, null, null);
    try (Connection pooled = database.getConnection();
        Statement statement = pooled.createStatement()) {
      statement.execute("CREATE TABLE fills (n INTEGER)");
    } catch (SQLException e) {
      throw new IllegalStateException(e);
    }
    return database;
  }

  /** Returns the logical plan of a query in Lockstep's SQL. */
  RelNode logical(String sql) {
    return plan(
        LockstepPlanner.create(Frameworks.newConfigBuilder().defaultSchema(schema).build()), sql);
  }

  /** Returns the logical plan of a query in Calcite's SQL. */
  RelNode stock(String sql) {
    SqlParser.Config names = SqlParser.config().withLex(Lex.JAVA);
    return plan(
        Frameworks.getPlanner(
            Frameworks.newConfigBuilder().defaultSchema(schema).parserConfig(names).build()),
        sql);
  }

  static RelNode plan(Planner planner, String sql) {
    try {
      return planner.rel(planner.validate(planner.parse(sql))).project();
    } catch (SqlParseException | ValidationException | RelConversionException e) {
      throw new IllegalArgumentException(sql, e);
    }
  }

  static RelNode hep(RelNode plan, List<RelOptRule> rules) {
    HepPlanner planner = new HepPlanner(HepProgram.builder().addRuleCollection(rules).build());
    planner.setRoot(plan);
    return planner.findBestExp();
  }

  /** Returns the Enumerable plan that Volcano makes with no rules but Lockstep's. */
  static RelNode volcano(RelNode plan) {
    return run(Programs.ofRules(LockstepRules.ALL_RULES), plan);
  }

  static RelNode run(Program program, RelNode plan) {
    RelTraitSet traits = plan.getTraitSet().replace(EnumerableConvention.INSTANCE).simplify();
    return program.run(plan.getCluster().getPlanner(), plan, traits, List.of(), List.of());
  }

  /** Runs a plan as Calcite's driver does, and returns each row's values with commas between. */
  List<String> rows(RelNode plan) throws SQLException {
    try (PreparedStatement statement = connection.unwrap(RelRunner.class).prepareStatement(plan)) {
      return rows(statement);
    }
  }

  /** Runs a query in Calcite's own SQL through Calcite's own driver. */
  List<String> rows(String sql, Object... arguments) throws SQLException {
    try (PreparedStatement statement = connection.prepareStatement(sql)) {
      for (int i = 0; i < arguments.length; i++) {
        statement.setObject(i + 1, arguments[i]);
      }
      return rows(statement);
    }
  }

  private static List<String> rows(PreparedStatement statement) throws SQLException {
    List<String> rows = new ArrayList<>();
    try (ResultSet result = statement.executeQuery()) {
      while (result.next()) {
        StringJoiner row = new StringJoiner(",");
        for (int column = 1; column <= result.getMetaData().getColumnCount(); column++) {
          row.add(result.getString(column));
        }
        rows.add(row.toString());
      }
    }
    return rows;
  }

  @Override
  public void close() throws SQLException {
    connection.close();
  }

  /** Tables that are not Lockstep's. */
  public static final class OtherAdapter {
    public final Limit[] limits = {new Limit()};
    public final Fill[] fills = {new Fill()};
  }

  /** A row of another adapter's table. */
  public static final class Limit {
    public final String sym = "A";
    public final long most = 15;
  }

  /** A row of another adapter's table. */
  public static final class Fill {
    public final Timestamp ts = Timestamp.valueOf("1970-01-01 00:00:02");
    public final BigDecimal fee = new BigDecimal("0.125");
  }
}
