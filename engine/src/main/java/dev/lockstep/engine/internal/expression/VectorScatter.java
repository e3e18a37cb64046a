package dev.lockstep.engine.internal.expression;

import dev.lockstep.engine.Dictionary;
import dev.lockstep.engine.DoubleVector;
import dev.lockstep.engine.LongVector;
import dev.lockstep.engine.ObjectVector;
import dev.lockstep.engine.TextVector;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.Vector;
import dev.lockstep.engine.internal.Unscaled;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Assembles a vector from parts that each give the values of some of its rows. */
final class VectorScatter {

  private static final int RECENT_CODES = 1 << 10;

  private final Type type;

  /** Decimals are among the longs for as long as every part holds them so. */
  private Type.Storage storage;

  private int size;
  private long[] longs = {};
  private double[] doubles = {};
  private int[] codes = {};
  private @Nullable Object[] objects = {};
  private boolean @Nullable [] nulls;
  private boolean allocated;
  private Dictionary dictionary = new Dictionary();

  /** A direct-mapped cache from the codes of one part's dictionary to those of ours. */
  private int[] recentFrom = {};

  private int[] recentTo = {};

  VectorScatter(Type type) {
    this.type = type;
    this.storage = type.storage();
  }

  void start(int rows) {
    size = rows;
    nulls = null;
    allocated = false;
    storage = type.kind() == Type.Kind.DECIMAL ? Type.Storage.LONG : type.storage();
    if (dictionary.isFull()) {
      dictionary = new Dictionary();
    }
  }

  /** Sets the given rows to a part's values, in place of any that they had. */
  void put(Vector given, int[] rows) {
    allocate();
    Vector part = given;
    if (storage != type.storage()) {
      LongVector digits = Unscaled.digitsAt(given, type.scale());
      if (digits == null) {
        objects = ((ObjectVector) finish()).values();
        storage = type.storage();
      } else {
        part = digits;
      }
    }
    int count = part.size();
    if (part instanceof LongVector vector) {
      long[] values = vector.values();
      for (int i = 0; i < count; i++) {
        longs[rows[i]] = values[i];
      }
    } else if (part instanceof DoubleVector vector) {
      double[] values = vector.values();
      for (int i = 0; i < count; i++) {
        doubles[rows[i]] = values[i];
      }
    } else if (part instanceof TextVector vector) {
      putText(vector, rows);
    } else {
      for (int i = 0; i < count; i++) {
        objects[rows[i]] = part.get(i);
      }
    }
    if (nulls == null && part.nulls() != null) {
      nulls = new boolean[size];
    }
    for (int i = 0; nulls != null && i < count; i++) {
      nulls[rows[i]] = part.isNull(i);
    }
  }

  private void putText(TextVector part, int[] rows) {
    int slots = Math.min(RECENT_CODES, Integer.highestOneBit(part.size()) * 2);
    if (recentFrom.length < slots) {
      recentFrom = new int[slots];
      recentTo = new int[slots];
    }
    Arrays.fill(recentFrom, 0, slots, -1);
    int[] from = part.codes();
    for (int i = 0; i < part.size(); i++) {
      int slot = from[i] & (slots - 1);
      if (recentFrom[slot] != from[i]) {
        recentFrom[slot] = from[i];
        recentTo[slot] = dictionary.add(part.dictionary().get(from[i]));
      }
      codes[rows[i]] = recentTo[slot];
    }
  }

  private void allocate() {
    if (!allocated) {
      allocated = true;
      switch (storage) {
        case LONG -> longs = new long[size];
        case DOUBLE -> doubles = new double[size];
        case TEXT -> codes = new int[size];
        case OBJECT -> objects = new Object[size];
      }
    }
  }

  Vector finish() {
    allocate();
    return switch (storage) {
      case LONG ->
          storage == type.storage()
              ? new LongVector(longs, nulls, size)
              : ObjectVector.ofUnscaled(new LongVector(longs, nulls, size), type.scale());
      case DOUBLE -> new DoubleVector(doubles, nulls, size);
      case TEXT -> new TextVector(codes, dictionary, nulls, size);
      case OBJECT -> new ObjectVector(objects, nulls, size);
    };
  }
}
