package dev.lockstep.engine;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Decimals, byte arrays and whatever else has no primitive form. Decimals whose digits fit a long
 * may be held as such, and then become objects only when somebody asks for those.
 */
public final class ObjectVector extends Vector {
  private static final int TYPICAL_BYTES = 48;
  private static final @Nullable Object[] NO_OBJECTS = {};

  private final @Nullable Object[] values;
  private final long @Nullable [] unscaled;
  private final int scale;
  private volatile @Nullable Object @Nullable [] made;

  /** Takes over the arrays; {@code nulls} may be null if no row is NULL. */
  public ObjectVector(@Nullable Object[] values, boolean @Nullable [] nulls, int size) {
    super(size, nulls);
    this.values = values;
    this.unscaled = null;
    this.scale = 0;
  }

  private ObjectVector(LongVector digits, int scale) {
    super(digits.size(), digits.nulls());
    this.values = NO_OBJECTS;
    this.unscaled = digits.values();
    this.scale = scale;
  }

  /** Returns the decimals that are some whole numbers times 10<sup>-scale</sup>. */
  public static ObjectVector ofUnscaled(LongVector digits, int scale) {
    return new ObjectVector(digits, scale);
  }

  /** Returns the digits of decimals that are held as longs, and otherwise null. */
  public @Nullable LongVector unscaled() {
    return unscaled == null ? null : new LongVector(unscaled, nulls(), size());
  }

  /** Returns the scale of the {@link #unscaled} digits. */
  public int scale() {
    return scale;
  }

  /** Returns the objects, in an array that must not be changed. */
  public @Nullable Object[] values() {
    @Nullable Object[] objects = unscaled == null ? values : made;
    if (objects == null) {
      objects = new Object[size()];
      for (int row = 0; row < objects.length; row++) {
        objects[row] = get(row);
      }
      made = objects;
    }
    return objects;
  }

  @Override
  public @Nullable Object get(int row) {
    if (isNull(row)) {
      return null;
    }
    return unscaled == null ? values[row] : BigDecimal.valueOf(unscaled[row], scale);
  }

  @Override
  public ObjectVector gather(int[] rows, int count) {
    LongVector digits = unscaled();
    if (digits != null) {
      return new ObjectVector(digits.gather(rows, count), scale);
    }
    @Nullable Object[] gathered = new Object[count];
    int signs = size() > 0 ? 0 : -1;
    for (int i = 0, end = size() > 0 ? count : 0; i < end; i++) {
      signs |= rows[i];
      gathered[i] = values[Math.max(0, rows[i])];
    }
    return new ObjectVector(gathered, gatherNulls(rows, count, signs), count);
  }

  @Override
  public ObjectVector slice(int from, int to) {
    LongVector digits = unscaled();
    return digits != null
        ? new ObjectVector(digits.slice(from, to), scale)
        : new ObjectVector(Arrays.copyOfRange(values, from, to), sliceNulls(from, to), to - from);
  }

  @Override
  public long bytes() {
    if (unscaled != null) {
      return bytes(Long.BYTES);
    }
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
