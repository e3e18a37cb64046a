package dev.lockstep.testing;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.empty;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.not;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.lockstep.dialect.internal.Dialect;
import dev.lockstep.dialect.internal.Language;
import dev.lockstep.dialect.internal.convert.QueryTranslator;
import dev.lockstep.dialect.internal.function.FunctionTable;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.internal.Cancellation;
import dev.lockstep.engine.internal.Execution;
import dev.lockstep.engine.internal.Resources;
import dev.lockstep.rel.LockstepOperatorTable;
import dev.lockstep.rel.LogicalRowFunctions;
import dev.lockstep.rel.internal.function.BoundAggregate;
import dev.lockstep.rel.internal.function.FunctionDescription;
import dev.lockstep.rel.internal.type.Types;
import dev.lockstep.rules.internal.expression.ExpressionTranslator;
import dev.lockstep.testing.script.Script;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.calcite.jdbc.CalciteSchema;
import org.apache.calcite.rel.RelCollations;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Aggregate;
import org.apache.calcite.rel.core.AggregateCall;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rel.externalize.RelJsonReader;
import org.apache.calcite.rel.externalize.RelJsonWriter;
import org.apache.calcite.rel.logical.LogicalAggregate;
import org.apache.calcite.rel.logical.LogicalValues;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexOver;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.parser.SqlParseException;
import org.apache.calcite.sql.util.SqlOperatorTables;
import org.apache.calcite.tools.Frameworks;
import org.apache.calcite.tools.Planner;
import org.apache.calcite.tools.ValidationException;
import org.apache.calcite.util.ImmutableBitSet;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;

/** Every function keeps its meaning through Calcite's JSON, given {@link LockstepOperatorTable}. */
class OperatorTableTest {
  private static final ZoneId ZONE = ZoneId.of("Europe/Berlin");
  private static final Map<String, String> VALUES =
      Map.of(
          "n", "CAST(7 AS INTEGER)",
          "d", "CAST('2.25' AS DOUBLE)",
          "m", "CAST('12.345' AS DECIMAL(9, 3))",
          "s", "CAST('ab-c1 ' AS VARCHAR)",
          "t", "CAST('2024-03-30 12:00:00.5' AS TIMESTAMP(3))",
          "u", "CAST('2024-03-31 01:02:03.123456789' AS TIMESTAMP(9))");
  private static final String TABLE =
      " FROM (SELECT %s AS t, %s AS n, %s AS d) AS v"
          .formatted(VALUES.get("t"), VALUES.get("n"), VALUES.get("d"));

  /** Returns the calls on values, or those on columns. */
  private static List<String> calls(boolean onColumns) throws IOException {
    return Files.readString(
            Script.ROOT.resolve("src-test-resources/src/test/resources/function-calls.txt"))
        .split("\n\n", -1)[onColumns ? 1 : 0]
        .lines()
        .filter(line -> !line.startsWith("#"))
        .flatMap(line -> Stream.of(line.split("; ", -1)))
        .toList();
  }

  @Test
  void everyFunctionHasACall() throws IOException {
    List<String> calls = new ArrayList<>(calls(false));
    calls.addAll(calls(true));
    assertThat(
        FunctionTable.descriptions().stream()
            .map(FunctionDescription::name)
            // These become a node, and leave no call.
            .filter(name -> !name.matches("INTERP|INTERPOLATE|LOCF|\\w+_GAPFILL"))
            .filter(name -> calls.stream().noneMatch(call -> call.matches(name + "(\\(.*)?")))
            .toList(),
        empty());
  }

  @TestFactory
  Stream<DynamicTest> scalarsGiveTheSameValues() throws IOException {
    List<String> calls = calls(false);
    return Stream.of(Dialect.values())
        .map(
            dialect ->
                DynamicTest.dynamicTest(
                    dialect.toString(),
                    () -> {
                      List<String> changed = new ArrayList<>();
                      for (String call : calls) {
                        Project plan = (Project) plan("SELECT " + withValues(call), dialect);
                        List<Object> before = typeAndValue(plan);
                        List<Object> after = typeAndValue((Project) throughJson(plan));
                        if (!after.equals(before)) {
                          changed.add(call + ": " + before + " became " + after);
                        }
                      }
                      assertThat(String.join("\n", changed), changed.isEmpty());
                    }));
  }

  @Test
  void aggregatesKeepTheirConstants() throws IOException {
    for (String call : calls(true)) {
      List<RelNode> users = usersOfAggregates(plan("SELECT " + call + TABLE, Dialect.STANDARD));
      assertThat(call, users, not(empty()));
      for (RelNode user : users) {
        RelNode read = throughJson(user);

        assertThat(call, read.getRowType().getFieldList(), is(user.getRowType().getFieldList()));
        assertThat(call, meanings(read), is(meanings(user)));
      }
    }
  }

