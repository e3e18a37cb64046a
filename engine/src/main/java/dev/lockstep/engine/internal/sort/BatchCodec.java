package dev.lockstep.engine.internal.sort;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.Dictionary;
import dev.lockstep.engine.DoubleVector;
import dev.lockstep.engine.LongVector;
import dev.lockstep.engine.ObjectVector;
import dev.lockstep.engine.TextVector;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.Vector;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Turns batches into bytes and back, for one spill file. Strings are written as codes of a
 * dictionary that stays in memory, until that grows too large; from then on they are spelled out.
 */
final class BatchCodec {
  private static final long MAX_DICTIONARY_BYTES = 2 << 20;

  private final List<Type> types;
  private final Dictionary dictionary = new Dictionary();

  /** For each column, the dictionary last seen, and our code plus one for each of its codes. */
  private final @Nullable Dictionary[] sources;

  private final int[][] translations;
  private ByteBuffer bytes = allocate(1024);

  BatchCodec(List<Type> types) {
    this.types = types;
    this.sources = new Dictionary[types.size()];
    this.translations = new int[types.size()][0];
  }

  /** Returns an empty buffer to read into, which is valid until the next batch is coded. */
  ByteBuffer buffer(int length) {
    bytes.clear();
    return room(length).limit(length);
  }

  /** Returns the length of the batch's bytes, followed by them. */
  ByteBuffer encode(Batch batch) {
    bytes.clear().putInt(0).putInt(batch.size());
    for (int column = 0; column < batch.width(); column++) {
      encodeNulls(batch.column(column));
      encodeValues(batch.column(column), column);
    }
    return bytes.putInt(0, bytes.position() - Integer.BYTES).flip();
  }

  private void encodeNulls(Vector vector) {
    boolean[] nulls = vector.nulls();
    putFlag(nulls != null);
    for (int row = 0; nulls != null && row < vector.size(); row++) {
      putFlag(nulls[row]);
    }
  }

  private void encodeValues(Vector vector, int column) {
    int size = vector.size();
    if (vector instanceof LongVector longs) {
      room(size * Long.BYTES).asLongBuffer().put(longs.values(), 0, size);
      skip(bytes, size * Long.BYTES);
    } else if (vector instanceof DoubleVector doubles) {
      room(size * Double.BYTES).asDoubleBuffer().put(doubles.values(), 0, size);
      skip(bytes, size * Double.BYTES);
    } else if (vector instanceof TextVector text) {
      encodeText(text, column);
    } else {
      for (int row = 0; row < size; row++) {
        Object value = vector.get(row);
        if (value instanceof BigDecimal decimal) {
          room(Integer.BYTES).putInt(decimal.scale());
          putBytes(decimal.unscaledValue().toByteArray());
        } else if (value != null) {
          putBytes((byte[]) value);
        }
      }
    }
  }

  private void encodeText(TextVector text, int column) {
    Dictionary source = text.dictionary();
    int[] codes = text.codes();
    boolean coded = dictionary.bytes() < MAX_DICTIONARY_BYTES;
    putFlag(coded);
    if (!coded) {
      for (int row = 0; row < text.size(); row++) {
        String value = text.isNull(row) ? "" : source.get(codes[row]);
        room(Integer.BYTES + 2 * value.length()).putInt(value.length()).asCharBuffer().put(value);
        skip(bytes, 2 * value.length());
      }
      return;
    }
    if (sources[column] != source || translations[column].length < source.size()) {
      sources[column] = source;
      translations[column] = new int[source.size()];
    }
    int[] translation = translations[column];
    ByteBuffer output = room(text.size() * Integer.BYTES);
    for (int row = 0; row < text.size(); row++) {
      if (translation[codes[row]] == 0) {
        translation[codes[row]] = dictionary.add(source.get(codes[row])) + 1;
      }
      output.putInt(translation[codes[row]] - 1);
    }
  }

  /** Reads what {@link #encode} wrote after the length. */
  Batch decode(ByteBuffer input) {
    int size = input.getInt();
    Vector[] columns = new Vector[types.size()];
    Arrays.setAll(columns, column -> decodeColumn(input, types.get(column), size));
    return new Batch(size, columns);
  }

  private Vector decodeColumn(ByteBuffer input, Type type, int size) {
    boolean[] nulls = input.get() != 0 ? new boolean[size] : null;
    for (int row = 0; nulls != null && row < size; row++) {
      nulls[row] = input.get() != 0;
    }
    return switch (type.storage()) {
      case LONG -> {
        long[] values = new long[size];
        input.asLongBuffer().get(values);
        skip(input, size * Long.BYTES);
        yield new LongVector(values, nulls, size);
      }
      case DOUBLE -> {
        double[] values = new double[size];
        input.asDoubleBuffer().get(values);
        skip(input, size * Double.BYTES);
        yield new DoubleVector(values, nulls, size);
      }
      case TEXT -> decodeText(input, nulls, size);
      case OBJECT -> {
        @Nullable Object[] values = new Object[size];
        for (int row = 0; row < size; row++) {
          values[row] = nulls != null && nulls[row] ? null : decodeObject(input, type);
        }
        yield new ObjectVector(values, nulls, size);
      }
    };
  }

  private Vector decodeText(ByteBuffer input, boolean @Nullable [] nulls, int size) {
    int[] codes = new int[size];
    if (input.get() != 0) {
      input.asIntBuffer().get(codes);
      skip(input, size * Integer.BYTES);
      return new TextVector(codes, dictionary, nulls, size);
    }
    Dictionary spelled = new Dictionary();
    for (int row = 0; row < size; row++) {
      int length = input.getInt();
      codes[row] = spelled.add(Objects.toString(input.asCharBuffer().limit(length)));
      skip(input, 2 * length);
    }
    return new TextVector(codes, spelled, nulls, size);
  }

  private static Object decodeObject(ByteBuffer input, Type type) {
    boolean decimal = type.kind() == Type.Kind.DECIMAL;
    int scale = decimal ? input.getInt() : 0;
    byte[] value = new byte[input.getInt()];
    input.get(value);
    return decimal ? new BigDecimal(new BigInteger(value), scale) : value;
  }

  private void putFlag(boolean flag) {
    room(1).put((byte) (flag ? 1 : 0));
  }

  private void putBytes(byte[] value) {
    room(Integer.BYTES + value.length).putInt(value.length).put(value);
  }

  private ByteBuffer room(int length) {
    if (bytes.remaining() < length) {
      bytes = allocate(Math.max(2 * bytes.capacity(), bytes.position() + length)).put(bytes.flip());
    }
    return bytes;
  }

  private static void skip(ByteBuffer buffer, int length) {
    buffer.position(buffer.position() + length);
  }

  private static ByteBuffer allocate(int capacity) {
    return ByteBuffer.allocate(capacity).order(ByteOrder.nativeOrder());
  }
}
