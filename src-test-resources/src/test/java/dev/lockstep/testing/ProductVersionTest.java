package dev.lockstep.testing;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.endsWith;

import dev.lockstep.session.internal.settings.ProductVersion;
import dev.lockstep.testing.script.Script;
import java.io.IOException;
import java.nio.file.Files;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import org.junit.jupiter.api.Test;

/** Holds the version that users see to the one that Maven builds. */
class ProductVersionTest {
  @Test
  void versionIsThatOfThePom() throws IOException, SQLException {
    assertThat(
        Files.readString(Script.ROOT.resolve("pom.xml")).replaceAll("\\s", ""),
        containsString("lockstep-parent</artifactId><version>" + ProductVersion.TEXT + "<"));
    try (Connection connection = DriverManager.getConnection("jdbc:lockstep:");
        ResultSet result = connection.createStatement().executeQuery("SELECT version()")) {
      result.next();
      assertThat(result.getString(1), endsWith("Lockstep " + ProductVersion.TEXT));
    }
  }
}
