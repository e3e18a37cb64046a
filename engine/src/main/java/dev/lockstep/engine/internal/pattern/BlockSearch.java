package dev.lockstep.engine.internal.pattern;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchBuilder;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import dev.lockstep.engine.internal.pattern.PatternSearch.Output;
import dev.lockstep.engine.internal.pattern.PatternSearch.Skip;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Tries one row of a block after another, and outputs the matches. It can stop at any row. */
final class BlockSearch {
  private final RowPatternOperator plan;
  private final PatternSearch search;
  private final PatternBlock block;
  private final PatternMatcher matcher;
  private final ReferenceCursor[] measures;
  private final boolean ended;
  private final int lookAhead;

  /** The next row to try. */
  private int start;

  /** The row after the last that some match has. */
  private int covered;

  /** The rows of the latest match that are still to be output. */
  private int nextOutput;

  private int matchEnd;

  /**
   * How far a search has come, in the rows of a block.
   *
   * @param matches how many the partition of the row before {@code start} has had
   */
  record Position(int start, int covered, long matches) {
    Position withoutRows(int count) {
      return new Position(start - count, covered - count, matches);
    }
  }

  /** Creates a search; {@code ended} says that the input has no rows after the block's. */
  BlockSearch(
      RowPatternOperator plan,
      PatternBlock block,
      PatternMatcher matcher,
      Position position,
      boolean ended) {
    this.plan = plan;
    this.search = plan.search();
    this.block = block;
    this.matcher = matcher;
    this.measures = plan.cursors(plan.outputs(), block);
    this.ended = ended;
    this.lookAhead = Math.max(0, plan.shifts().max().orElse(0));
    this.start = position.start();
    this.covered = position.covered();
    block.matchNumber = position.matches();
  }

  Position position() {
    return new Position(start, covered, block.matchNumber);
  }

  /** Returns the rows from one on, as the input had them apart from the classifier. */
  Batch rowsFrom(int row) {
    return block.rows.slice(row, block.rows.size());
  }

  /** Adds rows until the output has so many, or the block has no more to give. */
  void fill(BatchBuilder output, int size) {
    while (output.size() < size) {
      if (nextOutput < matchEnd) {
        int row = nextOutput++;
        if (!block.excluded[row]) {
          addRow(output, row, row + 1, true);
        }
      } else if (!tryNextRow(output)) {
        return;
      }
    }
  }

  private boolean tryNextRow(BatchBuilder output) {
    int size = block.rows.size();
    if (start == size) {
      return false;
    }
    block.enterPartitionOf(start);
    if (start == block.partitionStart) {
      block.matchNumber = 0;
    }
    boolean complete = ended || block.partitionEnd < size;
    block.matchStart = start;
    block.matchNumber++;
    int end = matcher.match(complete ? block.partitionEnd : size - lookAhead, complete);
    if (end < 0) {
      block.matchNumber--;
      if (end == PatternMatcher.NEEDS_ROWS) {
        return false;
      }
      if (search.output() == Output.WITH_UNMATCHED_ROWS && start >= covered) {
        addRow(output, start, start, false);
      }
      start++;
      return true;
    }
    for (ReferenceCursor measure : measures) {
      measure.forget(0);
    }
    matchEnd = end;
    nextOutput = search.output() == Output.ONE_ROW ? end : start;
    if (search.output() == Output.ONE_ROW
        || (end == start && search.output() != Output.OMIT_EMPTY_MATCHES)) {
      addRow(output, start, end, true);
    }
    covered = Math.max(covered, end);
    start = end == start ? start + 1 : resumption(end);
    return true;
  }

  private void addRow(BatchBuilder output, int row, int upTo, boolean matched) {
    for (int i = 0; i < measures.length; i++) {
      PatternReference reference = plan.outputs().get(i);
      if (reference.kind() == PatternReference.Kind.ROW) {
        output.column(i).addFrom(block.rows.column(reference.source()), row);
      } else if (matched) {
        measures[i].addTo(output.column(i), upTo, matchEnd);
      } else {
        output.column(i).addNull();
      }
    }
    output.endRow();
  }

  /** Returns the row to try after a match that has rows. */
  private int resumption(int end) {
    if (search.skip() == Skip.PAST_LAST_ROW || search.skip() == Skip.TO_NEXT_ROW) {
      return search.skip() == Skip.PAST_LAST_ROW ? end : start + 1;
    }
    for (int i = 0; i < end - start; i++) {
      int row = search.skip() == Skip.TO_FIRST ? start + i : end - 1 - i;
      if (search.skipVariables().contains(block.labels[row] - 1)) {
        if (row == start) {
          throw cannotSkip("it is the first row of the match, which would be found for ever");
        }
        return row;
      }
    }
    throw cannotSkip("a match has no such row");
  }

  private LockstepException cannotSkip(String cause) {
    List<String> names = search.pattern().variables();
    return new LockstepException(
        Code.INVALID_VALUE,
        "AFTER MATCH cannot skip to the %s row of %s: %s"
            .formatted(
                search.skip() == Skip.TO_FIRST ? "first" : "last",
                search.skipVariables().stream().map(names::get).collect(Collectors.joining(" or ")),
                cause));
  }

  long bytes() {
    return matcher.bytes() + Stream.of(measures).mapToLong(ReferenceCursor::bytes).sum();
  }
}
