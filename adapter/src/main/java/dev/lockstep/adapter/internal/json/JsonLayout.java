package dev.lockstep.adapter.internal.json;

import dev.lockstep.adapter.internal.io.DecodeBuffers;
import dev.lockstep.adapter.internal.io.FileOptions;
import dev.lockstep.adapter.internal.text.MalformedText;
import dev.lockstep.adapter.internal.text.Quoting;
import dev.lockstep.adapter.internal.text.RecordCutter;
import dev.lockstep.adapter.internal.text.RecordLayout;
import dev.lockstep.adapter.internal.text.TextBlock;
import dev.lockstep.adapter.internal.text.TextStream;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * How the records lie in a JSON file.
 *
 * @param inArray whether they are the elements of one array, whose bracket is before the start
 * @param keys the only ones to read, or none to read all
 */
record JsonLayout(TextStream text, long start, boolean inArray, List<String> keys)
    implements RecordLayout {
  /** The cutter has undone the escapes, and puts a quote before each string. */
  private static final Quoting QUOTING =
      new Quoting('"', Quoting.NONE, false, Quoting.Meaning.STRING);

  private static final int HEAD_BYTES = 4 << 10;

  static JsonLayout of(TextStream text, FileOptions options) {
    TextBlock head = text.head(HEAD_BYTES);
    int start = skipSpaces(head.bytes(), head.afterByteOrderMark(), head.length());
    boolean inArray = start < head.length() && head.bytes()[start] == '[';
    return new JsonLayout(text, inArray ? start + 1 : start, inArray, options.names());
  }

  static int skipSpaces(byte[] bytes, int from, int to) {
    int at = from;
    while (at < to
        && (bytes[at] == ' ' || bytes[at] == '\n' || bytes[at] == '\r' || bytes[at] == '\t')) {
      at++;
    }
    return at;
  }

  @Override
  public Quoting quoting() {
    return QUOTING;
  }

  /** Leaves out an object that is sometimes null, since its members are the columns. */
  @Override
  public List<String> columns(List<String> all, Set<String> empty) {
    TreeSet<String> sorted = new TreeSet<>(all);
    return all.stream()
        .filter(
            key ->
                !keys.isEmpty()
                    || !empty.contains(key)
                    || sorted.subSet(key + '.', key + '/').isEmpty())
        .toList();
  }

  @Override
  public int lastBoundary(TextBlock block, boolean tolerant) {
    byte[] bytes = block.bytes();
    // Whatever lies inside a record on a line of its own is indented.
    for (int at = block.length() - 1; at > 0 && !inArray; at--) {
      if (bytes[at] == '{' && bytes[at - 1] == '\n') {
        return at;
      }
    }
    return walk(bytes, block.length(), false);
  }

  @Override
  public TextBlock withoutFooter(TextBlock last) {
    if (!inArray) {
      return last;
    }
    int end = last.length();
    while (end > 0 && skipSpaces(last.bytes(), end - 1, end) == end) {
      end--;
    }
    if (end == 0 || last.bytes()[end - 1] != ']') {
      throw new MalformedText(
          Math.max(0, end - 1), "the array of records is not closed at the end of the file");
    }
    return new TextBlock(last.bytes(), end - 1, last.offset(), true);
  }

  @Override
  public RecordCutter cut(
      TextBlock block,
      @Nullable List<String> wanted,
      DecodeBuffers buffers,
      @Nullable Consumer<MalformedText> skipped) {
    TextBlock records = block;
    if (inArray) {
      byte[] copy = buffers.bytes(1, block.length());
      System.arraycopy(block.bytes(), 0, copy, 0, block.length());
      walk(copy, block.length(), true);
      records = new TextBlock(copy, block.length(), block.offset(), true);
    }
    // In an array, the next line need not start a record.
    return new JsonCutter(
        records,
        wanted != null ? wanted : keys.isEmpty() ? null : keys,
        Set.copyOf(keys),
        buffers,
        inArray ? null : skipped);
  }

  /** Returns where the last whole record ends, and perhaps erases the commas between records. */
  private static int walk(byte[] bytes, int length, boolean erases) {
    int boundary = 0;
    int depth = 0;
    boolean inString = false;
    boolean escaped = false;
    for (int at = 0; at < length; at++) {
      byte next = bytes[at];
      if (inString) {
        inString = escaped || next != '"';
        escaped = !escaped && next == '\\';
      } else if (next == '"') {
        inString = true;
      } else if (next == '{' || next == '[') {
        depth++;
      } else if (next == '}' || next == ']') {
        boundary = --depth == 0 ? at + 1 : boundary;
      } else if (next == ',' && depth == 0 && erases) {
        bytes[at] = ' ';
      }
    }
    return boundary;
  }
}
