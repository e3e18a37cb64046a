package dev.lockstep.rules.internal.scan;

import dev.lockstep.rules.internal.base.ColumnarRel;
import java.util.List;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rex.RexNode;
import org.jspecify.annotations.Nullable;

/** A columnar scan that can take over a projection's columns and some of a filter. */
interface PushableScan extends ColumnarRel {
  /** Returns a scan of some of this one's columns. */
  PushableScan select(List<Integer> columns);

  /** Returns a scan below what is left of a filter, or null if the scan can use none of it. */
  @Nullable RelNode filter(List<RexNode> conjuncts);
}
