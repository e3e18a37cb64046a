package dev.lockstep.jdbc;

import dev.lockstep.jdbc.internal.driver.LockstepConnection;
import dev.lockstep.session.internal.settings.ProductVersion;
import dev.lockstep.session.internal.settings.SessionSettings;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.DriverPropertyInfo;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.util.Map;
import java.util.Properties;
import java.util.TreeMap;
import java.util.logging.Logger;
import java.util.regex.Pattern;
import org.apache.calcite.avatica.ConnectStringParser;
import org.jspecify.annotations.Nullable;

/**
 * The driver for {@code jdbc:lockstep:}, which may be followed by {@code name=value} properties
 * with semicolons between them. {@link DriverManager} finds it on the class path.
 */
public final class Driver implements java.sql.Driver {
  private static final String PREFIX = "jdbc:lockstep:";

  /** What Avatica's parser would drop without a word, as in {@code jdbc:lockstep:data}. */
  private static final Pattern ENDS_WITHOUT_VALUE = Pattern.compile("(^|;)\\s*+[^=;'\"]++$");

  static {
    try {
      DriverManager.registerDriver(new Driver());
    } catch (SQLException e) {
      throw new ExceptionInInitializerError(e);
    }
  }

  @Override
  public @Nullable Connection connect(String url, @Nullable Properties info) throws SQLException {
    return acceptsURL(url) ? new LockstepConnection(url, properties(url, info)) : null;
  }

  @Override
  public boolean acceptsURL(@Nullable String url) throws SQLException {
    if (url == null) {
      throw new SQLException("The URL is null", "08001");
    }
    return url.startsWith(PREFIX);
  }

  @Override
  public DriverPropertyInfo[] getPropertyInfo(String url, @Nullable Properties info)
      throws SQLException {
    Map<String, String> given = properties(acceptsURL(url) ? url : PREFIX, info);
    return SessionSettings.PROPERTIES.stream()
        .map(name -> new DriverPropertyInfo(name, given.get(name)))
        .toArray(DriverPropertyInfo[]::new);
  }

  /** Merges the two sources of properties; the URL wins. */
  private static Map<String, String> properties(String url, @Nullable Properties info)
      throws SQLException {
    Map<String, String> merged = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    if (info != null) {
      info.stringPropertyNames().forEach(name -> merged.put(name, info.getProperty(name)));
      info.forEach((name, value) -> merged.put(name.toString(), value.toString()));
    }
    String text = url.substring(PREFIX.length());
    if (ENDS_WITHOUT_VALUE.matcher(text).find()) {
      throw malformed("its last property has no value");
    }
    try {
      ConnectStringParser.parse(text)
          .forEach((name, value) -> merged.put(name.toString(), value.toString()));
    } catch (SQLException e) {
      throw malformed(e.getMessage());
    }
    return merged;
  }

  private static SQLException malformed(@Nullable String cause) {
    return new SQLException(
        "The URL must look like " + PREFIX + "directory=data;timeZone=UTC, but " + cause, "08001");
  }

  @Override
  public int getMajorVersion() {
    return ProductVersion.major();
  }

  @Override
  public int getMinorVersion() {
    return ProductVersion.minor();
  }

  @Override
  public boolean jdbcCompliant() {
    return false;
  }

  @Override
  public Logger getParentLogger() throws SQLFeatureNotSupportedException {
    throw new SQLFeatureNotSupportedException("The driver does not use java.util.logging");
  }
}
