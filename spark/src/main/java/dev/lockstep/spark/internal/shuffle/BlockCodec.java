package dev.lockstep.spark.internal.shuffle;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.Dictionary;
import dev.lockstep.engine.DoubleVector;
import dev.lockstep.engine.LongVector;
import dev.lockstep.engine.ObjectVector;
import dev.lockstep.engine.TextVector;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.Vector;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Turns batches into blocks of bytes that any JVM can read by themselves, and back. */
public final class BlockCodec {
  private static final long MAX_DICTIONARY_BYTES = 16 << 20;
  private static final int MAX_SCALE = 1_000_000;

  private final List<Type> types;

  /** The decoded blocks of a column share a dictionary, which makes them cheap to combine. */
  private final Dictionary[] dictionaries;

  /** While a text is encoded, one more than the block's code for each of the vector's; else 0. */
  private int[] blockCodes = {};

  /** The column in hand, as whole numbers. */
  private long[] numbers = {};

  private ByteBuffer output = allocate(1024);

  public BlockCodec(List<Type> types) {
    this.types = types;
    this.dictionaries = new Dictionary[types.size()];
    Arrays.setAll(dictionaries, column -> new Dictionary());
  }

  public byte[] encode(Batch batch) {
    return encode(batch, IntStream.range(0, batch.size()).toArray());
  }

  byte[] encode(Batch batch, int[] rows) {
    output.clear().putInt(rows.length);
    makeRoomForNumbers(rows.length);
    for (int column = 0; column < batch.width(); column++) {
      Vector vector = batch.column(column);
      boolean hasNulls = vector.nulls() != null;
      room(1 + rows.length).put((byte) (hasNulls ? 1 : 0));
      for (int i = 0; hasNulls && i < rows.length; i++) {
        output.put((byte) (vector.isNull(rows[i]) ? 1 : 0));
      }
      if (vector instanceof LongVector longs) {
        long[] values = longs.values();
        for (int i = 0; i < rows.length; i++) {
          numbers[i] = values[rows[i]];
        }
        putNumbers(rows.length);
      } else if (vector instanceof DoubleVector doubles) {
        putDoubles(doubles.values(), rows);
      } else if (vector instanceof TextVector text) {
        putText(text, rows);
      } else {
        putObjects(vector, rows);
      }
    }
    byte[] block = new byte[output.position()];
    output.get(0, block);
    return block;
  }

  public Batch decode(byte[] block) {
    ByteBuffer input = ByteBuffer.wrap(block).order(ByteOrder.LITTLE_ENDIAN);
    int size = input.getInt();
    makeRoomForNumbers(size);
    Vector[] columns = new Vector[types.size()];
    for (int column = 0; column < columns.length; column++) {
      boolean[] nulls = input.get() == 0 ? null : new boolean[size];
      for (int row = 0; nulls != null && row < size; row++) {
        nulls[row] = input.get() != 0;
      }
      columns[column] =
          switch (types.get(column).storage()) {
            case LONG -> new LongVector(getNumbers(input, new long[size], size), nulls, size);
            case DOUBLE -> new DoubleVector(getDoubles(input, size), nulls, size);
            case TEXT -> getText(input, column, nulls, size);
            case OBJECT -> getObjects(input, types.get(column), nulls, size);
          };
    }
    return new Batch(size, columns);
  }

  private void makeRoomForNumbers(int size) {
    if (numbers.length < size) {
      numbers = new long[2 * size];
    }
  }

  /** Writes the least number, and each one's distance from it in as few bytes as the greatest. */
  private void putNumbers(int size) {
    long least = Long.MAX_VALUE;
    long greatest = Long.MIN_VALUE;
    for (int i = 0; i < size; i++) {
      least = Math.min(least, numbers[i]);
      greatest = Math.max(greatest, numbers[i]);
    }
    int width = Long.BYTES - Long.numberOfLeadingZeros(greatest - least) / Byte.SIZE;
    ByteBuffer bytes = room(1 + 2 * Long.BYTES + size * width).put((byte) width).putLong(least);
    int start = output.position();
    // Each write spills into the next number's place, and the last into some padding.
    for (int i = 0; i < size; i++) {
      bytes.putLong(start + i * width, numbers[i] - least);
    }
    output.position(start + size * width).putLong(0);
  }

  private static long[] getNumbers(ByteBuffer input, long[] values, int size) {
    int width = input.get();
    long least = input.getLong();
    long mask = width == Long.BYTES ? -1 : (1L << (width * Byte.SIZE)) - 1;

    int start = input.position();
    for (int i = 0; i < size; i++) {
      values[i] = least + (input.getLong(start + i * width) & mask);
    }
    input.position(start + size * width + Long.BYTES);
    return values;
  }

