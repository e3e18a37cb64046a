package dev.lockstep.jdbc;

import static dev.lockstep.jdbc.HostSchemas.rows;
import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.sameInstance;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.lockstep.adapter.LockstepSchemaFactory;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.calcite.jdbc.CalciteConnection;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.plan.hep.HepPlanner;
import org.apache.calcite.plan.hep.HepProgram;
import org.apache.calcite.rel.RelCollations;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rel.metadata.JaninoRelMetadataProvider;
import org.apache.calcite.rel.metadata.RelColumnOrigin;
import org.apache.calcite.rel.metadata.RelMetadataQuery;
import org.apache.calcite.schema.SchemaPlus;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.parser.SqlParseException;
import org.apache.calcite.sql.parser.SqlParser;
import org.apache.calcite.sql.util.SqlOperatorTables;
import org.apache.calcite.tools.Frameworks;
import org.apache.calcite.tools.Planner;
import org.apache.calcite.tools.RelBuilder;
import org.apache.calcite.tools.RelConversionException;
import org.apache.calcite.tools.RelRunner;
import org.apache.calcite.tools.ValidationException;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Lockstep in the plans of a host. */
class LockstepTest {
  private final Connection connection = DriverManager.getConnection("jdbc:calcite:");
  private final SchemaPlus root = connection.unwrap(CalciteConnection.class).getRootSchema();
  private final SchemaPlus market = HostSchemas.addTo(root);
  private final RelBuilder builder =
      RelBuilder.create(Frameworks.newConfigBuilder().defaultSchema(market).build());

  LockstepTest() throws SQLException {}

  @AfterEach
  void close() throws SQLException {
    connection.close();
  }

  private List<String> run(RelNode plan) throws SQLException {
    try (PreparedStatement statement = connection.unwrap(RelRunner.class).prepareStatement(plan)) {
      return rows(statement.executeQuery());
    }
  }

  private static RelNode plan(SchemaPlus schema, SqlParser.Config parser, String sql)
      throws SqlParseException, ValidationException, RelConversionException {
    Planner planner =
        Frameworks.getPlanner(
            Frameworks.newConfigBuilder()
                .defaultSchema(schema)
                .parserConfig(parser)
                .operatorTable(
                    SqlOperatorTables.chain(SqlStdOperatorTable.instance(), Lockstep.operators()))
                .build());
    return planner.rel(planner.validate(planner.parse(sql))).project();
  }

  private RelBuilder asofJoin() {
    builder.scan("TRADES").scan("QUOTES");
    return Lockstep.asofJoin(
        builder,
        JoinRelType.LEFT,
        builder.equals(builder.field(2, 0, "SYM"), builder.field(2, 1, "SYM")),
        builder.greaterThanOrEqual(builder.field(2, 0, "TS"), builder.field(2, 1, "TS")));
  }

  @Test
  void plansSqlThroughFrameworks() throws Exception {
    SqlParser.Config parser = SqlParser.config().withParserFactory(new LockstepParserFactory());
    String sql = "SELECT t.price, q.price FROM trades t LEFT ASOF JOIN quotes q ON t.sym = q.sym";
    assertThat(run(plan(market, parser, sql)), contains("1.0,10.0", "2.0,null", "3.0,30.0"));
  }

  @Test
  void knowsItsOwnTablesWhenGivenTheSchema(@TempDir Path directory) throws Exception {
    SchemaPlus files = addFiles(directory);
    RelNode plan = plan(files, Lockstep.parserConfig(files), "SELECT ts, v FROM m WHERE v > 0");
    RelMetadataQuery metadata = metadata();
    assertThat(describe(metadata.getColumnOrigin(plan, 1)), is("[files, m]1"));
    assertThat(run(plan), contains("2024-01-01 00:00:00.000,1"));
  }

