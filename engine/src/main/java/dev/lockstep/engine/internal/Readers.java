package dev.lockstep.engine.internal;

import com.google.common.collect.AbstractIterator;
import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchBuilder;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.Type;
import java.util.Iterator;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The plumbing that most operators' readers need. */
public final class Readers {
  public static final BatchReader EMPTY = () -> null;

  private Readers() {}

  /** Returns a reader of the batches that a step makes of its input's. Null skips a batch. */
  public static BatchReader map(BatchReader input, Function<Batch, @Nullable Batch> step) {
    return new BatchReader() {
      @Override
      public @Nullable Batch next() {
        for (Batch batch = input.next(); batch != null; batch = input.next()) {
          Batch output = step.apply(batch);
          if (output != null && output.size() > 0) {
            return output;
          }
        }
        return null;
      }

      @Override
      public void close() {
        input.close();
      }
    };
  }

  /** Reads one part after another, opening each when its turn comes and closing it at its end. */
  public static <P> BatchReader concat(Iterable<P> parts, Function<P, BatchReader> opener) {
    Iterator<P> remaining = parts.iterator();
    return new BatchReader() {
      private BatchReader current = EMPTY;
      private boolean closed;

      @Override
      public @Nullable Batch next() {
        Batch batch = current.next();
        while (batch == null && !closed) {
          current.close();
          current = EMPTY;
          if (!remaining.hasNext()) {
            return null;
          }
          current = opener.apply(remaining.next());
          batch = current.next();
        }
        return batch;
      }

      @Override
      public void close() {
        closed = true;
        current.close();
        current = EMPTY;
      }
    };
  }

  /** Returns the batches of a reader, which it leaves open. */
  public static Iterator<Batch> iterator(BatchReader reader) {
    return new AbstractIterator<>() {
      @Override
      protected @Nullable Batch computeNext() {
        Batch batch = reader.next();
        return batch == null ? endOfData() : batch;
      }
    };
  }

  /** Puts off opening a reader, and whatever work that takes, until its first batch is wanted. */
  public static BatchReader lazy(Supplier<BatchReader> opener) {
    return concat(List.of(opener), Supplier::get);
  }

  /** Returns a reader that also runs an action whenever it is closed. */
  public static BatchReader onClose(BatchReader reader, Runnable action) {
    return new BatchReader() {
      @Override
      public @Nullable Batch next() {
        return reader.next();
      }

      @Override
      public void close() {
        try {
          reader.close();
        } finally {
          action.run();
        }
      }
    };
  }

  /** Makes the batch for the rows from {@code from} up to, but without, {@code to}. */
  public interface Slicer {
    Batch slice(int from, int to);
  }

  /** Reads the rows from {@code from} up to, but without, {@code to}, in batches. */
  public static BatchReader slices(Execution execution, int from, int to, Slicer slicer) {
    return new BatchReader() {
      private int position = from;

      @Override
      public @Nullable Batch next() {
        if (position >= to) {
          return null;
        }
        execution.checkCancelled();
        int start = position;
        position += Math.min(to - start, execution.batchSize());
        return slicer.slice(start, position);
      }
    };
  }

  /** Reads one batch of any size in batches of the usual size. */
  public static BatchReader slices(Execution execution, Batch rows) {
    return slices(execution, 0, rows.size(), rows::slice);
  }

  /** Returns the rows of some batches as one. */
  public static Batch combine(List<Type> types, List<Batch> batches) {
    if (batches.size() == 1) {
      return batches.get(0);
    }
    BatchBuilder rows = new BatchBuilder(types, batches.stream().mapToInt(Batch::size).sum());
    batches.forEach(batch -> rows.addRange(batch, 0, batch.size()));
    return rows.build();
  }
}
