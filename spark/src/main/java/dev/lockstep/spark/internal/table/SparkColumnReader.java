package dev.lockstep.spark.internal.table;

import dev.lockstep.engine.DoubleVector;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import dev.lockstep.engine.LongVector;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.Vector;
import dev.lockstep.engine.VectorBuilder;
import dev.lockstep.engine.internal.Resources;
import org.apache.spark.sql.catalyst.expressions.SpecializedGetters;
import org.apache.spark.sql.vectorized.ColumnVector;
import org.apache.spark.sql.vectorized.ColumnarArray;
import org.jspecify.annotations.Nullable;

/** Collects the values of one of Spark's columns as vectors. */
final class SparkColumnReader {
  private final Type type;
  private final VectorBuilder values;
  private final @Nullable SparkTextReader texts;

  SparkColumnReader(Type type) {
    this.type = type;
    this.texts = type.equals(Type.TEXT) ? new SparkTextReader() : null;
    this.values = new VectorBuilder(type, Resources.DEFAULT_BATCH_SIZE);
  }

  /** Returns a copy of a vector, which Spark may overwrite afterwards. */
  Vector read(ColumnVector source, int size) {
    if (texts != null) {
      return texts.read(source, size);
    }
    if (!source.hasNull()) {
      if (type.kind() == Type.Kind.BIGINT || type.kind() == Type.Kind.TIMESTAMP) {
        return new LongVector(source.getLongs(0, size), null, size);
      }
      if (type.kind() == Type.Kind.DOUBLE) {
        return new DoubleVector(source.getDoubles(0, size), null, size);
      }
    }
    ColumnarArray elements = new ColumnarArray(source, 0, size);
    for (int row = 0; row < size; row++) {
      add(elements, row);
    }
    return build();
  }

  /** Adds a field of a row or an element of an array, and returns its length if that varies. */
  int add(SpecializedGetters source, int index) {
    if (texts != null) {
      return texts.add(source.isNullAt(index) ? null : source.getUTF8String(index));
    }
    if (source.isNullAt(index)) {
      values.addNull();
      return 0;
    }
    switch (type.kind()) {
      case BOOLEAN -> values.addLong(source.getBoolean(index) ? 1 : 0);
      case TINYINT -> values.addLong(source.getByte(index));
      case SMALLINT -> values.addLong(source.getShort(index));
      case INTEGER, DATE, MONTHS -> values.addLong(source.getInt(index));
      case BIGINT, TIMESTAMP -> values.addLong(source.getLong(index));
      case DURATION -> values.addLong(nanos(source.getLong(index)));
      case REAL -> values.addDouble(source.getFloat(index));
      case DOUBLE -> values.addDouble(source.getDouble(index));
      case DECIMAL ->
          values.add(source.getDecimal(index, type.precision(), type.scale()).toJavaBigDecimal());
      case BINARY -> {
        byte[] bytes = source.getBinary(index).clone();
        values.add(bytes);
        return bytes.length;
      }
      case TEXT, TIME, OTHER -> throw new IllegalStateException("cannot read a " + type);
    }
    return 0;
  }

  /** Returns the values added so far, and starts again. */
  Vector build() {
    return texts != null ? texts.build() : values.build();
  }

  private static long nanos(long microseconds) {
    if (Math.abs((double) microseconds) * SparkTypes.NANOS_PER_MICROSECOND >= Long.MAX_VALUE) {
      throw new LockstepException(Code.INVALID_VALUE, "An interval of days is at most 292 years");
    }
    return microseconds * SparkTypes.NANOS_PER_MICROSECOND;
  }
}
