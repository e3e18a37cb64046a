package dev.lockstep.rules.internal;

import dev.lockstep.rules.internal.base.ColumnTrimmer;
import dev.lockstep.rules.internal.base.Trimmed;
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
import org.apache.calcite.util.ImmutableBitSet;
import org.jspecify.annotations.Nullable;

/**
 * Everything that the planner knows about kinds of node: rules, column trimming and aggregate
 * functions. Each area registers its own. Within a phase, earlier rules are tried first.
 */
public final class RuleBook {
  private final List<Entry> rules = new ArrayList<>();
  private final List<Trimming<RelNode>> trimmings = new ArrayList<>();

  private record Entry(Phase phase, RelOptRule rule, boolean optional) {}

  /** Removes unused columns from one class of node. */
  public interface Trimming<R extends RelNode> {
    /**
     * Returns the node with at least the needed columns, or null to keep it whole. It trims its
     * inputs through {@link ColumnTrimmer}.
     */
    @Nullable Trimmed trim(R node, ImmutableBitSet needed);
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

  public static RuleBook instance() {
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

  List<RelOptRule> rules(Phase phase, boolean withOptional) {
    return rules.stream()
        .filter(entry -> entry.phase() == phase && (withOptional || !entry.optional()))
        .map(Entry::rule)
        .toList();
  }

  public List<Trimming<RelNode>> trimmings() {
    return trimmings;
  }
}
