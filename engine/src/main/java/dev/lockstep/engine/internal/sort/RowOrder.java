package dev.lockstep.engine.internal.sort;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.DoubleVector;
import dev.lockstep.engine.LongVector;
import dev.lockstep.engine.ObjectVector;
import dev.lockstep.engine.TextVector;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.Vector;
import dev.lockstep.engine.internal.Unscaled;
import dev.lockstep.engine.internal.time.Values;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;

/** An order of rows: it compares two of them, or sorts a batch. Sorting is stable. */
public record RowOrder(List<Type> types, List<SortKey> keys) {
  /** Returns the order that brings together the rows that are equal in some columns. */
  public static RowOrder ascending(List<Type> types, List<Integer> columns) {
    return new RowOrder(types, columns.stream().map(SortKey::ascending).toList());
  }

  /** Returns whether every key is stored as a long or a double, and so needs no ranking. */
  boolean hasNumberKeys() {
    for (SortKey key : keys) {
      Type.Storage storage = types.get(key.column()).storage();
      if (storage != Type.Storage.LONG && storage != Type.Storage.DOUBLE) {
        return false;
      }
    }
    return true;
  }

  /** Compares two rows, with NULL equal to NULL. */
  public int compare(Batch left, int leftRow, Batch right, int rightRow) {
    for (int i = 0; i < keys.size(); i++) {
      SortKey key = keys.get(i);
      Vector first = left.column(key.column());
      Vector second = right.column(key.column());
      boolean firstIsNull = first.isNull(leftRow);
      if (firstIsNull != second.isNull(rightRow)) {
        return firstIsNull == key.nullsFirst() ? -1 : 1;
      }
      int order = firstIsNull ? 0 : compare(first, leftRow, second, rightRow, key);
      if (order != 0) {
        return key.descending() ? -order : order;
      }
    }
    return 0;
  }

  private int compare(Vector left, int leftRow, Vector right, int rightRow, SortKey key) {
    if (left instanceof LongVector first) {
      return Long.compare(first.values()[leftRow], ((LongVector) right).values()[rightRow]);
    }
    if (left instanceof DoubleVector first) {
      return Values.compare(first.values()[leftRow], ((DoubleVector) right).values()[rightRow]);
    }
    if (left instanceof TextVector first
        && right instanceof TextVector second
        && first.dictionary() == second.dictionary()
        && first.codes()[leftRow] == second.codes()[rightRow]) {
      return 0;
    }
    return Values.compare(
        Objects.requireNonNull(left.get(leftRow)),
        Objects.requireNonNull(right.get(rightRow)),
        types.get(key.column()));
  }

  /** Writes the numbers of the rows that precede the first of another batch; returns how many. */
  int selectBefore(Batch rows, Batch limit, int[] selected) {
    int candidates = notAfterByFirstKey(rows, limit, selected);
    int count = 0;
    for (int i = 0; i < candidates; i++) {
      int row = selected[i];
      selected[count] = row;
      count += compare(rows, row, limit, 0) < 0 ? 1 : 0;
    }
    return count;
  }

  /** Rules out most rows by one comparison of numbers. It lets NULL and NaN pass. */
  private int notAfterByFirstKey(Batch rows, Batch limit, int[] selected) {
    SortKey key = keys.get(0);
    Vector column = rows.column(key.column());
    Object bound = limit.column(key.column()).get(0);
    if (limit.column(key.column()) instanceof ObjectVector decimal) {
      LongVector digits = Unscaled.digitsAt(column, decimal.scale());
      LongVector boundDigits = decimal.unscaled();
      if (digits != null && boundDigits != null) {
        column = digits;
        bound = boundDigits.get(0);
      }
    }
    boolean[] nulls = column.nulls();
    int count = 0;
    if (column instanceof LongVector longs && bound instanceof Long number) {
      long[] values = longs.values();
      long flip = key.descending() ? -1 : 0;
      long most = number ^ flip;
      for (int row = 0; row < rows.size(); row++) {
        if ((values[row] ^ flip) <= most || (nulls != null && nulls[row])) {
          selected[count++] = row;
        }
      }
    } else if (column instanceof DoubleVector doubles && bound instanceof Double number) {
      double[] values = doubles.values();
      double sign = key.descending() ? -1 : 1;
      double most = sign * number;
      for (int row = 0; row < rows.size(); row++) {
        if (!(sign * values[row] > most) || (nulls != null && nulls[row])) {
          selected[count++] = row;
        }
      }
    } else {
      for (; count < rows.size(); count++) {
        selected[count] = count;
      }
    }
    return count;
  }

