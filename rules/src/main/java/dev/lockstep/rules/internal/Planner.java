package dev.lockstep.rules.internal;

import dev.lockstep.rules.internal.base.ColumnTrimmer;
import dev.lockstep.rules.internal.base.ColumnarRel;
import dev.lockstep.rules.internal.base.ColumnarSort;
import dev.lockstep.rules.internal.base.Nodes;
import dev.lockstep.rules.internal.fallback.EnumerableFallback;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.schema.SchemaPlus;

/** Turns a logical plan into one that can run, by taking it through each {@link Phase} in turn. */
public final class Planner {
  private final SchemaPlus rootSchema;
  private final ZoneId zone;
  private final boolean optionalRules;

  /**
   * Creates a planner.
   *
   * @param rootSchema where other adapters' tables look themselves up when they run
   * @param optionalRules whether to apply the rules that only save work
   */
  public Planner(SchemaPlus rootSchema, ZoneId zone, boolean optionalRules) {
    this.rootSchema = rootSchema;
    this.zone = zone;
    this.optionalRules = optionalRules;
  }

  /** Plans a tree of logical nodes. Its cluster must not be in use by another thread. */
  public Plan plan(RelNode logical) {
    RelNode node = driver(Phase.LOGICAL).rewrite(logical);
    node = ColumnTrimmer.trim(node, ColumnTrimmer.allColumns(node)).node();
    node = driver(Phase.FUSION).rewrite(node);
    return new Plan(logical, new Conversion().convert(node), zone);
  }

  private RuleDriver driver(Phase phase) {
    return new RuleDriver(RuleBook.instance().rules(phase, optionalRules));
  }

  /** Converts a tree from its leaves up, and sorts the inputs that lack a required order. */
  private final class Conversion {
    private final RuleDriver rules = driver(Phase.CONVERSION);
    private final Set<RelNode> converted = Collections.newSetFromMap(new IdentityHashMap<>());

    ColumnarRel convert(RelNode original) {
      if (converted.contains(original)) {
        return (ColumnarRel) original;
      }
      RelNode node =
          EnumerableFallback.isForeign(original)
              ? original
              : Nodes.mapInputs(original, this::convert);
      if (node instanceof ColumnarRel columnar) {
        ColumnarRel ordered = withRequiredOrder(columnar);
        converted.add(ordered);
        return ordered;
      }
      RelNode replacement = rules.applyFirst(node);
      return convert(replacement != null ? replacement : new EnumerableFallback(node, rootSchema));
    }

    private ColumnarRel withRequiredOrder(ColumnarRel node) {
      List<RelNode> inputs = new ArrayList<>();
      for (RelNode input : node.getInputs()) {
        int column = node.requiredOrder(inputs.size());
        boolean ordered = column < 0 || Nodes.isAscending(input, column);
        inputs.add(ordered ? input : convert(ColumnarSort.ascending(input, column)));
      }
      return inputs.equals(node.getInputs())
          ? node
          : (ColumnarRel) node.copy(node.getTraitSet(), inputs);
    }
  }
}
