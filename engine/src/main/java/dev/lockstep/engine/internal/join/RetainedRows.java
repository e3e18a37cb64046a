package dev.lockstep.engine.internal.join;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.Dictionary;
import dev.lockstep.engine.DoubleVector;
import dev.lockstep.engine.LongVector;
import dev.lockstep.engine.TextVector;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.Vector;
import dev.lockstep.engine.VectorBuilder;
import dev.lockstep.engine.internal.Execution;
import dev.lockstep.engine.internal.Footprint;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Keeps batches without copying them, so that a row in any of them can be named by one long. The
 * references of a batch's rows are consecutive.
 */
final class RetainedRows {
  /** The reference to no row, which gathers as NULL. */
  static final long NONE = -1;

  private final List<Type> types;
  private List<Batch> batches = new ArrayList<>();
  private long rowCount;
  private final Footprint footprint;
  private int measured;

  RetainedRows(List<Type> types, Execution execution) {
    this.footprint = new Footprint(execution);
    this.types = types;
  }

  /** Keeps a batch, and returns the reference to its first row. */
  long add(Batch batch) {
    batches.add(batch);
    rowCount += batch.size();
    return (long) (batches.size() - 1) << Integer.SIZE;
  }

  long rowCount() {
    return rowCount;
  }

  long bytes() {
    for (; measured < batches.size(); measured++) {
      footprint.count(batches.get(measured));
    }
    return footprint.bytes();
  }

  long inFlightBytes() {
    return footprint.inFlightBytes();
  }

  /** Returns a function from a column to its values in the first {@code count} of some rows. */
  IntFunction<Vector> columns(long[] references, int count) {
    return new Selection(references, count)::gather;
  }

  Batch gather(long[] references, int count) {
    Selection selection = new Selection(references, count);
    Vector[] columns = new Vector[types.size()];
    for (int column = 0; column < columns.length; column++) {
      columns[column] = selection.gather(column);
    }
    return new Batch(count, columns);
  }

  /** Drops every row that the arrays do not refer to, and rewrites their references. */
  void compact(long[]... live) {
    List<Batch> kept = new ArrayList<>();
    footprint.clear();
    rowCount = 0;
    for (long[] references : live) {
      long[] used = new long[references.length];
      int count = 0;
      for (int i = 0; i < references.length; i++) {
        if (references[i] != NONE) {
          used[count] = references[i];
          references[i] = ((long) kept.size() << Integer.SIZE) + count++;
        }
      }
      if (count > 0) {
        kept.add(footprint.keep(gather(used, count)));
        rowCount += count;
      }
    }
    batches = kept;
    measured = kept.size();
  }

  /** Some references, and the run of batches that they fall in. */
  private final class Selection {
    private final long[] references;
    private final int count;
    private final int first;
    private final int span;
    private final boolean hasGaps;

    Selection(long[] references, int count) {
      this.references = references;
      this.count = count;
      int lowest = Integer.MAX_VALUE;
      int highest = -1;
      int signs = 0;
      for (int i = 0; i < count; i++) {
        int batch = (int) (references[i] >> Integer.SIZE);
        lowest = Math.min(lowest, batch & Integer.MAX_VALUE);
        highest = Math.max(highest, batch);
        signs |= batch;
      }
      this.first = lowest;
      this.span = highest < 0 ? 0 : highest - lowest + 1;
      this.hasGaps = signs < 0;
    }

    Vector gather(int column) {
      Vector gathered = null;
      if (span > 0 && span <= count) {
        Vector[] vectors = new Vector[span];
        for (int i = 0; i < span; i++) {
          vectors[i] = batches.get(first + i).column(column);
        }
        gathered =
            switch (types.get(column).storage()) {
              case LONG -> longs(vectors);
              case DOUBLE -> doubles(vectors);
              case TEXT -> codes(vectors);
              case OBJECT -> null;
            };
      }
      return gathered != null ? gathered : rowByRow(column);
    }

    private Vector longs(Vector[] vectors) {
      long[][] arrays = new long[span][];
      for (int i = 0; i < span; i++) {
        arrays[i] = ((LongVector) vectors[i]).values();
      }
      long[] values = new long[count];
      for (int i = 0; i < count; i++) {
        long place = place(i);
        values[i] = arrays[(int) (place >> Integer.SIZE)][(int) place];
      }
      return new LongVector(values, nulls(vectors), count);
    }

    private Vector doubles(Vector[] vectors) {
      double[][] arrays = new double[span][];
      for (int i = 0; i < span; i++) {
        arrays[i] = ((DoubleVector) vectors[i]).values();
      }
      double[] values = new double[count];
      for (int i = 0; i < count; i++) {
        long place = place(i);
        values[i] = arrays[(int) (place >> Integer.SIZE)][(int) place];
      }
      return new DoubleVector(values, nulls(vectors), count);
    }

    /** Returns null unless the batches share one dictionary. */
    private @Nullable Vector codes(Vector[] vectors) {
      Dictionary dictionary = ((TextVector) vectors[0]).dictionary();
      int[][] arrays = new int[span][];
      for (int i = 0; i < span; i++) {
        TextVector text = (TextVector) vectors[i];
        if (text.dictionary() != dictionary) {
          return null;
        }
        arrays[i] = text.codes();
      }
      int[] codes = new int[count];
      for (int i = 0; i < count; i++) {
        long place = place(i);
        codes[i] = arrays[(int) (place >> Integer.SIZE)][(int) place];
      }
      return new TextVector(codes, dictionary, nulls(vectors), count);
    }

    private boolean @Nullable [] nulls(Vector[] vectors) {
      boolean any = hasGaps;
      for (Vector vector : vectors) {
        any |= vector.nulls() != null;
      }
      if (!any) {
        return null;
      }
      boolean[] nulls = new boolean[count];
      for (int i = 0; i < count; i++) {
        long place = place(i);
        nulls[i] = vectors[(int) (place >> Integer.SIZE)].isNull((int) place);
        nulls[i] |= references[i] < 0;
      }
      return nulls;
    }

    /** Returns a reference counted from the first batch, with that batch's first row for NONE. */
    private long place(int index) {
      long place = references[index] - ((long) first << Integer.SIZE);
      return place & ~(place >> (Long.SIZE - 1));
    }

    private Vector rowByRow(int column) {
      VectorBuilder values = new VectorBuilder(types.get(column), count);
      for (int i = 0; i < count; i++) {
        long reference = references[i];
        if (reference == NONE) {
          values.addNull();
        } else {
          Batch batch = batches.get((int) (reference >> Integer.SIZE));
          values.addFrom(batch.column(column), (int) reference);
        }
      }
      return values.build();
    }
  }
}