  @Test
  void anotherValidatorChecksTheOperands() throws SqlParseException, ValidationException {
    String time = "TIMESTAMP '2024-01-01 00:00:00'";
    assertThat(stockType("TIMETRUNCATE(" + time + ", INTERVAL '1' HOUR)"), is("TIMESTAMP(0)"));
    assertThat(stockType("SPREAD(1)"), is("DOUBLE"));
    assertThat(
        assertThrows(ValidationException.class, () -> stockType("TIMETRUNCATE(" + time + ", 1)"))
            .getMessage(),
        containsString("TIMETRUNCATE(time, duration [, zone])"));
    assertThat(
        assertThrows(ValidationException.class, () -> stockType("TOP(1, 2)")).getMessage(),
        containsString("TOP"));
  }

  private static String stockType(String call) throws SqlParseException, ValidationException {
    try (Planner planner =
        Frameworks.getPlanner(
            Frameworks.newConfigBuilder()
                .defaultSchema(Frameworks.createRootSchema(false))
                .operatorTable(LockstepOperatorTable.instance())
                .build())) {
      RelDataType row = planner.validateAndGetType(planner.parse("SELECT " + call)).right;
      return row.getFieldList().get(0).getType().toString();
    }
  }

  private static String withValues(String call) {
    return Pattern.compile("\\{(\\w)}").matcher(call).replaceAll(name -> VALUES.get(name.group(1)));
  }

  /** Adds a FROM clause, without which Calcite would put a literal into a VALUES node. */
  private static RelNode plan(String sql, Dialect dialect) {
    Language language = new Language(dialect, dialect.timeDigits(), ZONE);
    String whole = sql.endsWith(TABLE) ? sql : sql + " FROM (VALUES (1), (2)) AS v (x)";
    return new QueryTranslator(
            CalciteSchema.createRootSchema(false), List.of(), language, SqlOperatorTables.of())
        .convert(QueryTranslator.parse(whole, language))
        .plan();
  }

  private static RelNode throughJson(RelNode plan) throws IOException {
    RelJsonWriter writer = new RelJsonWriter();
    plan.explain(writer);
    return new RelJsonReader(
            plan.getCluster(),
            null,
            null,
            json -> json.withOperatorTable(LockstepOperatorTable.instance()))
        .read(writer.asString());
  }

  /** Calcite derives the types of its own operators anew, so a DECIMAL may have other digits. */
  private static List<Object> typeAndValue(Project plan) {
    RexNode call = plan.getProjects().get(0);
    Execution execution =
        new Execution(
            Resources.defaults(), List.of(), Instant.EPOCH, new Cancellation(Duration.ZERO));
    Object value;
    try {
      value =
          new ExpressionTranslator(plan.getCluster().getRexBuilder(), ZONE)
              .constant(call, execution);
    } catch (LockstepException e) {
      value = e.getMessage();
    }
    return value instanceof BigDecimal number
        ? List.of(number.stripTrailingZeros())
        : Arrays.asList(Types.of(call.getType()), value);
  }

  /**
   * Returns the aggregates and the projections with OVER in a plan, as stock nodes over no rows.
   */
  private static List<RelNode> usersOfAggregates(RelNode plan) {
    List<RelNode> users = new ArrayList<>();
    List<AggregateCall> calls =
        plan instanceof Aggregate aggregate
            ? aggregate.getAggCallList()
            : plan instanceof LogicalRowFunctions functions ? functions.calls() : List.of();
    if (!calls.isEmpty()) {
      // Calcite writes no collation; the operator's form says that one is needed.
      List<AggregateCall> plain =
          calls.stream().map(call -> call.withCollation(RelCollations.EMPTY)).toList();
      users.add(
          LogicalAggregate.create(noRows(plan), List.of(), ImmutableBitSet.of(), null, plain));
    }
    if (plan instanceof Project project && project.containsOver()) {
      users.add(project.copy(project.getTraitSet(), List.of(noRows(plan))));
    }
    plan.getInputs().forEach(input -> users.addAll(usersOfAggregates(input)));
    return users;
  }

  private static RelNode noRows(RelNode user) {
    return LogicalValues.createEmpty(user.getCluster(), user.getInput(0).getRowType());
  }

  private static List<Object> meanings(RelNode user) {
    Stream<SqlOperator> operators =
        user instanceof Aggregate aggregate
            ? aggregate.getAggCallList().stream().map(AggregateCall::getAggregation)
            : ((Project) user)
                .getProjects().stream()
                    .filter(RexOver.class::isInstance)
                    .map(over -> ((RexOver) over).getOperator());
    return operators
        .<Object>map(
            operator ->
                operator instanceof BoundAggregate bound
                    ? List.of(bound.function(), bound.form(), bound.options())
                    : operator)
        .toList();
  }
}
