package dev.lockstep.spark;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.empty;
import static org.hamcrest.Matchers.greaterThan;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.not;
import static org.hamcrest.Matchers.startsWith;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.fail;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.jar.JarOutputStream;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Submits the packaged jar to a real master with two executor processes, and kills one of them. */
class ClusterIT {
  private static final Path JAR = Path.of("target/lockstep-spark.jar").toAbsolutePath();
  private static final Duration PATIENCE = Duration.ofMinutes(4);
  private static final String QUICK_START = "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC";

  private static final List<String> QUERIES =
      List.of(
          "SELECT x.id, y.id FROM c x LT JOIN c y ON (k) TOLERANCE 2s",
          "SELECT a.id, count(b.*), max(b.id), soundex(a.k) FROM a LEFT WINDOW JOIN b ON (k)"
              + " WINDOW_OFFSET(-20s, 5s)",
          "SELECT a.id, b.id, b.d FROM a LEFT ASOF JOIN b ON (k)");

  @TempDir Path folder;
  private final List<Process> started = new ArrayList<>();

  @AfterEach
  void stopWhatWasStarted() throws InterruptedException, IOException {
    for (Process process : started) {
      List<ProcessHandle> children = process.descendants().toList();
      process.destroyForcibly().waitFor();
      children.forEach(ProcessHandle::destroyForcibly);
      children.forEach(child -> child.onExit().join());
    }
    // JUnit would warn of each link that leads out of its folder.
    try (Stream<Path> files = Files.walk(folder, 2)) {
      for (Path link : files.filter(Files::isSymbolicLink).toList()) {
        Files.delete(link);
      }
    }
  }

  @Test
  void survivesTheLossOfAnExecutor() throws Exception {
    List<List<String>> expected = writeTablesAndAnswer();
    installSpark();
    Path application = packApplication();
    Process cluster = start("cluster", application, StandaloneCluster.class.getName(), folder);
    String master = await("master", cluster);

    List<Object> submit = new ArrayList<>(List.of("--master", master, "--jars", JAR));
    Map<String, String> settings = new TreeMap<>(LoopbackSessions.PRIVATE);
    settings.put("spark.executor.memory", "600m");
    settings.put("spark.executor.extraJavaOptions", QUICK_START);
    settings.put("spark.cores.max", "2");
    settings.put("spark.serializer", "org.apache.spark.serializer.KryoSerializer");
    settings.put("spark.sql.files.openCostInBytes", "0");
    settings.put("spark.sql.files.maxPartitionBytes", "10000");
    settings.put("spark.scheduler.minRegisteredResourcesRatio", "1");
    settings.put("spark.scheduler.maxRegisteredResourcesWaitingTime", "120s");
    settings.put("spark.locality.wait", "0");
    settings.put("spark.shuffle.io.maxRetries", "0");
    settings.put("spark.shuffle.readHostLocalDisk", "false");
    settings.put("spark.sql.warehouse.dir", folder.resolve("warehouse").toString());
    settings.forEach((name, value) -> submit.addAll(List.of("--conf", name + "=" + value)));
    submit.addAll(List.of("--class", ClusterApplication.class.getName(), application, folder));
    Process driver = start("driver", null, "org.apache.spark.deploy.SparkSubmit", submit.toArray());

    long victim = Long.parseLong(await("victim", driver));
    assertThat(cluster.children().count(), is(2L));
    cluster.children().filter(child -> child.pid() == victim).findFirst().get().destroyForcibly();

    assertThat("stages run again", Integer.valueOf(await("repeated", driver)), greaterThan(0));
    assertThat("queries read in time ranges", await("ranged", driver), is("[0]"));
    for (int number = 0; number < QUERIES.size(); number++) {
      List<String> rows = Files.readAllLines(folder.resolve("rows" + number));
      assertEquals(expected.get(number), rows.stream().sorted().toList(), QUERIES.get(number));
    }
  }

  @Test
  void jarHasNoClassOutsideOurPackages() throws IOException {
    try (JarFile jar = new JarFile(JAR.toFile())) {
      List<String> strays =
          jar.stream()
              .map(JarEntry::getName)
              .filter(name -> name.endsWith(".class") && !name.startsWith("dev/lockstep/"))
              .map(name -> name.substring(0, name.lastIndexOf('/') + 1))
              .distinct()
              .toList();
      assertThat(strays, is(empty()));
    }
  }

