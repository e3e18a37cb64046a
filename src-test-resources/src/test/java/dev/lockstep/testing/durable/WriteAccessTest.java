package dev.lockstep.testing.durable;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.containsString;

import dev.lockstep.jdbc.internal.driver.LockstepConnection;
import dev.lockstep.server.internal.http.AvaticaServer;
import dev.lockstep.session.internal.serving.ServedWorkspace;
import dev.lockstep.session.internal.serving.ServerOptions;
import dev.lockstep.session.internal.settings.SessionSettings;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** Tests where servers and confined connections let a statement write. */
class WriteAccessTest extends DurableTestBase {
  private static final String PARTITIONED =
      "COPY (SELECT 1 AS n, 'a' AS k) TO '%s' (FORMAT parquet, PARTITION_BY k, APPEND)";

  @TempDir Path outside;

  private Use<ServedWorkspace> setUp = workspace -> {};

  private interface Use<T> {
    void accept(T used) throws Exception;
  }

  private void serve(boolean allowCopy, boolean readOnly, Use<Connection> client) throws Exception {
    ServerOptions options = new ServerOptions();
    options.port = 0;
    options.settings = SessionSettings.defaults().with(Map.of("directory", directory.toString()));
    options.allowCopy = allowCopy;
    options.readOnly = readOnly;
    try (ServedWorkspace workspace = new ServedWorkspace(options);
        AvaticaServer server = AvaticaServer.start(workspace);
        Connection remote =
            DriverManager.getConnection(
                "jdbc:avatica:remote:serialization=protobuf;url=" + server.url())) {
      setUp.accept(workspace);
      client.accept(remote);
    }
  }

  @Test
  void aServerWritesNothingWithoutItsFlag() throws Exception {
    run("CREATE TABLE t LOCATION 't' AS SELECT 1 AS n");
    for (boolean readOnly : new boolean[] {false, true}) {
      serve(
          readOnly,
          readOnly,
          remote -> {
            String refusal = readOnly ? "read-only" : "does not let statements write files";
            assertThat(failure(remote, "INSERT INTO t VALUES (2)"), containsString(refusal));
            assertThat(
                failure(remote, "CREATE TABLE u (n INT) LOCATION 'u'"), containsString(refusal));
            assertThat(failure(remote, PARTITIONED.formatted("u")), containsString("write files"));
            assertThat(run(remote, "SELECT * FROM t"), contains("1"));
          });
    }
    assertThat(list("", ".*"), contains("t"));
  }

  @Test
  @DisabledOnOs(value = OS.WINDOWS, disabledReason = "Links need a privilege")
  void withItsFlagAServerWritesOnlyInItsDirectory() throws Exception {
    run("CREATE TABLE far LOCATION '" + outside.resolve("far") + "' AS SELECT 1 AS n");
    Files.createSymbolicLink(directory.resolve("link"), outside);
    Files.createSymbolicLink(directory.resolve("far"), outside.resolve("far"));
    Files.createSymbolicLink(
        Files.createDirectory(directory.resolve("parts")).resolve("k=a"), outside);
    serve(
        true,
        false,
        remote -> {
          for (String place :
              List.of(outside + "/u", "../" + outside.getFileName() + "/u", "link/u")) {
            assertThat(
                failure(remote, "CREATE TABLE u (n INT) LOCATION '" + place + "'"),
                containsString("is outside"));
            assertThat(failure(remote, PARTITIONED.formatted(place)), containsString("is outside"));
          }
          assertThat(
              failure(remote, "CREATE TABLE IF NOT EXISTS u (n INT) LOCATION 'far'"),
              containsString("is outside"));
          assertThat(failure(remote, "INSERT INTO far VALUES (2)"), containsString("no table far"));
          assertThat(failure(remote, PARTITIONED.formatted("parts")), containsString("is outside"));
          run(remote, "CREATE TABLE near LOCATION 'near' AS SELECT 1 AS n");
          run(remote, "INSERT INTO near VALUES (2)");
        });
    assertThat(list(outside.toString(), ".*"), contains("far"));
    assertThat(run("SELECT n FROM far UNION ALL SELECT sum(n) FROM near"), contains("1", "3"));
  }

  @Test
  void aStartUpScriptMakesViewsOnAReadOnlyServerButNoFiles() throws Exception {
    run("CREATE TABLE t LOCATION 'deep/t' AS SELECT 1 AS n");
    setUp =
        workspace -> {
          Connection script = new LockstepConnection("", workspace.forSetUp().connect(Map.of()));
          run(script, "CREATE TABLE IF NOT EXISTS t (n INT) LOCATION 'deep/t'");
          run(script, "CREATE VIEW v AS SELECT n + 1 FROM t");
          assertThat(failure(script, "INSERT INTO t VALUES (2)"), containsString("write files"));
        };
    serve(
        true,
        true,
        remote -> {
          assertThat(run(remote, "SELECT * FROM v"), contains("2"));
          assertThat(failure(remote, "DROP VIEW v"), containsString("read-only"));
        });
  }

  @Test
  void aConnectionThatMayNameNoFileOnlyReads() throws Exception {
    run("CREATE TABLE t LOCATION 't' AS SELECT 1 AS n");
    try (Connection confined = connect("fileAccess=none")) {
      assertThat(failure(confined, "INSERT INTO t VALUES (2)"), containsString("write files"));
      assertThat(run(confined, "SELECT * FROM t"), contains("1"));
    }
  }
}
