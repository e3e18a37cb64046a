package dev.lockstep.engine.internal.expression;

import com.google.common.base.Splitter;
import com.google.common.math.LongMath;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.Expression;
import dev.lockstep.engine.internal.time.Values;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;

/** Functions of text. Lengths and positions count code points, from 1, and no locale applies. */
public final class TextFunctions {
  private static final int MOST_PADDED = 1 << 24;

  private TextFunctions() {}

  public static Expression upper(List<Expression> text) {
    return BoxedCall.strict(
        Type.TEXT, text, values -> ((String) values[0]).toUpperCase(Locale.ROOT));
  }

  public static Expression lower(List<Expression> text) {
    return BoxedCall.strict(
        Type.TEXT, text, values -> ((String) values[0]).toLowerCase(Locale.ROOT));
  }

  public static Expression length(List<Expression> text) {
    return BoxedCall.strict(Type.INTEGER, text, values -> (long) length((String) values[0]));
  }

  /** Returns the length in UTF-8. */
  public static Expression byteLength(List<Expression> text) {
    return BoxedCall.strict(
        Type.INTEGER,
        text,
        values -> (long) ((String) values[0]).getBytes(StandardCharsets.UTF_8).length);
  }

  private static int length(String text) {
    return text.codePointCount(0, text.length());
  }

  public static Expression concat(List<Expression> pair) {
    return BoxedCall.strict(
        Type.TEXT, pair, values -> ((String) values[0]).concat((String) values[1]));
  }

  /** Takes text, what to find in it and what to put there instead. */
  public static Expression replace(List<Expression> operands) {
    return BoxedCall.strict(
        Type.TEXT,
        operands,
        values ->
            values[1].equals("")
                ? values[0]
                : ((String) values[0]).replace((String) values[1], (String) values[2]));
  }

  /** Takes what to find and the text; gives 0 if it is not there. */
  public static Expression position(List<Expression> operands) {
    return BoxedCall.strict(
        Type.INTEGER,
        operands,
        values -> {
          String text = (String) values[1];
          int index = text.indexOf((String) values[0]);
          return index < 0 ? 0L : text.codePointCount(0, index) + 1L;
        });
  }

  /**
   * Takes text, a start and perhaps a length.
   *
   * @param fromEnd whether a negative start counts from the end, rather than lying before the text
   */
  public static Expression substring(List<Expression> operands, boolean fromEnd) {
    return BoxedCall.strict(
        Type.TEXT,
        operands,
        values -> {
          String text = (String) values[0];
          long start = (Long) values[1];
          long count = values.length > 2 ? (Long) values[2] : Long.MAX_VALUE;
          if (count < 0 && !fromEnd) {
            throw new LockstepException(
                Code.INVALID_VALUE,
                "The length of SUBSTRING must not be negative, but is " + count);
          }
          long first =
              fromEnd && start < 0
                  ? Math.max(0, length(text) + start)
                  : LongMath.saturatedSubtract(start, 1);
          return slice(
              text, first, values.length > 2 ? LongMath.saturatedAdd(first, count) : count);
        });
  }

  /** Cuts text to at most some characters. */
  public static Expression limit(Expression text, int length) {
    return BoxedCall.strict(
        Type.TEXT, List.of(text), values -> slice((String) values[0], 0, length));
  }

  private static String slice(String text, long from, long to) {
    int length = length(text);
    int first = (int) Math.max(0, Math.min(length, from));
    int end = (int) Math.max(first, Math.min(length, to));
    int offset = text.offsetByCodePoints(0, first);
    return text.substring(offset, text.offsetByCodePoints(offset, end - first));
  }

  /** Takes the characters to remove and the text. */
  public static Expression trim(List<Expression> operands, boolean leading, boolean trailing) {
    return BoxedCall.strict(
        Type.TEXT,
        operands,
        values -> {
          String removed = (String) values[0];
          String text = (String) values[1];
          int start = 0;
          int end = text.length();
          while (leading && start < end && removed.indexOf(text.codePointAt(start)) >= 0) {
            start += Character.charCount(text.codePointAt(start));
          }
          while (trailing && start < end && removed.indexOf(text.codePointBefore(end)) >= 0) {
            end -= Character.charCount(text.codePointBefore(end));
          }
          return text.substring(start, end);
        });
  }

  /** Takes text, a pattern and perhaps its escape character. */
  public static Expression like(List<Expression> operands, boolean ignoreCase) {
    return BoxedCall.metered(Type.BOOLEAN, operands, meter -> new LikeMatcher(ignoreCase, meter));
  }

