package dev.lockstep.engine.internal.expression;

import com.google.common.base.Strings;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.Expression;
import dev.lockstep.engine.internal.expression.RegexSearcher.Matches;
import dev.lockstep.engine.internal.time.Values;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Functions whose first operands are a text and a regular expression. Flags are letters: {@code i}
 * ignores case, {@code n} lets a dot match a line break, and {@code m} makes anchors of line
 * breaks; {@code c} and {@code s} undo the first two.
 */
public final class RegexFunctions {
  private static final int MOST_SEARCHERS = 64;

  private RegexFunctions() {}

  /** A function of a text, the searcher for its pattern, and all the arguments. */
  private interface Body {
    @Nullable Object apply(String text, RegexSearcher regex, Object[] arguments);
  }

  /** Makes a searcher of the pattern and of an option, such as the flags. */
  private interface Compiler {
    RegexSearcher compile(String pattern, String option, WorkMeter meter);
  }

  /** Takes perhaps flags too, and gives whether some part of the text matches. */
  public static Expression contains(List<Expression> operands) {
    return call(
        Type.BOOLEAN,
        operands,
        2,
        RegexFunctions::withFlags,
        (text, regex, arguments) -> regex.search(text, Matches::find) ? 1L : 0L);
  }

  /** Takes a pattern of SIMILAR TO instead, and perhaps its escape character. */
  public static Expression similar(List<Expression> operands) {
    return call(
        Type.BOOLEAN,
        operands,
        2,
        (pattern, escape, meter) ->
            new RegexSearcher(RegexSyntax.ofSimilar(pattern, escape), 0, meter),
        (text, regex, arguments) -> regex.search(text, Matches::coversAll) ? 1L : 0L);
  }

  /** Takes the number of a group, and gives that part of the first match. */
  public static Expression group(List<Expression> operands) {
    return call(
        Type.TEXT,
        operands,
        -1,
        RegexFunctions::withFlags,
        (text, regex, arguments) -> {
          long group = (Long) arguments[2];
          return group < 0 || group > regex.groupCount()
              ? null
              : regex.search(
                  text, matches -> matches.find() ? part(text, matches, (int) group) : null);
        });
  }

  /** Takes perhaps where to start and which match to give; gives its only group, or all of it. */
  public static Expression extract(List<Expression> operands) {
    return call(
        Type.TEXT,
        operands,
        -1,
        RegexFunctions::withFlags,
        (text, regex, arguments) -> {
          int[] bounds = locate(text, regex, arguments);
          return bounds == null ? null : text.substring(bounds[0], bounds[1]);
        });
  }

  /** Takes the same and perhaps 1 for the end; gives the place from 1, or 0 without a match. */
  public static Expression position(List<Expression> operands) {
    return call(
        Type.INTEGER,
        operands,
        -1,
        RegexFunctions::withFlags,
        (text, regex, arguments) -> {
          long side = arguments.length > 4 ? (Long) arguments[4] : 0;
          if (side != 0 && side != 1) {
            throw invalid("The last argument of REGEXP_INSTR must be 0 or 1, not " + side);
          }
          int[] bounds = locate(text, regex, arguments);
          return bounds == null || arguments[1].equals("")
              ? 0L
              : text.codePointCount(0, bounds[(int) side]) + 1L;
        });
  }

  /** Gives a list with the only group, or all, of each match. */
  public static Expression extractAll(List<Expression> operands) {
    return call(
        Type.OTHER,
        operands,
        -1,
        RegexFunctions::withFlags,
        (text, regex, arguments) -> {
          int group = onlyGroup(regex);
          return regex.search(
              text,
              matches -> {
                List<String> parts = new ArrayList<>();
                while (matches.find()) {
                  String part = part(text, matches, group);
                  if (part != null) {
                    parts.add(part);
                  }
                }
                return parts;
              });
        });
  }

  /**
   * Takes a replacement and perhaps flags, of which {@code g} replaces every match.
   *
   * @param groupMark what stands in the replacement before the number of a group
   */
  public static Expression replace(List<Expression> operands, char groupMark) {
    return call(
        Type.TEXT,
        operands,
        3,
        RegexFunctions::withFlags,
        (text, regex, arguments) -> {
          boolean every = arguments.length > 3 && ((String) arguments[3]).contains("g");
          return regex.search(
              text,
              matches -> {
                StringBuilder result = new StringBuilder();
                int copied = 0;
                for (boolean more = true; more && matches.find(); more = every) {
                  result.append(text, copied, matches.start(0));
                  expand(
                      (String) arguments[2],
                      groupMark,
                      regex,
                      group -> part(text, matches, group),
                      result);
                  copied = matches.end(0);
                }
                return result.append(text, copied, text.length()).toString();
              });
        });
  }

