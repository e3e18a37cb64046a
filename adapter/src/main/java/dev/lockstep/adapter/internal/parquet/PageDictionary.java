package dev.lockstep.adapter.internal.parquet;

import static dev.lockstep.adapter.internal.io.MalformedFile.check;

import dev.lockstep.adapter.internal.io.LittleEndian;
import dev.lockstep.adapter.internal.parquet.ParquetField.Physical;
import dev.lockstep.engine.Type;
import java.util.Arrays;
import java.util.Objects;
import org.apache.parquet.format.Encoding;
import org.jspecify.annotations.Nullable;

/**
 * The dictionary page of a column chunk. A long one of text stays as bytes, and an entry becomes a
 * string only when a row has it: strings take ten times the room, and a file has many such columns.
 */
final class PageDictionary {
  private static final int MOST_EAGER_BYTES = 2 << 10;
  private static final int UNMADE = -1;

  private final ParquetVectorMaker maker;
  private final Physical physical;
  private final int size;

  /** The page, for as long as entries may have to be made from it. */
  private final @Nullable PageInput page;

  /** The value of each entry, unless the page is a long one of text. */
  private long[] entries = {};

  private int[] starts = {};
  private int[] codes = {};

  /** Takes over an input that lies in an array of its own. */
  PageDictionary(PageInput input, int size, ParquetField field, ParquetVectorMaker maker) {
    this.maker = maker;
    this.physical = field.physical();
    this.size = size;
    int leastBytes = physical.length() > 0 ? physical.length() : Integer.BYTES;
    check(
        size >= 0 && size <= Math.max(2, input.remaining() / leastBytes),
        "a dictionary is shorter than it claims");
    page = field.type().equals(Type.TEXT) ? input.copy() : null;
    if (page != null && physical.length() == 0 && page.remaining() > MOST_EAGER_BYTES) {

      index(page.copy());
    } else {
      decode(input);
    }
  }

  /** Forgets the values made so far, which have lost their meaning. */
  void renew() {
    if (codes.length > 0) {
      Arrays.fill(codes, UNMADE);
    } else if (page != null) {
      decode(page.copy());
    }
  }

  /** Returns the decoder of a page of ids. */
  PageDecoder lookUp(PageInput input) {
    PageDecoder ids = new HybridDecoder(input, input.readByte());
    return (values, offset, count) -> {
      ids.read(values, offset, count);
      if (codes.length > 0) {
        lookUpTexts(values, offset, count);
        return;
      }
      long[] known = entries;
      for (int i = offset; i < offset + count; i++) {
        check(values[i] < known.length, "a value is not in its dictionary");
        values[i] = known[(int) values[i]];
      }
    };
  }

  private void lookUpTexts(long[] values, int offset, int count) {
    byte[] bytes = Objects.requireNonNull(page).bytes();
    for (int i = offset; i < offset + count; i++) {
      check(values[i] < size, "a value is not in its dictionary");
      int id = (int) values[i];
      if (codes[id] == UNMADE) {
        codes[id] =
            (int)
                maker.fromBytes(
                    bytes, starts[id], LittleEndian.getInt(bytes, starts[id] - Integer.BYTES));
      }
      values[i] = codes[id];
    }
  }

  private void decode(PageInput input) {
    entries = new long[size];
    PageDecoders.of(Encoding.PLAIN, physical, input, maker).read(entries, 0, size);
  }

  private void index(PageInput input) {
    starts = new int[size];
    codes = new int[size];
    Arrays.fill(codes, UNMADE);
    for (int id = 0; id < size; id++) {
      starts[id] = input.take(input.readInt());
    }
  }
}
