package dev.lockstep.engine.internal.over;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import dev.lockstep.engine.TimeRange;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.Execution;
import dev.lockstep.engine.internal.MemoryPool;
import dev.lockstep.engine.internal.Operator;
import dev.lockstep.engine.internal.ParallelReader;
import dev.lockstep.engine.internal.Readers;
import dev.lockstep.engine.internal.Workers;
import dev.lockstep.engine.internal.sort.RowOrder;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import org.jspecify.annotations.Nullable;

/**
 * Adds a column for each function of a window, and leaves the rows in their order. It reads a
 * stretch of rows, has {@link PartitionRounds} compute it while the next is read, and outputs it
 * once each row has its values. Between stretches it holds, for each key, the rows of a frame.
 *
 * <p>If that, or the rows that wait for a key's next one, do not fit in memory, it starts again
 * with {@link OverBySorting} and leaves out the rows that it has output.
 *
 * @param time a column that ascends, or -1. Stretches end between different times, so that they
 *     hold the same rows however the input orders its ties. If the window has an order, it must
 *     begin with this column; without one, the whole input is one stretch.
 * @param rereadable whether the input gives the same rows each time. If not, nothing can be output
 *     before its end.
 */
public record StreamingOverOperator(Operator input, OverWindow window, int time, boolean rereadable)
    implements Operator {
  /** So many batches, regrouped, still fit the processor's cache. */
  private static final int BATCHES_PER_STRETCH = 6;

  /** Carried rows are computed again, so a stretch waits for so many times as many new ones. */
  private static final int NEW_PER_CARRIED = 4;

  /** A row's id, number and places; and to sort it, its key, its code and two radix entries. */
  private static final int BYTES_TO_GROUP = 24;

  private static final int BYTES_TO_SORT = 40;

  private static final int MOST_ROWS = 1 << 28;

  @Override
  public List<Type> types() {
    return window.outputTypes(input);
  }

  @Override
  public BatchReader open(Execution execution, TimeRange range) {
    return new Reader(execution);
  }

  private boolean sorts() {
    return window.order().size() > (time < 0 ? 0 : 1);
  }

  private boolean hasStretches() {
    // The rows on a timeline come in the same order each time.
    boolean canCut = time >= 0 || (window.order().isEmpty() && input.timeline() != null);
    return canCut
        && rereadable
        && window.functions().stream().noneMatch(OverFunction::seesWholePartition);
  }

  /** One run. */
  private final class Reader implements BatchReader {
    private final Execution execution;
    private final Execution background;
    private final MemoryPool.Reservation memory;
    private final boolean cuts = hasStretches();
    private final RowOrder byTime =
        RowOrder.ascending(input.types(), time < 0 ? List.of() : List.of(time));
    private final long bytesPerRow =
        BYTES_TO_GROUP
            + (sorts() ? BYTES_TO_SORT : 0)
            + 3L * Long.BYTES * window.carried().size()
            + window.workBytesPerRow();

    /** Oldest first. The last may be the one in the running round. */
    private final Deque<PendingStretch> pending = new ArrayDeque<>();

    private BatchReader rows;
    private PartitionRounds rounds;
    private PendingStretch filling;
    private @Nullable Future<PartitionRounds.Settled> running;
    private BatchReader output = Readers.EMPTY;
    private boolean ended;
    private long outputRows;
    private long outputBytes;

    /** As of the start of the latest round: what is held beside the filling stretch. */
    private long heldBytes;

    private int carriedRows;

    Reader(Execution execution) {
      this.execution = execution;
      this.background = execution.fork(1);
      this.memory = execution.memory().reserve("OVER");
      this.rounds = newRounds();
      this.filling = new PendingStretch(0, execution);
      this.rows = ParallelReader.open(input, execution);
    }

    private PartitionRounds newRounds() {
      return new PartitionRounds(window, input.types(), sorts(), background);
    }

    @Override
    public @Nullable Batch next() {
      Batch batch = output.next();
      while (batch == null) {
        if (!pending.isEmpty() && pending.getFirst().isSettled()) {
          PendingStretch stretch = pending.removeFirst();
          output = stretch.read(window.resultTypes(), execution);
          outputRows = stretch.endRow();
          outputBytes = stretch.bytes();
        } else if (ended) {
          return null;
        } else if (!advance()) {
          startAgain();
        }
        batch = output.next();
      }
      return batch;
    }

    /**
     * Reads a stretch, takes the running round's result, and starts a round; false if too large.
     */
    private boolean advance() {
      output = Readers.EMPTY;
      Batch beyond = null;
      long wanted = wantedRows();
      while (beyond == null && !ended) {
        Batch batch = rows.next();
        ended = batch == null;
        beyond = batch == null ? null : fill(batch, wanted);
        if (beyond == null && !fits()) {
          return false;
        }
      }
      PendingStretch stretch = filling;
      filling = new PendingStretch(stretch.endRow(), execution);
      if (beyond != null) {
        filling.add(beyond);
      }
      boolean finished = finishRound();
      pending.add(stretch);
      return finished && startRound(stretch);
    }

    /** The first stretches are short, for the sake of a LIMIT. */
    private long wantedRows() {
      long room = execution.memory().limit() / 16 / bytesPerRow;
      long usual = Math.min(filling.endRow(), (long) BATCHES_PER_STRETCH * execution.batchSize());
      long wanted = Math.min(room, Math.max(usual, (long) NEW_PER_CARRIED * carriedRows));
      return cuts ? Math.max(1, Math.max(wanted, carriedRows)) : Long.MAX_VALUE;
    }

    /** Adds a batch to the stretch, or ends the stretch and returns the rows that lie beyond it. */
    private @Nullable Batch fill(Batch batch, long wanted) {
      if (filling.size() >= wanted) {
        Batch before = filling.batches().get(filling.batches().size() - 1);
        if (time < 0 || byTime.compare(before, before.size() - 1, batch, 0) != 0) {
          return batch;
        }
        int cut = byTime.startOfLastRun(batch);
        if (cut > 0) {
          filling.add(batch.slice(0, cut));
          return batch.slice(cut, batch.size());
        }
      }
      filling.add(batch);
      return null;
    }

    private boolean fits() {
      return filling.size() + carriedRows < MOST_ROWS
          && memory.tryResize(heldBytes + 2 * filling.bytes() + bytesPerRow * filling.size());
    }

    private boolean startRound(PendingStretch stretch) {
      carriedRows = rounds.carriedRows();
      heldBytes =
          rounds.bytes()
              + outputBytes
              + pending.stream().mapToLong(PendingStretch::bytes).sum()
              + stretch.bytes()
              + bytesPerRow * (stretch.size() + carriedRows);
      if (!fits()) {
        return false;
      }
      boolean last = ended;
      if (last && stretch.endRow() == 0) {
        pending.clear();
        return true;
      }
      boolean endsPeers = !window.order().isEmpty();
      Callable<PartitionRounds.Settled> work =
          () -> rounds.next(stretch.batches(), last, endsPeers);
      if (!last && execution.threads() > 1) {
        running = Workers.submit(work);
        return true;
      }
      FutureTask<PartitionRounds.Settled> round = new FutureTask<>(work);
      running = round;
      round.run();
      return finishRound();
    }

    /** Returns false if a function found no room for its own state. */
    private boolean finishRound() {
      Future<PartitionRounds.Settled> round = running;
      running = null;
      if (round == null) {
        return true;
      }
      try {
        PartitionRounds.Settled settled = Workers.await(round);
        pending.getLast().settle(settled);
        pending.forEach(stretch -> stretch.settleLate(settled));
      } catch (LockstepException e) {
        execution.checkCancelled();
        if (e.code() != Code.LIMIT) {
          throw e;
        }
        return false;
      }
      if (ended) {
        memory.settle(outputBytes + pending.stream().mapToLong(PendingStretch::bytes).sum());
      }
      return true;
    }

    private void startAgain() {
      stopRound();
      ended = true;
      rounds = newRounds();
      pending.add(filling);
      Deque<Batch> held = new ArrayDeque<>();
      long heldNow = 0;
      if (outputRows == 0) {
        pending.forEach(stretch -> held.addAll(stretch.batches()));
        heldNow = pending.stream().mapToLong(PendingStretch::bytes).sum();
      } else {
        rows.close();
        rows = Readers.lazy(() -> ParallelReader.open(input, execution));
      }
      pending.clear();
      filling = new PendingStretch(0, execution);
      long share = heldNow / Math.max(1, held.size());
      BatchReader all =
          () -> {
            Batch batch = held.poll();
            memory.settle(share * held.size());
            return batch != null ? batch : rows.next();
          };
      output =
          OverBySorting.read(
              Readers.onClose(all, rows::close), input.types(), window, outputRows, execution);
    }

    private void stopRound() {
      Future<PartitionRounds.Settled> round = running;
      running = null;
      if (round != null) {
        background.cancel();
        try {
          Workers.await(round);
        } catch (RuntimeException e) {
          // Nobody wants these values now, so why they are missing does not matter.
        }
      }
    }

    @Override
    public void close() {
      BatchReader values = output;
      output = Readers.EMPTY;
      ended = true;
      try (memory;
          values) {
        stopRound();
        pending.clear();
        rows.close();
      }
    }
  }
}
