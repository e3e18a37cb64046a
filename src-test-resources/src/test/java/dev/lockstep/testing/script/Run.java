package dev.lockstep.testing.script;

import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Properties;
import org.jspecify.annotations.Nullable;

/** One way to run the scripts. All ways must give the same rows. */
public interface Run {
  /** Returns the word by which {@code --! skip:} and {@code -Druns} know this run. */
  String name();

  /** Opens an empty database; the properties are those of {@code jdbc:lockstep:}. */
  Connection connect(Properties properties) throws SQLException;

  /** Closes a connection, and whatever was started for it. */
  default void disconnect(Connection connection) throws SQLException {
    connection.close();
  }

  /** Returns how many digits of a second this way in shows. */
  default int timeDigits() {
    return 9;
  }

  /** Returns the text of a value in the current row; columns count from 1. */
  default @Nullable String text(ResultSet results, int column) throws SQLException {
    return results.getString(column);
  }

  /** Is called before each statement whose rows are checked. */
  default void beforeQuery(Connection connection) throws SQLException {}

  /** Returns whether {@code -Druns}, if given, names this run. */
  default boolean isSelected() {
    return System.getProperty("runs", name()).contains(name());
  }
}
