package dev.lockstep.engine.internal.key;

import dev.lockstep.engine.Dictionary;
import dev.lockstep.engine.TextVector;
import dev.lockstep.engine.Vector;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Numbers strings, hashing each once per dictionary rather than once per row. */
final class TextColumnIds extends ObjectColumnIds {
  private static final int MAX_TRANSLATIONS = 4;

  /** A dictionary gets a translation once it has no more than this many entries per row read. */
  private static final int ENTRIES_PER_ROW = 64;

  /** The most recently used comes last. */
  private final List<Translation> translations = new ArrayList<>();

  private @Nullable Dictionary output;
  private int[] outputCodes = new int[0];

  TextColumnIds(boolean nullsMatch) {
    super(nullsMatch);
  }

  @Override
  long bytes() {
    long total = super.bytes();
    for (Translation translation : translations) {
      total += (long) Integer.BYTES * translation.entries.length;
    }
    return total;
  }

  @Override
  void resolve(Vector vector, int from, int to, int[] ids, boolean add) {
    TextVector text = (TextVector) vector;
    Dictionary dictionary = text.dictionary();
    Translation translation = translationOf(dictionary);
    if (!translation.cover(to - from)) {
      super.resolve(vector, from, to, ids, add);
      return;
    }
    int[] entries = translation.entries;
    int[] codes = text.codes();
    boolean[] nulls = text.nulls();
    if (nulls == null && translate(entries, codes, from, to, ids)) {
      return;
    }
    for (int row = from; row < to; row++) {
      int entry = entries[codes[row]];
      if (nulls != null && nulls[row]) {
        ids[row] = resolveNull(add);
      } else if (entry > 0) {
        ids[row] = entry - 1;
      } else if (!add && entry == ~size()) {
        ids[row] = KeyTable.ABSENT;
      } else {
        int id = resolveValue(dictionary.get(codes[row]), add);
        entries[codes[row]] = id == KeyTable.ABSENT ? ~size() : id + 1;
        ids[row] = id;
      }
    }
  }

  @Override
  Vector values(int[] ids, int count) {
    if (output == null) {
      output = new Dictionary();
    }
    if (outputCodes.length < size()) {
      outputCodes = Arrays.copyOf(outputCodes, Math.max(size(), 2 * outputCodes.length));
    }
    int[] codes = new int[count];
    for (int i = 0; i < count; i++) {
      if (outputCodes[ids[i]] == 0 && value(ids[i]) instanceof String text) {
        outputCodes[ids[i]] = output.add(text);
      }
      codes[i] = outputCodes[ids[i]];
    }
    return new TextVector(codes, output, nulls(ids, count), count);
  }

  /** The usual case, without a branch. Returns false if some code has no id yet. */
  private static boolean translate(int[] entries, int[] codes, int from, int to, int[] ids) {
    int signs = 0;
    for (int row = from; row < to; row++) {
      int id = entries[codes[row]] - 1;
      ids[row] = id;
      signs |= id;
    }
    return signs >= 0;
  }

  private Translation translationOf(Dictionary dictionary) {
    Translation found = null;
    for (int i = translations.size() - 1; i >= 0 && found == null; i--) {
      if (translations.get(i).dictionary == dictionary) {
        found = translations.remove(i);
      }
    }
    if (found == null) {
      found = new Translation(dictionary);
      if (translations.size() == MAX_TRANSLATIONS) {
        translations.remove(0);
      }
    }
    translations.add(found);
    return found;
  }

  /** What is known about the codes of one dictionary. */
  private static final class Translation {
    private final Dictionary dictionary;
    private long rowsRead;

    /**
     * For each code: its id plus 1; or 0 if it was never looked up; or the complement of the
     * table's size when it was found to be absent.
     */
    private int[] entries = new int[0];

    Translation(Dictionary dictionary) {
      this.dictionary = dictionary;
    }

    /** Makes room for every code, unless too few rows have come to repay that. */
    boolean cover(int rows) {
      rowsRead += rows;
      int needed = dictionary.size();
      if (entries.length < needed && needed <= ENTRIES_PER_ROW * rowsRead) {
        entries = Arrays.copyOf(entries, Math.max(needed, 2 * entries.length));
      }
      return entries.length >= needed;
    }
  }
}
