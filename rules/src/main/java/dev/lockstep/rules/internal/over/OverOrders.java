package dev.lockstep.rules.internal.over;

import dev.lockstep.engine.internal.sort.SpillFile;
import dev.lockstep.rel.internal.type.Types;
import dev.lockstep.rules.internal.base.ColumnarConvention;
import dev.lockstep.rules.internal.base.Nodes;
import dev.lockstep.rules.internal.base.Orders;
import dev.lockstep.rules.internal.scan.ColumnarScan;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.calcite.rel.RelCollations;
import org.apache.calcite.rel.RelFieldCollation;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Values;
import org.apache.calcite.rex.RexFieldCollation;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexOver;
import org.apache.calcite.rex.RexWindow;
import org.apache.calcite.rex.RexWindowExclusion;
import org.apache.calcite.sql.SqlKind;

/** Decides whether OVER can take its input in the order that it has. */
final class OverOrders {
  private OverOrders() {}

  /**
   * Returns whether a window should leave the rows of a columnar input in their order. One without
   * partitions gives its own order instead, and so does one whose input has no order worth keeping.
   */
  static boolean keepsOrder(RelNode input, List<RexOver> calls) {
    RexWindow window = calls.get(0).getWindow();
    return !window.partitionKeys.isEmpty()
        && (window.orderKeys.isEmpty() || !Orders.of(input).isEmpty())
        && input.getConvention() == ColumnarConvention.INSTANCE
        && SpillFile.canHold(calls.stream().map(call -> Types.of(call.getType())).toList());
  }

  /** Returns whether the input is in the window's order, and no call asks which rows tie in it. */
  static boolean needsOnlyPositions(RelNode input, List<RexOver> calls) {
    List<RexFieldCollation> order = calls.get(0).getWindow().orderKeys;
    return order.size() == 1
        && order.get(0).getKey() instanceof RexInputRef key
        && time(
                input,
                List.of(
                    new RelFieldCollation(
                        key.getIndex(),
                        order.get(0).getDirection(),
                        order.get(0).getNullDirection())))
            >= 0
        && calls.stream().allMatch(OverOrders::countsRows);
  }

  private static boolean countsRows(RexOver call) {
    RexWindow window = call.getWindow();
    return call.getAggOperator().allowsFraming()
        ? window.isRows() && window.getExclude() == RexWindowExclusion.EXCLUDE_NO_OTHER
        : call.isA(Set.of(SqlKind.ROW_NUMBER, SqlKind.LAG, SqlKind.LEAD));
  }

  /** Returns a column by which the input ascends, and with which an order begins; else -1. */
  static int time(RelNode input, List<RelFieldCollation> order) {
    Stream<RelFieldCollation> candidates =
        order.isEmpty()
            ? Orders.of(input).stream().map(own -> new RelFieldCollation(own.getKeys().get(0)))
            : Stream.of(order.get(0));
    return candidates
        .filter(key -> !key.direction.isDescending())
        .filter(key -> Orders.satisfies(input, RelCollations.of(key)))
        .mapToInt(RelFieldCollation::getFieldIndex)
        .findFirst()
        .orElse(-1);
  }

  /** Returns whether a finished plan gives the same rows each time that it is read. */
  static boolean isRereadable(RelNode node) {
    return Nodes.isDeterministic(node) && readsSnapshots(node);
  }

  private static boolean readsSnapshots(RelNode node) {
    return node.getInputs().isEmpty()
        ? node instanceof ColumnarScan || node instanceof Values
        : node.getInputs().stream().allMatch(OverOrders::readsSnapshots);
  }
}
