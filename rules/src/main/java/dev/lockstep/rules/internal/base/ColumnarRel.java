package dev.lockstep.rules.internal.base;

import dev.lockstep.engine.internal.Operator;
import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.plan.RelOptRule;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.PhysicalNode;
import org.apache.calcite.rel.RelCollation;
import org.apache.calcite.rel.RelCollations;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelWriter;
import org.jspecify.annotations.Nullable;

/**
 * A physical node: one that runs as an engine operator over column batches.
 *
 * <p>A rule makes it as a draft, in no convention and over whatever inputs it finds. {@link
 * ColumnarConverterRule} then converts the inputs, in the order that the node requires, and copies
 * it into the {@link ColumnarConvention}. A copy takes only the convention from the traits that it
 * is given, and derives its collations from those of its inputs.
 */
public interface ColumnarRel extends PhysicalNode {
  /** Builds this node's operator. */
  Operator implement(Implementor implementor);

  /** Returns the order that an input must have. Its NULLs may be anywhere. */
  default RelCollation requiredCollation(int input) {
    return RelCollations.EMPTY;
  }

  /** Returns whether an output column is known to hold no NULL. */
  default boolean isNeverNull(int column) {
    return !getRowType().getFieldList().get(column).getType().isNullable();
  }

  /** Writes what EXPLAIN shows. It may leave out terms that only tell two nodes apart. */
  default void describe(RelWriter writer) {
    explain(writer);
  }

  /** No order is passed down: a converter offers the node over each order that may be of use. */
  @Override
  default @Nullable RelNode passThrough(RelTraitSet required) {
    return null;
  }

  @Override
  default @Nullable RelNode derive(RelTraitSet inputTraits, int input) {
    if (!requiredCollation(input).getFieldCollations().isEmpty()
        || !inputTraits.contains(ColumnarConvention.INSTANCE)
        || !inputTraits.satisfies(getInput(input).getTraitSet())) {
      return null;
    }
    List<RelNode> inputs = new ArrayList<>(getInputs());
    inputs.set(input, RelOptRule.convert(inputs.get(input), inputTraits));
    return copy(getTraitSet(), inputs);
  }
}
