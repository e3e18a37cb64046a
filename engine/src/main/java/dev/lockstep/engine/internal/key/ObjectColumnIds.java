package dev.lockstep.engine.internal.key;

import dev.lockstep.engine.ObjectVector;
import dev.lockstep.engine.Vector;
import dev.lockstep.engine.internal.time.Values;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Numbers objects by their contents. */
final class ObjectColumnIds extends ColumnIds {
  private static final int BYTES_PER_VALUE = 144;

  private final Map<Object, Integer> known = new HashMap<>();
  private final List<@Nullable Object> values = new ArrayList<>();

  private long contentBytes;

  ObjectColumnIds(boolean nullsMatch) {
    super(nullsMatch);
  }

  @Override
  int size() {
    return values.size();
  }

  @Override
  long bytes() {
    return (long) BYTES_PER_VALUE * size() + contentBytes;
  }

  @Override
  long growthBytes(int more) {
    return (long) BYTES_PER_VALUE * more;
  }

  @Override
  int skipId() {
    values.add(null);
    return values.size() - 1;
  }

  @Override
  void resolve(Vector vector, int from, int to, int[] ids, boolean add) {
    for (int row = from; row < to; row++) {
      Object value = vector.get(row);
      ids[row] = value == null ? resolveNull(add) : resolveValue(value, add);
    }
  }

  @Override
  Vector values(int[] ids, int count) {
    @Nullable Object[] gathered = new Object[count];
    for (int i = 0; i < count; i++) {
      gathered[i] = values.get(ids[i]);
    }
    return new ObjectVector(gathered, nulls(ids, count), count);
  }

  private int resolveValue(Object value, boolean add) {
    Object contents = Values.key(value);
    Integer id = known.get(contents);
    if (id != null) {
      return id;
    }
    if (!add) {
      return KeyTable.ABSENT;
    }
    known.put(contents, values.size());
    values.add(value);
    contentBytes += value instanceof String text ? text.length() : 0;
    contentBytes += value instanceof byte[] bytes ? bytes.length : 0;
    return values.size() - 1;
  }
}
