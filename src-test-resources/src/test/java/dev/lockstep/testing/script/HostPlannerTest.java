package dev.lockstep.testing.script;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.is;

import com.google.common.base.Throwables;
import dev.lockstep.jdbc.internal.driver.LockstepConnection;
import dev.lockstep.rel.LockstepOperatorTable;
import dev.lockstep.rel.LogicalTimeJoin;
import dev.lockstep.rel.SeriesRel;
import dev.lockstep.rel.internal.Plans;
import dev.lockstep.rules.LockstepPrograms;
import dev.lockstep.rules.LockstepRules;
import dev.lockstep.rules.internal.Plan;
import dev.lockstep.rules.internal.base.Nodes;
import dev.lockstep.session.internal.Session;
import java.io.IOException;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.calcite.DataContext;
import org.apache.calcite.DataContexts;
import org.apache.calcite.adapter.enumerable.EnumerableConvention;
import org.apache.calcite.adapter.enumerable.EnumerableInterpretable;
import org.apache.calcite.adapter.enumerable.EnumerableRel;
import org.apache.calcite.plan.RelOptSchema;
import org.apache.calcite.plan.RelOptTable;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelRoot;
import org.apache.calcite.rel.core.Collect;
import org.apache.calcite.rel.core.Correlate;
import org.apache.calcite.rel.core.RepeatUnion;
import org.apache.calcite.rel.core.Sample;
import org.apache.calcite.rel.core.Sort;
import org.apache.calcite.rel.core.TableFunctionScan;
import org.apache.calcite.rel.core.Uncollect;
import org.apache.calcite.rel.externalize.RelJsonReader;
import org.apache.calcite.rel.externalize.RelJsonWriter;
import org.apache.calcite.runtime.Bindable;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql2rel.RelFieldTrimmer;
import org.apache.calcite.tools.Program;
import org.apache.calcite.tools.Programs;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/**
 * Takes the logical plan of every query in the scripts, whose rows {@code ScriptTest} checks, the
 * ways that a host would: each must give the rows that the standard program gives.
 */
class HostPlannerTest {
  /** The nodes that a host must run by its own rules under Volcano. */
  private static final List<Class<?>> WITHOUT_CONVERTER =
      List.of(
          Correlate.class,
          RepeatUnion.class,
          Uncollect.class,
          Collect.class,
          TableFunctionScan.class,
          Sample.class);

  /** Gives a plan that can run, or null if the way does not apply. */
  private interface Way {
    @Nullable RelNode plan(RelNode logical) throws IOException;
  }

  @TestFactory
  Stream<DynamicTest> underVolcano() {
    return tests(
        "volcano",
        logical ->
            contains(
                    logical,
                    node -> WITHOUT_CONVERTER.stream().anyMatch(kind -> kind.isInstance(node)))
                ? null
                : run(Programs.ofRules(LockstepRules.ALL_RULES), logical));
  }

  @TestFactory
  Stream<DynamicTest> throughJson() {
    return tests(
        "json",
        logical ->
            hasOwnNodes(logical) && !contains(logical, RepeatUnion.class::isInstance)
                ? run(LockstepPrograms.standard(), readBack(logical))
                : null);
  }

  @TestFactory
  Stream<DynamicTest> afterCalcitesTrimmer() {
    return tests(
        "trimmer",
        logical ->
            hasOwnNodes(logical)
                ? run(
                    LockstepPrograms.standard(),
                    new RelFieldTrimmer(null, Nodes.BUILDERS.create(logical.getCluster(), null))
                        .trim(logical))
                : null);
  }

  private static Stream<DynamicTest> tests(String name, Way way) {
    return Script.all().stream()
        .map(
            file ->
                DynamicTest.dynamicTest(
                    file.getParent().getFileName() + "/" + file.getFileName() + " [" + name + "]",
                    () -> check(new Script(file), name, way)));
  }

