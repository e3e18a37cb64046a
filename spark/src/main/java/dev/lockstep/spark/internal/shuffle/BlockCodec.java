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
import org.jspecify.annotations.Nullable;

/** Turns batches into blocks of bytes that any JVM can read by themselves, and back. */
public final class BlockCodec {
  private static final long MAX_DICTIONARY_BYTES = 16 << 20;

  private final List<Type> types;

  /** The decoded blocks of a column share a dictionary, which makes them cheap to combine. */
  private final Dictionary[] dictionaries;

  /** While a text is encoded, one more than the block's code for each of the vector's; else 0. */
  private int[] blockCodes = {};

  private ByteBuffer output = allocate(1024);

  public BlockCodec(List<Type> types) {
    this.types = types;
    this.dictionaries = new Dictionary[types.size()];
    Arrays.setAll(dictionaries, column -> new Dictionary());
  }

  public byte[] encode(Batch batch) {
    int size = batch.size();
    output.clear().putInt(size);
    for (int column = 0; column < batch.width(); column++) {
      Vector vector = batch.column(column);
      boolean hasNulls = vector.nulls() != null;
      room(1 + size).put((byte) (hasNulls ? 1 : 0));
      for (int row = 0; hasNulls && row < size; row++) {
        output.put((byte) (vector.isNull(row) ? 1 : 0));
      }
      if (vector instanceof LongVector longs) {
        putLongs(longs.values(), size);
      } else if (vector instanceof DoubleVector doubles) {
        room(size * Double.BYTES).asDoubleBuffer().put(doubles.values(), 0, size);
        output.position(output.position() + size * Double.BYTES);
      } else if (vector instanceof TextVector text) {
        putText(text);
      } else {
        putObjects(vector);
      }
    }
    return Arrays.copyOf(output.array(), output.position());
  }

  public Batch decode(byte[] block) {
    ByteBuffer input = ByteBuffer.wrap(block).order(ByteOrder.LITTLE_ENDIAN);
    int size = input.getInt();
    Vector[] columns = new Vector[types.size()];
    for (int column = 0; column < columns.length; column++) {
      boolean[] nulls = input.get() == 0 ? null : new boolean[size];
      for (int row = 0; nulls != null && row < size; row++) {
        nulls[row] = input.get() != 0;
      }
      columns[column] =
          switch (types.get(column).storage()) {
            case LONG -> new LongVector(getLongs(input, size), nulls, size);
            case DOUBLE -> new DoubleVector(getDoubles(input, size), nulls, size);
            case TEXT -> getText(input, column, nulls, size);
            case OBJECT -> getObjects(input, types.get(column), nulls, size);
          };
    }
    return new Batch(size, columns);
  }

  /** Writes the least value, and each one's distance from it in as few bytes as the greatest. */
  private void putLongs(long[] values, int size) {
    long least = Long.MAX_VALUE;
    long greatest = Long.MIN_VALUE;
    for (int row = 0; row < size; row++) {
      least = Math.min(least, values[row]);
      greatest = Math.max(greatest, values[row]);
    }
    int width = Long.BYTES - Long.numberOfLeadingZeros(greatest - least) / Byte.SIZE;
    ByteBuffer bytes = room(1 + 2 * Long.BYTES + size * width).put((byte) width).putLong(least);
    int start = bytes.position();
    // Each write spills into the next value's place, and the last into some padding.
    for (int row = 0; row < size; row++) {
      bytes.putLong(start + row * width, values[row] - least);
    }
    bytes.position(start + size * width + Long.BYTES);
  }

  private static long[] getLongs(ByteBuffer input, int size) {
    int width = input.get();
    long least = input.getLong();
    long mask = width == Long.BYTES ? -1 : (1L << (width * Byte.SIZE)) - 1;
    int start = input.position();
    long[] values = new long[size];
    for (int row = 0; row < size; row++) {
      values[row] = least + (input.getLong(start + row * width) & mask);
    }
    input.position(start + size * width + Long.BYTES);
    return values;
  }

  private static double[] getDoubles(ByteBuffer input, int size) {
    double[] values = new double[size];
    input.asDoubleBuffer().get(values);
    input.position(input.position() + size * Double.BYTES);
    return values;
  }

  private void putText(TextVector text) {
    Dictionary dictionary = text.dictionary();
    if (blockCodes.length < dictionary.size()) {
      blockCodes = new int[2 * dictionary.size()];
    }
    int[] codes = text.codes();
    long[] translated = new long[text.size()];
    int[] distinct = new int[text.size()];
    int count = 0;
    for (int row = 0; row < translated.length; row++) {
      if (blockCodes[codes[row]] == 0) {
        distinct[count++] = codes[row];
        blockCodes[codes[row]] = count;
      }
      translated[row] = blockCodes[codes[row]] - 1;
    }
    room(Integer.BYTES).putInt(count);
    for (int i = 0; i < count; i++) {
      putBytes(dictionary.get(distinct[i]).getBytes(UTF_8));
      blockCodes[distinct[i]] = 0;
    }
    putLongs(translated, translated.length);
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
    long[] written = getLongs(input, size);
    int[] codes = new int[size];
    for (int row = 0; row < size; row++) {
      codes[row] = translation[(int) written[row]];
    }
    return new TextVector(codes, dictionary, nulls, size);
  }

  private void putObjects(Vector vector) {
    for (int row = 0; row < vector.size(); row++) {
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
