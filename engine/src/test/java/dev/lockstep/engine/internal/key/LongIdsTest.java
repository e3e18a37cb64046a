package dev.lockstep.engine.internal.key;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.is;

import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** The table of longs against a map, through every growth and with ids that have no value. */
class LongIdsTest {
  @Test
  void numbersValuesAsAMapDoes() {
    Random random = new Random(1);
    for (int variety : new int[] {1, 3, 200, 5_000, 100_000}) {
      LongIds table = new LongIds();
      Map<Long, Integer> expected = new HashMap<>();
      int next = 0;
      for (int batch = 0; batch < 150; batch++) {
        if (batch % 50 == 0) {
          assertThat(table.skipId(), is(next++));
        }
        int shift = 16 * random.nextInt(3);
        long[] keys =
            random.longs(random.nextInt(1, 1000), -1, variety).map(key -> key << shift).toArray();
        int[] ids = new int[keys.length];
        boolean add = batch % 3 > 0;
        int from = random.nextInt(keys.length) / 4;
        table.resolve(keys, from, keys.length, ids, add);
        for (int row = from; row < keys.length; row++) {
          if (add && expected.putIfAbsent(keys[row], next) == null) {
            next++;
          }
          assertThat(ids[row], is(expected.getOrDefault(keys[row], KeyTable.ABSENT)));
        }
      }
      expected.forEach((key, id) -> assertThat(table.value(id), is(key)));
      assertThat(table.size(), is(next));
    }
  }
}
