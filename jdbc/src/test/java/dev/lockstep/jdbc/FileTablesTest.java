package dev.lockstep.jdbc;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.is;
import static org.junit.jupiter.api.Assertions.assertNull;

import dev.lockstep.adapter.LockstepSchemaFactory;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What programs see of the tables that are worked out from files. */
class FileTablesTest {
  @TempDir Path folder;

  @Test
  void skippedRowsAreAWarningOfTheirStatement() throws IOException, SQLException {
    Files.writeString(folder.resolve("t.csv"), "a,b\n1,2\nEND\n3,4\n");
    try (Connection connection = DriverManager.getConnection("jdbc:lockstep:directory=" + folder);
        Statement statement = connection.createStatement()) {
      statement.execute("CREATE TABLE u AS SELECT * FROM read_csv('t.csv', ignore_errors = true)");
      assertThat(statement.getWarnings().getMessage(), containsString("t.csv, line 3"));
      statement.execute("SELECT * FROM u");
      assertNull(statement.getWarnings());
    }
  }

  @Test
  void aPlainCalciteHostSeesNoMadeTime() throws IOException, SQLException {
    Files.writeString(folder.resolve("t.csv"), "day,v\n2024-01-31,2\n");
    try (Connection connection =
            DriverManager.getConnection(
                "jdbc:calcite:schema=s;schemaFactory="
                    + LockstepSchemaFactory.class.getName()
                    + ";schema.directory="
                    + folder);
        Statement statement = connection.createStatement();
        ResultSet rows = statement.executeQuery("SELECT * FROM \"s\".\"t\"")) {
      assertThat(rows.next(), is(true));
      assertThat(rows.getMetaData().getColumnCount(), is(2));
    }
  }
}
