package dev.lockstep.engine.internal.pattern;

import dev.lockstep.engine.Type;
import dev.lockstep.engine.Vector;
import dev.lockstep.engine.VectorBuilder;
import dev.lockstep.engine.internal.aggregate.Accumulator;
import dev.lockstep.engine.internal.aggregate.Aggregation;
import dev.lockstep.engine.internal.pattern.PatternReference.Kind;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Follows one reference as a match grows and is taken back. It keeps the rows that the reference's
 * variables have, so that a step forwards costs the same however long the match is.
 */
final class ReferenceCursor {
  private static final int[] ONLY_GROUP = {0};

  private final PatternReference reference;
  private final PatternBlock block;
  private final @Nullable Accumulator accumulator;
  private final BitSet labels = new BitSet();

  /** Those among the match's rows before {@code seen}; unused if all rows count. */
  private int[] members = {};

  private int count;
  private int seen;

  /** How many of the members the accumulator has. */
  private int added;

  private @Nullable Vector result;

  ReferenceCursor(
      PatternReference reference,
      PatternBlock block,
      List<Aggregation> aggregations,
      List<Type> types) {
    this.reference = reference;
    this.block = block;
    reference.variables().forEach(variable -> labels.set(variable + 1));
    this.accumulator =
        reference.kind() == Kind.AGGREGATE
            ? aggregations.get(reference.source()).newAccumulator(types)
            : null;
    if (accumulator != null) {
      accumulator.ensureCapacity(1);
    }
  }

  /** Forgets the rows from one on, since their labels have changed; from 0 for another match. */
  void forget(int row) {
    if (row >= seen) {
      return;
    }
    seen = row;
    if (labels.isEmpty()) {
      count = Math.max(0, row - block.matchStart);
    }
    while (!labels.isEmpty() && count > 0 && members[count - 1] >= row) {
      count--;
    }
    if (accumulator != null && added > count) {
      accumulator.reset(0, 1);
      added = 0;
      result = null;
    }
  }

  /**
   * Adds the value to a builder.
   *
   * @param upTo the row after the current one
   * @param end the row after the last that has a label
   */
  void addTo(VectorBuilder values, int upTo, int end) {
    if (reference.kind() == Kind.MATCH_NUMBER) {
      values.addLong(block.matchNumber);
      return;
    }
    advance(reference.isFinal() ? end : upTo);
    if (accumulator != null) {
      values.addFrom(aggregate(accumulator), 0);
      return;
    }
    int row = row(end);
    if (row < 0) {
      values.addNull();
    } else {
      values.addFrom(block.rows.column(reference.source()), row);
    }
  }

  private void advance(int upTo) {
    if (labels.isEmpty()) {
      count = upTo - block.matchStart;
    }
    for (int row = Math.max(seen, block.matchStart); !labels.isEmpty() && row < upTo; row++) {
      if (labels.get(block.labels[row])) {
        if (count == members.length) {
          members = Arrays.copyOf(members, Math.max(16, 2 * count));
        }
        members[count++] = row;
      }
    }
    seen = upTo;
  }

  private int member(int index) {
    return labels.isEmpty() ? block.matchStart + index : members[index];
  }

  /** Returns the row that is navigated to, or -1. Outside the match, a row has no label. */
  private int row(int end) {
    if (reference.offset() >= count) {
      return -1;
    }
    int index =
        reference.kind() == Kind.FIRST ? reference.offset() : count - 1 - reference.offset();
    long row = (long) member(index) + reference.shift();
    boolean inside =
        reference.source() == block.classifier
            ? row >= block.matchStart && row < end
            : row >= block.partitionStart && row < block.partitionEnd;
    return inside ? (int) row : -1;
  }

  private Vector aggregate(Accumulator state) {
    while (added < count) {
      int from = member(added);
      int length = 1;
      while (added + length < count && member(added + length) == from + length) {
        length++;
      }
      state.add(block.rows, from, from + length, 0);
      added += length;
      result = null;
    }
    if (result == null) {
      result = state.results(ONLY_GROUP, 1);
    }
    return result;
  }

  long bytes() {
    return (long) Integer.BYTES * members.length + (accumulator == null ? 0 : accumulator.bytes());
  }
}
