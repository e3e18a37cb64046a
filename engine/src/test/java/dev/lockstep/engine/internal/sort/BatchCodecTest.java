package dev.lockstep.engine.internal.sort;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.is;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchBuilder;
import dev.lockstep.engine.Type;
import java.math.BigDecimal;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Tests that awkward values come back from a block exactly, whether or not strings are shared. */
class BatchCodecTest {
  private static final List<Type> TYPES =
      List.of(Type.BIGINT, Type.DOUBLE, Type.TEXT, Type.decimal(38, 2), Type.BINARY);

  @ParameterizedTest
  @ValueSource(longs = {0, 500, 1 << 20})
  void valuesSurvive(long sharedBytes) {
    @Nullable Object[][] rows = {
      {Long.MIN_VALUE, -0.0, "", new BigDecimal("-0.01"), new byte[0]},
      {Long.MAX_VALUE, Double.NaN, "café", new BigDecimal("9".repeat(36) + ".99"), new byte[] {-1}},
      {null, null, null, null, null},
      {0L, 0.1 + 0.2, "时间".repeat(900), new BigDecimal("0.00"), new byte[3000]},
      {-1L, 12.25, "half a pair " + (char) 0xD83D, null, null},
      {7L, 1e300, "café", null, null}
    };
    BatchCodec reader = new BatchCodec(TYPES, sharedBytes);
    for (int first = 0; first <= rows.length; first++) {
      BatchBuilder builder = new BatchBuilder(TYPES, 1);
      for (int row = first; row < rows.length; row++) {
        builder.addRow(rows[row]);
      }
      Batch decoded = reader.decode(new BatchCodec(TYPES).encode(builder.build()));
      assertThat(decoded.size(), is(rows.length - first));
      for (int row = first; row < rows.length; row++) {
        for (int column = 0; column < TYPES.size(); column++) {
          assertThat(decoded.column(column).get(row - first), is(rows[row][column]));
        }
      }
    }
  }
}
