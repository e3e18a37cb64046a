package dev.lockstep.testing.durable;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.empty;
import static org.hamcrest.Matchers.everyItem;
import static org.hamcrest.Matchers.greaterThan;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.lessThan;
import static org.hamcrest.Matchers.startsWith;

import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import java.io.IOException;
import java.nio.file.Files;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.condition.OS;

/**
 * Kills processes that write a durable table, and runs them out of room; see {@code .ci/crashes}.
 */
@EnabledIfSystemProperty(named = "kills", matches = "\\d+")
@Timeout(value = 30, unit = TimeUnit.MINUTES, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class CrashTest extends DurableTestBase {
  private static final int KILLS = Integer.getInteger("kills", 0);
  private static final long IDS_PER_WRITER = 1_000_000;

  /** For each statement, its id and whether it has each of its rows once. */
  private static final String STATEMENTS =
      "SELECT id, count(*) = max(size) AND 2 * sum(n) = max(size) * (max(size) - 1) FROM %s GROUP BY id ORDER BY id";

  private final List<Process> started = new ArrayList<>();
  private final Set<String> acknowledged = ConcurrentHashMap.newKeySet();
  private final List<String> failures = new CopyOnWriteArrayList<>();

  /** A running writer, and the thread that takes note of what it prints. */
  private record Writer(Process process, Thread listener, Semaphore lines) {
    void awaitLines(int count) throws InterruptedException {
      assertThat("the writer answers", lines.tryAcquire(count, 3, TimeUnit.MINUTES), is(true));
    }

    void kill() throws InterruptedException {
      // Unlike Process's own method, this leaves what was printed to be read.
      process.toHandle().destroyForcibly();
      process.waitFor();
      listener.join();
    }
  }

  @AfterEach
  void stopWriters() {
    started.forEach(Process::destroyForcibly);
  }

  @Test
  void twoWritersThatAreKilledLeaveEveryAcknowledgedRowOnce() throws Exception {
    Random random = new Random(Long.getLong("seed", 1));
    for (int killed = 0; killed < KILLS; killed += 2) {
      if (killed % 10 == 0) {
        startAfresh();
      }
      Writer first = start(WriterProcess.command(directory, killed * IDS_PER_WRITER, 12));
      Writer second = start(WriterProcess.command(directory, (killed + 1) * IDS_PER_WRITER, 12));
      first.awaitLines(1);
      second.awaitLines(1);
      for (Writer writer : List.of(first, second)) {
        checkStatements();
        writer.lines().drainPermits();
        writer.awaitLines(1 + random.nextInt(8));
        Thread.sleep(random.nextInt(60));
        writer.kill();
      }
      checkAtRest();
      assertThat(failures, empty());
    }
  }

  /** A limit on the size of a file fails a write halfway, as a full disk does. */
  @Test
  @DisabledOnOs(OS.WINDOWS)
  void aWriteThatFailsLosesNothing() throws Exception {
    startAfresh();
    List<String> limited = new ArrayList<>(List.of("sh", "-c", "ulimit -f 200; exec \"$@\"", "sh"));
    limited.addAll(WriterProcess.command(directory, 0, 6));
    Writer writer = start(limited);
    writer.awaitLines(60);
    writer.kill();

    assertThat(acknowledged.size(), greaterThan(0));
    assertThat(failures.size(), greaterThan(10));
    assertThat(failures, everyItem(startsWith(WriterProcess.FAILED + "Cannot write")));
    assertThat(checkAtRest().size(), lessThan(acknowledged.size() + 2));
  }

  private void startAfresh() throws Exception {
    if (Files.exists(directory.resolve("t"))) {
      MoreFiles.deleteRecursively(directory.resolve("t"), RecursiveDeleteOption.ALLOW_INSECURE);
    }
    acknowledged.clear();
    run("CREATE TABLE t " + WriterProcess.COLUMNS + " LOCATION 't'");
  }

  private Writer start(List<String> command) throws IOException {
    Process process =
        new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.DISCARD).start();
    started.add(process);
    Semaphore lines = new Semaphore(0);
    Thread listener =
        new Thread(
            () ->
                process
                    .inputReader()
                    .lines()
                    .forEach(
                        line -> {
                          (line.startsWith(WriterProcess.FAILED) ? failures : acknowledged)
                              .add(line);
                          lines.release();
                        }));
    listener.start();
    return new Writer(process, listener, lines);
  }

  /** Checks that every statement is whole, and that those which have returned are there. */
  private List<String> checkStatements() throws SQLException {
    Set<String> missing = new HashSet<>(acknowledged);
    List<String> statements = run(STATEMENTS.formatted("t"));
    for (String statement : statements) {
      assertThat(statement, containsString(" true"));
      missing.remove(statement.replace(" true", ""));
    }
    assertThat(missing, empty());
    return statements;
  }

  /** Checks too that plain Parquet shows the same, and that the next writer clears up. */
  private List<String> checkAtRest() throws Exception {
    List<String> statements = checkStatements();
    assertThat(askDuckDb(STATEMENTS.formatted("'t/*.parquet'")), is(statements));
    run("INSERT INTO t SELECT * FROM t WHERE id < 0");
    assertThat(list("t", "\\..*"), empty());
    return statements;
  }
}
