package dev.lockstep.rel.internal;

import com.google.common.collect.ImmutableList;
import org.apache.calcite.plan.RelOptPredicateList;
import org.apache.calcite.rel.RelCollation;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.metadata.RelMetadataQuery;
import org.apache.calcite.util.ImmutableBitSet;
import org.jspecify.annotations.Nullable;

/**
 * Answers "unknown" to what Calcite's builder and subquery rules ask. Their answers would only save
 * a step now and then, while each kind of question compiles a handler with Janino at first use.
 */
final class NoMetadata extends RelMetadataQuery {
  @Override
  public @Nullable Boolean areColumnsUnique(RelNode node, ImmutableBitSet columns) {
    return null;
  }

  @Override
  public @Nullable Boolean areColumnsUnique(
      RelNode node, ImmutableBitSet columns, boolean ignoreNulls) {
    return null;
  }

  @Override
  public @Nullable Boolean areRowsUnique(RelNode node, boolean ignoreNulls) {
    return null;
  }

  @Override
  public @Nullable Double getMinRowCount(RelNode node) {
    return null;
  }

  @Override
  public @Nullable Double getMaxRowCount(RelNode node) {
    return null;
  }

  @Override
  public ImmutableList<RelCollation> collations(RelNode node) {
    return ImmutableList.of();
  }

  @Override
  public RelOptPredicateList getPulledUpPredicates(RelNode node) {
    return RelOptPredicateList.EMPTY;
  }
}
