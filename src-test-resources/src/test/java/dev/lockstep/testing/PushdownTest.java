package dev.lockstep.testing;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.allOf;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.endsWith;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.not;

import dev.lockstep.dialect.LockstepPlanner;
import dev.lockstep.jdbc.Lockstep;
import dev.lockstep.jdbc.LockstepParserFactory;
import dev.lockstep.rules.LockstepPrograms;
import dev.lockstep.rules.LockstepRules;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Properties;
import java.util.StringJoiner;
import java.util.function.Consumer;
import org.apache.calcite.adapter.enumerable.EnumerableConvention;
import org.apache.calcite.avatica.ConnectStringParser;
import org.apache.calcite.jdbc.CalciteConnection;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.runtime.Hook;
import org.apache.calcite.schema.SchemaPlus;
import org.apache.calcite.tools.FrameworkConfig;
import org.apache.calcite.tools.Frameworks;
import org.apache.calcite.tools.Planner;
import org.apache.calcite.tools.Program;
import org.apache.calcite.tools.Programs;
import org.apache.calcite.tools.RelBuilder;
import org.apache.calcite.tools.RelRunner;
import org.apache.calcite.util.TimestampString;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** The SQL that reaches a database behind Calcite's JDBC adapter, under every way in. */
class PushdownTest {
  private static final String DATABASE = "jdbc:duckdb::memory:pushdown";
  private static final String MODEL =
      """
      inline:{version: '1.0', defaultSchema: 'db', schemas: [
        {name: 'db', type: 'jdbc', jdbcUrl: '%s', jdbcSchema: 'main'}]}"""
          .formatted(DATABASE);

  private static final String ASOF =
      """
      SELECT t.price, q.bid FROM trades t LEFT ASOF JOIN quotes q ON t.sym = q.sym TOLERANCE 1m
      WHERE t.sym = 'A' AND t.ts >= TIMESTAMP '2024-01-02 10:00:00' AND t.ts < TIMESTAMP '2024-01-02 11:00:00'""";
  private static final List<String> ASOF_ROWS = List.of("10,9", "30,29");

  private static Connection database;

  private final List<String> sent = Collections.synchronizedList(new ArrayList<>());
  private final Hook.Closeable listening =
      Hook.QUERY_PLAN.add(
          (Consumer<String>)
              sql ->
                  sent.add(
                      sql.replace("\"", "")
                          .replace('\n', ' ')
                          .replaceAll("\\w+\\.main\\.|main\\.", "")));
  private final Connection calcite = connect("jdbc:calcite:", "lex=JAVA");
  private final SchemaPlus schema =
      calcite.unwrap(CalciteConnection.class).getRootSchema().subSchemas().get("db");

  PushdownTest() throws SQLException {}

  @BeforeAll
  static void load() throws SQLException {
    database = DriverManager.getConnection(DATABASE);
    try (Statement statement = database.createStatement()) {
      statement.execute(
          """
          CREATE TABLE trades (ts TIMESTAMP, sym VARCHAR, price INTEGER, note VARCHAR);
          INSERT INTO trades VALUES ('2024-01-02 10:30:00', 'A', 30, ''), ('2024-01-02 10:00:10', 'A', 10, ''),
            ('2024-01-02 10:10:00', 'B', 20, 'it''s \\'), ('2024-01-02 12:00:00', 'A', 40, '');
          CREATE TABLE quotes (ts TIMESTAMP, sym VARCHAR, bid INTEGER, ask INTEGER);
          INSERT INTO quotes VALUES ('2024-01-02 10:30:00.0004', 'A', 29, 31), ('2024-01-02 09:59:30', 'A', 9, 11),
            ('2024-01-02 10:09:59', 'B', 19, 21), ('2024-01-02 08:00:00', 'A', 1, 2), (NULL, 'A', 0, 0)""");
    }
  }

  @AfterAll
  static void drop() throws SQLException {
    database.close();
  }

  @AfterEach
  void close() throws SQLException {
    listening.close();
    calcite.close();
  }

  private static Connection connect(String url, String settings) throws SQLException {
    Properties properties = ConnectStringParser.parse(settings);
    properties.put("model", MODEL);
    return DriverManager.getConnection(url, properties);
  }

