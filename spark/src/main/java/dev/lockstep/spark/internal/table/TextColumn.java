package dev.lockstep.spark.internal.table;

import dev.lockstep.engine.Dictionary;
import dev.lockstep.engine.TextVector;
import dev.lockstep.engine.Vector;
import dev.lockstep.engine.internal.Resources;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.apache.spark.sql.execution.vectorized.WritableColumnVector;
import org.apache.spark.sql.vectorized.ColumnVector;
import org.apache.spark.unsafe.types.UTF8String;
import org.jspecify.annotations.Nullable;

/** Collects Spark's strings as dictionary codes, and decodes a repeated one only once. */
final class TextColumn {
  private static final long MAX_DICTIONARY_BYTES = 8 << 20;
  private static final int REMEMBERED_ENTRIES = 1 << 14;

  private final Map<UTF8String, Integer> known = new HashMap<>();
  private final byte[][] entries = new byte[REMEMBERED_ENTRIES][];
  private final int[] entryCodes = new int[REMEMBERED_ENTRIES];

  /** For each slot, the number of the vector and the id for which it was last checked. */
  private final long[] checked = new long[REMEMBERED_ENTRIES];

  private long vectors;
  private Dictionary dictionary = new Dictionary();
  private int[] codes = {};
  private boolean[] nulls = {};
  private boolean hasNulls;
  private int size;

  /** Returns a copy of a vector. */
  Vector read(ColumnVector source, int rows) {
    grow(rows);
    if (source instanceof WritableColumnVector coded && coded.hasDictionary()) {
      addCoded(coded, rows);
    } else {
      for (int row = 0; row < rows; row++) {
        add(source.isNullAt(row) ? null : source.getUTF8String(row));
      }
    }
    return build();
  }

  /**
   * Spark does not show when a file's dictionary changes, but until then an entry is the same array
   * each time, and so is not decoded again. Within one vector, an id is looked up only once.
   */
  private void addCoded(WritableColumnVector source, int rows) {
    int[] ids = source.getDictionaryIds().getInts(0, rows);
    hasNulls = source.hasNull();
    long vector = ++vectors << Integer.SIZE;
    for (int row = 0; row < rows; row++) {
      if (hasNulls && source.isNullAt(row)) {
        nulls[row] = true;
        continue;
      }
      int slot = ids[row] & (REMEMBERED_ENTRIES - 1);
      if (checked[slot] != vector + ids[row]) {
        checked[slot] = vector + ids[row];
        remember(slot, source.getBinary(row));
      }
      codes[row] = entryCodes[slot];
    }
    size = rows;
  }

  private void remember(int slot, byte[] entry) {
    if (entry != entries[slot]) {
      entries[slot] = entry;
      entryCodes[slot] = codeOf(UTF8String.fromBytes(entry));
    }
  }

  /** Adds a string, which Spark may overwrite afterwards, and returns its length. */
  int add(@Nullable UTF8String text) {
    if (size == codes.length) {
      grow(Math.max(Resources.DEFAULT_BATCH_SIZE, 2 * size));
    }
    if (text == null) {
      hasNulls = true;
      nulls[size++] = true;
      return 0;
    }
    codes[size++] = codeOf(text);
    return text.numBytes();
  }

  private int codeOf(UTF8String text) {
    Integer code = known.get(text);
    if (code == null) {
      code = dictionary.add(text.toString());
      known.put(text.copy(), code);
    }
    return code;
  }

  private void grow(int capacity) {
    codes = Arrays.copyOf(codes, capacity);
    nulls = Arrays.copyOf(nulls, capacity);
  }

  /** Returns the strings added so far, and starts again. */
  Vector build() {
    Vector vector = new TextVector(codes, dictionary, hasNulls ? nulls : null, size);
    size = 0;
    hasNulls = false;
    grow(0);
    if (dictionary.bytes() > MAX_DICTIONARY_BYTES) {
      dictionary = new Dictionary();
      known.clear();
      Arrays.fill(entries, null);
    }
    return vector;
  }
}
