package dev.lockstep.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.hasItem;
import static org.hamcrest.Matchers.startsWith;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.BufferedReader;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** Runs the packaged jar, its clients and the launcher, each in a process of its own. */
@Timeout(value = 180, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class PackagedJarIT {
  private static final Path ROOT = Path.of("..").toAbsolutePath().normalize();
  private static final Path JAR = ROOT.resolve("cli/target/lockstep.jar");
  private static final String EXAMPLES = ROOT.resolve("examples").toString();
  private static final String ASOF =
      "SELECT q.bid FROM trades t LEFT ASOF JOIN quotes q ON t.sym = q.sym AND t.ts >= q.ts";

  @TempDir Path folder;
  private final List<Process> started = new ArrayList<>();

  @AfterEach
  void stopProcesses() {
    started.forEach(Process::destroyForcibly);
  }

  private Process start(ProcessBuilder command) throws IOException {
    Process process = command.directory(folder.toFile()).start();
    started.add(process);
    return process;
  }

  private static ProcessBuilder java(String... arguments) {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.add("-XX:TieredStopAtLevel=1");
    command.addAll(List.of(arguments));
    return new ProcessBuilder(command);
  }

  private List<String> output(ProcessBuilder command) throws Exception {
    Path errors = folder.resolve("errors.txt");
    Process process = start(command.redirectError(errors.toFile()));
    process.getOutputStream().close();
    List<String> lines = process.inputReader(UTF_8).lines().toList();
    assertEquals(0, process.waitFor(), Files.readString(errors));
    return lines;
  }

  /** Returns the entries of this JVM's class path whose file names match a pattern. */
  private static String classPath(String names) {
    return Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator, -1))
        .filter(entry -> new File(entry).getName().matches(names))
        .collect(Collectors.joining(File.pathSeparator));
  }

  @Test
  void theJarRunsAloneInAnyZoneAndLocale() throws Exception {
    Files.copy(JAR, folder.resolve("copy.jar"));
    Files.writeString(
        folder.resolve("script.sql"),
        ASOF
            + " LIMIT 1; COPY (SELECT ts, '温度' AS ID, price FROM trades) TO '"
            + folder.resolve("t.parquet")
            + "'; SELECT ts, id, PRICE FROM read_parquet('"
            + folder.resolve("t.parquet")
            + "') LIMIT 1");
    List<String> lines =
        output(
            java(
                "-Duser.language=tr",
                "-Duser.country=TR",
                "-Duser.timezone=Asia/Kathmandu",
                "-Dfile.encoding=US-ASCII",
                "-jar",
                "copy.jar",
                "-d",
                EXAMPLES,
                "--format",
                "csv",
                "-f",
                "script.sql"));
    assertEquals(List.of("bid", "250.4"), lines.subList(0, 2));
    assertEquals("2024-01-02 09:30:07.08,温度,250.4", lines.get(3).replaceAll("0+,温", ",温"));
    assertEquals("", Files.readString(folder.resolve("errors.txt")));
  }

  @Test
  void sqlLineFindsTheDriverAndTheTables() throws Exception {
    Files.writeString(
        folder.resolve("script.sql"), "!tables\n!columns trades\n" + ASOF + " LIMIT 1;\n");
    List<String> lines =
        output(
            java(
                "-Duser.home=" + folder,
                "-cp",
                JAR + File.pathSeparator + classPath("(sqlline|jline)-.*"),
                "sqlline.SqlLine",
                "-u",
                "jdbc:lockstep:directory=" + EXAMPLES,
                "-n",
                "",
                "-p",
                "",
                "--outputformat=csv",
                "--run=script.sql"));
    assertThat(lines, hasItem(containsString("'main','weather','TABLE'")));
    assertThat(lines, hasItem(containsString("'trades','price','8','DOUBLE'")));
    assertThat(lines, hasItem("'250.4'"));
  }

  @Test
  @DisabledOnOs(value = OS.WINDOWS, disabledReason = "There is no SIGTERM")
  void aStockClientQueriesTheServerUntilItIsToldToStop() throws Exception {
    Process server = start(java("-jar", JAR.toString(), "serve", "-d", EXAMPLES, "--port", "0"));
    BufferedReader messages = server.errorReader(UTF_8);
    String url = messages.readLine().replaceAll(".* ", "");
    assertThat(url, startsWith("http://127.0.0.1:"));
    String stockClient =
        Path.of(RemoteClient.class.getProtectionDomain().getCodeSource().getLocation().toURI())
            + File.pathSeparator
            + classPath("(avatica-|protobuf-java|jackson-|http(client|core)5|slf4j|joou).*");
    for (String serialization : List.of("protobuf", "json")) {
      List<String> bids =
          output(
              java(
                  "-cp",
                  stockClient,
                  RemoteClient.class.getName(),
                  "jdbc:avatica:remote:url=" + url + ";serialization=" + serialization,
                  ASOF + " WHERE t.sym = ? LIMIT 1",
                  "CORA"));
      assertEquals(List.of("250.4"), bids);
    }
    server.toHandle().destroy();
    List<String> rest = messages.lines().toList();
    assertEquals(0, server.waitFor());
    assertThat(rest, hasItem(containsString("Tables made by SQL live in memory")));
    assertThat(rest, hasItem(containsString("\"rows\":1,\"sql\":\"SELECT q.bid")));
    assertEquals("Lockstep has stopped.", rest.get(rest.size() - 1));
  }

  @Test
  @DisabledOnOs(value = OS.WINDOWS, disabledReason = "The launcher is a shell script")
  void theLauncherKeepsAnArchiveAndPassesUnicode() throws Exception {
    Path link = Files.createSymbolicLink(folder.resolve("link"), ROOT.resolve("lockstep"));
    Files.writeString(folder.resolve("run.sh"), link + " --format csv -c \"SELECT '温 度' AS v\"");
    ProcessBuilder launcher = new ProcessBuilder("sh", "run.sh");
    launcher.environment().put("LC_ALL", "C");
    launcher.environment().put("LOCKSTEP_OPTS", "-Xlog:class+load:file=classes.log");
    assertEquals(List.of("v", "温 度"), output(launcher));
    Files.delete(link);
    try (Stream<String> loaded = Files.lines(folder.resolve("classes.log"))) {
      assertTrue(
          loaded.anyMatch(line -> line.contains("QueryTranslator source: shared objects file")));
    }
  }
}
