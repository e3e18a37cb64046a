package dev.lockstep.engine.internal.key;

import dev.lockstep.engine.Dictionary;
import dev.lockstep.engine.TextVector;
import dev.lockstep.engine.Vector;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Numbers strings, hashing each once per dictionary rather than once per row. */
final class TextColumnIds extends ColumnIds {
  private static final int MAX_TRANSLATIONS = 4;

  /** A dictionary gets a translation once it has no more than this many entries per row read. */
  private static final int ENTRIES_PER_ROW = 64;

  /** A string's share of the arrays that are made anew when the dictionary doubles. */
  private static final int GROWTH_BYTES_PER_STRING = 24;

  private static final int NO_ID = Integer.MAX_VALUE;

  /** The most recently used comes last. */
  private final List<Translation> translations = new ArrayList<>();

  /** Ids follow the codes here, but leave room where NULL and the empty string were first seen. */
  private final Dictionary known = new Dictionary();

  private int emptyId = NO_ID;
  private int skippedId = NO_ID;
  private int size;

  TextColumnIds(boolean nullsMatch) {
    super(nullsMatch);
  }

  @Override
  int size() {
    return size;
  }

  @Override
  long bytes() {
    long total = known.bytes();
    for (Translation translation : translations) {
      total += (long) Integer.BYTES * translation.entries.length;
    }
    return total;
  }

  long stringBytes() {
    return Math.max(0, known.bytes() - (long) GROWTH_BYTES_PER_STRING * known.size());
  }

  @Override
  long growthBytes(int more) {
    long doubling = Long.highestOneBit(known.size() + (long) more);
    return doubling < known.size() ? 0 : GROWTH_BYTES_PER_STRING * doubling;
  }

  @Override
  int skipId() {
    skippedId = size;
    return size++;
  }

  @Override
  void resolve(Vector vector, int from, int to, int[] ids, boolean add) {
    TextVector text = (TextVector) vector;
    Dictionary dictionary = text.dictionary();
    Translation translation = translationOf(dictionary);
    int[] codes = text.codes();
    boolean[] nulls = text.nulls();
    if (!translation.cover(dictionary.size(), to - from)) {
      for (int row = from; row < to; row++) {
        boolean isNull = nulls != null && nulls[row];
        ids[row] = isNull ? resolveNull(add) : resolveText(dictionary.get(codes[row]), add);
      }
      return;
    }
    int[] entries = translation.entries;
    if (nulls == null && translate(entries, codes, from, to, ids)) {
      return;
    }
    for (int row = from; row < to; row++) {
      int entry = entries[codes[row]];
      if (nulls != null && nulls[row]) {
        ids[row] = resolveNull(add);
      } else if (entry > 0) {
        ids[row] = entry - 1;
      } else if (!add && entry == ~size) {
        ids[row] = KeyTable.ABSENT;
      } else {
        int id = resolveText(dictionary.get(codes[row]), add);
        entries[codes[row]] = id == KeyTable.ABSENT ? ~size : id + 1;
        ids[row] = id;
      }
    }
  }

  private int resolveText(String text, boolean add) {
    if (text.isEmpty()) {
      if (emptyId == NO_ID && add) {
        emptyId = size++;
      }
      return emptyId == NO_ID ? KeyTable.ABSENT : emptyId;
    }
    int code = add ? known.add(text) : known.find(text);
    if (code < 0) {
      return KeyTable.ABSENT;
    }
    int id = code - 1;
    id += id >= Math.min(emptyId, skippedId) ? 1 : 0;
    id += id >= Math.max(emptyId, skippedId) ? 1 : 0;
    size = Math.max(size, id + 1);
    return id;
  }

  @Override
  Vector values(int[] ids, int count) {
    int[] codes = new int[count];
    for (int i = 0; i < count; i++) {
      int id = ids[i];
      if (id != emptyId && id != skippedId) {
        codes[i] = id + 1 - (id > emptyId ? 1 : 0) - (id > skippedId ? 1 : 0);
      }
    }
    return new TextVector(codes, known, nulls(ids, count), count);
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
      if (translations.get(i).refersTo(dictionary)) {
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

  /** What is known about the codes of one dictionary, which it does not keep alive. */
  private static final class Translation extends WeakReference<Dictionary> {
    private long rowsRead;

    /**
     * For each code: its id plus 1; or 0 if it was never looked up; or the complement of the
     * table's size when it was found to be absent.
     */
    private int[] entries = new int[0];

    Translation(Dictionary dictionary) {
      super(dictionary);
    }

    /** Makes room for every code, unless too few rows have come to repay that. */
    boolean cover(int needed, int rows) {
      rowsRead += rows;
      if (entries.length < needed && needed <= ENTRIES_PER_ROW * rowsRead) {
        entries = Arrays.copyOf(entries, Math.max(needed, 2 * entries.length));
      }
      return entries.length >= needed;
    }
  }
}
