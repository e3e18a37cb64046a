package dev.lockstep.rules.internal.join;

import static dev.lockstep.rules.internal.join.JoinTrimming.noting;
import static dev.lockstep.rules.internal.join.Pairs.width;

import java.util.BitSet;
import java.util.function.IntUnaryOperator;
import org.apache.calcite.util.ImmutableBitSet;

/** A join whose inputs a rule can give more columns. */
record JoinDraft(ColumnarJoin join, JoinInput driver, JoinInput probe) {
  JoinDraft(ColumnarJoin join) {
    this(
        join,
        new JoinInput(join.getLeft(), 0),
        new JoinInput(join.getRight(), width(join.getLeft())));
  }

  /**
   * Returns the join with a new shape, over inputs that have just the columns it uses. The shape's
   * window and keys may name added columns; its conditions count columns as the old join does.
   */
  ColumnarJoin build(JoinShape shape) {
    int driverWidth = width(join.getLeft());
    int number = join.numberColumn();
    BitSet driverColumns = new BitSet();
    BitSet probeColumns = new BitSet();
    BitSet pairColumns = new BitSet();
    shape.renumber(noting(driverColumns, 0), noting(probeColumns, 0), noting(pairColumns, 0));
    join.output().forEach(pairColumns::set);
    driverColumns.or(pairColumns.get(0, driverWidth));
    probeColumns.or(pairColumns.get(driverWidth, number));
    ImmutableBitSet left = ImmutableBitSet.fromBitSet(driverColumns);
    ImmutableBitSet right = ImmutableBitSet.fromBitSet(probeColumns);
    IntUnaryOperator place =
        column -> {
          if (column < driverWidth) {
            return left.indexOf(column);
          }
          return left.cardinality()
              + (column == number ? right.cardinality() : right.indexOf(column - driverWidth));
        };
    return join.with(
        driver.build(left),
        probe.build(right),
        shape.renumber(left::indexOf, right::indexOf, place),
        join.output().stream().map(place::applyAsInt).toList());
  }
}
