package dev.lockstep.dialect;

import static dev.lockstep.dialect.MarketSchema.config;
import static dev.lockstep.dialect.MarketSchema.outline;
import static dev.lockstep.dialect.MarketSchema.plan;
import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.sameInstance;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.calcite.DataContext;
import org.apache.calcite.DataContexts;
import org.apache.calcite.adapter.enumerable.EnumerableConvention;
import org.apache.calcite.adapter.enumerable.EnumerableInterpretable;
import org.apache.calcite.adapter.enumerable.EnumerableRel;
import org.apache.calcite.config.CalciteConnectionConfig;
import org.apache.calcite.config.CalciteConnectionProperty;
import org.apache.calcite.jdbc.CalciteConnection;
import org.apache.calcite.plan.Context;
import org.apache.calcite.plan.Contexts;
import org.apache.calcite.plan.ConventionTraitDef;
import org.apache.calcite.plan.RelOptCostFactory;
import org.apache.calcite.plan.RelOptCostImpl;
import org.apache.calcite.plan.RelOptPlanner;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.RelDistributionTraitDef;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelRoot;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.rel.type.RelDataTypeSystem;
import org.apache.calcite.rel.type.RelDataTypeSystemImpl;
import org.apache.calcite.runtime.Bindable;
import org.apache.calcite.runtime.CalciteException;
import org.apache.calcite.schema.SchemaPlus;
import org.apache.calcite.schema.impl.ViewTable;
import org.apache.calcite.sql.SqlBasicFunction;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.SqlOperatorTable;
import org.apache.calcite.sql.fun.SqlLibrary;
import org.apache.calcite.sql.fun.SqlLibraryOperatorTableFactory;
import org.apache.calcite.sql.parser.SqlParseException;
import org.apache.calcite.sql.type.OperandTypes;
import org.apache.calcite.sql.type.ReturnTypes;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.util.SqlOperatorTables;
import org.apache.calcite.sql2rel.SqlRexConvertletTable;
import org.apache.calcite.sql2rel.StandardConvertletTable;
import org.apache.calcite.tools.FrameworkConfig;
import org.apache.calcite.tools.Planner;
import org.apache.calcite.tools.Programs;
import org.apache.calcite.tools.ValidationException;
import org.apache.calcite.util.CancelFlag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.api.io.TempDir;

/** What a host's configuration means to the planner. */
class LockstepPlannerTest {
  private static final String ASOF =
      "SELECT t.price, q.bid FROM trades t LEFT ASOF JOIN quotes q ON t.sym = q.sym";

  @Test
  void plansOneQueryAfterAnother() throws Exception {
    try (Planner planner = LockstepPlanner.create(config().build())) {
      RelNode first = plan(planner, ASOF).project();
      assertThat(outline(first), is("TimeJoin(trades, quotes)"));
      assertThat(first.getRowType().getFieldNames(), contains("price", "bid"));
      assertThat(
          RelOptUtil.findAllTableQualifiedNames(first),
          contains("[market, trades]", "[market, quotes]"));
      assertThat(outline(plan(planner, "FROM MARKET.QUOTES").project()), is("quotes"));
    }
  }

  @Test
  void stockProgramRunsAnOrderedQueryWithASubquery() throws Exception {
    FrameworkConfig config = config().programs(Programs.standard()).build();
    Planner planner = LockstepPlanner.create(config);
    RelRoot root =
        plan(
            planner,
            "SELECT (SELECT count(*) FROM trades o WHERE o.sym = t.sym AND o.price <= t.price) AS n"
                + " FROM trades t ORDER BY price DESC");
    assertThat(root.fields.rightList(), contains("n"));
    RelTraitSet wanted =
        planner.getEmptyTraitSet().replace(EnumerableConvention.INSTANCE).replace(root.collation);
    EnumerableRel physical = (EnumerableRel) planner.transform(0, wanted, root.rel);

    Map<String, Object> stashed = new HashMap<>();
    Bindable<?> program =
        EnumerableInterpretable.toBindable(stashed, null, physical, EnumerableRel.Prefer.ARRAY);
    SchemaPlus schemas = config.getDefaultSchema().getParentSchema();
    try (Connection calcite = DriverManager.getConnection("jdbc:calcite:")) {
      DataContext data = DataContexts.of(calcite.unwrap(CalciteConnection.class), schemas);
      assertThat(
          program.bind(data).select(row -> ((Object[]) row)[0]).toList(), contains(1L, 2L, 1L));
    }
  }

  @Test
  void takesTraitsContextAndCostsFromTheHost() throws Exception {
    RelOptCostFactory costs = RelOptCostImpl.FACTORY;
    Planner planner =
        LockstepPlanner.create(
            config()
                .traitDefs(ConventionTraitDef.INSTANCE, RelDistributionTraitDef.INSTANCE)
                .costFactory(costs)
                .context(Contexts.of("the host's own"))
                .build());
    RelOptPlanner optimizer = plan(planner, ASOF).rel.getCluster().getPlanner();
    assertThat(
        optimizer.getRelTraitDefs(),
        contains(ConventionTraitDef.INSTANCE, RelDistributionTraitDef.INSTANCE));
    assertThat(optimizer.getCostFactory(), sameInstance(costs));
    assertThat(optimizer.getContext().unwrap(String.class), is("the host's own"));
    assertThat(optimizer.getContext().unwrap(ZoneId.class), is(ZoneOffset.UTC));
  }

