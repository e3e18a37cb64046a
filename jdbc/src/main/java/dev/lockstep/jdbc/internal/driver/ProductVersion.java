package dev.lockstep.jdbc.internal.driver;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The version of Lockstep, which the build writes into a resource. */
public final class ProductVersion {
  public static final String TEXT = read();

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

  private static String read() {
    try (InputStream resource =
        requireNonNull(ProductVersion.class.getResourceAsStream("version.txt"))) {
      return new String(resource.readAllBytes(), UTF_8).strip();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
