package dev.lockstep.adapter.internal.json;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.core.io.JsonEOFException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.google.common.base.CharMatcher;
import dev.lockstep.adapter.internal.io.ColumnNames;
import dev.lockstep.adapter.internal.io.DecodeBuffers;
import dev.lockstep.adapter.internal.io.LittleEndian;
import dev.lockstep.adapter.internal.text.Cells;
import dev.lockstep.adapter.internal.text.MalformedText;
import dev.lockstep.adapter.internal.text.RecordCutter;
import dev.lockstep.adapter.internal.text.TextBlock;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Makes cells of the values in some JSON objects. A member of a nested object has the key {@code
 * parent.member}, and an array is a string with its JSON text.
 */
final class JsonCutter implements RecordCutter {
  private static final int DEEPEST_NESTING = 100;
  private static final JsonFactory JSON =
      JsonFactory.builder()
          .disable(JsonFactory.Feature.CHARSET_DETECTION)
          .disable(JsonFactory.Feature.INTERN_FIELD_NAMES)
          .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
          .streamReadConstraints(
              StreamReadConstraints.builder()
                  .maxNestingDepth(DEEPEST_NESTING)
                  .maxStringLength(Integer.MAX_VALUE)
                  .build())
          .build();

  private final TextBlock block;
  private final boolean takesAll;
  private final Set<String> unnested;
  private final @Nullable Consumer<MalformedText> skipped;
  private final Member root = new Member("", null);
  private final Map<String, CellBounds> columns = new LinkedHashMap<>();
  private final List<String> keys = new ArrayList<>();
  private @Nullable JsonParser parser;

  /** Where in the block the parser began, and where the last record ended. */
  private int base;

  private int position;
  private byte[] bytes;
  private int size;
  private int rows;

  /** For each row, where its cells begin and where its record does. */
  private int[] starts = new int[64];

  /** The starts and ends of one column's cells. Those of absent values are zero. */
  private static final class CellBounds {
    int[] values = {};

    void reserve(int rows) {
      if (values.length < 2 * rows) {
        values = Arrays.copyOf(values, 4 * rows);
      }
    }
  }

  /** A name in an object, with the names that have been met inside it. */
  private record Member(String key, @Nullable CellBounds wanted, Map<String, Member> members) {
    Member(String key, @Nullable CellBounds wanted) {
      this(key, wanted, new HashMap<>());
    }
  }

  /**
   * Starts at the first record.
   *
   * @param unnested the keys whose objects are strings too
   */
  JsonCutter(
      TextBlock block,
      @Nullable List<String> wanted,
      Set<String> unnested,
      DecodeBuffers buffers,
      @Nullable Consumer<MalformedText> skipped) {
    this.block = block;
    this.takesAll = wanted == null;
    this.unnested = unnested;
    this.skipped = skipped;
    this.bytes = buffers.bytes(2, block.length());
    if (wanted != null) {
      wanted.forEach(this::column);
    }
  }

  @Override
  public List<String> keys() {
    return keys;
  }

  @Override
  public Cells cells(String key) {
    CellBounds bounds = column(key);
    bounds.reserve(rows);
    return new Cells(bytes, bounds.values, 0, 2, rows);
  }

  @Override
  public int place(int cellPosition) {
    int row = 0;
    while (row + 1 < rows && starts[2 * row + 2] < cellPosition) {
      row++;
    }
    return starts[2 * row + 1];
  }

  @Override
  public int next(int mostRows) {
    forget(0);
    size = 0;
    rows = 0;
    while (rows < mostRows && (long) rows * columns.size() < Cells.MOST_AT_ONCE) {
      int start = JsonLayout.skipSpaces(block.bytes(), position, block.length());
      if (start == block.length()) {
        closeParser();
        break;
      }
      int known = keys.size();
      try {
        readRecord(start);
      } catch (MalformedText e) {
        if (skipped == null) {
          throw e;
        }
        skipped.accept(new MalformedText(start, e.problem()));
        forget(rows);
        while (keys.size() > known) {
          columns.remove(keys.remove(keys.size() - 1));
        }
        root.members().clear();
        closeParser();
        position = block.lineEnd(start);
      }
    }
    return rows;
  }

  /** Empties the cells from a row on. */
  private void forget(int row) {
    for (CellBounds bounds : columns.values()) {
      int length = bounds.values.length;
      Arrays.fill(bounds.values, Math.min(length, 2 * row), Math.min(length, 2 * rows + 2), 0);
    }
  }

