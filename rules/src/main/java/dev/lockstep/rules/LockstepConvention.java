package dev.lockstep.rules;

import dev.lockstep.rules.internal.base.ColumnarConvention;
import org.apache.calcite.plan.Convention;

/** The calling convention of the nodes that Lockstep's engine runs over column batches. */
public final class LockstepConvention {
  /** The convention, named {@code LOCKSTEP}. Its nodes require and derive collation traits. */
  public static final Convention INSTANCE = ColumnarConvention.INSTANCE;

  private LockstepConvention() {}
}
