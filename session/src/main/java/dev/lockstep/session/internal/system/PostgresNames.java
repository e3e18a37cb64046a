package dev.lockstep.session.internal.system;

import dev.lockstep.dialect.internal.parser.SqlTextParser;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import dev.lockstep.engine.internal.time.Values;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Names as they are written within a text, as in {@code 'main."Trades"'::regclass}. */
final class PostgresNames {
  private static final Pattern PLAIN = Pattern.compile("[a-z_][a-z0-9_$]*");
  private static final Pattern PART =
      Pattern.compile("\\s*(?:\"((?:[^\"]|\"\")++)\"|([^\\s.\"]+))\\s*(\\.|$)");

  private PostgresNames() {}

  /** Returns a name as SQL must write it. */
  static String quote(String name) {
    return PLAIN.matcher(name).matches() && !SqlTextParser.reservedWords().contains(name)
        ? name
        : '"' + name.replace("\"", "\"\"") + '"';
  }

  /** Returns the parts of a name, each in lower case unless it is quoted. */
  static List<String> parse(String text) {
    List<String> parts = new ArrayList<>();
    Matcher part = PART.matcher(text);
    int next = 0;
    do {
      if (!part.region(next, text.length()).lookingAt()) {
        throw new LockstepException(
            Code.INVALID_VALUE, Values.quote(text) + " is not a valid name");
      }
      parts.add(
          part.group(1) == null
              ? part.group(2).toLowerCase(Locale.ROOT)
              : part.group(1).replace("\"\"", "\""));
      next = part.end();
    } while (!part.group(3).isEmpty());
    return parts;
  }
}
