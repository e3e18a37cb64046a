package dev.lockstep.engine.internal.pattern;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchBuilder;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.Dictionary;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.Execution;
import dev.lockstep.engine.internal.Expression;
import dev.lockstep.engine.internal.Footprint;
import dev.lockstep.engine.internal.MemoryPool;
import dev.lockstep.engine.internal.ParallelReader;
import dev.lockstep.engine.internal.Readers;
import dev.lockstep.engine.internal.sort.RowOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Makes blocks of the rows that are still needed and as many new ones, and searches each. A try
 * that reaches a block's end is made again in the next, which the doubling pays for.
 */
final class PatternReader implements BatchReader {
  /** What a row takes for its label, its flags and a shifted row's number. */
  private static final int WORK_BYTES_PER_ROW = 10;

  private final RowPatternOperator plan;
  private final Execution execution;
  private final List<Type> types;
  private final List<Expression.Evaluator> evaluators;
  private final Dictionary names;
  private final BatchBuilder output;
  private final Footprint footprint;
  private final MemoryPool.Reservation memory;
  private final long workPerRow;

  /** At least one, which shows whether the next row begins a partition. */
  private final int lookBehind;

  private final BatchReader rows;
  private @Nullable BlockSearch search;
  private long heldRows;
  private boolean ended;

  PatternReader(RowPatternOperator plan, Execution execution) {
    RowPattern pattern = plan.search().pattern();
    this.plan = plan;
    this.execution = execution;
    this.types = plan.input().types();
    this.evaluators = plan.conditions().stream().map(each -> each.test().bind(execution)).toList();
    this.names =
        Dictionary.ofDistinct(
            Stream.concat(Stream.of(""), pattern.variables().stream()).toArray(String[]::new));
    this.output = new BatchBuilder(plan.types(), 1);
    this.footprint = new Footprint(execution);
    this.memory = execution.memory().reserve("A match of MATCH_RECOGNIZE");
    this.workPerRow =
        WORK_BYTES_PER_ROW
            + pattern.variables().size()
            + pattern.program().slots() / Byte.SIZE
            + Long.BYTES * plan.shifts().filter(shift -> shift != 0).count();
    this.lookBehind = Math.max(1, -plan.shifts().min().orElse(0));
    this.rows = ParallelReader.open(plan.input(), execution);
  }

  @Override
  public @Nullable Batch next() {
    while (true) {
      if (search != null) {
        search.fill(output, execution.batchSize());
        checkpoint();
      }
      if (output.size() > 0) {
        return output.build();
      }
      if (ended) {
        return null;
      }
      nextBlock();
    }
  }

  private void nextBlock() {
    List<Batch> batches = new ArrayList<>();
    BlockSearch.Position position = new BlockSearch.Position(0, 0, 0);
    footprint.clear();
    heldRows = 0;
    if (search != null) {
      int dropped = Math.max(0, search.position().start() - lookBehind);
      position = search.position().withoutRows(dropped);
      Batch kept = search.rowsFrom(dropped);
      search = null;
      hold(kept, batches);
    }
    for (long wanted = Math.max(1, 2 * heldRows); !ended && heldRows < wanted; ) {
      Batch batch = rows.next();
      ended = batch == null;
      if (batch != null) {
        hold(batch, batches);
      }
    }
    if (batches.isEmpty()) {
      return;
    }
    PatternBlock block =
        new PatternBlock(
            Readers.combine(types, batches),
            RowOrder.ascending(types, plan.partition()),
            plan.classifier(),
            names);
    PatternMatcher matcher =
        new PatternMatcher(
            plan.search().pattern().program(),
            block,
            new PatternConditions(plan, evaluators, block, execution),
            this::checkpoint);
    search = new BlockSearch(plan, block, matcher, position, ended);
  }

  private void hold(Batch batch, List<Batch> batches) {
    batches.add(footprint.keep(batch));
    heldRows += batch.size();
    checkpoint();
  }

  private void checkpoint() {
    execution.checkCancelled();
    memory.resize(
        footprint.bytesWithCopy() + workPerRow * heldRows + (search == null ? 0 : search.bytes()),
        footprint.inFlightBytes() + 4 * workPerRow * execution.batchSize());
  }

  @Override
  public void close() {
    search = null;
    ended = true;
    try (memory) {
      rows.close();
    }
  }
}
