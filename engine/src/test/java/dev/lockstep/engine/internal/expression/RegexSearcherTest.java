package dev.lockstep.engine.internal.expression;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.greaterThan;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.lessThan;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.internal.Cancellation;
import dev.lockstep.engine.internal.Execution;
import dev.lockstep.engine.internal.Resources;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Compares both engines with plain Java, and counts their steps. */
class RegexSearcherTest {
  private static final List<String> ATOMS =
      List.of(
          "a",
          "b",
          "A",
          "é",
          "É",
          ".",
          "\\d",
          "\\s",
          "\\S",
          "\\w",
          "\\.",
          "[ab]",
          "[^a]",
          "[]a|(]",
          "[a-c&&[^b]]",
          "\\Q(|\\E",
          "\\p{Alpha}",
          "\\v");
  private static final List<String> MARKS =
      List.of("^", "$", "\\b", "\\B", "\\z", "\\Z", "(?=a)", "(?<!b)", "(?i)", "(?s)", "(?m)");
  private static final List<String> REPEATS =
      List.of("", "", "", "*", "+", "?", "*?", "{2}", "{1,2}", "++");
  private static final String LETTERS = "aaabbAc1 .(éÉ\n\r\u000b";

  /** With no steps for Java's engine, RE2 answers wherever it is allowed to. */
  @Test
  void bothEnginesAnswerAsJavaDoes() {
    Random random = new Random(7);
    int linear = 0;
    for (int i = 0; i < 4000; i++) {
      String pattern = sequence(random, 2);
      int flags =
          random.nextInt(64) & (Pattern.CASE_INSENSITIVE | Pattern.MULTILINE | Pattern.DOTALL);
      Pattern plain = Pattern.compile(pattern, flags);
      RegexSearcher regex = new RegexSearcher(pattern, flags, meter(() -> false));
      for (int j = 0; j < 5; j++) {
        String text =
            random
                .ints(random.nextInt(7), 0, LETTERS.length())
                .mapToObj(at -> LETTERS.substring(at, at + 1))
                .collect(Collectors.joining());
        List<Integer> expected =
            plain
                .matcher(text)
                .results()
                .flatMap(match -> Stream.of(match.start(), match.end()))
                .toList();
        String what = pattern + " with " + flags + " in " + text.chars().boxed().toList();
        assertThat(what, regex.search(text, RegexSearcherTest::places), is(expected));
        assertThat(what, regex.search(text, 0, RegexSearcherTest::places), is(expected));
        assertThat(
            what,
            regex.search(text, 0, RegexSearcher.Matches::coversAll),
            is(plain.matcher(text).matches()));
        linear +=
            regex
                    .search(text, 0, matches -> matches.getClass().getSimpleName())
                    .startsWith("Linear")
                ? 1
                : 0;
      }
    }
    assertThat(linear, greaterThan(2000));
  }

  /** A repeated group holds something, as the engines end a loop of empty matches differently. */
  private static String sequence(Random random, int depth) {
    StringBuilder pattern = new StringBuilder();
    for (int items = 1 + random.nextInt(3); items > 0; items--) {
      switch (random.nextInt(depth > 0 ? 6 : 4)) {
        case 0 -> pattern.append(pick(random, MARKS));
        case 4 ->
            pattern.append(
                "(%s|%s)".formatted(sequence(random, depth - 1), sequence(random, depth - 1)));
        case 5 ->
            pattern.append(
                "(?:%s%s)%s"
                    .formatted(
                        pick(random, ATOMS), sequence(random, depth - 1), pick(random, REPEATS)));
        default -> pattern.append(pick(random, ATOMS)).append(pick(random, REPEATS));
      }
    }
    return pattern.toString();
  }

  private static String pick(Random random, List<String> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  private static List<Integer> places(RegexSearcher.Matches matches) {
    List<Integer> places = new ArrayList<>();
    while (matches.find()) {
      places.addAll(List.of(matches.start(0), matches.end(0)));
    }
    return places;
  }

  /**
   * The meter asks whether to stop once in some thousand steps, so its questions count the work.
   */
  @Test
  void workIsLinearWhereJavaBacktracks() {
    for (String pattern : List.of("(.*a){20}b", ".*a.*a.*b", "(a|aa)*b", "(?:|){40}b")) {
      AtomicInteger questions = new AtomicInteger();
      RegexSearcher regex =
          new RegexSearcher(pattern, 0, meter(() -> questions.incrementAndGet() > 1000));
      assertThat(pattern, regex.search("a".repeat(20_000), RegexSearcher.Matches::find), is(false));
      assertThat(pattern, questions.get(), lessThan(100));
    }
  }

  @Test
  void whatRe2LacksCanBeStopped() {
    for (String pattern :
        List.of(
            "(.*a){20}\\1b",
            "(?:|)".repeat(60) + "(?!)",
            "^?".repeat(60) + "(?<=b)",
            "()" + "\\1?".repeat(60) + "(?<=b)")) {
      AtomicInteger questions = new AtomicInteger();
      RegexSearcher regex =
          new RegexSearcher(pattern, 0, meter(() -> questions.incrementAndGet() > 3));
      assertThat(
          pattern,
          assertThrows(
                  LockstepException.class,
                  () -> regex.search("a".repeat(60), RegexSearcher.Matches::find))
              .code(),
          is(LockstepException.Code.CANCELLED));
    }
  }

  @Test
  void likeCanBeStopped() {
    LikeMatcher like = new LikeMatcher(false, meter(() -> true));
    Object[] arguments = {"a".repeat(2000), "%" + "a".repeat(1000) + "b"};
    assertThat(
        assertThrows(LockstepException.class, () -> like.apply(arguments)).code(),
        is(LockstepException.Code.CANCELLED));
  }

  private static WorkMeter meter(BooleanSupplier stop) {
    return new WorkMeter(
        new Execution(
            Resources.defaults(), List.of(), Instant.EPOCH, new Cancellation(Duration.ZERO, stop)));
  }
}
