package dev.lockstep.engine.internal.aggregate;

import dev.lockstep.engine.LongVector;
import dev.lockstep.engine.ObjectVector;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.Vector;
import dev.lockstep.engine.VectorBuilder;
import java.util.function.BinaryOperator;

/** MIN or MAX of decimals. */
final class DecimalExtreme extends DecimalAccumulator<LongExtreme, ReducingAccumulator> {
  private final Type type;
  private final BinaryOperator<Object> better;

  DecimalExtreme(Type type, boolean max, BinaryOperator<Object> better) {
    super(type, new LongExtreme(max), new ReducingAccumulator(type, better));
    this.type = type;
    this.better = better;
  }

  @Override
  public Vector results(int[] groups, int count) {
    Vector ofLongs = ObjectVector.ofUnscaled((LongVector) narrow.results(groups, count), scale);
    ReducingAccumulator wide = wide();
    if (wide == null) {
      return ofLongs;
    }
    Vector ofObjects = wide.results(groups, count);
    VectorBuilder output = new VectorBuilder(type, count);
    for (int i = 0; i < count; i++) {
      Object one = ofLongs.get(i);
      Object other = ofObjects.get(i);
      output.add(one == null ? other : other == null ? one : better.apply(one, other));
    }
    return output.build();
  }
}
