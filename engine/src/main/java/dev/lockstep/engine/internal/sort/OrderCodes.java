package dev.lockstep.engine.internal.sort;

import dev.lockstep.engine.Dictionary;
import dev.lockstep.engine.DoubleVector;
import dev.lockstep.engine.TextVector;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.Vector;
import dev.lockstep.engine.internal.Unscaled;
import dev.lockstep.engine.internal.time.Values;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;

/** Gives the values of any column longs that are in the same order, and equal where they are. */
public final class OrderCodes {
  private OrderCodes() {}

  /** Returns a long that orders like a double, with -0.0 just below 0.0 and NaN the greatest. */
  public static long encode(double value) {
    return flip(Double.doubleToLongBits(value));
  }

  public static double decode(long code) {
    return Double.longBitsToDouble(flip(code));
  }

  private static long flip(long bits) {
    return bits ^ ((bits >> 63) >>> 1);
  }

  /** Returns a code for each row, which means nothing at a NULL. The array must not be changed. */
  static long[] of(Vector column, Type type) {
    Unscaled exact = Unscaled.of(column);
    if (exact != null) {
      return exact.values();
    }
    long[] codes = new long[column.size()];
    if (column instanceof DoubleVector doubles) {
      double[] values = doubles.values();
      for (int row = 0; row < codes.length; row++) {
        codes[row] = encode(values[row] + 0.0);
      }
    } else if (column instanceof TextVector text && text.dictionary().size() <= 16L * text.size()) {
      rankEntries(text, codes);
    } else {
      rankRows(column, type, codes);
    }
    return codes;
  }

  /** Sorts just the dictionary's entries that are in use. */
  private static void rankEntries(TextVector text, long[] ranks) {
    applyRanks(text, rankEntries(List.of(text)), ranks);
  }

  static void applyRanks(TextVector text, int[] entryRanks, long[] ranks) {
    int[] codes = text.codes();
    for (int row = 0; row < ranks.length; row++) {
      ranks[row] = entryRanks[codes[row]];
    }
  }

  /** Returns, by code, the ranks of the strings in use in some vectors with one dictionary. */
  static int[] rankEntries(List<TextVector> vectors) {
    Dictionary dictionary = vectors.get(0).dictionary();
    int[] entryRanks = new int[dictionary.size()];
    List<Entry> used = new ArrayList<>();
    for (TextVector text : vectors) {
      int[] codes = text.codes();
      for (int row = 0; row < text.size(); row++) {
        if (entryRanks[codes[row]] == 0) {
          entryRanks[codes[row]] = 1;
          used.add(new Entry(dictionary.get(codes[row]), codes[row]));
        }
      }
    }
    if (used.stream().anyMatch(entry -> hasSurrogates((String) entry.value()))) {
      used.sort((left, right) -> Values.compare((String) left.value(), (String) right.value()));
    } else {
      used.sort((left, right) -> ((String) left.value()).compareTo((String) right.value()));
    }
    for (int rank = 0; rank < used.size(); rank++) {
      entryRanks[used.get(rank).index()] = rank;
    }
    return entryRanks;
  }

  /** Without these, Java's own and much faster order of strings is that of their code points. */
  private static boolean hasSurrogates(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (Character.isSurrogate(text.charAt(i))) {
        return true;
      }
    }
    return false;
  }

  private static void rankRows(Vector column, Type type, long[] ranks) {
    List<Entry> rows = new ArrayList<>();
    for (int row = 0; row < ranks.length; row++) {
      if (!column.isNull(row)) {
        rows.add(new Entry(Objects.requireNonNull(column.get(row)), row));
      }
    }
    Comparator<Entry> order = (left, right) -> Values.compare(left.value(), right.value(), type);
    rows.sort(order);
    long rank = 0;
    for (int i = 1; i < rows.size(); i++) {
      rank += order.compare(rows.get(i - 1), rows.get(i)) == 0 ? 0 : 1;
      ranks[rows.get(i).index()] = rank;
    }
  }

  private record Entry(Object value, int index) {}
}
