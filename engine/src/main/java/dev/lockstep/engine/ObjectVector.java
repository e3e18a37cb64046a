package dev.lockstep.engine;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Decimals, byte arrays and whatever else has no primitive form. */
public final class ObjectVector extends Vector {
  private static final int TYPICAL_BYTES = 48;

  private final @Nullable Object[] values;

  /** Takes over the arrays; {@code nulls} may be null if no row is NULL. */
  public ObjectVector(@Nullable Object[] values, boolean @Nullable [] nulls, int size) {
    super(size, nulls);
    this.values = values;
  }

  /** Returns the backing array, which must not be changed. */
  public @Nullable Object[] values() {
    return values;
  }

  @Override
  public @Nullable Object get(int row) {
    return isNull(row) ? null : values[row];
  }

  @Override
  public ObjectVector gather(int[] rows, int count) {
    @Nullable Object[] gathered = new Object[count];
    if (size() > 0) {
      for (int i = 0; i < count; i++) {
        gathered[i] = values[Math.max(0, rows[i])];
      }
    }
    return new ObjectVector(gathered, gatherNulls(rows, count), count);
  }

  @Override
  public ObjectVector slice(int from, int to) {
    return new ObjectVector(Arrays.copyOfRange(values, from, to), sliceNulls(from, to), to - from);
  }

  @Override
  public long bytes() {
    long total = bytes(TYPICAL_BYTES);
    // A column's values are of one kind, and decimals are all of about one size.
    for (int row = 0; row < size() && !(values[row] instanceof BigDecimal); row++) {
      total += contentBytes(values[row]);
    }
    return total;
  }

  private static long contentBytes(@Nullable Object value) {
    if (value instanceof byte[] bytes) {
      return bytes.length;
    }
    if (value instanceof String text) {
      return Dictionary.bytesOf(text);
    }
    Collection<?> parts = List.of();
    if (value instanceof Collection<?> elements) {
      parts = elements;
    } else if (value instanceof Object[] fields) {
      parts = Arrays.asList(fields);
    } else if (value instanceof Map<?, ?> map) {
      return contentBytes(map.keySet()) + contentBytes(map.values());
    }
    long total = 0;
    for (Object part : parts) {
      total += TYPICAL_BYTES / 2 + contentBytes(part);
    }
    return total;
  }
}
