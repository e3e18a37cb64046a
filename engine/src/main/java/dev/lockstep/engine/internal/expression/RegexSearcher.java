package dev.lockstep.engine.internal.expression;

import com.google.common.base.Suppliers;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import dev.lockstep.engine.internal.time.Values;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import org.jspecify.annotations.Nullable;

/**
 * Searches texts for a regular expression, for one thread of a query that can stop it at any time.
 *
 * <p>Java's engine is several times as fast as RE2/J on most patterns, but can take exponential
 * time. So it gets a number of steps in proportion to the text. If it needs more, RE2/J starts
 * again, whose time is linear. Only where RE2 lacks the syntax, or would answer differently, does
 * Java's engine go on.
 */
final class RegexSearcher {
  private static final int STEPS_PER_CHARACTER = 32;

  private final String pattern;
  private final int flags;
  private final RegexSyntax syntax;
  private final MeteredText input;
  private final Matcher backtracking;
  private final Supplier<Optional<com.google.re2j.Pattern>> linear =
      Suppliers.memoize(this::compileLinear);

  /**
   * The successive matches in one text. Places count UTF-16 units, and are -1 for an unused group.
   */
  interface Matches {
    /** Moves to the next match, and returns whether there is one. */
    boolean find();

    boolean coversAll();

    int start(int group);

    int end(int group);
  }

  /** Takes flags of {@link Pattern}: CASE_INSENSITIVE, DOTALL and MULTILINE. */
  RegexSearcher(String pattern, int flags, WorkMeter meter) {
    this.pattern = pattern;
    this.flags = flags;
    this.syntax = new RegexSyntax(pattern, (flags & Pattern.CASE_INSENSITIVE) != 0);
    this.input = new MeteredText(meter);
    try {
      this.backtracking =
          Pattern.compile(syntax.forJava(), flags).matcher("").useTransparentBounds(true);
    } catch (PatternSyntaxException e) {
      throw new LockstepException(
          Code.INVALID_VALUE,
          Values.quote(pattern) + " is no regular expression: " + e.getDescription());
    }
  }

  int groupCount() {
    return backtracking.groupCount();
  }

  /** Returns what a function makes of the matches in a text. It may be called a second time. */
  <T extends @Nullable Object> T search(String text, Function<Matches, T> function) {
    return search(text, STEPS_PER_CHARACTER * (text.length() + 16L), function);
  }

  /** Does the same with a given number of steps for Java's engine. */
  <T extends @Nullable Object> T search(String text, long steps, Function<Matches, T> function) {
    try {
      return function.apply(new JavaMatches(backtracking.reset(input.of(text, steps))));
    } catch (OutOfSteps | StackOverflowError e) {
      input.of(text, Long.MAX_VALUE);
    }
    if (syntax.meansTheSameToRe2(text) && linear.get().isPresent()) {
      return function.apply(new LinearMatches(linear.get().orElseThrow().matcher(input)));
    }
    try {
      return function.apply(new JavaMatches(backtracking.reset(input)));
    } catch (StackOverflowError e) {
      throw new LockstepException(
          Code.INVALID_VALUE,
          "A group of "
              + Values.quote(pattern)
              + " repeats too often in a text of "
              + text.length()
              + " characters; write it without lookaround or back references");
    }
  }

  private Optional<com.google.re2j.Pattern> compileLinear() {
    String inline =
        ((flags & Pattern.CASE_INSENSITIVE) == 0 ? "" : "(?i)")
            + ((flags & Pattern.DOTALL) == 0 ? "" : "(?s)")
            + ((flags & Pattern.MULTILINE) == 0 ? "" : "(?m)");
    try {
      return Optional.of(com.google.re2j.Pattern.compile(inline + pattern));
    } catch (com.google.re2j.PatternSyntaxException e) {
      return Optional.empty();
    }
  }

  private record JavaMatches(Matcher matcher) implements Matches {
    @Override
    public boolean find() {
      return matcher.find();
    }

    @Override
    public boolean coversAll() {
      return matcher.matches();
    }

    @Override
    public int start(int group) {
      return matcher.start(group);
    }

    @Override
    public int end(int group) {
      return matcher.end(group);
    }
  }

  private record LinearMatches(com.google.re2j.Matcher matcher) implements Matches {
    @Override
    public boolean find() {
      return matcher.find();
    }

    @Override
    public boolean coversAll() {
      return matcher.matches();
    }

    @Override
    public int start(int group) {
      return matcher.start(group);
    }

    @Override
    public int end(int group) {
      return matcher.end(group);
    }
  }

  /** Ends a search that has used up its steps. */
  private static final class OutOfSteps extends RuntimeException {
    private static final long serialVersionUID = 1;

    OutOfSteps() {
      super(null, null, false, false);
    }
  }

  /** A text that counts each look at it as a step. */
  private static final class MeteredText implements CharSequence {
    private final WorkMeter meter;
    private String text = "";
    private long stepsLeft;

    MeteredText(WorkMeter meter) {
      this.meter = meter;
    }

    MeteredText of(String newText, long steps) {
      text = newText;
      stepsLeft = steps;
      return this;
    }

    private void step() {
      meter.step();
      if (--stepsLeft < 0) {
        throw new OutOfSteps();
      }
    }

    @Override
    public char charAt(int index) {
      step();
      return text.charAt(index);
    }

    @Override
    public int length() {
      step();
      return text.length();
    }

    @Override
    public CharSequence subSequence(int start, int end) {
      return text.substring(start, end);
    }

    @Override
    public String toString() {
      return text;
    }
  }
}
