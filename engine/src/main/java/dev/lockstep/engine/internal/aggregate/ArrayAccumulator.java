package dev.lockstep.engine.internal.aggregate;

import dev.lockstep.engine.Batch;
import java.util.Arrays;

/** An accumulator that has one loop, over rows and their groups, for both ways of adding rows. */
abstract class ArrayAccumulator implements Accumulator {
  private int[] sameGroup = {};

  @Override
  public void add(Batch rows, int from, int to, int group) {
    if (sameGroup.length < to) {
      sameGroup = new int[rows.size()];
    }
    Arrays.fill(sameGroup, from, to, group);
    add(rows, from, to, sameGroup);
  }
}
