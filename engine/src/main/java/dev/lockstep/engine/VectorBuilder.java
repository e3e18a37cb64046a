package dev.lockstep.engine;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Collects the values of one column, then hands them over as a vector and starts again. Use the
 * methods that fit the type's {@link Type.Storage}.
 */
public final class VectorBuilder {

  private static final long[] NO_LONGS = {};
  private static final double[] NO_DOUBLES = {};
  private static final int[] NO_CODES = {};
  private static final @Nullable Object[] NO_OBJECTS = {};

  /** A long holds every number of this many digits. */
  private static final int LONG_DIGITS = 18;

  private final Type type;

  /** Where the values are so far. Decimals are among the longs for as long as all of them fit. */
  private Type.Storage storage;

  private int expectedSize;
  private int capacity;
  private int size;
  private long[] longs = NO_LONGS;
  private double[] doubles = NO_DOUBLES;
  private int[] codes = NO_CODES;
  private @Nullable Object[] objects = NO_OBJECTS;
  private boolean @Nullable [] nulls;

  /** The dictionary of the codes so far: borrowed from a copied vector until a second one comes. */
  private @Nullable Dictionary dictionary;

  private @Nullable Dictionary ownDictionary;

  public VectorBuilder(Type type, int expectedSize) {
    this.type = type;
    this.storage = firstStorage();
    this.expectedSize = Math.max(1, expectedSize);
  }

  private Type.Storage firstStorage() {
    return type.kind() == Type.Kind.DECIMAL ? Type.Storage.LONG : type.storage();
  }

  public int size() {
    return size;
  }

  public void addLong(long value) {
    reserve(1);
    longs[size++] = value;
  }

  public void addDouble(double value) {
    reserve(1);
    doubles[size++] = value;
  }

  public void addText(String value) {
    reserve(1);
    int code = useOwnDictionary().add(value);
    codes[size++] = code;
  }

  public void addNull() {
    reserve(1);
    nullFlags()[size++] = true;
  }

  /** Adds a value in the form that {@link Vector#get} returns. */
  public void add(@Nullable Object value) {
    if (value == null) {
      addNull();
      return;
    }
    switch (type.storage()) {
      case LONG -> addLong(((Number) value).longValue());
      case DOUBLE -> addDouble(((Number) value).doubleValue());
      case TEXT -> addText((String) value);
      case OBJECT -> addObject(value);
    }
  }

  private void addObject(Object value) {
    if (storage == Type.Storage.LONG) {
      if (value instanceof BigDecimal decimal
          && decimal.scale() == type.scale()
          && decimal.precision() <= LONG_DIGITS) {
        addLong(decimal.scaleByPowerOfTen(type.scale()).longValue());
        return;
      }
      objects = new Object[capacity];
      for (int row = 0; row < size; row++) {
        objects[row] =
            nulls != null && nulls[row] ? null : BigDecimal.valueOf(longs[row], type.scale());
      }
      longs = NO_LONGS;
      storage = Type.Storage.OBJECT;
    }
    reserve(1);
    objects[size++] = value;
  }

  /** Returns a vector's digits if they can be copied as they are, and otherwise the vector. */
  private Vector stored(Vector source) {
    LongVector digits =
        source instanceof ObjectVector decimals
                && storage == Type.Storage.LONG
                && decimals.scale() == type.scale()
            ? decimals.unscaled()
            : null;
    return digits == null ? source : digits;
  }

  /** Copies one row of a vector. */
  public void addFrom(Vector source, int row) {
    if (source.isNull(row)) {
      addNull();
    } else if (stored(source) instanceof LongVector vector) {
      addLong(vector.values()[row]);
    } else if (source instanceof DoubleVector vector) {
      addDouble(vector.values()[row]);
    } else if (source instanceof TextVector vector && shares(vector.dictionary())) {
      reserve(1);
      codes[size++] = vector.codes()[row];
    } else {
      add(source.get(row));
    }
  }

  /** Copies the rows of a vector from {@code from} up to, but without, {@code to}. */
  public void addRange(Vector source, int from, int to) {
    int count = to - from;
    reserve(count);
    if (stored(source) instanceof LongVector vector) {
      System.arraycopy(vector.values(), from, longs, size, count);
    } else if (source instanceof DoubleVector vector) {
      System.arraycopy(vector.values(), from, doubles, size, count);
    } else if (source instanceof TextVector vector && shares(vector.dictionary())) {
      System.arraycopy(vector.codes(), from, codes, size, count);
    } else {
      for (int row = from; row < to; row++) {
        addFrom(source, row);
      }
      return;
    }
    boolean[] sourceNulls = source.nulls();
    if (sourceNulls != null) {
      System.arraycopy(sourceNulls, from, nullFlags(), size, count);
    }
    size += count;
  }

  /** Returns the rows added so far, and leaves this builder empty. */
  public Vector build() {
    Vector vector =
        switch (storage) {
          case LONG ->
              type.kind() == Type.Kind.DECIMAL
                  ? ObjectVector.ofUnscaled(new LongVector(longs, nulls, size), type.scale())
                  : new LongVector(longs, nulls, size);
          case DOUBLE -> new DoubleVector(doubles, nulls, size);
          case TEXT ->
              new TextVector(
                  codes, dictionary == null ? useOwnDictionary() : dictionary, nulls, size);
          case OBJECT -> new ObjectVector(objects, nulls, size);
        };
    expectedSize = Math.max(1, size);
    size = 0;
    capacity = 0;
    storage = firstStorage();
    longs = NO_LONGS;
    doubles = NO_DOUBLES;
    codes = NO_CODES;
    objects = NO_OBJECTS;
    nulls = null;
    dictionary = null;
    if (ownDictionary != null && ownDictionary.isFull()) {
      ownDictionary = null;
    }
    return vector;
  }

  private boolean shares(Dictionary other) {
    if (dictionary == null) {
      dictionary = other;
    }
    return dictionary == other;
  }

  private Dictionary useOwnDictionary() {
    if (ownDictionary == null) {
      ownDictionary = new Dictionary();
    }
    if (dictionary != null && dictionary != ownDictionary) {
      for (int row = 0; row < size; row++) {
        codes[row] = ownDictionary.add(dictionary.get(codes[row]));
      }
    }
    dictionary = ownDictionary;
    return requireNonNull(dictionary);
  }

  private boolean[] nullFlags() {
    if (nulls == null) {
      nulls = new boolean[capacity];
    }
    return nulls;
  }

  private void reserve(int count) {
    if (size + count > capacity) {
      grow(Math.max(size + count, Math.max(expectedSize, 2 * capacity)));
    }
  }

  private void grow(int rows) {
    capacity = rows;
    switch (storage) {
      case LONG -> longs = Arrays.copyOf(longs, rows);
      case DOUBLE -> doubles = Arrays.copyOf(doubles, rows);
      case TEXT -> codes = Arrays.copyOf(codes, rows);
      case OBJECT -> objects = Arrays.copyOf(objects, rows);
    }
    if (nulls != null) {
      nulls = Arrays.copyOf(nulls, rows);
    }
  }
}
