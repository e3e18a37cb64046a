package dev.lockstep.testing;

import dev.lockstep.testing.script.LocalRun;
import dev.lockstep.testing.script.Script;
import dev.lockstep.testing.script.ScriptRunner;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/** Runs the SQL blocks of each manual page as one script, over the example files. */
class DocsTest {
  @TestFactory
  Stream<DynamicTest> pages() {
    List<Path> pages =
        Script.find(Script.ROOT, ".md").stream()
            .filter(
                page -> page.getParent().equals(Script.ROOT) || page.getParent().endsWith("docs"))
            .toList();
    return ScriptRunner.tests(pages, List.of(LocalRun.DEFAULT));
  }
}
