package dev.lockstep.engine.internal.key;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.is;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchBuilder;
import dev.lockstep.engine.Type;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;

/** Compares {@link KeyTable} with a list of the keys seen so far. */
class KeyTableTest {
  private static final List<Type> TYPES =
      List.of(Type.BIGINT, Type.DOUBLE, Type.TEXT, Type.decimal(5, 1));

  @Test
  void numbersKeysInTheOrderFirstSeen() {
    Random random = new Random(1);
    for (int round = 0; round < 200; round++) {
      int width = random.nextInt(4);
      List<Type> types = random.ints(width, 0, TYPES.size()).mapToObj(TYPES::get).toList();
      List<Boolean> nullsMatch = Stream.generate(random::nextBoolean).limit(width).toList();
      KeyTable table = new KeyTable(types, nullsMatch);
      List<List<@Nullable Object>> seen = new ArrayList<>();
      BatchBuilder sharedDictionaries = new BatchBuilder(types, 1);
      for (int step = 0; step < 12; step++) {
        BatchBuilder rows = random.nextBoolean() ? sharedDictionaries : new BatchBuilder(types, 1);
        for (int row = random.nextInt(30); row > 0; row--) {
          rows.addRow(types.stream().map(type -> value(type, 40 / width, random)).toArray());
        }
        check(table, seen, rows.build(), nullsMatch, random.nextBoolean());
      }
      Batch keys = table.keys(0, table.size());
      assertThat(IntStream.range(0, keys.size()).mapToObj(i -> row(keys, i)).toList(), is(seen));
    }
  }

  @Test
  void equalValuesWithDifferentBitsAreOneKey() {
    List<Type> types = List.of(Type.DOUBLE, Type.BINARY);
    BatchBuilder rows = new BatchBuilder(types, 4);
    rows.addRow(0.0, new byte[] {1});
    rows.addRow(-0.0, new byte[] {1});
    rows.addRow(Double.NaN, new byte[] {1});
    rows.addRow(Double.longBitsToDouble(-1), new byte[] {1});
    int[] ids = new int[4];
    new KeyTable(types).add(rows.build(), ids);
    assertThat(ids, is(new int[] {0, 0, 1, 1}));
  }

  private static void check(
      KeyTable table,
      List<List<@Nullable Object>> seen,
      Batch batch,
      List<Boolean> nullsMatch,
      boolean add) {
    int[] ids = new int[batch.size()];
    if (add) {
      table.add(batch, ids);
    } else {
      table.find(batch, ids);
    }
    for (int row = 0; row < batch.size(); row++) {
      List<@Nullable Object> key = row(batch, row);
      boolean matches =
          IntStream.range(0, key.size()).allMatch(i -> key.get(i) != null || nullsMatch.get(i));
      if (add && matches && !seen.contains(key)) {
        seen.add(key);
      }
      assertThat(ids[row], is(seen.indexOf(key)));
    }
  }

  private static @Nullable Object value(Type type, int distinct, Random random) {
    long number = random.nextInt(distinct) - 1;
    if (random.nextInt(40) == 0) {
      return null;
    }
    return switch (type.storage()) {
      case LONG -> number;
      case DOUBLE -> number / 2.0;
      case TEXT -> number == 0 ? "" : "k" + number;
      case OBJECT -> BigDecimal.valueOf(number, 1);
    };
  }

  private static List<@Nullable Object> row(Batch batch, int row) {
    List<@Nullable Object> values = new ArrayList<>();
    for (int column = 0; column < batch.width(); column++) {
      values.add(batch.column(column).get(row));
    }
    return values;
  }
}
