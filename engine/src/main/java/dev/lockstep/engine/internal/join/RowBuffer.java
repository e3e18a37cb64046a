package dev.lockstep.engine.internal.join;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.Dictionary;
import dev.lockstep.engine.DoubleVector;
import dev.lockstep.engine.LongVector;
import dev.lockstep.engine.TextVector;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.Vector;
import dev.lockstep.engine.VectorBuilder;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Puts pieces of batches end to end in arrays that it uses again and again, so that they stay in
 * the processor's cache. Unlike other batches, the result is good only until the next call: rows
 * must be copied out of it, never handed on.
 */
final class RowBuffer {
  private final List<Type> types;
  private final long[][] longs;
  private final double[][] doubles;
  private final int[][] codes;

  /** The rows of a batch from {@code from} up to, but without, {@code to}. */
  record Piece(Batch batch, int from, int to) {}

  RowBuffer(List<Type> types) {
    this.types = types;
    this.longs = new long[types.size()][0];
    this.doubles = new double[types.size()][0];
    this.codes = new int[types.size()][0];
  }

  /**
   * Returns the rows of some pieces, which have {@code size} in all and lie outside this buffer.
   */
  Batch combine(List<Piece> pieces, int size) {
    Vector[] columns = new Vector[types.size()];
    for (int column = 0; column < columns.length; column++) {
      columns[column] = combine(pieces, column, size);
    }
    return new Batch(size, columns);
  }

  private Vector combine(List<Piece> pieces, int column, int size) {
    Type.Storage storage = types.get(column).storage();
    int roomy = size + size / 8;
    if (storage == Type.Storage.LONG) {
      longs[column] = longs[column].length < size ? new long[roomy] : longs[column];
      copy(pieces, column, vector -> ((LongVector) vector).values(), longs[column]);
      return new LongVector(longs[column], nulls(pieces, column, size), size);
    }
    if (storage == Type.Storage.DOUBLE) {
      doubles[column] = doubles[column].length < size ? new double[roomy] : doubles[column];
      copy(pieces, column, vector -> ((DoubleVector) vector).values(), doubles[column]);
      return new DoubleVector(doubles[column], nulls(pieces, column, size), size);
    }
    Dictionary dictionary = sharedDictionary(pieces, column);
    if (dictionary != null) {
      codes[column] = codes[column].length < size ? new int[roomy] : codes[column];
      copy(pieces, column, vector -> ((TextVector) vector).codes(), codes[column]);
      return new TextVector(codes[column], dictionary, nulls(pieces, column, size), size);
    }
    VectorBuilder values = new VectorBuilder(types.get(column), size);
    pieces.forEach(piece -> values.addRange(piece.batch.column(column), piece.from, piece.to));
    return values.build();
  }

  private static <A> void copy(
      List<Piece> pieces, int column, Function<Vector, @Nullable A> array, A target) {
    int place = 0;
    for (Piece piece : pieces) {
      A source = array.apply(piece.batch.column(column));
      if (source != null) {
        System.arraycopy(source, piece.from, target, place, piece.to - piece.from);
      }
      place += piece.to - piece.from;
    }
  }

  private static boolean @Nullable [] nulls(List<Piece> pieces, int column, int size) {
    for (Piece piece : pieces) {
      if (piece.batch.column(column).nulls() != null) {
        boolean[] nulls = new boolean[size];
        copy(pieces, column, Vector::nulls, nulls);
        return nulls;
      }
    }
    return null;
  }

  private static @Nullable Dictionary sharedDictionary(List<Piece> pieces, int column) {
    Dictionary shared = null;
    for (Piece piece : pieces) {
      if (!(piece.batch.column(column) instanceof TextVector text)
          || (shared != null && shared != text.dictionary())) {
        return null;
      }
      shared = text.dictionary();
    }
    return shared;
  }
}