  private static void check(Script script, String name, Way way) throws SQLException {
    List<String> faults = new ArrayList<>();
    Connection connection = null;
    for (Step step : script.steps()) {
      if (step.sql.contains("${") || (step.connect != null && step.connect.contains("${"))) {
        break;
      }
      if (step.connect != null) {
        if (connection != null) {
          connection.close();
        }
        connection = LocalRun.DEFAULT.connect(ScriptRunner.parseProperties(step.connect));
      }
      if (step.error != null) {
        continue;
      }
      Session session =
          Objects.requireNonNull(connection).unwrap(LockstepConnection.class).session();
      Plan plan = session.prepare(step.sql).plan();
      if (plan == null) {
        try (Statement statement = connection.createStatement()) {
          statement.execute(step.sql);
        }
      } else if (!step.skippedRuns.contains(name)) {
        String fault = difference(Plans.withFreshTraits(plan.logical()), way);
        if (fault != null) {
          faults.add(
              script.file().getFileName() + ":" + step.line + ": " + step.sql + "\n  " + fault);
        }
      }
    }
    if (connection != null) {
      connection.close();
    }
    assertThat(String.join("\n", faults), faults.size(), is(0));
  }

  private static @Nullable String difference(RelNode logical, Way way) {
    try {
      RelNode other = way.plan(logical);
      if (other == null) {
        return null;
      }
      boolean ordered =
          RelRoot.of(logical, SqlKind.SELECT).rel instanceof Sort sort
              && !sort.collation.getKeys().isEmpty();
      List<String> actual = rows(other, ordered);
      List<String> expected = rows(run(LockstepPrograms.standard(), logical), ordered);
      return actual.equals(expected)
          ? null
          : expected + " became\n  " + actual + "\n" + RelOptUtil.toString(other);
    } catch (IOException | RuntimeException | AssertionError e) {
      return String.join(
          "\n",
          Throwables.getStackTraceAsString(Throwables.getRootCause(e))
              .lines()
              .limit(Integer.getInteger("trace", 5))
              .toList());
    }
  }

  private static boolean hasOwnNodes(RelNode plan) {
    return contains(plan, node -> node instanceof LogicalTimeJoin || node instanceof SeriesRel);
  }

  private static boolean contains(RelNode node, Predicate<RelNode> test) {
    return test.test(node) || node.getInputs().stream().anyMatch(input -> contains(input, test));
  }

  private static RelNode run(Program program, RelNode logical) {
    RelTraitSet traits = logical.getTraitSet().replace(EnumerableConvention.INSTANCE).simplify();
    return program.run(logical.getCluster().getPlanner(), logical, traits, List.of(), List.of());
  }

  private static RelNode readBack(RelNode logical) throws IOException {
    RelJsonWriter writer = new RelJsonWriter();
    logical.explain(writer);
    RelOptSchema tables =
        RelOptUtil.findAllTables(logical).stream()
            .map(RelOptTable::getRelOptSchema)
            .filter(Objects::nonNull)
            .findFirst()
            .orElse(null);
    return new RelJsonReader(
            logical.getCluster(),
            tables,
            null,
            json -> json.withOperatorTable(LockstepOperatorTable.instance()))
        .read(writer.asString());
  }

  private static List<String> rows(RelNode plan, boolean ordered) {
    Map<String, Object> variables =
        new HashMap<>(Map.of(DataContext.Variable.UTC_TIMESTAMP.camelName, 1_700_000_000_000L));
    Bindable<?> code =
        EnumerableInterpretable.toBindable(
            variables, null, (EnumerableRel) plan, EnumerableRel.Prefer.ARRAY);
    List<String> rows = new ArrayList<>();
    for (Object row : code.bind(DataContexts.of(variables))) {
      rows.add(Arrays.deepToString(row instanceof Object[] values ? values : new Object[] {row}));
    }
    if (!ordered) {
      Collections.sort(rows);
    }
    return rows;
  }
}
