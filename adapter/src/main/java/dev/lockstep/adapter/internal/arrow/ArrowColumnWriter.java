package dev.lockstep.adapter.internal.arrow;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lockstep.adapter.internal.io.ByteOutput;
import dev.lockstep.adapter.internal.io.StoredDecimals;
import dev.lockstep.engine.Column;
import dev.lockstep.engine.DoubleVector;
import dev.lockstep.engine.LongVector;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.Vector;
import dev.lockstep.engine.internal.time.Values;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Gathers the buffers of one column for the next message. */
final class ArrowColumnWriter {
  private final Column column;
  private final int width;
  private final ZoneId zone;
  private final BitSet present = new BitSet();
  private final BitSet truths = new BitSet();
  private final ByteOutput values = new ByteOutput();
  private final ByteOutput strings = new ByteOutput();
  private int rows;

  ArrowColumnWriter(Column column, ZoneId zone) {
    this.column = column;
    this.width = width(column.type());
    this.zone = zone;
    values.write(0, isString() ? width : 0);
  }

  /** Returns the bytes of a value or of an offset. */
  static int width(Type type) {
    return switch (type.kind()) {
      case BOOLEAN -> 0;
      case TINYINT -> 1;
      case SMALLINT -> 2;
      case INTEGER, REAL, DATE, MONTHS, TEXT, BINARY, OTHER -> 4;
      case BIGINT, DOUBLE, TIME, TIMESTAMP, DURATION -> 8;
      case DECIMAL -> 16;
    };
  }

  void add(Vector vector, int from, int to) throws IOException {
    for (int row = from; row < to; row++, rows++) {
      boolean absent = vector.isNull(row);
      present.set(rows, !absent);
      if (vector instanceof LongVector longs) {
        long value = absent ? 0 : longs.values()[row];
        if (width == 0) {
          truths.set(rows, value != 0);
        }
        values.write(value, width);
      } else if (vector instanceof DoubleVector doubles) {
        double value = absent ? 0 : doubles.values()[row];
        values.write(
            width == Double.BYTES
                ? Double.doubleToLongBits(value)
                : Float.floatToIntBits((float) value),
            width);
      } else {
        addObject(vector.get(row));
      }
    }
  }

  private void addObject(@Nullable Object value) throws IOException {
    if (!isString()) {
      BigInteger digits =
          value == null
              ? BigInteger.ZERO
              : StoredDecimals.digits((BigDecimal) value, column.name(), column.type());
      values.write(digits.longValue(), Long.BYTES);
      values.write(digits.shiftRight(Long.SIZE).longValue(), Long.BYTES);
      return;
    }
    if (value != null) {
      byte[] bytes =
          column.type().equals(Type.BINARY)
              ? (byte[]) value
              : Values.format(value, column.type(), zone).getBytes(UTF_8);
      if ((long) strings.size() + bytes.length > ArrowBody.MOST_BUFFER_BYTES) {
        throw new IOException(
            "a value in the column %s is over the limit of %s bytes that can be read back: 1 GiB or 1/8 of the Java heap"
                .formatted(Values.quote(column.name()), ArrowBody.MOST_BUFFER_BYTES));
      }
      strings.write(bytes, bytes.length);
    }
    values.write(strings.size(), width);
  }

  int nulls() {
    return rows - present.cardinality();
  }

  List<ByteOutput> buffers() {
    ByteOutput validity = nulls() == 0 ? new ByteOutput() : bitmap(present);
    return isString()
        ? List.of(validity, values, strings)
        : List.of(validity, width == 0 ? bitmap(truths) : values);
  }

  private ByteOutput bitmap(BitSet bits) {
    ByteOutput output = new ByteOutput();
    int length = (rows + 7) / 8;
    output.write(Arrays.copyOf(bits.toByteArray(), length), length);
    return output;
  }

  private boolean isString() {
    return column.type().storage() == Type.Storage.TEXT
        || (column.type().storage() == Type.Storage.OBJECT
            && column.type().kind() != Type.Kind.DECIMAL);
  }
}
