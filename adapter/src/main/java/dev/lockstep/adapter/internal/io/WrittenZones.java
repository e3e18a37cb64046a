package dev.lockstep.adapter.internal.io;

import com.google.common.base.Splitter;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TimeZone;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Finds the zones that files name: in the heading of a column, or by an abbreviation after a time.
 */
public final class WrittenZones {
  private static final Pattern OFFSET =
      Pattern.compile(
          "(?i)(?<![a-z])(?:utc|gmt)(?![a-z])(?: ?([+-]) ?(\\d\\d?)(?::?(\\d\\d))?(?!\\d))?");
  private static final Pattern REGION = Pattern.compile("[A-Z][a-z]+(?:/[A-Z][A-Za-z_-]+){1,2}");
  private static final Pattern ABBREVIATION =
      Pattern.compile("(?<![A-Za-z])[A-Z]{2,4}(?:/[A-Z]{3,4})?(?![A-Za-z])");

  /** The abbreviations that have one meaning in practice. CST, IST and AST have several. */
  private static final Map<String, String> OFFSETS =
      table(
          """
      WET +00 WEST +01 BST +01 CET +01 CEST +02 MEZ +01 MESZ +02 EET +02 EEST +03 MSK +03 \
      WAT +01 CAT +02 SAST +02 EAT +03 PKT +05 ICT +07 WIB +07 HKT +08 SGT +08 AWST +08 JST +09 \
      KST +09 ACST +09:30 ACDT +10:30 AEST +10 AEDT +11 NZST +12 NZDT +13 HST -10 AKST -09 \
      AKDT -08 PST -08 PDT -07 MST -07 MDT -06 CDT -05 EST -05 EDT -04 ADT -03 NST -03:30 \
      NDT -02:30 BRT -03""");

  /** What headings call the zones whose clocks change. */
  private static final Map<String, String> REGIONS =
      table(
          """
      WET/WEST Europe/Lisbon CET/CEST Europe/Brussels MEZ/MESZ Europe/Berlin \
      EET/EEST Europe/Athens GMT/BST Europe/London ET America/New_York EST/EDT America/New_York \
      CT America/Chicago CST/CDT America/Chicago MT America/Denver MST/MDT America/Denver \
      PT America/Los_Angeles PST/PDT America/Los_Angeles""");

  private WrittenZones() {}

  /**
   * Returns the zone of a column's times that have no offset: that of {@code time_zone}, else the
   * one in its heading, else the connection's.
   *
   * @param zone the first or the last of those
   */
  public static ZoneId ofColumn(String heading, FileOptions options, ZoneId zone) {
    if (options.has("time_zone")) {
      return zone;
    }
    for (Matcher region = REGION.matcher(heading); region.find(); ) {
      if (ZoneId.getAvailableZoneIds().contains(region.group())) {
        return ZoneId.of(region.group());
      }
    }
    ZoneId abbreviated = null;
    for (Matcher word = ABBREVIATION.matcher(heading); word.find(); ) {
      String region = REGIONS.get(word.group());
      if (region != null && (word.group().length() > 2 || endsHeading(heading, word))) {
        return ZoneId.of(region);
      }
      if (abbreviated == null && ofAbbreviation(word.group(), zone) != null) {
        // People write CET above the times of a whole year, so a zone that uses the name stays.
        abbreviated =
            ownOffset(word.group(), zone) == null ? ofAbbreviation(word.group(), zone) : zone;
      }
    }
    ZoneId stated = statedOffset(heading);
    return stated != null ? stated : abbreviated != null ? abbreviated : zone;
  }

  /** Returns the offset of an abbreviation, as a zone itself uses it if it does, or null. */
  public static @Nullable ZoneOffset ofAbbreviation(String name, ZoneId zone) {
    ZoneOffset own = ownOffset(name, zone);
    return own != null || !OFFSETS.containsKey(name) ? own : ZoneOffset.of(OFFSETS.get(name));
  }

  /** Two letters are a zone only where a zone is usually written, as in "Time (ET)". */
  private static boolean endsHeading(String heading, Matcher word) {
    return word.start() > 0
        && " (".indexOf(heading.charAt(word.start() - 1)) >= 0
        && heading.substring(word.end()).matches("\\).*| *");
  }

  private static @Nullable ZoneOffset statedOffset(String heading) {
    Matcher stated = OFFSET.matcher(heading);
    if (!stated.find()) {
      return null;
    }
    if (stated.group(1) == null) {
      return heading.toLowerCase(Locale.ROOT).contains("local") ? null : ZoneOffset.UTC;
    }
    int minutes =
        60 * Integer.parseInt(stated.group(2))
            + (stated.group(3) == null ? 0 : Integer.parseInt(stated.group(3)));
    return minutes > 18 * 60
        ? null
        : ZoneOffset.ofTotalSeconds((stated.group(1).equals("-") ? -60 : 60) * minutes);
  }

  private static @Nullable ZoneOffset ownOffset(String name, ZoneId zone) {
    if (zone.normalized() instanceof ZoneOffset) {
      return null;
    }
    TimeZone names = TimeZone.getTimeZone(zone);
    if (name.equals(names.getDisplayName(false, TimeZone.SHORT, Locale.US))) {
      return ZoneOffset.ofTotalSeconds(names.getRawOffset() / 1000);
    }
    // A zone that has given up summer time still has the name for it.
    return name.equals(names.getDisplayName(true, TimeZone.SHORT, Locale.US))
        ? ZoneOffset.ofTotalSeconds(names.getRawOffset() / 1000 + 3600)
        : null;
  }

  private static Map<String, String> table(String pairs) {
    List<String> words = Splitter.on(' ').splitToList(pairs);
    Map<String, String> table = new HashMap<>();
    for (int i = 0; i < words.size(); i += 2) {
      table.put(words.get(i), words.get(i + 1));
    }
    return Map.copyOf(table);
  }
}
