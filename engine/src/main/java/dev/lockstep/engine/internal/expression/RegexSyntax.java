package dev.lockstep.engine.internal.expression;

import com.google.common.base.Ascii;
import com.google.common.base.CharMatcher;
import com.google.common.base.Strings;
import com.google.common.math.LongMath;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import dev.lockstep.engine.internal.time.Values;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads a regular expression in Java's syntax with POSIX's class names, to prepare it for Java's
 * engine and to find the texts on which RE2 gives the same answers.
 */
final class RegexSyntax {
  /**
   * Matches everywhere. With transparent bounds it asks the text for its length, which makes
   * visible the backtracking that reads no character.
   */
  private static final String PROBE = "(?=)";

  private static final Pattern CLASS_NAME =
      Pattern.compile(
          "\\[:(alnum|alpha|blank|cntrl|digit|graph|lower|print|punct|space|upper|xdigit):]");
  private static final Pattern GROUP_START =
      Pattern.compile("\\((?:\\?(?:<?[=!]|>|<\\w+>|([a-zA-Z-]*)[:)]))?");
  private static final Pattern REPEAT = Pattern.compile("\\{(\\d{1,9})(?:,(\\d{0,9}))?}");
  private static final Pattern ESCAPE =
      Pattern.compile("(?s)\\\\(?:Q.*?(?:\\\\E|\\z)|[pPxN]\\{[^}]*}|k<\\w+>|c.|.)");

  /** The letters that mean the same to both engines after a backslash. */
  private static final String SHARED_ESCAPES = "dDwWsSbBAztnrf";

  /** The characters that only Java takes for the end of a line, or for a space. */
  private static final CharMatcher JAVA_BREAKS = CharMatcher.anyOf("\r\u000b\u0085\u2028\u2029");

  /** RE2 copies a group for each repeat, so nested counts multiply the size of its program. */
  private static final int MOST_GROUP_COPIES = 100;

  private final String pattern;
  private final StringBuilder java = new StringBuilder();
  private int at;
  private int classDepth;
  private long groupCopies = 1;
  private boolean shared = true;
  private boolean hasComments;
  private boolean needsAscii;
  private boolean hasAnchors;

  RegexSyntax(String pattern, boolean ignoresCase) {
    this.pattern = pattern;
    this.needsAscii = ignoresCase;
    while (at < pattern.length()) {
      if (pattern.charAt(at) == '\\') {
        escape();
      } else if (classDepth > 0) {
        inClass();
      } else {
        outsideClass();
      }
    }
  }

  /** Returns the pattern for Java's engine, whose matcher needs transparent bounds. */
  String forJava() {
    return hasComments ? pattern : java.toString();
  }

  /**
   * Returns whether RE2, if it accepts the pattern as written, finds the same matches in a text.
   */
  boolean meansTheSameToRe2(String text) {
    return shared
        && groupCopies <= MOST_GROUP_COPIES
        && JAVA_BREAKS.matchesNoneOf(text)
        && !(hasAnchors && (text.isEmpty() || text.endsWith("\n")))
        && (!needsAscii || CharMatcher.ascii().matchesAllOf(text + pattern));
  }

  private @Nullable Matcher lookingAt(Pattern token) {
    Matcher matcher = token.matcher(pattern).region(at, pattern.length());
    return matcher.lookingAt() ? matcher : null;
  }

  private void copy(int length) {
    java.append(pattern, at, at + length);
    at += length;
  }

  private void escape() {
    Matcher escape = lookingAt(ESCAPE);
    if (escape == null) {
      copy(1);
      return;
    }
    char letter = pattern.charAt(at + 1);
    shared &= !Character.isLetterOrDigit(letter) || SHARED_ESCAPES.indexOf(letter) >= 0;
    needsAscii |= letter == 'b' || letter == 'B';
    if (classDepth == 0 && "bBAGZzk123456789".indexOf(letter) >= 0) {
      probeIfRepeated(escape.end());
    }
    copy(escape.group().length());
  }

