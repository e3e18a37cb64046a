package dev.lockstep.rules;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.empty;
import static org.hamcrest.Matchers.hasItem;
import static org.hamcrest.Matchers.matchesPattern;

import com.google.common.base.Throwables;
import com.google.common.io.Resources;
import dev.lockstep.rel.LogicalTimeWindow;
import dev.lockstep.rules.internal.PlannerPhases;
import dev.lockstep.rules.internal.base.PlanRule;
import dev.lockstep.rules.internal.base.PlanTerms;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.IntUnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.calcite.adapter.enumerable.EnumerableRules;
import org.apache.calcite.plan.RelOptListener;
import org.apache.calcite.plan.RelOptPlanner;
import org.apache.calcite.plan.RelOptRule;
import org.apache.calcite.plan.hep.HepPlanner;
import org.apache.calcite.plan.hep.HepProgram;
import org.apache.calcite.plan.volcano.RelSubset;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.convert.ConverterRule;
import org.apache.calcite.rel.core.AggregateCall;
import org.apache.calcite.rel.logical.LogicalFilter;
import org.apache.calcite.rel.logical.LogicalProject;
import org.apache.calcite.rex.RexInputRef;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;

/**
 * Fires each rule by itself, under Hep and under Volcano, and checks the plan before and after. The
 * cases are in {@code rules.txt}, which describes their form.
 */
class EachRuleTest {
  private static final Map<String, RelOptRule> RULES =
      Stream.concat(PlannerPhases.of(true).rules().stream(), LockstepRules.ALL_RULES.stream())
          .distinct()
          .collect(
              Collectors.toMap(rule -> rule.toString().replaceFirst("\\(.*", ""), rule -> rule));

  /** Make the plans that no query is converted to. */
  private static final Map<String, RelOptRule> SETUPS =
      Map.of(
          "Enumerable", EnumerableRules.ENUMERABLE_TABLE_SCAN_RULE,
          "true",
              PlanRule.of(
                  "True",
                  LogicalFilter.class,
                  filter ->
                      filter.getCondition().isAlwaysTrue()
                          ? null
                          : LogicalFilter.create(
                              filter.getInput(),
                              filter.getCluster().getRexBuilder().makeLiteral(true))),
          "widen",
              PlanRule.of(
                  "Widen",
                  LogicalTimeWindow.class,
                  LogicalProject.class,
                  EachRuleTest::overWholeTable));

  private final MarketHost host = new MarketHost();

  @AfterEach
  void close() throws SQLException {
    host.close();
  }

  private static List<Map<String, String>> cases() throws IOException {
    String text = Resources.toString(Resources.getResource("rules.txt"), StandardCharsets.UTF_8);
    return Stream.of(text.split("\n\n"))
        .filter(block -> !block.startsWith("#"))
        .map(
            block ->
                block
                    .lines()
                    .map(line -> line.split(": ", 2))
                    .collect(Collectors.toMap(pair -> pair[0], pair -> pair[1])))
        .toList();
  }

  @Test
  void everyRuleHasACase() throws IOException {
    Set<String> missing = new TreeSet<>(RULES.keySet());
    cases().forEach(each -> missing.remove(each.get("rule")));
    assertThat(missing, empty());
  }

  @TestFactory
  Stream<DynamicTest> underHep() throws IOException {
    return cases().stream()
        .map(
            each ->
                DynamicTest.dynamicTest(each.get("rule") + " under Hep", () -> check(each, false)));
  }

  @TestFactory
  Stream<DynamicTest> underVolcano() throws IOException {
    return cases().stream()
        .filter(each -> !"Hep".equals(each.get("only")))
        .map(
            each ->
                DynamicTest.dynamicTest(
                    each.get("rule") + " under Volcano", () -> check(each, true)));
  }

  private void check(Map<String, String> each, boolean searches) {

    RelOptRule rule = RULES.get(each.get("rule"));
    RelNode plan =
        each.containsKey("stock") ? host.stock(each.get("stock")) : host.logical(each.get("sql"));
    for (String name : each.containsKey("first") ? each.get("first").split(", ") : new String[0]) {
      plan =
          MarketHost.hep(
              plan,
              List.of(Objects.requireNonNullElseGet(RULES.get(name), () -> SETUPS.get(name))));
    }
    RelOptPlanner planner = plan.getCluster().getPlanner();
    if (searches) {
      planner.clear();
      planner.addRule(rule);
      planner.setRuleDescExclusionFilter(
          Pattern.compile("(?!" + Pattern.quote(rule.toString()) + ").*"));
    } else {
      planner = new HepPlanner(HepProgram.builder().addMatchLimit(1).addRuleInstance(rule).build());
    }
    Changes changes = new Changes();
    planner.addListener(changes);
    planner.setRoot(plan);
    if (rule instanceof ConverterRule converter) {
      planner.setRoot(
          planner.changeTraits(
              planner.getRoot().stripped(), plan.getTraitSet().replace(converter.getOutTrait())));
    }
    try {
      planner.findBestExp();
    } catch (RelOptPlanner.CannotPlanException e) {
      assertThat("One rule is not enough for Volcano to finish a plan", searches);
    } catch (RuntimeException e) {
      changes.seen.add(Throwables.getRootCause(e).getMessage());
    }
    String expected =
        each.containsKey("error")
            ? each.get("error")
            : each.get("before") + " => " + each.get("after");
    assertThat(
        changes.seen,
        hasItem(
            matchesPattern(
                Stream.of(expected.split("\\.\\.", -1))
                    .map(Pattern::quote)
                    .collect(Collectors.joining(".*")))));
  }

  private static RelNode overWholeTable(LogicalTimeWindow window, LogicalProject input) {
    IntUnaryOperator source = column -> ((RexInputRef) input.getProjects().get(column)).getIndex();
    AggregateCall call = window.calls().get(0);
    return LogicalTimeWindow.create(
        input.getInput(),
        List.of(),
        source.applyAsInt(window.timeColumn()),
        window.clause(),
        List.of(),
        null,
        List.of(call.withArgList(List.of(source.applyAsInt(call.getArgList().get(0))))));
  }

  /** Returns a plan on one line, as {@code Name[terms](inputs)}. */
  private static String line(RelNode given) {
    RelNode node = given instanceof RelSubset subset ? subset.getOriginal() : given.stripped();
    PlanTerms terms = new PlanTerms();
    node.explain(terms);
    return node.getRelTypeName().replace("Logical", "")
        + terms.terms().entrySet().stream()
            .map(Object::toString)
            .collect(Collectors.joining(", ", "[", "]"))
        + (node.getInputs().isEmpty()
            ? ""
            : node.getInputs().stream()
                .map(EachRuleTest::line)
                .collect(Collectors.joining(", ", "(", ")")));
  }

  /** Notes each change that a rule makes. */
  private static final class Changes implements RelOptListener {
    final List<String> seen = new ArrayList<>();

    @Override
    public void ruleProductionSucceeded(RuleProductionEvent event) {
      if (event.isBefore()) {
        seen.add(line(event.getRuleCall().rel(0)) + " => " + line(event.getRel()));
      }
    }

    @Override
    public void relEquivalenceFound(RelEquivalenceEvent event) {}

    @Override
    public void ruleAttempted(RuleAttemptedEvent event) {}

    @Override
    public void relDiscarded(RelDiscardedEvent event) {}

    @Override
    public void relChosen(RelChosenEvent event) {}
  }
}
