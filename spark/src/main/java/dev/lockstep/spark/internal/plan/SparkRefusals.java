package dev.lockstep.spark.internal.plan;

import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import org.apache.calcite.rel.RelNode;

/** The messages for what cannot run on Spark. */
final class SparkRefusals {
  private SparkRefusals() {}

  static LockstepException of(String construct, String advice) {
    return new LockstepException(
        Code.UNSUPPORTED, "Lockstep on Spark cannot distribute " + construct + "; " + advice);
  }

  static LockstepException unpartitioned(String construct) {
    return of(construct + " without PARTITION BY", "one task would have to see every row");
  }

  static LockstepException of(RelNode node) {
    String name = node.getRelTypeName().replaceFirst("^Columnar", "");
    return switch (name) {
      case "LimitFromEnd" -> of("a LIMIT that counts from the end", "write ORDER BY .. DESC LIMIT");
      case "Recursion" -> of("WITH RECURSIVE", "make a view of it in Spark");
      case "Correlate", "Lookup", "TieOrder" ->
          of("a subquery in an expression, LATERAL or UNNEST", "write a join, or a view in Spark");
      default -> of(name, "make a view of it in Spark");
    };
  }
}
