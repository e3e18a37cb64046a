package dev.lockstep.engine.internal.time;

import com.google.common.base.Suppliers;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import java.time.DateTimeException;
import java.time.ZoneId;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Reads the names of time zones that functions take. */
public final class ZoneNames {
  private static final Supplier<Map<String, String>> REGIONS =
      Suppliers.memoize(ZoneNames::regions);

  private ZoneNames() {}

  /** Java's three-letter names are left out but for the fixed ones: to it, BST is Bangladesh. */
  private static Map<String, String> regions() {
    Map<String, String> regions = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    ZoneId.getAvailableZoneIds().forEach(name -> regions.put(name, name));
    regions.putAll(Map.of("EST", "-05:00", "MST", "-07:00", "HST", "-10:00"));
    return regions;
  }

  /** Returns the zone of a name in any case, or of an offset east of UTC; else null. */
  public static @Nullable ZoneId find(String name) {
    try {
      return ZoneId.of(REGIONS.get().getOrDefault(name, name.toUpperCase(Locale.ROOT)));
    } catch (DateTimeException e) {
      return null;
    }
  }

  public static ZoneId of(String name) {
    ZoneId zone = find(name);
    if (zone == null) {
      throw new LockstepException(Code.INVALID_VALUE, unknown(name));
    }
    return zone;
  }

  /** Returns the message for a name that is no zone. */
  public static String unknown(String name) {
    return Values.quote(name)
        + " is no time zone; write one such as 'Europe/Berlin', 'UTC' or '+08:00'";
  }
}
