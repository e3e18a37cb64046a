package dev.lockstep.spark.internal.table;

import dev.lockstep.engine.Dictionary;
import dev.lockstep.engine.TextVector;
import dev.lockstep.engine.Vector;
import java.util.HashMap;
import java.util.Map;
import org.apache.spark.unsafe.types.UTF8String;
import org.jspecify.annotations.Nullable;

/** Collects Spark's strings as dictionary codes, and decodes a repeated one only once. */
final class TextColumn {
  private static final long MAX_DICTIONARY_BYTES = 8 << 20;

  private final int batchSize;
  private final Map<UTF8String, Integer> known = new HashMap<>();
  private Dictionary dictionary = new Dictionary();
  private int[] codes = {};
  private boolean @Nullable [] nulls;
  private int size;

  TextColumn(int batchSize) {
    this.batchSize = batchSize;
  }

  /** Adds a string, which Spark may overwrite afterwards, and returns how many bytes are new. */
  int add(@Nullable UTF8String text) {
    if (size == 0) {
      codes = new int[batchSize];
    }
    if (text == null) {
      if (nulls == null) {
        nulls = new boolean[batchSize];
      }
      nulls[size++] = true;
      return 0;
    }
    Integer code = known.get(text);
    if (code != null) {
      codes[size++] = code;
      return 0;
    }
    codes[size] = dictionary.add(text.toString());
    known.put(text.copy(), codes[size++]);
    return text.numBytes();
  }

  Vector build() {
    Vector vector = new TextVector(codes, dictionary, nulls, size);
    size = 0;
    nulls = null;
    if (dictionary.bytes() > MAX_DICTIONARY_BYTES) {
      dictionary = new Dictionary();
      known.clear();
    }
    return vector;
  }
}
