package dev.lockstep.session.internal.settings;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The version of Lockstep, which a test holds to that of the build. */
public final class ProductVersion {
  public static final String TEXT = "0.1.0";

  private ProductVersion() {}

  public static int major() {
    return part(1);
  }

  public static int minor() {
    return part(2);
  }

  private static int part(int index) {
    Matcher numbers = Pattern.compile("(\\d+)\\.(\\d+)").matcher(TEXT);
    return numbers.lookingAt() ? Integer.parseInt(numbers.group(index)) : 0;
  }
}