  /**
   * Returns some of the rows, in their sequence, among which are the first {@code wanted} in this
   * order. It goes by the first key alone, and only if that is a number.
   */
  Batch leading(Batch rows, int wanted) {
    SortKey key = keys.get(0);
    Vector column = rows.column(key.column());
    if (!(column instanceof DoubleVector) && Unscaled.of(column) == null) {
      return rows;
    }
    long[] given = OrderCodes.of(column, types.get(key.column()));
    long flip = key.descending() ? -1 : 0;
    long ofNull = key.nullsFirst() ? Long.MIN_VALUE : Long.MAX_VALUE;
    long[] codes = new long[rows.size()];
    for (int row = 0; row < codes.length; row++) {
      codes[row] = column.isNull(row) ? ofNull : given[row] ^ flip;
    }
    long last = RankSelection.select(codes.clone(), 0, codes.length, wanted - 1);
    int[] kept = new int[codes.length];
    int count = 0;
    for (int row = 0; row < codes.length; row++) {
      kept[count] = row;
      count += RankSelection.less(last, codes[row]) ^ 1;
    }
    return count == codes.length ? rows : rows.gather(kept, count);
  }

  /** Sets the flag of each row that differs from the one before it, a column at a time. */
  public void flagChanges(Batch rows, boolean[] changes) {
    int size = rows.size();
    for (SortKey key : keys) {
      Vector column = rows.column(key.column());
      if (column instanceof LongVector longs && column.nulls() == null) {
        long[] values = longs.values();
        for (int row = 1; row < size; row++) {
          changes[row] |= values[row] != values[row - 1];
        }
      } else if (column instanceof TextVector text && column.nulls() == null) {
        int[] codes = text.codes();
        for (int row = 1; row < size; row++) {
          changes[row] |= codes[row] != codes[row - 1];
        }
      } else {
        RowOrder single = new RowOrder(types, List.of(key));
        for (int row = 1; row < size; row++) {
          changes[row] = changes[row] || single.compare(rows, row - 1, rows, row) != 0;
        }
      }
    }
  }

  /** Returns the first row that equals the last, in a batch where equal rows are together. */
  public int startOfLastRun(Batch rows) {
    int last = rows.size() - 1;
    int start = 0;
    for (int end = last; start < end; ) {
      int middle = (start + end) >>> 1;
      if (compare(rows, middle, rows, last) == 0) {
        end = middle;
      } else {
        start = middle + 1;
      }
    }
    return start;
  }

  /** Returns the numbers of a batch's rows in this order. */
  public int[] sort(Batch rows, Runnable checkCancelled) {
    int[] order = new int[rows.size()];
    Arrays.setAll(order, row -> row);
    if (isSorted(rows)) {
      return order;
    }
    RadixSort sort = new RadixSort(order, checkCancelled);
    for (int i = keys.size() - 1; i >= 0; i--) {
      SortKey key = keys.get(i);
      Vector column = rows.column(key.column());
      boolean[] nulls = column.nulls();
      sort.byValues(OrderCodes.of(column, types.get(key.column())), nulls, key.descending());
      if (nulls != null) {
        sort.byFlags(nulls, key.nullsFirst());
      }
    }
    return sort.order();
  }

  /** Returns whether the rows of some batches, none of them empty, are in this order. */
  boolean isSorted(List<Batch> batches) {
    for (int i = 1; i < batches.size(); i++) {
      Batch before = batches.get(i - 1);
      if (compare(before, before.size() - 1, batches.get(i), 0) > 0) {
        return false;
      }
    }
    return batches.stream().allMatch(this::isSorted);
  }

  private boolean isSorted(Batch rows) {
    for (int row = skipRising(rows, 1); row < rows.size(); row = skipRising(rows, row + 1)) {
      if (compare(rows, row - 1, rows, row) > 0) {
        return false;
      }
    }
    return true;
  }

  /** Passes quickly over rows whose first key is a whole number above that of the row before. */
  private int skipRising(Batch rows, int from) {
    int row = from;
    if (!keys.isEmpty()
        && !keys.get(0).descending()
        && rows.column(keys.get(0).column()) instanceof LongVector numbers
        && numbers.nulls() == null) {
      long[] values = numbers.values();
      while (row < rows.size() && values[row - 1] < values[row]) {
        row++;
      }
    }
    return row;
  }
}
