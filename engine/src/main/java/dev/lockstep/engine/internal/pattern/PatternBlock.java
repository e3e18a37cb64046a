package dev.lockstep.engine.internal.pattern;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.Dictionary;
import dev.lockstep.engine.TextVector;
import dev.lockstep.engine.Vector;
import dev.lockstep.engine.internal.sort.RowOrder;
import java.util.Arrays;

/** Some consecutive, sorted rows, and the match that is being tried or output among them. */
final class PatternBlock {
  /** The classifier's column shows the labels as they are at each moment. */
  final Batch rows;

  final int classifier;

  /** For each row of the match, one more than the number of its variable. */
  final int[] labels;

  final boolean[] excluded;
  private final boolean[] partitionStarts;

  /** The rows of the current partition, as far as they are here. */
  int partitionStart;

  int partitionEnd;
  int matchStart;
  long matchNumber;

  /**
   * Creates a block that is before its first partition.
   *
   * @param names has the name of each label
   */
  PatternBlock(Batch input, RowOrder partitioning, int classifier, Dictionary names) {
    int size = input.size();
    this.classifier = classifier;
    this.labels = new int[size];
    this.excluded = new boolean[size];
    this.partitionStarts = new boolean[size];
    partitioning.flagChanges(input, partitionStarts);
    Vector[] columns = new Vector[input.width()];
    Arrays.setAll(
        columns,
        i -> i == classifier ? new TextVector(labels, names, null, size) : input.column(i));
    this.rows = new Batch(size, columns);
  }

  /** Makes the partition of a row, which is not before the current one, current. */
  void enterPartitionOf(int row) {
    while (partitionEnd <= row) {
      partitionStart = partitionEnd;
      do {
        partitionEnd++;
      } while (partitionEnd < rows.size() && !partitionStarts[partitionEnd]);
    }
  }

  /** Returns for each row the one so many rows on in its partition, or -1. */
  int[] shifted(int shift) {
    int[] targets = new int[rows.size()];
    for (int start = 0, end = 1; start < targets.length; start = end++) {
      while (end < targets.length && !partitionStarts[end]) {
        end++;
      }
      for (int row = start; row < end; row++) {
        long target = (long) row + shift;
        targets[row] = target >= start && target < end ? (int) target : -1;
      }
    }
    return targets;
  }
}