  private void readRecord(int start) {
    if (block.bytes()[start] != '{') {
      throw new MalformedText(start, "a record must be a JSON object, in braces");
    }
    starts = starts.length < 2 * rows + 2 ? Arrays.copyOf(starts, 2 * starts.length) : starts;
    starts[2 * rows] = size;
    starts[2 * rows + 1] = start;
    try {
      if (parser == null) {
        base = start;
        parser = JSON.createParser(block.bytes(), start, block.length() - start);
      }
      parser.nextToken();
      readMembers(parser, root);
      position = base + (int) parser.currentLocation().getByteOffset();
      rows++;
    } catch (JsonEOFException e) {
      throw new MalformedText(start, "the record is not closed");
    } catch (StreamConstraintsException e) {
      throw new MalformedText(
          start,
          "the record is over a limit: %s levels of nesting, 1000 digits in a number or 50000 characters in a name"
              .formatted(DEEPEST_NESTING));
    } catch (IOException e) {
      // The parser's own advice is about its settings.
      String problem =
          e instanceof JsonProcessingException fault ? fault.getOriginalMessage() : e.toString();
      throw new MalformedText(
          start,
          "the record is not valid JSON: "
              + CharMatcher.javaIsoControl()
                  .replaceFrom(
                      problem.replaceFirst(
                          "(?s)(: enable|: maybe|\\s\\((start marker|for |not recognized)).*", ""),
                      '?'));
    }
  }

  private void readMembers(JsonParser json, Member parent) throws IOException {
    for (String name = json.nextFieldName(); name != null; name = json.nextFieldName()) {
      JsonToken token = json.nextToken();
      Member member = parent.members().get(name);
      if (member == null) {
        String key = parent == root ? name : parent.key() + "." + name;
        member = new Member(key, columns.get(key));
        parent.members().put(name, member);
      }
      if (token == JsonToken.START_OBJECT && !unnested.contains(member.key())) {
        readMembers(json, member);
        continue;
      }
      if (member.wanted() == null && takesAll) {
        member = new Member(member.key(), column(member.key()), member.members());
        parent.members().put(name, member);
      }
      if (member.wanted() == null) {
        json.skipChildren();
      } else {
        readValue(json, token, member.wanted());
      }
    }
  }

  private void readValue(JsonParser json, JsonToken token, CellBounds bounds) throws IOException {
    int from = size + 1;
    if (token.isStructStart()) {
      int start = base + (int) json.currentLocation().getByteOffset() - 1;
      json.skipChildren();
      int length = base + (int) json.currentLocation().getByteOffset() - start;
      begin('"', length);
      System.arraycopy(block.bytes(), start, bytes, size, length);
      size += length;
    } else if (token == JsonToken.VALUE_NULL) {
      begin(' ', 0);
    } else {
      char[] characters = json.getTextCharacters();
      begin(token == JsonToken.VALUE_STRING ? '"' : ' ', json.getTextLength());
      append(characters, json.getTextOffset(), json.getTextLength());
    }
    bounds.reserve(rows + 1);
    bounds.values[2 * rows] = from;
    bounds.values[2 * rows + 1] = size;
  }

  private void append(char[] characters, int offset, int length) {
    for (int i = 0; i < length; i++) {
      if (characters[offset + i] >= 0x80) {
        byte[] encoded = new String(characters, offset, length).getBytes(UTF_8);
        reserve(encoded.length);
        System.arraycopy(encoded, 0, bytes, size, encoded.length);
        size += encoded.length;
        return;
      }
      bytes[size + i] = (byte) characters[offset + i];
    }
    size += length;
  }

  private void begin(char mark, int length) {
    reserve(1 + length);
    bytes[size++] = (byte) mark;
  }

  private void reserve(int count) {
    if (bytes.length - LittleEndian.PADDING - size < count) {
      bytes = Arrays.copyOf(bytes, size + size / 2 + count + LittleEndian.PADDING);
    }
  }

  private CellBounds column(String key) {
    CellBounds bounds = columns.get(key);
    if (bounds == null) {
      if (keys.size() == ColumnNames.MOST_COLUMNS) {
        throw new MalformedText(
            position,
            "the records have more than " + ColumnNames.MOST_COLUMNS + " keys, the limit");
      }
      bounds = new CellBounds();
      columns.put(key, bounds);
      keys.add(key);
    }
    return bounds;
  }

  /** Closing hands the parser's buffers and names on to the next. */
  private void closeParser() {
    try {
      if (parser != null) {
        parser.close();
      }
      parser = null;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
