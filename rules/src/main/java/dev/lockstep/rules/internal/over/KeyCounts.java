package dev.lockstep.rules.internal.over;

import com.google.common.math.LongMath;
import dev.lockstep.adapter.internal.catalog.SourceTable;
import dev.lockstep.adapter.internal.scan.ResidentSource;
import dev.lockstep.engine.internal.over.LatestRowsOperator;
import dev.lockstep.rel.internal.type.Types;
import dev.lockstep.rules.internal.base.Nodes;
import java.util.List;
import java.util.function.LongSupplier;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rel.logical.LogicalTableScan;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.util.Util;

/** Finds a number that the distinct values of some columns of a logical plan cannot exceed. */
final class KeyCounts {
  private static final long UNKNOWN = LatestRowsOperator.ANY_KEYS;

  private KeyCounts() {}

  /** Returns what gives that number, in which NULL counts as a value. */
  static LongSupplier atMost(RelNode node, List<Integer> columns) {
    List<LongSupplier> factors = columns.stream().map(column -> atMost(node, column)).toList();
    return () ->
        factors.stream().mapToLong(LongSupplier::getAsLong).reduce(1, LongMath::saturatedMultiply);
  }

  private static LongSupplier atMost(RelNode node, int column) {
    if (node instanceof Project project
        && project.getProjects().get(column) instanceof RexInputRef source) {
      return atMost(Nodes.input(project, 0), source.getIndex());
    }
    if (node instanceof Filter filter) {
      long listed =
          Nodes.conjuncts(filter).stream()
              .mapToLong(part -> valuesAllowed(part, column))
              .reduce(UNKNOWN, Math::min);
      return listed == UNKNOWN ? atMost(Nodes.input(filter, 0), column) : () -> listed;
    }
    SourceTable table =
        node instanceof LogicalTableScan scan ? scan.getTable().unwrap(SourceTable.class) : null;
    if (table != null && table.source() instanceof ResidentSource rows) {
      return () -> rows.mostValues(column);
    }
    return () -> UNKNOWN;
  }

  private static long valuesAllowed(RexNode condition, int column) {
    if (!(condition instanceof RexCall call)) {
      return UNKNOWN;
    }
    List<RexNode> operands = call.getOperands();
    if (call.isA(SqlKind.OR)) {
      return operands.stream()
          .mapToLong(part -> valuesAllowed(part, column))
          .reduce(0, LongMath::saturatedAdd);
    }
    if (call.isA(SqlKind.EQUALS) && allowsOne(operands.get(1), operands.get(0), column)) {
      return 1;
    }
    boolean lists =
        (call.isA(SqlKind.EQUALS) || call.isA(SqlKind.IN))
            && Util.skip(operands).stream()
                .allMatch(value -> allowsOne(operands.get(0), value, column));
    return lists ? operands.size() - 1 : UNKNOWN;
  }

  /** Several whole numbers can equal one DOUBLE, so the two sides must be stored alike. */
  private static boolean allowsOne(RexNode key, RexNode value, int column) {
    return Nodes.uncast(key) instanceof RexInputRef reference
        && reference.getIndex() == column
        && Nodes.isFixed(value)
        && Types.of(reference.getType()).storage() == Types.of(value.getType()).storage();
  }
}
