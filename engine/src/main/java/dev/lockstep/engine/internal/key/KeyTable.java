package dev.lockstep.engine.internal.key;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.Vector;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Numbers distinct keys from 0, in the order in which they are first seen. A key is a row of a
 * batch that holds the key columns only; with no columns, every row has the same key. One thread
 * uses a table at a time.
 *
 * <p>Each column is numbered by itself, and then pairs of numbers are, so that every loop runs over
 * one primitive array.
 */
public final class KeyTable {
  /** The id of a key that is not in the table, or that has a NULL which matches nothing. */
  public static final int ABSENT = -1;

  private static final int PAIRS_AT_ONCE = 512;

  private final ColumnIds[] columns;

  /** Entry i numbers the pairs of an id of the columns up to i and an id of column i + 1. */
  private final LongIds[] pairs;

  private int[] columnIds = new int[0];
  private long[] pairKeys = {};
  private int[] pairIds = {};
  private boolean hasEmptyKey;

  /** Creates a table in which NULL is a value like any other, as in GROUP BY. */
  public KeyTable(List<Type> types) {
    this(types, Collections.nCopies(types.size(), true));
  }

  /** Creates a table that leaves out keys with a NULL in a column where NULLs do not match. */
  public KeyTable(List<Type> types, List<Boolean> nullsMatch) {
    columns = new ColumnIds[types.size()];
    Arrays.setAll(columns, i -> ColumnIds.of(types.get(i), nullsMatch.get(i)));
    pairs = new LongIds[Math.max(0, columns.length - 1)];
    Arrays.setAll(pairs, i -> new LongIds());
  }

  /** Returns the number of keys; every id is below it. */
  public int size() {
    if (columns.length == 0) {
      return hasEmptyKey ? 1 : 0;
    }
    return pairs.length == 0 ? columns[0].size() : pairs[pairs.length - 1].size();
  }

  /** Writes the id of each row's key to {@code ids[row]}, adding the keys that are new. */
  public void add(Batch keys, int[] ids) {
    resolve(keys, 0, keys.size(), ids, true);
  }

  /** Does the same for the rows from {@code from} up to, but without, {@code to}. */
  public void add(Batch keys, int from, int to, int[] ids) {
    resolve(keys, from, to, ids, true);
  }

  /** Writes the id of each row's key to {@code ids[row]}, or {@link #ABSENT}. */
  public void find(Batch keys, int[] ids) {
    resolve(keys, 0, keys.size(), ids, false);
  }

  /** Does the same for the rows from {@code from} up to, but without, {@code to}. */
  public void find(Batch keys, int from, int to, int[] ids) {
    resolve(keys, from, to, ids, false);
  }

  /**
   * Returns, for each id of another table with the same columns, that of its key here or {@link
   * #ABSENT}. Each value of a column is looked up once, however many keys have it.
   */
  public int[] findAll(KeyTable other, Runnable checkCancelled) {
    int[] found = findValues(other, 0, checkCancelled);
    for (int column = 1; column < columns.length; column++) {
      int[] prefixes = found;
      int[] lasts = findValues(other, column, checkCancelled);
      LongIds theirs = other.pairs[column - 1];
      found = new int[theirs.size()];
      long[] keys = new long[PAIRS_AT_ONCE];
      int[] ids = new int[PAIRS_AT_ONCE];
      for (int start = 0; start < found.length; start += PAIRS_AT_ONCE) {
        checkCancelled.run();
        int count = Math.min(PAIRS_AT_ONCE, found.length - start);
        for (int i = 0; i < count; i++) {
          long pair = theirs.value(start + i);
          // A part that is absent makes the key negative, and no pair here is.
          keys[i] =
              (long) prefixes[(int) (pair >>> Integer.SIZE)] << Integer.SIZE | lasts[(int) pair];
        }
        pairs[column - 1].resolve(keys, 0, count, ids, false);
        System.arraycopy(ids, 0, found, start, count);
      }
    }
    return found;
  }

