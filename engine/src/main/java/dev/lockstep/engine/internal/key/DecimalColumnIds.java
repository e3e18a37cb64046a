package dev.lockstep.engine.internal.key;

import com.google.common.collect.BiMap;
import com.google.common.collect.HashBiMap;
import dev.lockstep.engine.LongVector;
import dev.lockstep.engine.ObjectVector;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.Vector;
import dev.lockstep.engine.internal.Unscaled;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Numbers decimals by their digits at the column's scale, or as objects if no long holds those. */
final class DecimalColumnIds extends ColumnIds {
  private static final int BYTES_PER_OBJECT = 200;

  private final Type type;
  private final LongIds table = new LongIds();

  /** The values of the other ids, without trailing zeros. */
  private final BiMap<BigDecimal, Integer> others = HashBiMap.create(1);

  DecimalColumnIds(Type type, boolean nullsMatch) {
    super(nullsMatch);
    this.type = type;
  }

  @Override
  int size() {
    return table.size();
  }

  @Override
  long bytes() {
    return table.bytes() + (long) BYTES_PER_OBJECT * others.size();
  }

  @Override
  long growthBytes(int more) {
    return table.growthBytes(more) + (others.isEmpty() ? 0 : (long) BYTES_PER_OBJECT * more);
  }

  @Override
  int skipId() {
    return table.skipId();
  }

  @Override
  void resolve(Vector vector, int from, int to, int[] ids, boolean add) {
    LongVector digits = Unscaled.digitsAt(vector, type.scale());
    if (digits != null && digits.nulls() == null) {
      table.resolve(digits.values(), from, to, ids, add);
      return;
    }
    for (int row = from; row < to; row++) {
      if (vector.isNull(row)) {
        ids[row] = resolveNull(add);
      } else {
        ids[row] =
            digits != null
                ? table.resolve(digits.values()[row], add)
                : resolveObject((BigDecimal) Objects.requireNonNull(vector.get(row)), add);
      }
    }
  }

  private int resolveObject(BigDecimal value, boolean add) {
    BigDecimal plain = value.scale() <= type.scale() ? value : value.stripTrailingZeros();
    BigInteger digits =
        plain.scale() <= type.scale() ? plain.setScale(type.scale()).unscaledValue() : null;
    if (digits != null && digits.bitLength() < Long.SIZE) {
      return table.resolve(digits.longValue(), add);
    }
    BigDecimal key = value.stripTrailingZeros();
    return add
        ? others.computeIfAbsent(key, unused -> skipId())
        : others.getOrDefault(key, KeyTable.ABSENT);
  }

  @Override
  Vector values(int[] ids, int count) {
    long[] digits = new long[count];
    Arrays.setAll(digits, i -> table.value(ids[i]));
    ObjectVector narrow =
        ObjectVector.ofUnscaled(new LongVector(digits, nulls(ids, count), count), type.scale());
    if (others.isEmpty()) {
      return narrow;
    }
    @Nullable Object[] values = new Object[count];
    for (int i = 0; i < count; i++) {
      BigDecimal other = others.inverse().get(ids[i]);
      values[i] =
          other == null ? narrow.get(i) : other.setScale(Math.max(other.scale(), type.scale()));
    }
    return new ObjectVector(values, narrow.nulls(), count);
  }
}
