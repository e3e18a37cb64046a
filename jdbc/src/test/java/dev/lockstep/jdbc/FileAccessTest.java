package dev.lockstep.jdbc;

import static dev.lockstep.jdbc.HostSchemas.rows;
import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.containsString;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import com.google.common.base.Throwables;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;

/** Checks {@code fileAccess} on each way to connect. */
class FileAccessTest {
  private static final String STOCK =
      "jdbc:calcite:parserFactory=dev.lockstep.jdbc.LockstepParserFactory;";
  private static final String SCHEMA = "schemaFactory=dev.lockstep.adapter.LockstepSchemaFactory;";

  /** In a URL, the part in angle brackets gives the access, and is left out for the default. */
  static final List<String> URLS =
      List.of(
          "jdbc:lockstep:directory=DATA<;fileAccess=ACCESS>",
          "jdbc:lockstep:model=MODEL<;fileAccess=ACCESS>",
          "jdbc:lockstep:model=inline:{version: '1.0', defaultSchema: 's', schemas: [{name: 's',"
              + " factory: 'dev.lockstep.adapter.LockstepSchemaFactory', type: 'custom',"
              + " operand: {directory: 'DATA'<, fileAccess: 'ACCESS'>}}]}",
          STOCK + SCHEMA + "schema.directory=DATA<;schema.fileAccess=ACCESS>",
          STOCK + SCHEMA + "schema.directory=DATA<;fileAccess=ACCESS>",
          STOCK + "model=MODEL<;fileAccess=ACCESS>");

  @TempDir Path home;
  private Path data;

  @BeforeEach
  void writeFiles() throws IOException {
    data = Files.createDirectory(home.resolve("data"));
    Files.writeString(data.resolve("inside.csv"), "word\nin\n");
    Files.writeString(home.resolve("outside.csv"), "word\nout\n");
    Files.writeString(
        home.resolve("model.json"),
        """
        {version: '1.0', defaultSchema: 's', schemas: [{name: 's', type: 'custom',
          factory: 'dev.lockstep.adapter.LockstepSchemaFactory', operand: {directory: 'data'}}]}""");
  }

  private Connection connect(String url, String access) throws SQLException {
    return DriverManager.getConnection(
        url.replaceAll("<(.*)>", access.isEmpty() ? "" : "$1")
            .replace("ACCESS", access)
            .replace("MODEL", home.resolve("model.json").toString())
            .replace("DATA", data.toString()));
  }

  private static List<String> query(Connection connection, String sql) throws SQLException {
    return rows(connection.createStatement().executeQuery(sql));
  }

  private static void assertReach(Connection connection, Path file, boolean reached)
      throws Exception {
    Path copy = file.resolveSibling("copy.csv");
    String write = "COPY (SELECT 1 AS i) TO '" + copy + "'";
    // Calcite's own parser refuses these texts, so that they are Lockstep's under either driver.
    List<String> reads =
        List.of(
            "SELECT word::VARCHAR FROM read_csv('" + file + "')", "SELECT * FROM '" + file + "'");
    if (reached) {
      connection.createStatement().execute(write);
      for (String read : reads) {
        assertEquals(Files.readAllLines(file).subList(1, 2), query(connection, read));
      }
    } else {
      assertThrows(SQLException.class, () -> connection.createStatement().execute(write));
      for (String read : reads) {
        SQLException refusal = assertThrows(SQLException.class, () -> query(connection, read));
        assertThat(Throwables.getStackTraceAsString(refusal), containsString("is outside"));
      }
    }
    assertEquals(reached, Files.exists(copy));
  }

  private void check(String url, String access, boolean inside, boolean outside) throws Exception {
    try (Connection connection = connect(url, access)) {
      assertThat(query(connection, "SELECT word FROM inside"), contains("in"));
      assertReach(connection, data.resolve("inside.csv"), inside);
      assertReach(connection, home.resolve("outside.csv"), outside);
    }
  }

  @ParameterizedTest
  @FieldSource("URLS")
  void byDefaultSqlReachesEveryFile(String url) throws Exception {
    check(url, "", true, true);
  }

  @ParameterizedTest
  @FieldSource("URLS")
  void directoryKeepsSqlWithinIt(String url) throws Exception {
    check(url, "directory", true, false);
  }

  @ParameterizedTest
  @FieldSource("URLS")
  void noneLeavesOnlyTheTables(String url) throws Exception {
    check(url, "None", false, false);
  }

  @Test
  void aHostWithoutALockstepSchemaCanRefuseFiles() throws Exception {
    try (Connection connection = DriverManager.getConnection(STOCK + "fileAccess=none")) {
      assertReach(connection, home.resolve("outside.csv"), false);
    }
  }

  @Test
  void theSystemPropertySetsTheDefault() throws Exception {
    System.setProperty("lockstep.fileAccess", "none");
    try (Connection connection = DriverManager.getConnection(STOCK)) {
      assertReach(connection, home.resolve("outside.csv"), false);
    } finally {
      System.clearProperty("lockstep.fileAccess");
    }
  }

  @Test
  void aMisspelledValueAllowsNothing() {
    SQLException refusal = assertThrows(SQLException.class, () -> connect(URLS.get(0), "nome"));
    assertThat(refusal.getMessage(), containsString("must be all, directory or none"));
  }
}
