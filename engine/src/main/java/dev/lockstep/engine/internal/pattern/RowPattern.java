package dev.lockstep.engine.internal.pattern;

import com.google.common.collect.Iterables;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The regular expression of a PATTERN clause, whose variables are numbered as they first appear.
 */
public final class RowPattern {
  private static final Pattern TOKEN = Pattern.compile("\"(?:[^\"]|\"\")*+\"|\\w+|\\S");
  private static final Pattern PLAIN_NAME = Pattern.compile("[A-Z_]\\w*");
  private static final int MOST_NESTING = 200;

  /** A part of a pattern. */
  sealed interface Term {}

  /** Takes one row. */
  record Variable(int number) implements Term {}

  /** The start or the end of the partition. */
  record Anchor(boolean atEnd) implements Term {}

  /** One part after the other. */
  record Sequence(List<Term> parts) implements Term {}

  /** Any option, by preference an earlier one. */
  record Choice(List<Term> options) implements Term {}

  /** Each part once, in any order. */
  record Permutation(List<Term> parts) implements Term {}

  /** Rows that are left out of the output. */
  record Exclusion(Term body) implements Term {}

  /** Its {@code most} is -1 if there is no limit. */
  record Repetition(Term body, int least, int most, boolean reluctant) implements Term {}

  private final String text;
  private final Deque<String> tokens = new ArrayDeque<>();
  private final List<String> variables = new ArrayList<>();
  private final PatternProgram program;
  private boolean excludes;
  private int nesting;

  private RowPattern(String text) {
    this.text = text;
    for (Matcher token = TOKEN.matcher(text); token.find(); ) {
      tokens.add(token.group());
    }
    Term root = choice();
    if (!tokens.isEmpty()) {
      throw expected("a variable");
    }
    this.program = new PatternProgram(root);
  }

  /**
   * Reads what stands between the parentheses of PATTERN, with names as {@link #quote} has them.
   */
  public static RowPattern parse(String text) {
    return new RowPattern(text);
  }

  public static String quote(String name) {
    return PLAIN_NAME.matcher(name).matches() && !name.equals("PERMUTE")
        ? name
        : '"' + name.replace("\"", "\"\"") + '"';
  }

  public List<String> variables() {
    return Collections.unmodifiableList(variables);
  }

  /** Returns the number of a variable whose name is in any case, or -1. */
  public int numberOf(String name) {
    return Iterables.indexOf(variables, name::equalsIgnoreCase);
  }

  /** Returns whether some part is between <code>{-</code> and <code>-}</code>. */
  public boolean excludes() {
    return excludes;
  }

  PatternProgram program() {
    return program;
  }

  @Override
  public String toString() {
    return text;
  }

  private Term choice() {
    if (++nesting > MOST_NESTING) {
      throw fault("is nested more than " + MOST_NESTING + " deep");
    }
    List<Term> options = new ArrayList<>();
    do {
      List<Term> parts = new ArrayList<>();
      while (!tokens.isEmpty() && !Set.of("|", ")", ",", "-").contains(tokens.element())) {
        parts.add(repeated(primary()));
      }
      options.add(new Sequence(parts));
    } while (accept("|"));
    nesting--;
    return new Choice(options);
  }

  private Term primary() {
    if (accept("^")) {
      return new Anchor(false);
    }
    if (accept("$")) {
      return new Anchor(true);
    }
    if (accept("(")) {
      return closedBy(choice(), ")");
    }
    if (atExclusion()) {
      expect("{");
      expect("-");
      excludes = true;
      return closedBy(closedBy(new Exclusion(choice()), "-"), "}");
    }
    if (accept("PERMUTE")) {
      List<Term> parts = new ArrayList<>();
      expect("(");
      do {
        parts.add(choice());
      } while (accept(","));
      return closedBy(new Permutation(parts), ")");
    }
    String token = tokens.element();
    boolean quoted = token.length() > 1 && token.startsWith("\"");
    if (!quoted && !PLAIN_NAME.matcher(token).matches()) {
      throw expected("a variable");
    }
    tokens.remove();
    String name = quoted ? token.substring(1, token.length() - 1).replace("\"\"", "\"") : token;
    if (numberOf(name) < 0) {
      variables.add(name);
    }
    return new Variable(numberOf(name));
  }

  private Term repeated(Term body) {
    if (accept("*")) {
      return new Repetition(body, 0, -1, accept("?"));
    }
    if (accept("+")) {
      return new Repetition(body, 1, -1, accept("?"));
    }
    if (accept("?")) {
      return new Repetition(body, 0, 1, accept("?"));
    }
    if (atExclusion() || !accept("{")) {
      return body;
    }
    int least = count();
    boolean ranged = accept(",");
    if (least < 0 && !ranged) {
      throw expected("a number of at most 9 digits");
    }
    int most = ranged ? count() : least;
    expect("}");
    if (most >= 0 && most < least) {
      throw fault("has {" + least + "," + most + "}, whose bounds must ascend");
    }
    return new Repetition(body, Math.max(0, least), most, accept("?"));
  }

  /** Reads a number, or returns -1 if none comes next. */
  private int count() {
    return !tokens.isEmpty() && tokens.element().matches("\\d{1,9}")
        ? Integer.parseInt(tokens.remove())
        : -1;
  }

  private boolean atExclusion() {
    return tokens.stream().limit(2).toList().equals(List.of("{", "-"));
  }

  private Term closedBy(Term term, String token) {
    expect(token);
    return term;
  }

  private boolean accept(String token) {
    boolean found = token.equals(tokens.peek());
    if (found) {
      tokens.remove();
    }
    return found;
  }

  private void expect(String token) {
    if (!accept(token)) {
      throw expected(token);
    }
  }

  private LockstepException expected(String what) {
    return fault(
        (tokens.isEmpty() ? "ends" : "has " + tokens.element()) + " where it needs " + what);
  }

  static LockstepException fault(String cause) {
    return new LockstepException(Code.INVALID_STATEMENT, "The pattern " + cause);
  }
}
