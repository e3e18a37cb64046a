package dev.lockstep.rules.internal.base;

import dev.lockstep.engine.internal.Operator;
import dev.lockstep.engine.internal.RowLimit;
import dev.lockstep.engine.internal.relational.LimitOperator;
import dev.lockstep.engine.internal.sort.SortKey;
import dev.lockstep.engine.internal.sort.SortOperator;
import java.util.List;
import org.apache.calcite.plan.RelOptCost;
import org.apache.calcite.plan.RelOptPlanner;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.RelCollation;
import org.apache.calcite.rel.RelFieldCollation;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelWriter;
import org.apache.calcite.rel.core.Sort;
import org.apache.calcite.rel.metadata.RelMetadataQuery;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexNode;
import org.jspecify.annotations.Nullable;

/** ORDER BY, which is stable, and LIMIT. It does not sort rows that are in order already. */
public final class ColumnarSort extends Sort implements ColumnarRel {
  /** Whether the input needs no sorting. */
  private final boolean presorted;

  private ColumnarSort(
      RelTraitSet traits,
      RelNode input,
      RelCollation collation,
      @Nullable RexNode offset,
      @Nullable RexNode fetch) {
    super(input.getCluster(), traits.replace(collation), input, collation, offset, fetch);
    this.presorted = Orders.satisfies(input, collation);
  }

  /**
   * Creates a sort. Calcite lets it have only its own collation, so a mere limit takes its input's.
   */
  public static ColumnarSort create(
      RelTraitSet traits,
      RelNode input,
      RelCollation collation,
      @Nullable RexNode offset,
      @Nullable RexNode fetch) {
    RelCollation own =
        collation.getKeys().isEmpty()
            ? Orders.of(input).stream().findFirst().orElse(collation)
            : collation;
    return new ColumnarSort(traits, input, own, offset, fetch);
  }

  /** Returns whether the node has to sort, and not merely to limit. */
  public boolean sorts() {
    return !presorted;
  }

  /** Returns the engine's form of a collation. */
  public static List<SortKey> keys(List<RelFieldCollation> collation) {
    return collation.stream().map(ColumnarSort::key).toList();
  }

  private static SortKey key(RelFieldCollation field) {
    RelFieldCollation.NullDirection nulls =
        field.nullDirection == RelFieldCollation.NullDirection.UNSPECIFIED
            ? field.direction.defaultNullDirection()
            : field.nullDirection;
    return new SortKey(
        field.getFieldIndex(),
        field.direction.isDescending(),
        nulls == RelFieldCollation.NullDirection.FIRST);
  }

  @Override
  public Sort copy(
      RelTraitSet traits,
      RelNode newInput,
      RelCollation newCollation,
      @Nullable RexNode newOffset,
      @Nullable RexNode newFetch) {
    return ColumnarSort.create(traits, newInput, newCollation, newOffset, newFetch);
  }

  @Override
  public Operator implement(Implementor implementor) {
    Operator rows = implementor.input(input);
    List<SortKey> keys = keys(collation.getFieldCollations());
    RowLimit limit =
        new RowLimit(
            offset == null ? null : implementor.expression(offset),
            fetch == null ? null : implementor.expression(fetch));

    Operator sorted = presorted ? rows : new SortOperator(rows, keys, limit);
    return offset == null && fetch == null ? sorted : new LimitOperator(sorted, limit);
  }

  @Override
  public boolean isNeverNull(int column) {
    return Nodes.isNeverNull(input, column);
  }

  @Override
  public String getRelTypeName() {
    return presorted ? "ColumnarLimit" : super.getRelTypeName();
  }

  @Override
  public void describe(RelWriter writer) {
    writer
        .itemIf("order", keysAsSql(collation.getFieldCollations(), getRowType()), !presorted)
        .itemIf("offset", offset, offset != null)
        .itemIf("fetch", fetch, fetch != null);
  }

  /** Returns sort keys as they would be written in SQL. */
  public static String keysAsSql(List<RelFieldCollation> collation, RelDataType rowType) {
    return String.join(
        ", ",
        keys(collation).stream()
            .map(
                key ->
                    rowType.getFieldNames().get(key.column())
                        + (key.descending() ? " DESC" : "")
                        + (key.nullsFirst() == key.descending()
                            ? ""
                            : key.nullsFirst() ? " NULLS FIRST" : " NULLS LAST"))
            .toList());
  }

  @Override
  public @Nullable RelOptCost computeSelfCost(RelOptPlanner planner, RelMetadataQuery metadata) {
    return presorted
        ? planner.getCostFactory().makeTinyCost()
        : ColumnarCosts.relative(this, super.computeSelfCost(planner, metadata));
  }
}