  /** Prices and readings mostly have few decimals, and are then far shorter as whole numbers. */
  private void putDoubles(double[] values, int[] rows) {
    int scale = 1;
    while (scale <= MAX_SCALE && !scaleExactly(values, rows, scale)) {
      scale *= 100;
    }
    for (int i = 0; scale > MAX_SCALE && i < rows.length; i++) {
      numbers[i] = Double.doubleToRawLongBits(values[rows[i]]);
    }
    room(Integer.BYTES).putInt(scale);
    putNumbers(rows.length);
  }

  private boolean scaleExactly(double[] values, int[] rows, int scale) {
    for (int i = 0; i < rows.length; i++) {
      double value = values[rows[i]];
      numbers[i] = (long) Math.rint(value * scale);
      double restored = (double) numbers[i] / scale;
      if (Double.doubleToRawLongBits(restored) != Double.doubleToRawLongBits(value)) {
        return false;
      }
    }
    return true;
  }

  private double[] getDoubles(ByteBuffer input, int size) {
    int scale = input.getInt();
    long[] written = getNumbers(input, numbers, size);
    double[] values = new double[size];
    for (int i = 0; i < size; i++) {
      values[i] =
          scale > MAX_SCALE ? Double.longBitsToDouble(written[i]) : (double) written[i] / scale;
    }
    return values;
  }

  private void putText(TextVector text, int[] rows) {
    Dictionary dictionary = text.dictionary();
    if (blockCodes.length < dictionary.size()) {
      blockCodes = new int[2 * dictionary.size()];
    }
    int[] codes = text.codes();
    int[] distinct = new int[Math.min(rows.length, dictionary.size())];
    int count = 0;
    for (int i = 0; i < rows.length; i++) {
      int code = codes[rows[i]];
      if (blockCodes[code] == 0) {
        distinct[count++] = code;
        blockCodes[code] = count;
      }
      numbers[i] = blockCodes[code] - 1L;
    }
    room(Integer.BYTES).putInt(count);
    for (int i = 0; i < count; i++) {
      putBytes(dictionary.get(distinct[i]).getBytes(UTF_8));
      blockCodes[distinct[i]] = 0;
    }
    putNumbers(rows.length);
  }

  private Vector getText(ByteBuffer input, int column, boolean @Nullable [] nulls, int size) {
    if (dictionaries[column].bytes() > MAX_DICTIONARY_BYTES) {
      dictionaries[column] = new Dictionary();
    }
    Dictionary dictionary = dictionaries[column];
    int[] translation = new int[input.getInt()];
    for (int i = 0; i < translation.length; i++) {
      translation[i] = dictionary.add(new String(getBytes(input), UTF_8));
    }
    long[] written = getNumbers(input, numbers, size);
    int[] codes = new int[size];
    for (int row = 0; row < size; row++) {
      codes[row] = translation[(int) written[row]];
    }
    return new TextVector(codes, dictionary, nulls, size);
  }

  private void putObjects(Vector vector, int[] rows) {
    for (int row : rows) {
      Object value = vector.get(row);
      if (value instanceof BigDecimal decimal) {
        putBytes(decimal.toString().getBytes(UTF_8));
      } else if (value != null) {
        putBytes((byte[]) value);
      }
    }
  }

  private static Vector getObjects(
      ByteBuffer input, Type type, boolean @Nullable [] nulls, int size) {
    @Nullable Object[] values = new Object[size];
    for (int row = 0; row < size; row++) {
      if (nulls == null || !nulls[row]) {
        byte[] bytes = getBytes(input);
        values[row] =
            type.kind() == Type.Kind.DECIMAL ? new BigDecimal(new String(bytes, UTF_8)) : bytes;
      }
    }
    return new ObjectVector(values, nulls, size);
  }

  private void putBytes(byte[] value) {
    room(Integer.BYTES + value.length).putInt(value.length).put(value);
  }

  private static byte[] getBytes(ByteBuffer input) {
    byte[] value = new byte[input.getInt()];
    input.get(value);
    return value;
  }

  private ByteBuffer room(int length) {
    if (output.remaining() < length) {
      output = allocate(2 * (output.position() + length)).put(output.flip());
    }
    return output;
  }

  private static ByteBuffer allocate(int capacity) {
    return ByteBuffer.allocate(capacity).order(ByteOrder.LITTLE_ENDIAN);
  }
}