  private SchemaPlus addFiles(Path directory) throws IOException {
    Files.writeString(directory.resolve("m.csv"), "ts,v\n2024-01-01 00:00:00,1\n");
    Map<String, Object> operand = Map.of("directory", directory.toString());
    return root.add("files", new LockstepSchemaFactory().create(root, "files", operand));
  }

  @Test
  void keepsAFilterOnTheRightSideAboveTheJoin() throws SQLException {
    asofJoin().filter(builder.lessThan(builder.field(5), builder.literal(25)));
    assertThat(
        run(builder.project(builder.field(2), builder.field(5)).build()), contains("1.0,10.0"));
  }

  @Test
  void buildsAWindowJoin() throws SQLException {
    builder.scan("TRADES").scan("QUOTES");
    Lockstep.windowJoin(builder, Duration.ofMillis(-500), Duration.ofMillis(500))
        .aggregate(builder.groupKey(2), builder.sum(builder.field(5)))
        .sort(0);
    assertThat(run(builder.build()), contains("1.0,10.0", "2.0,20.0", "3.0,50.0"));
  }

  @Test
  void runsAnyQueryOverTheHostsNodes() throws SQLException {
    builder.scan("TRADES").project(builder.field("TS"));
    Lockstep.query(builder, "SELECT count(*) AS n FROM times INTERVAL(2s)", "times");
    assertThat(run(builder.project(builder.field("n")).build()), contains("1", "2"));
  }

  @Test
  void refusesConditionsThatAreNotAnAsofJoins() {
    builder.scan("TRADES").scan("QUOTES");
    IllegalArgumentException error =
        assertThrows(
            IllegalArgumentException.class, () -> Lockstep.asofJoin(builder, JoinRelType.LEFT));
    assertThat(error.getMessage(), containsString("exactly one inequality"));
  }

  @Test
  void replacesCalcitesAsofJoin() throws Exception {
    String sql =
        """
        SELECT t.price, q.price FROM trades t ASOF JOIN quotes q
        MATCH_CONDITION t.ts >= q.ts ON t.sym = q.sym""";
    HepPlanner planner =
        new HepPlanner(HepProgram.builder().addRuleInstance(Lockstep.asofJoinRule()).build());
    planner.setRoot(plan(market, SqlParser.config(), sql));
    RelNode plan = planner.findBestExp();
    assertThat(RelOptUtil.toString(plan), containsString("LogicalTimeJoin"));
    assertThat(run(plan), contains("1.0,10.0", "3.0,30.0"));
  }

  @Test
  void givesTheHostTimetruncate() throws Exception {
    String sql = "SELECT timetruncate(ts, INTERVAL '2' SECOND) FROM trades WHERE price = 3";
    assertThat(run(plan(market, SqlParser.config(), sql)), contains("1970-01-01 00:00:02.000"));
  }

  @Test
  void describesItsNodesAndLeavesTheHostsMetadataAlone() {
    builder.getCluster().setMetadataProvider(Lockstep.metadata());
    JaninoRelMetadataProvider before = RelMetadataQuery.THREAD_PROVIDERS.get();
    RelNode join = asofJoin().build();
    assertThat(RelMetadataQuery.THREAD_PROVIDERS.get(), sameInstance(before));
    RelMetadataQuery metadata = metadata();
    assertThat(metadata.getRowCount(join), is(metadata.getRowCount(join.getInput(0))));
    assertThat(metadata.collations(join), contains(RelCollations.of(0)));
    assertThat(describe(metadata.getColumnOrigin(join, 5)), is("[MARKET, QUOTES]2"));
  }

  private static RelMetadataQuery metadata() {
    RelMetadataQuery.THREAD_PROVIDERS.set(JaninoRelMetadataProvider.of(Lockstep.metadata()));
    return RelMetadataQuery.instance();
  }

  private static String describe(@Nullable RelColumnOrigin origin) {
    return Objects.requireNonNull(origin).getOriginTable().getQualifiedName().toString()
        + origin.getOriginColumnOrdinal();
  }
}
