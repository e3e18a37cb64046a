package dev.lockstep.engine.internal.key;

import dev.lockstep.engine.Type;
import dev.lockstep.engine.Vector;
import org.jspecify.annotations.Nullable;

/** Numbers the distinct values of one key column, in the order in which they are first seen. */
abstract class ColumnIds {
  private final boolean nullsMatch;
  private int nullId = KeyTable.ABSENT;

  ColumnIds(boolean nullsMatch) {
    this.nullsMatch = nullsMatch;
  }

  static ColumnIds of(Type type, boolean nullsMatch) {
    return switch (type.storage()) {
      case LONG -> new NumberColumnIds(false, nullsMatch);
      case DOUBLE -> new NumberColumnIds(true, nullsMatch);
      case TEXT -> new TextColumnIds(nullsMatch);
      case OBJECT ->
          type.kind() == Type.Kind.DECIMAL
              ? new DecimalColumnIds(type, nullsMatch)
              : new ObjectColumnIds(nullsMatch);
    };
  }

  abstract int size();

  abstract long bytes();

  /** See {@link KeyTable#growthBytes}. */
  abstract long growthBytes(int more);

  /** Writes each row's id, or {@link KeyTable#ABSENT} for a new value that is not to be added. */
  abstract void resolve(Vector vector, int from, int to, int[] ids, boolean add);

  /** Returns the values with the first {@code count} of the given ids. */
  abstract Vector values(int[] ids, int count);

  /** Takes the next id without giving it a value. */
  abstract int skipId();

  final int resolveNull(boolean add) {
    if (nullId == KeyTable.ABSENT && add && nullsMatch) {
      nullId = skipId();
    }
    return nullId;
  }

  final boolean @Nullable [] nulls(int[] ids, int count) {
    if (nullId == KeyTable.ABSENT) {
      return null;
    }
    boolean[] nulls = new boolean[count];
    for (int i = 0; i < count; i++) {
      nulls[i] = ids[i] == nullId;
    }
    return nulls;
  }
}
