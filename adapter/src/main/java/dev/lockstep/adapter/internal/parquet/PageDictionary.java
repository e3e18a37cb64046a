package dev.lockstep.adapter.internal.parquet;

import static dev.lockstep.adapter.internal.io.MalformedFile.check;

import dev.lockstep.adapter.internal.io.LittleEndian;
import dev.lockstep.adapter.internal.io.MalformedFile;
import dev.lockstep.adapter.internal.parquet.ParquetField.Physical;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.Vector;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.parquet.format.Encoding;
import org.jspecify.annotations.Nullable;

/**
 * The dictionary page of a column chunk. Text stays as bytes, and an entry becomes a string only
 * when a row has it: strings take ten times the room, and a file has many such columns.
 */
final class PageDictionary {
  /** The id of a NULL. */
  static final int NULL = -1;

  private static final int UNMADE = -1;

  private final ParquetVectorMaker maker;
  private final int size;
  private final int pageBytes;

  /** The value of each entry, unless they are text. */
  private final @Nullable Vector entries;

  private byte[] bytes = {};
  private int length;
  private int[] starts = {};

  /** The code of each text, one place further on, after that of NULL. */
  private int[] codes = {};

  /** Takes over an input that lies in an array of its own. */
  PageDictionary(PageInput input, int size, ParquetField field, ParquetVectorMaker maker) {
    this.maker = maker;
    this.size = size;
    this.pageBytes = input.remaining();
    Physical physical = field.physical();
    int leastBytes = physical.length() > 0 ? physical.length() : Integer.BYTES;
    check(
        size >= 0 && size <= Math.max(2, input.remaining() / leastBytes),
        "a dictionary is shorter than it claims");
    if (field.type().equals(Type.TEXT)) {
      entries = null;
      index(input, physical.length());
    } else {
      long[] values = new long[size];
      PageDecoders.of(Encoding.PLAIN, physical, input, maker).read(values, 0, size);
      entries = maker.vector(values, null, size);
    }
  }

  private void index(PageInput input, int fixedLength) {
    bytes = input.bytes();
    length = fixedLength;
    starts = new int[size];
    codes = new int[size + 1];
    for (int id = 0; id < size; id++) {
      starts[id] = input.take(fixedLength > 0 ? fixedLength : input.readInt());
    }
    renew();
  }

  int size() {
    return size;
  }

  int pageBytes() {
    return pageBytes;
  }

  /** Forgets the codes made so far, which have lost their meaning. */
  void renew() {
    if (entries == null) {
      Arrays.fill(codes, 1, codes.length, UNMADE);
    }
  }

  /** Returns NULL, and then every entry. */
  Vector all() {
    return values(IntStream.range(NULL, size).toArray(), size + 1);
  }

  /** Returns the values for some ids, none of which is less than {@link #NULL}. */
  Vector values(int[] ids, int count) {
    for (int row = 0; size == 0 && row < count; row++) {
      check(ids[row] == NULL, "a value is not in its dictionary");
    }
    try {
      return entries != null ? entries.gather(ids, count) : texts(ids, count);
    } catch (ArrayIndexOutOfBoundsException e) {
      throw MalformedFile.corrupt("a value is not in its dictionary");
    }
  }

  private Vector texts(int[] ids, int count) {
    int[] known = codes;
    int[] found = new int[count];
    int codeSigns = 0;
    int idSigns = 0;
    for (int row = 0; row < count; row++) {
      found[row] = known[ids[row] + 1];
      codeSigns |= found[row];
      idSigns |= ids[row];
    }
    for (int row = 0; codeSigns < 0 && row < count; row++) {
      if (found[row] == UNMADE) {
        found[row] = code(ids[row]);
      }
    }
    boolean[] nulls = idSigns < 0 ? new boolean[count] : null;
    for (int row = 0; nulls != null && row < count; row++) {
      nulls[row] = ids[row] == NULL;
    }
    return maker.texts(found, nulls, count);
  }

  private int code(int id) {
    if (codes[id + 1] == UNMADE) {
      int own = length > 0 ? length : LittleEndian.getInt(bytes, starts[id] - Integer.BYTES);
      codes[id + 1] = (int) maker.fromBytes(bytes, starts[id], own);
    }
    return codes[id + 1];
  }
}