  private List<List<String>> writeTablesAndAnswer() throws SQLException, IOException {
    Files.write(folder.resolve("queries"), QUERIES);
    List<List<String>> answers = new ArrayList<>();
    try (Connection local = DriverManager.getConnection("jdbc:lockstep:");
        Statement statement = local.createStatement()) {
      for (String table : List.of("a", "b")) {
        RandomTable.of(table, 3000, 6, table.hashCode()).addTo(local);
        Files.createDirectory(folder.resolve(table + ".parquet"));
        for (int part = 0; part < 4; part++) {
          statement.execute(
              "COPY (SELECT * FROM %s WHERE mod(id, 4) = %d) TO '%s/%s.parquet/%d.parquet'"
                  .formatted(table, part, folder, table, part));
        }
        statement.execute("CREATE TABLE copy AS SELECT * FROM " + table + " ORDER BY mod(id, 4)");
        statement.execute("DROP TABLE " + table);
        statement.execute("CREATE TABLE " + table + " AS SELECT * FROM copy");
        statement.execute("DROP TABLE copy");
      }
      statement.execute("CREATE TABLE c AS SELECT * FROM a ORDER BY ts");
      statement.execute("COPY c TO '%s/c.parquet' (row_group_size 20)".formatted(folder));
      for (String query : QUERIES) {
        answers.add(
            SparkAnswers.of(local, query).stream()
                .map(row -> row.stream().map(String::valueOf).collect(Collectors.joining("|")))
                .sorted()
                .toList());
      }
    }
    return answers;
  }

  /** Makes a Spark installation of the libraries on this test's class path, without Lockstep. */
  private void installSpark() throws IOException {
    Path jars = Files.createDirectory(folder.resolve("jars"));
    for (String entry : System.getProperty("java.class.path").split(File.pathSeparator)) {
      Path library = Path.of(entry);
      Path link = jars.resolve(library.getFileName().toString());
      if (entry.endsWith(".jar") && !library.equals(JAR) && !Files.exists(link)) {
        assertThat(link.getFileName().toString(), not(startsWith("calcite")));
        Files.createSymbolicLink(link, library);
      }
    }
    Files.writeString(folder.resolve("RELEASE"), "");
  }

  private Path packApplication() throws IOException {
    Path jar = folder.resolve("application.jar");
    Path classes = Path.of("target/test-classes");
    try (JarOutputStream output = new JarOutputStream(Files.newOutputStream(jar));
        Stream<Path> files = Files.walk(classes)) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        output.putNextEntry(new JarEntry(classes.relativize(file).toString()));
        Files.copy(file, output);
      }
    }
    return jar;
  }

  private Process start(String name, Path extraJar, String mainClass, Object... arguments)
      throws IOException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of(QUICK_START.split(" ")));
    command.addAll(List.of("-Xmx1g", "@" + Path.of("src/test/jvm.options").toAbsolutePath()));
    command.add("-cp");
    command.add(folder + "/jars/*" + (extraJar == null ? "" : File.pathSeparator + extraJar));
    command.add(mainClass);
    Arrays.stream(arguments).map(String::valueOf).forEach(command::add);
    ProcessBuilder builder = new ProcessBuilder(command).directory(folder.toFile());
    builder.redirectErrorStream(true).redirectOutput(folder.resolve(name + ".log").toFile());
    builder.environment().put("SPARK_HOME", folder.toString());
    builder.environment().put("SPARK_SCALA_VERSION", "2.13");
    builder.environment().put("SPARK_LOCAL_IP", "127.0.0.1");
    builder.environment().put("SPARK_LOCAL_DIRS", folder.resolve("scratch").toString());
    Process process = builder.start();
    started.add(process);
    return process;
  }

  /** Waits for a process to write a file, and returns its text. */
  private String await(String name, Process writer) throws IOException, InterruptedException {
    Path file = folder.resolve(name);
    Instant deadline = Instant.now().plus(PATIENCE);
    while (!Files.exists(file) || Files.size(file) == 0) {
      if (Instant.now().isAfter(deadline)
          || (writer.waitFor(100, TimeUnit.MILLISECONDS) && !Files.exists(file))) {
        fail("No " + name + " was written." + endOfLog("cluster") + endOfLog("driver"));
      }
    }
    return Files.readString(file);
  }

  private String endOfLog(String name) throws IOException {
    Path log = folder.resolve(name + ".log");
    String text = Files.exists(log) ? Files.readString(log) : "";
    return "\n--- " + name + "\n" + text.substring(Math.max(0, text.length() - 20_000));
  }
}