  @Test
  void plansInTheZoneOfTheContext() throws Exception {
    Object settings =
        CalciteConnectionConfig.DEFAULT.set(CalciteConnectionProperty.TIME_ZONE, "Asia/Tokyo");
    for (Object zone : List.of(ZoneId.of("Asia/Tokyo"), settings)) {
      Planner planner = LockstepPlanner.create(config().context(Contexts.of(zone)).build());
      Context context = plan(planner, ASOF).rel.getCluster().getPlanner().getContext();
      assertThat(context.unwrap(ZoneId.class), is(ZoneId.of("Asia/Tokyo")));
    }
  }

  @Test
  void hostsFunctionsAddToOurs() throws Exception {
    SqlOperator score = SqlBasicFunction.create("SCORE", ReturnTypes.INTEGER, OperandTypes.ANY);
    SqlOperatorTable operators =
        SqlOperatorTables.chain(
            SqlOperatorTables.of(score),
            SqlLibraryOperatorTableFactory.INSTANCE.getOperatorTable(
                SqlLibrary.STANDARD, SqlLibrary.BIG_QUERY));
    String sql = "SELECT score(sym) AS s, date_trunc('day', ts) AS d, abs(price) AS p FROM trades";
    RelNode plan = plan(LockstepPlanner.create(config().operatorTable(operators).build()), sql).rel;
    assertThat(RelOptUtil.toString(plan), containsString("SCORE($1)"));
    assertThat(
        RelOptUtil.getFieldTypeList(plan.getRowType()).subList(0, 2).toString(),
        is("[INTEGER, TIMESTAMP(3)]"));

    SqlRexConvertletTable convertlets =
        call ->
            call.getOperator() == score
                ? (context, node) -> context.getRexBuilder().makeExactLiteral(BigDecimal.TEN)
                : StandardConvertletTable.INSTANCE.get(call);
    Planner converting =
        LockstepPlanner.create(
            config().operatorTable(operators).convertletTable(convertlets).build());
    assertThat(RelOptUtil.toString(plan(converting, sql).rel), containsString("s=[10]"));
  }

  @Test
  void followsTheHostsTypeSystemButKeepsNanoseconds() throws Exception {
    RelDataTypeSystem exactMeans =
        new RelDataTypeSystemImpl() {
          @Override
          public RelDataType deriveAvgAggType(RelDataTypeFactory types, RelDataType argument) {
            return types.createSqlType(SqlTypeName.DECIMAL, 12, 4);
          }
        };
    Planner planner = LockstepPlanner.create(config().typeSystem(exactMeans).build());
    RelDataType row =
        planner.validateAndGetType(
                planner.parse("SELECT avg(1), CAST(ts AS TIMESTAMP(9)) FROM trades GROUP BY ts"))
            .right;
    assertThat(RelOptUtil.getFieldTypeList(row).toString(), is("[DECIMAL(12, 4), TIMESTAMP(9)]"));
  }

  @Test
  void expandsViews() throws Exception {
    FrameworkConfig config = config().build();
    SchemaPlus market = config.getDefaultSchema();
    market.add(
        "dear",
        ViewTable.viewMacro(
            market,
            "SELECT * FROM \"trades\" WHERE \"price\" > 15",
            List.of("market"),
            List.of("market", "dear"),
            false));
    RelNode plan = plan(LockstepPlanner.create(config), "FROM dear ASOF JOIN quotes ON (sym)").rel;
    assertThat(outline(plan), is("TimeJoin(Filter(trades), quotes)"));
  }

  @Test
  void typesParameters() throws Exception {
    Planner planner = LockstepPlanner.create(config().build());
    planner.validate(
        planner.parse("SELECT lag(price, ?) OVER (ORDER BY ts) FROM trades WHERE sym = ?"));
    assertThat(
        RelOptUtil.getFieldTypeList(planner.getParameterRowType()).toString(),
        is("[BIGINT, VARCHAR]"));
  }

  @Test
  void readsAndWritesNoFile(@TempDir Path folder) throws Exception {
    Path file = Files.writeString(folder.resolve("secret.csv"), "word\nswordfish\n");
    Planner planner = LockstepPlanner.create(config().build());
    for (String table : List.of("'%s'", "read_csv('%s')", "TABLE(read_parquet('%s'))")) {
      String sql = "SELECT * FROM " + table.formatted(file);
      String message =
          assertThrows(ValidationException.class, () -> plan(planner, sql)).getMessage();
      assertThat(
          message, containsString(table.contains("(") ? "No file can be read" : "not found"));
    }
    SqlParseException copy =
        assertThrows(SqlParseException.class, () -> planner.parse("COPY trades TO '" + file + "'"));
    assertThat(copy.getMessage(), containsString("Only a query"));
  }

  @Test
  void cancelFlagStopsEachStage() throws Exception {
    CancelFlag flag = new CancelFlag(new AtomicBoolean());
    Planner planner = LockstepPlanner.create(config().context(Contexts.of(flag)).build());
    SqlNode unvalidated = planner.parse(ASOF);
    SqlNode validated = planner.validate(planner.parse(ASOF));
    flag.requestCancel();
    for (Executable stage :
        List.<Executable>of(
            () -> planner.rel(validated),
            () -> planner.validate(unvalidated),
            () -> planner.parse(ASOF))) {
      assertThat(
          assertThrows(CalciteException.class, stage).getMessage(), containsString("aborted"));
    }
  }

  @Test
  void refusesAnUnknownDialect() {
    assertThrows(
        IllegalArgumentException.class, () -> LockstepPlanner.create(config().build(), "cobol"));
  }
}