  private int[] findValues(KeyTable other, int column, Runnable checkCancelled) {
    int[] found = new int[other.columns[column].size()];
    for (int start = 0; start < found.length; start += PAIRS_AT_ONCE) {
      checkCancelled.run();
      int[] ids = IntStream.range(start, Math.min(found.length, start + PAIRS_AT_ONCE)).toArray();
      columns[column].resolve(
          other.columns[column].values(ids, ids.length), 0, ids.length, ids, false);
      System.arraycopy(ids, 0, found, start, ids.length);
    }
    return found;
  }

  /** Returns the keys with the ids from {@code from} up to, but without, {@code to}. */
  public Batch keys(int from, int to) {
    int[] ids = new int[to - from];
    Arrays.setAll(ids, i -> from + i);
    return keys(ids, ids.length);
  }

  /** Returns the keys with the first {@code count} of the given ids. */
  public Batch keys(int[] ids, int count) {
    Vector[] vectors = new Vector[columns.length];
    int[] prefixes = Arrays.copyOf(ids, count);
    int[] lasts = new int[count];
    for (int column = columns.length - 1; column > 0; column--) {
      for (int i = 0; i < count; i++) {
        long pair = pairs[column - 1].value(prefixes[i]);
        prefixes[i] = (int) (pair >>> Integer.SIZE);
        lasts[i] = (int) pair;
      }
      vectors[column] = columns[column].values(lasts, count);
    }
    if (columns.length > 0) {
      vectors[0] = columns[0].values(prefixes, count);
    }
    return new Batch(count, vectors);
  }

  /** Returns roughly how much memory the table takes. */
  public long bytes() {
    long total = 0;
    for (ColumnIds column : columns) {
      total += column.bytes();
    }
    for (LongIds pair : pairs) {
      total += pair.bytes();
    }
    return total;
  }

  /** Returns the same for a table whose strings someone else keeps alive anyway. */
  public long bytesBesideStrings() {
    long total = bytes();
    for (ColumnIds column : columns) {
      total -= column instanceof TextColumnIds text ? text.stringBytes() : 0;
    }
    return total;
  }

  /** Returns how much, beside their strings, adding so many new keys may allocate. */
  public long growthBytes(int more) {
    long total = 0;
    for (ColumnIds column : columns) {
      total += column.growthBytes(more);
    }
    for (LongIds pair : pairs) {
      total += pair.growthBytes(more);
    }
    return total;
  }

  private void resolve(Batch keys, int from, int to, int[] ids, boolean add) {
    if (columns.length == 0) {
      hasEmptyKey |= add && from < to;
      Arrays.fill(ids, from, to, hasEmptyKey ? 0 : ABSENT);
      return;
    }
    columns[0].resolve(keys.column(0), from, to, ids, add);
    if (pairs.length > 0 && columnIds.length < to) {
      columnIds = new int[keys.size()];
    }
    for (int column = 1; column < columns.length; column++) {
      columns[column].resolve(keys.column(column), from, to, columnIds, add);
      resolvePairs(pairs[column - 1], from, to, ids, add);
    }
  }

  /** Replaces each row's id by that of its pair with the row's id in the column in hand. */
  private void resolvePairs(LongIds table, int from, int to, int[] ids, boolean add) {
    for (int start = from; start < to; start += PAIRS_AT_ONCE) {
      int count = Math.min(PAIRS_AT_ONCE, to - start);
      if (pairKeys.length < count) {
        pairKeys = new long[count];
        pairIds = new int[count];
      }
      long signs = 0;
      for (int i = 0; i < count; i++) {
        pairKeys[i] = (long) ids[start + i] << Integer.SIZE | columnIds[start + i];
        signs |= pairKeys[i];
      }
      if (signs >= 0) {
        table.resolve(pairKeys, 0, count, pairIds, add);
        System.arraycopy(pairIds, 0, ids, start, count);
      } else {
        for (int i = 0; i < count; i++) {
          ids[start + i] = pairKeys[i] < 0 ? ABSENT : table.resolve(pairKeys[i], add);
        }
      }
    }
  }
}
