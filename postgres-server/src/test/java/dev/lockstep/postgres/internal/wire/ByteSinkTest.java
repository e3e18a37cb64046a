package dev.lockstep.postgres.internal.wire;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.is;

import com.google.common.base.CharMatcher;
import com.google.common.base.Strings;
import java.util.Random;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

/** Holds the digits, which are made a word at a time, to those of the JDK. */
class ByteSinkTest {
  private final ByteSink sink = new ByteSink();

  @Test
  void numbersOfEveryLengthHaveTheirDigits() {
    Random random = new Random(1);
    for (int i = 0; i < 100_000; i++) {
      long value = i < 20_000 ? i : random.nextLong() >>> random.nextInt(1, Long.SIZE);
      int width = random.nextInt(1, 11);
      assertThat(written(out -> out.putDigits(value, width)), is(padded(value, width)));
      assertThat(written(out -> out.putNumber(-value)), is(Long.toString(-value)));
    }
  }

  @Test
  void aFractionLosesOnlyItsLastZeros() {
    for (int i = 0; i < 1_000_000; i += i < 1000 ? 1 : 50) {
      int fraction = i;
      String digits = CharMatcher.is('0').trimTrailingFrom(padded(fraction, 6));
      assertThat(written(out -> out.putFraction(fraction, 6)), is(i == 0 ? "" : "." + digits));
    }
  }

  @Test
  void aClockHasTwoDigitsInEachPlace() {
    for (int i = 0; i < 100; i++) {
      int hours = i;
      assertThat(
          written(out -> out.putClock(hours, 99 - hours, hours * 7 % 100)),
          is(padded(i, 2) + ":" + padded(99 - i, 2) + ":" + padded(i * 7 % 100, 2)));
    }
  }

  private static String padded(long value, int width) {
    return Strings.padStart(Long.toString(value), width, '0');
  }

  private String written(Consumer<ByteSink> writer) {
    sink.truncate(0);
    writer.accept(sink);
    return new String(sink.array(), 0, sink.size(), US_ASCII);
  }
}