  /** Puts a probe before an item that may match nothing, if it has a choice of how often. */
  private void probeIfRepeated(int end) {
    if (end < pattern.length() && "?*+{0123456789".indexOf(pattern.charAt(end)) >= 0) {
      java.append(PROBE);
    }
  }

  private void inClass() {
    Matcher name = lookingAt(CLASS_NAME);
    if (name != null) {
      String word = name.group(1);
      java.append("\\p{")
          .append(
              word.equals("xdigit")
                  ? "XDigit"
                  : Ascii.toUpperCase(word.charAt(0)) + word.substring(1))
          .append('}');
      at = name.end();
    } else if (pattern.charAt(at) == '[') {
      shared = false;
      openClass();
    } else {
      shared &= !pattern.startsWith("&&", at);
      classDepth -= pattern.charAt(at) == ']' ? 1 : 0;
      copy(1);
    }
  }

  /** A bracket that comes first in a class is a member of it. */
  private void openClass() {
    classDepth++;
    copy(pattern.startsWith("[^", at) ? 2 : 1);
    copy(pattern.startsWith("]", at) ? 1 : 0);
  }

  private void outsideClass() {
    switch (pattern.charAt(at)) {
      case '[' -> openClass();
      case '(' -> openGroup(Objects.requireNonNull(lookingAt(GROUP_START)));
      case '|' -> {
        copy(1);
        probe();
      }
      case '^', '$' -> {
        hasAnchors = true;
        probeIfRepeated(at + 1);
        copy(1);
      }
      case ')' -> {
        copy(1);
        Matcher repeat = lookingAt(REPEAT);
        if (repeat != null) {
          String most = Strings.isNullOrEmpty(repeat.group(2)) ? repeat.group(1) : repeat.group(2);
          groupCopies = LongMath.saturatedMultiply(groupCopies, Math.max(1, Long.parseLong(most)));
        }
      }
      default -> copy(1);
    }
  }

  private void openGroup(Matcher start) {
    String flags = Strings.nullToEmpty(start.group(1));
    shared &= CharMatcher.anyOf("ims-").matchesAllOf(flags);
    needsAscii |= flags.contains("i");
    hasComments |= flags.contains("x");
    copy(start.group().length());
    if (!start.group().endsWith(")")) {
      probe();
    }
  }

  /** A quantifier with nothing before it is a fault, which a probe would hide. */
  private void probe() {
    if (at == pattern.length() || "?*+".indexOf(pattern.charAt(at)) < 0) {
      java.append(PROBE);
    }
  }

  /** Returns the regular expression for a pattern of SIMILAR TO. The escape may be empty. */
  static String ofSimilar(String pattern, String escape) {
    if (escape.length() > 1) {
      throw new LockstepException(
          Code.INVALID_VALUE,
          "The ESCAPE of SIMILAR TO must be one character, not " + Values.quote(escape));
    }
    StringBuilder regex = new StringBuilder();
    Matcher name = Pattern.compile("\\[:(\\w+):]").matcher(pattern);
    boolean inClass = false;
    for (int i = 0; i < pattern.length(); i++) {
      char next = pattern.charAt(i);
      if (escape.indexOf(next) == 0 && i + 1 < pattern.length()) {
        char literal = pattern.charAt(++i);
        regex
            .append(literal < 128 && !Character.isLetterOrDigit(literal) ? "\\" : "")
            .append(literal);
      } else if (inClass && name.region(i, pattern.length()).lookingAt()) {
        regex.append(
            switch (name.group(1)) {
              case "SPACE" -> " ";
              case "WHITESPACE" -> "\\s";
              default -> Ascii.toLowerCase(name.group());
            });
        i = name.end() - 1;
      } else if (!inClass && (next == '%' || next == '_')) {
        regex.append(next == '%' ? "(?s:.*)" : "(?s:.)");
      } else {
        regex.append((inClass ? "\\&[" : "\\.^$").indexOf(next) >= 0 ? "\\" : "").append(next);
        inClass = next == '[' || (inClass && next != ']');
      }
    }
    return regex.toString();
  }
}
