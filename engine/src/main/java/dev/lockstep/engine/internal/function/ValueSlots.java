package dev.lockstep.engine.internal.function;

import static java.util.Objects.requireNonNull;

import dev.lockstep.engine.DoubleVector;
import dev.lockstep.engine.LongVector;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.Vector;
import dev.lockstep.engine.VectorBuilder;
import dev.lockstep.engine.internal.aggregate.Accumulator;
import dev.lockstep.engine.internal.time.Values;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One value of a type, or NULL, in each of many numbered slots. Numbers are not boxed. */
public final class ValueSlots {
  private static final int BYTES_PER_OBJECT = 48;

  private final Type type;
  private final boolean primitive;
  private boolean[] present = {};
  private long[] bits = {};
  private @Nullable Object[] objects = {};

  public ValueSlots(Type type) {
    this.type = type;
    this.primitive = type.storage() == Type.Storage.LONG || type.storage() == Type.Storage.DOUBLE;
  }

  /** Makes room for the slots below {@code count}. New slots are NULL. */
  public void ensureCapacity(int count) {
    if (count > present.length) {
      int capacity = Accumulator.grownCapacity(present.length, count);
      present = Arrays.copyOf(present, capacity);
      if (primitive) {
        bits = Arrays.copyOf(bits, capacity);
      } else {
        objects = Arrays.copyOf(objects, capacity);
      }
    }
  }

  public void set(int slot, Vector source, int row) {
    present[slot] = !source.isNull(row);
    if (source instanceof LongVector longs) {
      bits[slot] = longs.values()[row];
    } else if (source instanceof DoubleVector doubles) {
      bits[slot] = Double.doubleToRawLongBits(doubles.values()[row]);
    } else {
      objects[slot] = source.get(row);
    }
  }

  void set(int slot, ValueSlots source, int sourceSlot) {
    present[slot] = source.present[sourceSlot];
    if (primitive) {
      bits[slot] = source.bits[sourceSlot];
    } else {
      objects[slot] = source.objects[sourceSlot];
    }
  }

  void clear(int from, int to) {
    Arrays.fill(present, from, to, false);
    if (!primitive) {
      Arrays.fill(objects, from, to, null);
    }
  }

  public boolean isNull(int slot) {
    return !present[slot];
  }

  /** Compares a slot with a row. Neither is NULL. */
  public int compare(int slot, Vector other, int row) {
    if (other instanceof LongVector longs) {
      return Long.compare(bits[slot], longs.values()[row]);
    }
    if (other instanceof DoubleVector doubles) {
      return Values.compare(Double.longBitsToDouble(bits[slot]), doubles.values()[row]);
    }
    return compareObjects(objects[slot], other.get(row));
  }

  /** Compares two slots. Neither is NULL. */
  int compare(int slot, ValueSlots other, int otherSlot) {
    return switch (type.storage()) {
      case LONG -> Long.compare(bits[slot], other.bits[otherSlot]);
      case DOUBLE ->
          Values.compare(
              Double.longBitsToDouble(bits[slot]), Double.longBitsToDouble(other.bits[otherSlot]));
      case TEXT, OBJECT -> compareObjects(objects[slot], other.objects[otherSlot]);
    };
  }

  private int compareObjects(@Nullable Object left, @Nullable Object right) {
    return Objects.equals(left, right)
        ? 0
        : Values.compare(requireNonNull(left), requireNonNull(right), type);
  }

  /** Returns the values of the first {@code count} of the given slots. */
  Vector get(int[] slots, int count) {
    VectorBuilder output = new VectorBuilder(type, count);
    for (int i = 0; i < count; i++) {
      int slot = slots[i];
      if (!present[slot]) {
        output.addNull();
      } else if (!primitive) {
        output.add(objects[slot]);
      } else if (type.storage() == Type.Storage.LONG) {
        output.addLong(bits[slot]);
      } else {
        output.addDouble(Double.longBitsToDouble(bits[slot]));
      }
    }
    return output.build();
  }

  public long bytes() {
    return (1L + (primitive ? Long.BYTES : BYTES_PER_OBJECT)) * present.length;
  }
}