  private static List<String> rows(PreparedStatement statement) throws SQLException {
    List<String> rows = new ArrayList<>();
    try (statement;
        ResultSet result = statement.executeQuery()) {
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

  private List<String> own(String settings, String sql) throws SQLException {
    try (Connection connection = connect("jdbc:lockstep:", settings)) {
      return rows(connection.prepareStatement(sql));
    }
  }

  private List<String> run(RelNode plan) throws SQLException {
    return rows(calcite.unwrap(RelRunner.class).prepareStatement(plan));
  }

  private static RelNode logical(Planner planner, String sql) throws Exception {
    return planner.rel(planner.validate(planner.parse(sql))).project();
  }

  private RelNode planned(Program program, String sql) throws Exception {
    Planner planner =
        LockstepPlanner.create(
            Frameworks.newConfigBuilder().defaultSchema(schema).programs(program).build());
    RelNode plan = logical(planner, sql);
    return planner.transform(0, plan.getTraitSet().replace(EnumerableConvention.INSTANCE), plan);
  }

  private String sentTo(String table) {
    return sent.stream()
        .filter(sql -> sql.contains("FROM " + table))
        .reduce((earlier, later) -> later)
        .orElseThrow();
  }

  /** Checks the rows of {@link #ASOF}, and that the database did all but the merge. */
  private void checkAsof(List<String> rows, boolean withTolerance) {
    assertThat(rows, is(ASOF_ROWS));
    assertThat(
        sentTo("trades"),
        allOf(
            containsString("sym = 'A'"),
            containsString("ts >= TIMESTAMP '2024-01-02 10:00:00"),
            containsString("ORDER BY ts"),
            not(containsString("note")),
            not(containsString("SELECT * FROM trades"))));
    assertThat(
        sentTo("quotes"),
        allOf(
            containsString("sym = 'A'"),
            containsString("ts < TIMESTAMP '2024-01-02 11:00:00.001'"),
            containsString("ORDER BY ts"),
            containsString("ts, sym, bid FROM")));
    assertThat(
        sentTo("quotes").contains("ts >= TIMESTAMP '2024-01-02 09:59:00"), is(withTolerance));
  }

  private static void checkNoLocalSort(String plan) {
    assertThat(
        plan, allOf(not(containsString("ColumnarSort")), not(containsString("EnumerableSort"))));
  }

  @Test
  void ownDriver() throws SQLException {
    checkAsof(own("", ASOF), true);
    checkNoLocalSort(own("", "EXPLAIN " + ASOF).toString());
  }

  @Test
  void stockDriver() throws SQLException {
    try (Connection stock =
        connect("jdbc:calcite:", "parserFactory=" + LockstepParserFactory.class.getName())) {
      checkAsof(rows(stock.prepareStatement(ASOF)), true);
    }
  }

  @Test
  void frameworks() throws Exception {
    FrameworkConfig config =
        Frameworks.newConfigBuilder()
            .defaultSchema(schema)
            .parserConfig(Lockstep.parserConfig(schema))
            .build();
    checkAsof(run(logical(Frameworks.getPlanner(config), ASOF)), true);
  }

  @Test
  void lockstepsOwnProgram() throws Exception {
    RelNode plan = planned(LockstepPrograms.standard(), ASOF);
    checkNoLocalSort(RelOptUtil.toString(plan));
    checkAsof(run(plan), true);
  }

  @Test
  void volcanoWithLockstepsRules() throws Exception {
    RelNode plan = planned(Programs.ofRules(LockstepRules.ALL_RULES), ASOF);
    checkNoLocalSort(RelOptUtil.toString(plan));
    checkAsof(run(plan), true);
  }

  @Test
  void calcitesStandardProgram() throws Exception {
    checkAsof(
        run(
            logical(
                LockstepPlanner.create(Frameworks.newConfigBuilder().defaultSchema(schema).build()),
                ASOF)),
        true);
  }

  @Test
  void relBuilder() throws SQLException {
    RelBuilder builder =
        RelBuilder.create(Frameworks.newConfigBuilder().defaultSchema(schema).build());
    builder.scan("trades").scan("quotes");
    Lockstep.asofJoin(
        builder,
        JoinRelType.LEFT,
        builder.equals(builder.field(2, 0, "sym"), builder.field(2, 1, "sym")),
        builder.greaterThanOrEqual(builder.field(2, 0, "ts"), builder.field(2, 1, "ts")));
    RexBuilder literals = builder.getRexBuilder();
    builder.filter(
        builder.equals(builder.field(1), builder.literal("A")),
        builder.greaterThanOrEqual(
            builder.field(0),
            literals.makeTimestampLiteral(new TimestampString("2024-01-02 10:00:00"), 0)),
        builder.lessThan(
            builder.field(0),
            literals.makeTimestampLiteral(new TimestampString("2024-01-02 11:00:00"), 0)));
    checkAsof(run(builder.project(builder.field("price"), builder.field("bid")).build()), false);
  }

  @Test
  void queryOverTheHostsScans() throws SQLException {
    RelBuilder builder =
        RelBuilder.create(Frameworks.newConfigBuilder().defaultSchema(schema).build());
    checkAsof(
        run(
            Lockstep.query(builder.scan("trades").scan("quotes"), ASOF, "trades", "quotes")
                .build()),
        true);
  }

  @Test
  void aWindowReadsItsColumnsInOrder() throws Exception {
    String sql = "SELECT max(bid) FROM quotes WHERE sym = 'A' INTERVAL(2h)";
    assertThat(own("", sql), contains("9", "29"));
    assertThat(sentTo("quotes"), is("SELECT ts, sym, bid FROM quotes WHERE sym = 'A' ORDER BY ts"));
    RelNode plan = planned(Programs.ofRules(LockstepRules.ALL_RULES), sql);
    checkNoLocalSort(RelOptUtil.toString(plan));
    assertThat(run(plan), contains("9", "29"));
    assertThat(sentTo("quotes"), is("SELECT ts, bid FROM quotes WHERE sym = 'A' ORDER BY ts"));
  }

  @Test
  void parametersBecomeLiteralsEachTime() throws SQLException {
    try (Connection connection = connect("jdbc:lockstep:", "")) {
      for (String hour : List.of("10", "12")) {
        PreparedStatement statement =
            connection.prepareStatement("SELECT count(*) FROM trades WHERE ts >= ?");
        statement.setString(1, "2024-01-02 " + hour + ":00:00");
        assertThat(rows(statement), contains(hour.equals("10") ? "4" : "1"));
        assertThat(
            sentTo("trades"),
            endsWith("WHERE ts >= TIMESTAMP '2024-01-02 " + hour + ":00:00.000'"));
      }
    }
  }

  @Test
  void aBoundCoversTheMillisecondThatCalciteCutsARowTo() throws SQLException {
    assertThat(
        own("", "SELECT bid FROM quotes WHERE ts = TIMESTAMP '2024-01-02 10:30:00'"),
        contains("29"));
    assertThat(sentTo("quotes"), endsWith("ts < TIMESTAMP '2024-01-02 10:30:00.001'"));
  }

  @Test
  void whatTheDatabaseCouldTakeOtherwiseStaysLocal() throws SQLException {
    assertThat(
        own(
            "",
            "SELECT bid FROM quotes WHERE ts < TIMESTAMP '2024-01-02 10:30:00.0002' AND bid > 20"),
        contains("29"));
    assertThat(sentTo("quotes"), endsWith("WHERE bid > 20"));
    assertThat(
        own("", "SELECT price FROM trades WHERE note = 'it''s \\' AND sym > 'A'"), contains("20"));
    assertThat(sentTo("trades"), not(containsString("WHERE")));
  }

  @Test
  void aZoneWhoseClockChangesKeepsTheSortLocal() throws SQLException {
    assertThat(own("timeZone=America/New_York", ASOF), is(ASOF_ROWS));
    assertThat(
        sentTo("quotes"),
        allOf(
            containsString("ts >= TIMESTAMP '2024-01-02 09:59:00.000'"),
            not(containsString("ORDER BY"))));
    checkAsof(own("timeZone=+05:30", ASOF), true);
  }
}
