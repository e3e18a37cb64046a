package dev.lockstep.engine.internal.over;

import dev.lockstep.engine.Type;
import dev.lockstep.engine.Vector;

/** A function with an OVER clause. It is immutable. */
public interface OverFunction {
  Type type();

  /** Returns the function's value for every row of a block. */
  Vector compute(Block block);
}
