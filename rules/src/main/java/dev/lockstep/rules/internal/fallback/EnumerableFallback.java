package dev.lockstep.rules.internal.fallback;

import dev.lockstep.engine.LockstepException;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.schema.SchemaPlus;

/** Nodes that have no columnar form. */
public final class EnumerableFallback {
  private EnumerableFallback() {}

  @SuppressWarnings("DoNotCallSuggester")
  public static RelNode of(RelNode node, SchemaPlus rootSchema) {
    throw new LockstepException(
        LockstepException.Code.UNSUPPORTED, node.getRelTypeName() + " is not supported");
  }
}
