package dev.lockstep.engine.internal.window;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.TimeRange;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.Vector;
import dev.lockstep.engine.VectorBuilder;
import dev.lockstep.engine.internal.Execution;
import dev.lockstep.engine.internal.MemoryPool;
import dev.lockstep.engine.internal.Operator;
import dev.lockstep.engine.internal.ParallelReader;
import dev.lockstep.engine.internal.function.RunningFunction;
import dev.lockstep.engine.internal.key.KeyTable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Runs functions such as DIFF along each partition, in the order of the input, and adds a column
 * for each. A row is left out if every function leaves it out.
 *
 * @param clustered whether the rows of each partition are adjacent, so that the partitions that
 *     have passed can be forgotten
 */
public record RowFunctionOperator(
    Operator input, List<Integer> keys, boolean clustered, List<Call> calls) implements Operator {

  /** A function, and the columns that are its arguments. */
  public record Call(RunningFunction function, List<Integer> arguments) {}

  @Override
  public List<Type> types() {
    return Stream.concat(input.types().stream(), calls.stream().map(call -> call.function.type()))
        .toList();
  }

  @Override
  public BatchReader open(Execution execution, TimeRange range) {
    return new Reader(execution, ParallelReader.open(input, execution));
  }

  /** Keeps a tracker for each function and partition. */
  private final class Reader extends SlicingReader {
    private final BatchReader rows;
    private final MemoryPool.Reservation memory;
    private final List<Type> keyTypes = keys.stream().map(input.types()::get).toList();
    private final List<RunningFunction.Tracker[]> trackers = new ArrayList<>();
    private final long bytesPerPartition =
        calls.stream().mapToLong(call -> call.function.bytesPerPartition()).sum();
    private KeyTable partitions = new KeyTable(keyTypes);

    Reader(Execution execution, BatchReader rows) {
      super(execution);
      this.rows = rows;
      this.memory = execution.memory().reserve("The row-by-row function");
    }

    @Override
    @Nullable Batch produce() {
      Batch batch = rows.next();
      if (batch == null) {
        return null;
      }
      int size = batch.size();
      int[] ids = partitionsOf(batch);
      boolean[] wanted = new boolean[size];
      Vector[] columns = new Vector[batch.width() + calls.size()];
      Arrays.setAll(
          columns,
          i -> i < batch.width() ? batch.column(i) : run(i - batch.width(), batch, ids, wanted));
      if (clustered) {
        forgetAllBut(batch.select(keys).slice(size - 1, size), ids[size - 1]);
      }
      int count = 0;
      for (int row = 0; row < size; row++) {
        ids[count] = row;
        count += wanted[row] ? 1 : 0;
      }
      return RowSelection.keep(new Batch(size, columns), ids, count);
    }

    private int[] partitionsOf(Batch batch) {
      int[] ids = new int[batch.size()];
      partitions.add(batch.select(keys), ids);
      memory.resizeGrowing(partitions.bytes() + bytesPerPartition * partitions.size(), 0);
      while (trackers.size() < partitions.size()) {
        RunningFunction.Tracker[] fresh = new RunningFunction.Tracker[calls.size()];
        Arrays.setAll(fresh, i -> calls.get(i).function.trackers().get());
        trackers.add(fresh);
      }
      return ids;
    }

    private Vector run(int index, Batch batch, int[] ids, boolean[] wanted) {
      Call call = calls.get(index);
      Batch arguments = batch.select(call.arguments);
      VectorBuilder output = new VectorBuilder(call.function.type(), batch.size());
      for (int row = 0; row < batch.size(); row++) {
        wanted[row] |= trackers.get(ids[row])[index].advance(arguments, row, output);
        if (output.size() == row) {
          output.addNull();
        }
      }
      return output.build();
    }

    private void forgetAllBut(Batch key, int id) {
      RunningFunction.Tracker[] current = trackers.get(id);
      trackers.clear();
      trackers.add(current);
      partitions = new KeyTable(keyTypes);
      partitions.add(key, new int[1]);
    }

    @Override
    public void close() {
      memory.close();
      rows.close();
    }
  }
}
