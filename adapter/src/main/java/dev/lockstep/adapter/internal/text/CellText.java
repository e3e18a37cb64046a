package dev.lockstep.adapter.internal.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.CharMatcher;
import com.google.common.base.Splitter;
import com.google.common.base.Utf8;
import dev.lockstep.adapter.internal.io.FileOptions;
import dev.lockstep.engine.internal.time.Values;
import java.nio.charset.Charset;
import java.text.Normalizer;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads cells as text, as truth values and as the ways of writing that there is no value. */
public final class CellText {
  public static final List<String> NULL_MARKERS = List.of("NA", "NULL", "\\N");

  /** These are words in a column of text, but among numbers and times they mean NULL. */
  private static final Set<String> PLACEHOLDERS =
      Set.copyOf(
          Splitter.on(' ')
              .splitToList(
                  "na n/a n.a. null none nil nat <na> - -- – — ? #n/a #div/0! #value! #ref!"
                      + " #name? #num! #null! unavailable unknown"));

  private static final int LONGEST_PLACEHOLDER = 12;

  /** The bytes of these signs mean the same in all of Windows' European code pages. */
  private static final CharMatcher UNAMBIGUOUS =
      CharMatcher.ascii().or(CharMatcher.anyOf("°µ±§©®·«»–—‘’“”‰™"));

  private static final Charset WESTERN = Charset.forName("windows-1252");

  private final Quoting quoting;
  private final byte[][] markers;
  private final boolean[] startsMarker = new boolean[256];
  private final boolean knowsPlaceholders;

  public CellText(Quoting quoting, FileOptions options) {
    String given = options.text("nullstr");
    this.quoting = quoting;
    this.knowsPlaceholders = given == null;
    this.markers =
        (given == null ? NULL_MARKERS : options.list("nullstr"))
            .stream()
                .filter(marker -> !marker.isEmpty())
                .map(marker -> marker.getBytes(UTF_8))
                .toArray(byte[][]::new);
    for (byte[] marker : markers) {
      startsMarker[marker[0] & 0xFF] = true;
    }
  }

  Quoting quoting() {
    return quoting;
  }

  /** Returns whether a cell is empty or holds a marker of NULL, whether or not it is quoted. */
  public boolean isNull(byte[] bytes, int from, int to) {
    return from == to || (startsMarker[bytes[from] & 0xFF] && isMarker(bytes, from, to));
  }

  /** Returns whether a cell means NULL in a column that is not text. */
  public boolean isPlaceholder(byte[] bytes, int from, int to) {
    if (to - from > LONGEST_PLACEHOLDER) {
      return false;
    }
    String word = CharMatcher.whitespace().trimFrom(raw(bytes, from, to)).toLowerCase(Locale.ROOT);
    return word.isEmpty() || (knowsPlaceholders && PLACEHOLDERS.contains(word));
  }

  /** Returns 1 for true, 0 for false and -1 for anything else. */
  public static int truth(byte[] bytes, int from, int to) {
    return isWord(bytes, from, to, "true") ? 1 : isWord(bytes, from, to, "false") ? 0 : -1;
  }

  /** Compares some bytes with a word of lower-case letters, ignoring case. */
  static boolean isWord(byte[] bytes, int from, int to, String word) {
    boolean same = to - from == word.length();
    for (int i = 0; same && i < word.length(); i++) {
      same = (bytes[from + i] | 0x20) == word.charAt(i);
    }
    return same;
  }

  /** Returns a cell's text, or fails if the file is in an encoding that it does not declare. */
  public String text(byte[] bytes, int from, int to) {
    String text = raw(bytes, from, to);
    if (!Utf8.isWellFormed(bytes, from, to - from)) {
      text = legacyText(bytes, from, to);
    } else if (text.length() < to - from && quoting.trims()) {
      text = Normalizer.normalize(text, Normalizer.Form.NFC);
    }
    return quoting.isQuoted(bytes, from) ? quoting.unescape(text) : text;
  }

  /** Returns a cell as it stands, for a message or a guess. */
  public static String raw(byte[] bytes, int from, int to) {
    return new String(bytes, from, to - from, UTF_8);
  }

  /**
   * Respells a would-be number or time in ASCII: without the spaces around it, and with plain
   * digits and signs. Returns null if that changes nothing.
   *
   * @param noBreakSpace what a no-break space inside it becomes
   */
  static byte @Nullable [] simplify(byte[] bytes, int from, int to, char noBreakSpace) {
    boolean plain = from == to || (bytes[from] > ' ' && bytes[to - 1] > ' ');
    for (int i = from; plain && i < to; i++) {
      plain = bytes[i] >= 0;
    }
    if (plain) {
      return null;
    }
    String text =
        CharMatcher.whitespace()
            .trimFrom(raw(bytes, from, to))
            .replace('\u00a0', noBreakSpace)
            .replace('\u202f', noBreakSpace)
            .replace('’', '\'')
            .replace('−', '-')
            .replace('年', '-')
            .replace('月', '-')
            .replace('日', ' ');
    StringBuilder simple = new StringBuilder();
    // Only the full-width forms: a raised 2 must not become a digit.
    text.chars().forEach(c -> simple.append((char) (c > 0xFF00 && c < 0xFF5F ? c - 0xFEE0 : c)));
    return simple.toString().strip().getBytes(UTF_8);
  }

  private boolean isMarker(byte[] bytes, int from, int to) {
    for (byte[] marker : markers) {
      if (Arrays.equals(marker, 0, marker.length, bytes, from, to)) {
        return true;
      }
    }
    return false;
  }

  private static String legacyText(byte[] bytes, int from, int to) {
    String western = new String(bytes, from, to - from, WESTERN);
    boolean isolated = true;
    for (int i = from + 1; i < to; i++) {
      isolated &= bytes[i - 1] >= 0 || bytes[i] >= 0;
    }
    if (isolated && UNAMBIGUOUS.matchesAllOf(western)) {
      return western;
    }
    String readings =
        Stream.of("windows-1252", "windows-1250", "windows-1251", "GBK", "windows-31j", "MS949")
            .filter(Charset::isSupported)
            .map(
                name ->
                    Values.quote(new String(bytes, from, to - from, Charset.forName(name)))
                        + " in "
                        + name)
            .filter(reading -> reading.indexOf('\ufffd') < 0)
            .collect(Collectors.joining(", "));
    throw new MalformedText(
        from,
        "a value is not valid UTF-8; name the file's encoding, as in"
            + " read_csv(..., encoding = 'windows-1252')"
            + (readings.isEmpty() ? "" : ". The value reads " + readings));
  }
}
