package dev.lockstep.rules.internal;

import dev.lockstep.engine.internal.aggregate.AggregateFunction;
import dev.lockstep.rules.internal.fallback.FallbackRules;
import dev.lockstep.rules.internal.join.JoinRules;
import dev.lockstep.rules.internal.over.OverRules;
import dev.lockstep.rules.internal.relational.RelationalRules;
import dev.lockstep.rules.internal.scan.ScanRules;
import dev.lockstep.rules.internal.subquery.SubqueryRules;
import dev.lockstep.rules.internal.window.WindowRules;
import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.plan.RelOptRule;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.AggregateCall;
import org.apache.calcite.util.ImmutableBitSet;
import org.jspecify.annotations.Nullable;

/**
 * Everything that the planner knows about kinds of node: rules, column trimming and aggregate
 * functions. Each area registers its own. Within a phase, earlier rules are tried first.
 */
public final class RuleBook {
  private final List<Entry> rules = new ArrayList<>();
  private final List<Trimming<RelNode>> trimmings = new ArrayList<>();
  private final List<AggregateFactory> aggregateFactories = new ArrayList<>();

  private record Entry(Phase phase, RelOptRule rule, boolean optional) {}

  /** Removes unused columns from one class of node. */
  public interface Trimming<R extends RelNode> {
    /**
     * Returns the node with at least the needed columns, or null to keep it whole. It trims its
     * inputs through {@link ColumnTrimmer}.
     */
    @Nullable Trimmed trim(R node, ImmutableBitSet needed);
  }

  /** Finds the engine's form of aggregate functions. */
  public interface AggregateFactory {
    /**
     * Returns the function, or null if it is not one of this factory's. DISTINCT and FILTER are
     * dealt with elsewhere; {@link Nodes#constant} finds the arguments that are constants.
     */
    @Nullable AggregateFunction create(AggregateCall call, RelNode input);
  }

  /** Defers the registration until this class is ready for it. */
  private static final class Holder {
    static final RuleBook BOOK = new RuleBook();

    static {
      SubqueryRules.register(BOOK);
      ScanRules.register(BOOK);
      JoinRules.register(BOOK);
      WindowRules.register(BOOK);
      FallbackRules.register(BOOK);
      OverRules.register(BOOK);
      RelationalRules.register(BOOK);
    }
  }

  private RuleBook() {}

  static RuleBook instance() {
    return Holder.BOOK;
  }

  /** Adds a rule without which some query could not run. */
  public void require(Phase phase, RelOptRule rule) {
    rules.add(new Entry(phase, rule, false));
  }

  /** Adds a rule that only saves work, and that tests may switch off. */
  public void optional(Phase phase, RelOptRule rule) {
    rules.add(new Entry(phase, rule, true));
  }

  /** Says how to trim a class of node. Other nodes keep all their columns, and their inputs'. */
  public <R extends RelNode> void trimming(Class<R> nodeClass, Trimming<R> trimming) {
    trimmings.add(
        (node, needed) ->
            nodeClass.isInstance(node) ? trimming.trim(nodeClass.cast(node), needed) : null);
  }

  public void aggregates(AggregateFactory factory) {
    aggregateFactories.add(factory);
  }

  List<RelOptRule> rules(Phase phase, boolean withOptional) {
    return rules.stream()
        .filter(entry -> entry.phase() == phase && (withOptional || !entry.optional()))
        .map(Entry::rule)
        .toList();
  }

  List<Trimming<RelNode>> trimmings() {
    return trimmings;
  }

  List<AggregateFactory> aggregateFactories() {
    return aggregateFactories;
  }
}
