package dev.lockstep.adapter.internal.memory;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.Dictionary;
import dev.lockstep.engine.TextVector;
import java.util.BitSet;
import java.util.List;
import org.apache.calcite.util.Util;
import org.jspecify.annotations.Nullable;

/**
 * Which strings of its dictionary a text column of a table has held. It is immutable.
 *
 * @param chunks how many of the table's first chunks have been looked at
 */
record TextsInUse(Dictionary dictionary, BitSet codes, boolean hasNull, int chunks) {
  /**
   * Looks at the chunks that an earlier result, if there is one, has not seen. Returns null unless
   * the column is text with one dictionary.
   */
  static @Nullable TextsInUse of(List<Batch> batches, int column, @Nullable TextsInUse earlier) {
    if (batches.isEmpty() || !(batches.get(0).column(column) instanceof TextVector first)) {
      return null;
    }
    TextsInUse known =
        earlier != null && earlier.dictionary == first.dictionary()
            ? earlier
            : new TextsInUse(first.dictionary(), new BitSet(), false, 0);
    BitSet codes = (BitSet) known.codes.clone();
    boolean hasNull = known.hasNull;
    for (Batch batch : Util.skip(batches, known.chunks)) {
      TextVector text = (TextVector) batch.column(column);
      if (text.dictionary() != known.dictionary) {
        return null;
      }
      for (int row = 0; row < text.size(); row++) {
        if (text.isNull(row)) {
          hasNull = true;
        } else if (!codes.get(text.codes()[row])) {
          codes.set(text.codes()[row]);
        }
      }
    }
    return new TextsInUse(known.dictionary, codes, hasNull, batches.size());
  }

  /** Returns what still holds, as an upper bound, once only so many first chunks are unchanged. */
  TextsInUse keeping(int unchanged) {
    return new TextsInUse(dictionary, codes, hasNull, Math.min(chunks, unchanged));
  }

  int count() {
    return codes.cardinality() + (hasNull ? 1 : 0);
  }
}
