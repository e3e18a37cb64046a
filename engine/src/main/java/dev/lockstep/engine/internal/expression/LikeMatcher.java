package dev.lockstep.engine.internal.expression;

import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import dev.lockstep.engine.internal.time.Values;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Matches LIKE patterns. Unlike a regular expression it never takes exponential time. */
final class LikeMatcher implements BoxedCall.Strict {
  private static final int ANY_ONE = -1;
  private static final int ANY_MANY = -2;

  private final boolean ignoreCase;
  private final WorkMeter meter;
  private @Nullable Object lastPattern;
  private @Nullable Object lastEscape;

  /** Code points and wildcards. */
  private int[] elements = {};

  LikeMatcher(boolean ignoreCase, WorkMeter meter) {
    this.meter = meter;
    this.ignoreCase = ignoreCase;
  }

  @Override
  public Object apply(Object[] arguments) {
    Object escape = arguments.length > 2 ? arguments[2] : "";
    if (!arguments[1].equals(lastPattern) || !escape.equals(lastEscape)) {
      elements = compile((String) arguments[1], (String) escape);
      lastPattern = arguments[1];
      lastEscape = escape;
    }
    return matches((String) arguments[0]) ? 1L : 0L;
  }

  private int[] compile(String pattern, String escape) {
    if (escape.codePointCount(0, escape.length()) > 1) {
      throw new LockstepException(
          Code.INVALID_VALUE,
          "The ESCAPE of LIKE must be one character, not " + Values.quote(escape));
    }
    int[] points = pattern.codePoints().toArray();
    int count = 0;
    boolean escaped = false;
    for (int i = 0; i < points.length; i++) {
      int point = points[i];
      if (!escaped && escape.indexOf(point) == 0 && i + 1 < points.length) {
        escaped = true;
      } else {
        points[count++] =
            escaped ? fold(point) : point == '_' ? ANY_ONE : point == '%' ? ANY_MANY : fold(point);
        escaped = false;
      }
    }
    return Arrays.copyOf(points, count);
  }

  private int fold(int point) {
    return ignoreCase ? Character.toLowerCase(Character.toUpperCase(point)) : point;
  }

  /** On a mismatch, only the latest {@code %} needs to take one character more. */
  private boolean matches(String text) {
    int element = 0;
    int offset = 0;
    int retryElement = -1;
    int retryOffset = 0;
    while (offset < text.length()) {
      meter.step();
      int point = text.codePointAt(offset);
      if (element < elements.length && elements[element] == ANY_MANY) {
        retryElement = ++element;
        retryOffset = offset;
      } else if (element < elements.length
          && (elements[element] == ANY_ONE || elements[element] == fold(point))) {
        element++;
        offset += Character.charCount(point);
      } else if (retryElement >= 0) {
        retryOffset += Character.charCount(text.codePointAt(retryOffset));
        element = retryElement;
        offset = retryOffset;
      } else {
        return false;
      }
    }
    while (element < elements.length && elements[element] == ANY_MANY) {
      element++;
    }
    return element == elements.length;
  }
}
