package dev.lockstep.rules.internal.enumerable;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import dev.lockstep.engine.LongVector;
import dev.lockstep.engine.TimeRange;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.Execution;
import dev.lockstep.engine.internal.Operator;
import dev.lockstep.engine.internal.Readers;
import dev.lockstep.rel.internal.type.Types;
import java.util.List;
import java.util.function.Function;
import org.apache.calcite.rel.RelCollation;
import org.apache.calcite.rel.RelFieldCollation;
import org.apache.calcite.rel.type.RelDataType;

/**
 * Reads rows that Calcite supplies, and checks the order that was declared for them.
 *
 * @param subject begins the message if a row is out of order
 * @param orders collations on columns that are stored as longs; the first key of each is checked
 */
public record ForeignRowsOperator(
    String subject,
    RelDataType rowType,
    List<RelCollation> orders,
    Function<Execution, BatchReader> opener)
    implements Operator {
  @Override
  public List<Type> types() {
    return Types.ofFields(rowType);
  }

  @Override
  public BatchReader open(Execution execution, TimeRange range) {
    List<OrderCheck> checks =
        orders.stream().map(order -> new OrderCheck(order.getFieldCollations().get(0))).toList();
    return Readers.map(
        Readers.lazy(() -> opener.apply(execution)),
        batch -> {
          execution.checkCancelled();
          for (OrderCheck check : checks) {
            if (!check.passes(batch)) {
              throw new LockstepException(
                  Code.STORAGE,
                  subject
                      + " should be ordered by "
                      + rowType.getFieldNames().get(check.key.getFieldIndex())
                      + ", but a row is out of order; without that promise Lockstep would sort it");
            }
          }
          return batch;
        });
  }

  /** Follows one column from batch to batch. */
  private static final class OrderCheck {
    private final RelFieldCollation key;
    private boolean started;
    private long previous;

    OrderCheck(RelFieldCollation key) {
      this.key = key;
    }

    boolean passes(Batch batch) {
      LongVector vector = (LongVector) batch.column(key.getFieldIndex());
      long[] values = vector.values();
      boolean descends = key.direction.isDescending();
      for (int row = 0; row < batch.size(); row++) {
        if (!vector.isNull(row)) {
          if (started && (descends ? values[row] > previous : values[row] < previous)) {
            return false;
          }
          previous = values[row];
          started = true;
        }
      }
      return true;
    }
  }
}