  /** Gives -1, 0 or 1 as the first text sorts before, with or after the second. */
  public static Expression compare(List<Expression> pair) {
    return BoxedCall.strict(
        Type.INTEGER,
        pair,
        values -> (long) Integer.signum(Values.compare((String) values[0], (String) values[1])));
  }

  /**
   * Takes text and a count, and gives so many characters from one end.
   *
   * @param dropsIfNegative whether a negative count leaves so many out at the other end, not all
   */
  public static Expression end(List<Expression> operands, boolean left, boolean dropsIfNegative) {
    return BoxedCall.strict(
        Type.TEXT,
        operands,
        values -> {
          String text = (String) values[0];
          long count = (Long) values[1];
          long kept = count >= 0 ? count : dropsIfNegative ? Math.max(0, length(text) + count) : 0;
          return left ? slice(text, 0, kept) : slice(text, length(text) - kept, Long.MAX_VALUE);
        });
  }

  /** Takes text, the length to fill or cut it to, and perhaps what to fill it with. */
  public static Expression pad(List<Expression> operands, boolean left) {
    return BoxedCall.strict(
        Type.TEXT,
        operands,
        values -> {
          String text = (String) values[0];
          long wanted = (Long) values[1];
          String filler = values.length > 2 ? (String) values[2] : " ";
          if (wanted < 0 || wanted > MOST_PADDED || filler.isEmpty()) {
            throw new LockstepException(
                Code.INVALID_VALUE,
                "Padding takes a length from 0 to "
                    + MOST_PADDED
                    + " and a filler that is not empty");
          }
          int missing = Math.max(0, (int) wanted - length(text));
          String padding = slice(filler.repeat(missing / length(filler) + 1), 0, missing);
          return slice(left ? padding + text : text + padding, 0, wanted);
        });
  }

  /** Takes text, what to put in, where, and perhaps how many characters that replaces. */
  public static Expression overlay(List<Expression> operands) {
    return BoxedCall.strict(
        Type.TEXT,
        operands,
        values -> {
          String text = (String) values[0];
          long start = (Long) values[2];
          if (start < 1) {
            throw new LockstepException(
                Code.INVALID_VALUE, "The start of OVERLAY counts from 1, but is " + start);
          }
          long replaced = values.length > 3 ? (Long) values[3] : length((String) values[1]);
          return slice(text, 0, start - 1)
              + values[1]
              + slice(text, LongMath.saturatedAdd(start - 1, replaced), Long.MAX_VALUE);
        });
  }

  /** Takes text, a separator and perhaps the text that stands for NULL, as in PostgreSQL. */
  public static Expression split(List<Expression> operands) {
    BoxedCall.Lenient body =
        values -> {
          if (!(values[0] instanceof String text)) {
            return null;
          }
          List<String> parts;
          if (text.isEmpty()) {
            parts = List.of();
          } else if (values[1] instanceof String separator) {
            parts = separator.isEmpty() ? List.of(text) : Splitter.on(separator).splitToList(text);
          } else {
            parts = text.codePoints().mapToObj(Character::toString).toList();
          }
          return parts.stream()
              .map(part -> values.length > 2 && part.equals(values[2]) ? null : part)
              .toList();
        };
    return BoxedCall.lenient(Type.OTHER, operands, true, () -> body);
  }

  /** Takes an item, a list and perhaps its separator; gives the item's place from 1, or 0. */
  public static Expression placeInList(List<Expression> operands) {
    return BoxedCall.strict(
        Type.INTEGER,
        operands,
        values -> {
          String separator = values.length > 2 ? (String) values[2] : ",";
          String list = (String) values[1];
          List<String> items =
              separator.isEmpty() ? List.of(list) : Splitter.on(separator).splitToList(list);
          return items.indexOf((String) values[0]) + 1L;
        });
  }

  /** Takes what to remove as a whole, however often it is repeated, and the text. */
  public static Expression trimRepeats(
      List<Expression> operands, boolean leading, boolean trailing) {
    return BoxedCall.strict(
        Type.TEXT,
        operands,
        values -> {
          String part = (String) values[0];
          String text = (String) values[1];
          int start = 0;
          int end = text.length();
          while (leading && !part.isEmpty() && text.startsWith(part, start)) {
            start += part.length();
          }
          while (trailing
              && !part.isEmpty()
              && end - part.length() >= start
              && text.startsWith(part, end - part.length())) {
            end -= part.length();
          }
          return text.substring(start, end);
        });
  }
}
