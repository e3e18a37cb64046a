package dev.lockstep.engine.internal.time;

import com.google.common.primitives.Ints;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * A pattern of TO_CHAR and TO_TIMESTAMP, such as {@code YYYY-MM-DD HH24:MI:SS.MS}. Text in double
 * quotes, and whatever is no field, stands for itself.
 */
public final class TimePattern {
  private static final int NAME_WIDTH = 9;

  /** The fields. Of two whose spellings begin alike, the longer comes first. */
  enum Field {
    YYYY(4),
    YYY(3),
    YY(2),
    Y(1),
    MONTH(0),
    MON(0),
    MM(2),
    MI(2),
    MS(3),
    DAY(0),
    DY(0),
    DDD(3),
    DD(2),
    D(1),
    HH24(2),
    HH12(2),
    HH(2),
    SS(2),
    US(6),
    NS(9),
    AM(0),
    PM(0),
    A_M_(0),
    P_M_(0),
    TZH(2),
    TZM(2),
    /** The whole offset: {@code Z} or {@code +08:00}. */
    OF(0);

    /** The digits of a number, or 0 for a name. */
    final int width;

    Field(int width) {
      this.width = width;
    }

    String spelling() {
      return name().replace('_', '.');
    }
  }

  /**
   * A field as it was written, or a single character with no field.
   *
   * @param padded false if the field follows {@code FM}
   */
  record Element(@Nullable Field field, String text, boolean padded) {}

  private final String pattern;
  private final List<Element> elements = new ArrayList<>();

  public TimePattern(String pattern) {
    this.pattern = pattern;
    boolean quoted = false;
    for (int position = 0; position < pattern.length(); ) {
      boolean bare = !quoted && pattern.startsWith("FM", position) && fieldAt(position + 2) != null;
      position += bare ? 2 : 0;
      Field field = quoted ? null : fieldAt(position);
      int length =
          field == null
              ? Character.charCount(pattern.codePointAt(position))
              : field.spelling().length();
      if (pattern.startsWith("\\\"", position)
          || (quoted && pattern.startsWith("\\\\", position))) {
        elements.add(new Element(null, pattern.substring(position + 1, position + 2), true));
        length = 2;
      } else if (pattern.charAt(position) == '"') {
        quoted = !quoted;
      } else {
        elements.add(new Element(field, pattern.substring(position, position + length), !bare));
      }
      position += length;
    }
  }

  private @Nullable Field fieldAt(int position) {
    for (Field field : Field.values()) {
      if (pattern.regionMatches(
          field != Field.OF, position, field.spelling(), 0, field.spelling().length())) {
        return field;
      }
    }
    return null;
  }

  /** Reads a time. Fields that the text lacks are those of 1970-01-01 00:00:00 in the zone. */
  public Instant parse(String text, ZoneId zone) {
    return new PatternScanner(text, pattern).read(elements, zone);
  }

  /**
   * Returns the seconds of the finest field, at whose multiples alone the text changes while the
   * offset stays, apart from any fractions of a second.
   */
  public int stepSeconds() {
    int step = 86_400;
    for (Element element : elements) {
      Field field = element.field();
      step =
          field == null
              ? step
              : Math.min(
                  step,
                  switch (field) {
                    case MS, US, NS -> 1;
                    case SS -> 1;
                    case MI -> 60;
                    case HH24, HH12, HH, AM, PM, A_M_, P_M_ -> 3600;
                    case YYYY, YYY, YY, Y, MONTH, MON, MM, DAY, DY, DDD, DD, D, TZH, TZM, OF ->
                        step;
                  });
    }
    return step;
  }

  public boolean showsFractions() {
    return elements.stream().anyMatch(element -> isFraction(element.field()));
  }

  private static boolean isFraction(@Nullable Field field) {
    return field == Field.MS || field == Field.US || field == Field.NS;
  }

  /** Returns what writes the times within the same second as one, given their nanoseconds. */
  public IntFunction<String> withinSecond(ZonedDateTime time) {
    if (elements.stream().anyMatch(element -> isFraction(element.field()) && !element.padded())) {
      return nanos -> format(time.withNano(nanos));
    }
    List<Integer> places = new ArrayList<>();
    char[] text = format(time, places).toCharArray();
    int[] fractions = Ints.toArray(places);
    return nanos -> {
      for (int i = 0; i < fractions.length; i += 2) {
        int width = fractions[i + 1];
        int digits = width == 3 ? nanos / 1_000_000 : width == 6 ? nanos / 1_000 : nanos;
        for (int place = fractions[i] + width - 1; place >= fractions[i]; place--, digits /= 10) {
          text[place] = (char) ('0' + digits % 10);
        }
      }
      return new String(text);
    };
  }

  public String format(ZonedDateTime time) {
    return format(time, new ArrayList<>());
  }

  /** Notes the place and the width of each fraction. */
  private String format(ZonedDateTime time, List<Integer> fractions) {
    StringBuilder text = new StringBuilder(32);
    for (Element element : elements) {
      Field field = element.field();
      if (field != null && isFraction(field)) {
        Collections.addAll(fractions, text.length(), field.width);
      }
      if (field == null) {
        text.append(element.text());
      } else if (field.width == 0) {
        text.append(name(element, field, time));
      } else {
        boolean negative =
            field == Field.TZH
                ? time.getOffset().getTotalSeconds() < 0
                : field == Field.YYYY && time.getYear() < 0;
        text.append(negative ? "-" : field == Field.TZH ? "+" : "");
        Timestamps.appendPadded(
            text, Math.abs(number(field, time)), element.padded() ? field.width : 1);
      }
    }
    return text.toString();
  }

  private static int number(Field field, ZonedDateTime time) {
    return switch (field) {
      case YYY, YY, Y -> time.getYear() % (int) Timestamps.ticksPerSecond(field.width);
      case MM -> time.getMonthValue();
      case DDD -> time.getDayOfYear();
      case DD -> time.getDayOfMonth();
      case D -> time.getDayOfWeek().getValue() % 7 + 1;
      case HH24 -> time.getHour();
      case HH12, HH -> (time.getHour() + 11) % 12 + 1;
      case MI -> time.getMinute();
      case SS -> time.getSecond();
      case MS, US, NS -> time.getNano() / (int) Timestamps.nanosPerTick(field.width);
      case TZH -> time.getOffset().getTotalSeconds() / 3600;
      case TZM -> time.getOffset().getTotalSeconds() / 60 % 60;
      default -> time.getYear();
    };
  }

  private static String name(Element element, Field field, ZonedDateTime time) {
    String name =
        switch (field) {
          case MONTH -> time.getMonth().name();
          case MON -> time.getMonth().name().substring(0, 3);
          case DAY -> time.getDayOfWeek().name();
          case DY -> time.getDayOfWeek().name().substring(0, 3);
          case AM, PM -> time.getHour() < 12 ? "AM" : "PM";
          case A_M_, P_M_ -> time.getHour() < 12 ? "A.M." : "P.M.";
          default -> time.getOffset().getId();
        };
    boolean padded = element.padded() && (field == Field.MONTH || field == Field.DAY);
    int capitals =
        Character.isLowerCase(element.text().charAt(0))
            ? 0
            : Character.isLowerCase(element.text().charAt(1)) ? 1 : name.length();
    return name.substring(0, capitals)
        + name.substring(capitals).toLowerCase(Locale.ROOT)
        + " ".repeat(padded ? NAME_WIDTH - name.length() : 0);
  }
}
