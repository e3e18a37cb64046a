package dev.lockstep.spark.internal.split;

import com.google.common.math.LongMath;
import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchBuilder;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.sort.RowOrder;
import java.util.ArrayList;
import java.util.List;

/**
 * Shares rows out by key and then by time. A partition has whole keys, apart from those at its two
 * ends; so only as many keys as there are cuts need neighbouring rows, and a key with many rows is
 * cut as often as its size calls for.
 *
 * @param lanes one for each input
 */
public record KeySplit(List<InputLane> lanes) implements RowSplit {
  /** Returns the split of one input that keeps the rows of each key together. */
  public static KeySplit byKeys(List<Integer> keys) {
    return new KeySplit(List.of(InputLane.exact(RowPosition.ofKeys(keys))));
  }

  /** Returns cuts that give each partition the same share of all hashes. */
  public static Batch evenCuts(int partitions) {
    BatchBuilder cuts = new BatchBuilder(RowPosition.TYPES, partitions);
    for (int cut = 1; cut < partitions; cut++) {
      cuts.addRow(Long.MIN_VALUE + cut * Long.divideUnsigned(-1, partitions), 0L);
    }
    return cuts.build();
  }

  /** Returns the split for an input whose tasks order rows of equal time by their values. */
  public KeySplit carryingTies(int input) {
    List<InputLane> changed = new ArrayList<>(lanes);
    InputLane lane = lanes.get(input);
    changed.set(input, new InputLane(lane.position(), lane.reach(), lane.carry().withTies()));
    return new KeySplit(changed);
  }

  public boolean cutsTime() {
    return lanes.get(0).position().time() >= 0;
  }

  @Override
  public RowOrder order() {
    return RowOrder.ascending(RowPosition.TYPES, List.of(0, 1));
  }

  @Override
  public Batch positions(int input, Batch rows) {
    return lanes.get(input).position().of(rows);
  }

  /** Ranges are kept half as long as the overlap, so that no row is sent more than three times. */
  @Override
  public Batch usable(Batch all) {
    long overlap =
        lanes.stream()
            .mapToLong(lane -> lane.reach().most() - lane.reach().least())
            .max()
            .orElse(0);
    PartitionCuts cuts = new PartitionCuts(all);
    int[] kept = new int[cuts.size()];
    int count = 0;
    for (int cut = 0; cut < cuts.size(); cut++) {
      if (count == 0
          || !cuts.parts(kept[count - 1], cuts.hash(cut))
          || LongMath.saturatedSubtract(cuts.code(cut), cuts.code(kept[count - 1])) > overlap / 2) {
        kept[count++] = cut;
      }
    }
    return all.gather(kept, count);
  }

  @Override
  public Router router(int input, List<Type> types, Batch cuts) {
    return new LaneRouter(lanes.get(input), types, new PartitionCuts(cuts));
  }
}