  /** Takes the pattern between entries and that between a key and its value; gives a map. */
  public static Expression toMap(List<Expression> operands) {
    return BoxedCall.metered(
        Type.OTHER,
        operands,
        meter -> {
          Function<String, RegexSearcher> searchers =
              remembering(pattern -> new RegexSearcher(pattern, 0, meter));
          return arguments -> {
            RegexSearcher entries =
                searchers.apply(arguments.length > 1 ? (String) arguments[1] : ",");
            RegexSearcher sides =
                searchers.apply(arguments.length > 2 ? (String) arguments[2] : ":");
            Map<String, @Nullable String> map = new LinkedHashMap<>();
            for (String entry : split((String) arguments[0], entries, Integer.MAX_VALUE)) {
              List<String> pair = split(entry, sides, 2);
              map.put(pair.get(0), pair.size() > 1 ? pair.get(1) : null);
            }
            return map;
          };
        });
  }

  private static List<String> split(String text, RegexSearcher separator, int mostParts) {
    return separator.search(
        text,
        matches -> {
          List<String> parts = new ArrayList<>();
          int start = 0;
          while (parts.size() + 1 < mostParts && matches.find()) {
            if (matches.end(0) > 0) {
              parts.add(text.substring(start, matches.start(0)));
              start = matches.end(0);
            }
          }
          parts.add(text.substring(start));
          return parts;
        });
  }

  private static void expand(
      String replacement,
      char groupMark,
      RegexSearcher regex,
      IntFunction<@Nullable String> groups,
      StringBuilder result) {
    for (int i = 0; i < replacement.length(); i++) {
      char next = replacement.charAt(i);
      char after = i + 1 < replacement.length() ? replacement.charAt(i + 1) : 0;
      if (next == groupMark && after >= '0' && after <= '9') {
        if (after - '0' > regex.groupCount()) {
          throw invalid(
              "The replacement "
                  + Values.quote(replacement)
                  + " names a group that the pattern lacks");
        }
        result.append(Strings.nullToEmpty(groups.apply(after - '0')));
        i++;
      } else if (next == '\\' && (after == '\\' || after == groupMark)) {
        result.append(after);
        i++;
      } else {
        result.append(next);
      }
    }
  }

  /** Returns the start and the end of what REGEXP_EXTRACT gives, or null. */
  private static int @Nullable [] locate(String text, RegexSearcher regex, Object[] arguments) {
    long position = arguments.length > 2 ? (Long) arguments[2] : 1;
    long occurrence = arguments.length > 3 ? (Long) arguments[3] : 1;
    if (position < 1 || occurrence < 1) {
      throw invalid("The position and the occurrence of a match count from 1");
    }
    int group = onlyGroup(regex);
    if (position > text.codePointCount(0, text.length())) {
      return null;
    }
    int offset = text.offsetByCodePoints(0, (int) position - 1);
    return regex.<int @Nullable []>search(
        text.substring(offset),
        matches -> {
          for (long seen = 0; seen < occurrence; seen++) {
            if (!matches.find()) {
              return null;
            }
          }
          return matches.start(group) < 0
              ? null
              : new int[] {offset + matches.start(group), offset + matches.end(group)};
        });
  }

  private static int onlyGroup(RegexSearcher regex) {
    if (regex.groupCount() > 1) {
      throw invalid(
          "The pattern may have one group to extract, but has "
              + regex.groupCount()
              + "; write the others as (?:...)");
    }
    return regex.groupCount();
  }

  private static @Nullable String part(String text, Matches matches, int group) {
    return matches.start(group) < 0
        ? null
        : text.substring(matches.start(group), matches.end(group));
  }

  private static RegexSearcher withFlags(String pattern, String letters, WorkMeter meter) {
    int flags = 0;
    for (int i = 0; i < letters.length(); i++) {
      flags =
          switch (letters.charAt(i)) {
            case 'i' -> flags | Pattern.CASE_INSENSITIVE;
            case 'c' -> flags & ~Pattern.CASE_INSENSITIVE;
            case 'n' -> flags | Pattern.DOTALL;
            case 's' -> flags & ~Pattern.DOTALL;
            case 'm' -> flags | Pattern.MULTILINE;
            case 'g' -> flags;
            default ->
                throw invalid(
                    "The flags of a regular expression are i, c, n, s, m and g, not "
                        + Values.quote(letters));
          };
    }
    return new RegexSearcher(pattern, flags, meter);
  }

  private static LockstepException invalid(String cause) {
    return new LockstepException(Code.INVALID_VALUE, cause);
  }

  /**
   * Returns a call whose searcher depends on the pattern and on an option, which may be missing.
   */
  private static Expression call(
      Type type, List<Expression> operands, int option, Compiler compiler, Body body) {
    return BoxedCall.metered(
        type,
        operands,
        meter -> {
          Function<List<String>, RegexSearcher> searchers =
              remembering(key -> compiler.compile(key.get(0), key.get(1), meter));
          return arguments -> {
            String extra =
                option >= 0 && option < arguments.length ? (String) arguments[option] : "";
            return body.apply(
                (String) arguments[0],
                searchers.apply(List.of((String) arguments[1], extra)),
                arguments);
          };
        });
  }

  /** Keeps the latest searchers, for one thread. */
  private static <K> Function<K, RegexSearcher> remembering(Function<K, RegexSearcher> compiler) {
    Map<K, RegexSearcher> searchers = new HashMap<>();
    return key -> {
      if (searchers.size() > MOST_SEARCHERS) {
        searchers.clear();
      }
      return searchers.computeIfAbsent(key, compiler);
    };
  }
}
