package dev.lockstep.testing;

import static org.junit.jupiter.api.Assertions.assertFalse;

import dev.lockstep.testing.script.LocalRun;
import dev.lockstep.testing.script.PostgresRun;
import dev.lockstep.testing.script.Run;
import dev.lockstep.testing.script.Script;
import dev.lockstep.testing.script.ScriptRunner;
import dev.lockstep.testing.script.ServerRun;
import dev.lockstep.testing.script.StockRun;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/** Runs every SQL script in every way that must give the same rows. */
class ScriptTest {
  @TestFactory
  Stream<DynamicTest> scripts() {
    List<Path> files = Script.all();
    assertFalse(files.isEmpty(), "no script matches -Dscript");
    List<Run> runs = new ArrayList<>(List.of(LocalRun.DEFAULT));
    runs.addAll(LocalRun.RERUNS);
    runs.addAll(List.of(new StockRun(), new ServerRun(), new PostgresRun()));
    return ScriptRunner.tests(files, runs);
  }
}
