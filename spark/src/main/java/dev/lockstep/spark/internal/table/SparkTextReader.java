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
final class SparkTextReader {
  private static final long MAX_DICTIONARY_BYTES = 8 << 20;
  private static final int REMEMBERED_ENTRIES = 1 << 14;
  private static final long NEXT_ERA = 1L << Integer.SIZE;

  private final Map<UTF8String, Integer> known = new HashMap<>();
  private final byte[][] entries = new byte[REMEMBERED_ENTRIES][];
  private final int[] entryCodes = new int[REMEMBERED_ENTRIES];

  /** For each slot, the sum of the era and the id for which it holds. */
  private final long[] tags = new long[REMEMBERED_ENTRIES];

  /** Stands for one dictionary of a file, in the bits above those of an id. */
  private long era = NEXT_ERA;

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

  private void addCoded(WritableColumnVector source, int rows) {
    int[] ids = source.getDictionaryIds().getInts(0, rows);
    hasNulls = source.hasNull();
    if (!hasKnownDictionary(source, ids)) {
      era += NEXT_ERA;
    }
    for (int row = 0; hasNulls && row < rows; row++) {
      nulls[row] = source.isNullAt(row);
    }
    for (int row = translateKnown(ids, 0); row < rows; row = translateKnown(ids, row)) {
      int slot = slot(ids[row]);
      tags[slot] = era + ids[row];
      entries[slot] = source.getBinary(row);
      entryCodes[slot] = codeOf(UTF8String.fromBytes(entries[slot]));
    }
    size = rows;
  }

  /** Returns the first row whose id is new. The loop makes no call, which keeps it tight. */
  private int translateKnown(int[] ids, int from) {
    for (int row = from; row < ids.length; row++) {
      if (!nulls[row]) {
        int slot = slot(ids[row]);
        if (tags[slot] != era + ids[row]) {
          return row;
        }
        codes[row] = entryCodes[slot];
      }
    }
    return ids.length;
  }

  /**
   * Spark does not show when a file's dictionary changes, but until then an entry is the same array
   * each time. An empty array proves nothing, since dictionaries may share it.
   */
  private boolean hasKnownDictionary(WritableColumnVector source, int[] ids) {
    for (int row = 0; row < ids.length; row++) {
      int slot = slot(ids[row]);
      if (!source.isNullAt(row) && tags[slot] == era + ids[row] && entries[slot].length > 0) {
        return source.getBinary(row) == entries[slot];
      }
    }
    return false;
  }

  private static int slot(int id) {
    return id & (REMEMBERED_ENTRIES - 1);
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
      era += NEXT_ERA;
    }
    return vector;
  }
}
