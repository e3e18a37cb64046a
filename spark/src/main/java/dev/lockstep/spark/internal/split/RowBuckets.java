package dev.lockstep.spark.internal.split;

import java.util.Arrays;

/** Sorts the numbers of a batch's rows into groups. */
public final class RowBuckets {
  private RowBuckets() {}

  /** Returns each group's rows, given the first and last group of each row, or -1 for none. */
  public static int[][] of(int[] first, int[] last, int groups) {
    int[] counts = new int[groups];
    for (int row = 0; row < first.length; row++) {
      for (int group = Math.max(0, first[row]); group <= last[row]; group++) {
        counts[group]++;
      }
    }
    int[][] rows = new int[groups][];
    Arrays.setAll(rows, group -> new int[counts[group]]);
    Arrays.fill(counts, 0);
    for (int row = 0; row < first.length; row++) {
      for (int group = Math.max(0, first[row]); group <= last[row]; group++) {
        rows[group][counts[group]++] = row;
      }
    }
    return rows;
  }
}
