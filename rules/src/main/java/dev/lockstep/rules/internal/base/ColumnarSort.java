package dev.lockstep.rules.internal.base;

import dev.lockstep.engine.internal.Operator;
import dev.lockstep.engine.internal.RowLimit;
import dev.lockstep.engine.internal.Timeline;
import dev.lockstep.engine.internal.relational.LimitOperator;
import dev.lockstep.engine.internal.sort.SortKey;
import dev.lockstep.engine.internal.sort.SortOperator;
import java.util.List;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.RelCollation;
import org.apache.calcite.rel.RelCollations;
import org.apache.calcite.rel.RelFieldCollation;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelWriter;
import org.apache.calcite.rel.core.Sort;
import org.apache.calcite.rex.RexNode;
import org.jspecify.annotations.Nullable;

/** ORDER BY, which is stable, and LIMIT. It does not sort rows that are in order already. */
public final class ColumnarSort extends Sort implements ColumnarRel {
  /** Whether the input turned out to need no sorting; known once the node is implemented. */
  private boolean presorted;

  public ColumnarSort(
      RelNode input, RelCollation collation, @Nullable RexNode offset, @Nullable RexNode fetch) {
    super(
        input.getCluster(),
        Nodes.columnar(input).replace(collation),
        input,
        collation,
        offset,
        fetch);
  }

  /** Returns a sort by one column, with NULLs last. */
  public static ColumnarSort ascending(RelNode input, int column) {
    return new ColumnarSort(input, RelCollations.of(column), null, null);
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
    return new ColumnarSort(newInput, newCollation, newOffset, newFetch);
  }

  @Override
  public Operator implement(Implementor implementor) {
    Operator rows = implementor.input(input);
    List<SortKey> keys = keys(collation.getFieldCollations());
    RowLimit limit =
        new RowLimit(
            offset == null ? null : implementor.expression(offset),
            fetch == null ? null : implementor.expression(fetch));
    presorted = keys.isEmpty() || (keys.size() == 1 && isInOrder(rows, keys.get(0)));
    Operator sorted = presorted ? rows : new SortOperator(rows, keys, limit);
    return offset == null && fetch == null ? sorted : new LimitOperator(sorted, limit);
  }

  /**
   * An ascending column may still have NULLs anywhere, unless it is a timeline or known to have
   * none.
   */
  private boolean isInOrder(Operator rows, SortKey key) {
    Timeline timeline = rows.timeline();
    return !key.descending()
        && ((timeline != null && timeline.column() == key.column())
            || (Nodes.isAscending(input, key.column()) && isNeverNull(key.column())));
  }

  @Override
  public boolean isNeverNull(int column) {
    return Nodes.isNeverNull(input, column);
  }

  @Override
  public boolean isAscending(int column) {
    if (collation.getFieldCollations().isEmpty()) {
      return Nodes.isAscending(input, column);
    }
    RelFieldCollation first = collation.getFieldCollations().get(0);
    return first.getFieldIndex() == column && !first.direction.isDescending();
  }

  @Override
  public String getRelTypeName() {
    return presorted ? "ColumnarLimit" : super.getRelTypeName();
  }

  @Override
  public RelWriter explainTerms(RelWriter writer) {
    return writer
        .input("input", input)
        .itemIf("order", describe(collation.getFieldCollations(), input), !presorted)
        .itemIf("offset", offset, offset != null)
        .itemIf("fetch", fetch, fetch != null);
  }

  /** Returns sort keys as they would be written in SQL. */
  public static String describe(List<RelFieldCollation> collation, RelNode input) {
    return String.join(
        ", ",
        keys(collation).stream()
            .map(
                key ->
                    input.getRowType().getFieldNames().get(key.column())
                        + (key.descending() ? " DESC" : "")
                        + (key.nullsFirst() == key.descending()
                            ? ""
                            : key.nullsFirst() ? " NULLS FIRST" : " NULLS LAST"))
            .toList());
  }
}
