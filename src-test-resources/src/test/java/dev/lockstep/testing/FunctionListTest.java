package dev.lockstep.testing;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.empty;
import static org.hamcrest.Matchers.is;

import com.google.common.io.MoreFiles;
import dev.lockstep.dialect.internal.function.FunctionTable;
import dev.lockstep.rel.internal.function.FunctionDescription;
import dev.lockstep.testing.script.Script;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Holds the manual's tables of functions to the definitions. */
class FunctionListTest {
  private static final String HEADER = "| Function | Gives |";

  @Test
  void theManualListsEveryFunctionOnce() throws IOException {
    List<String> unlisted = new ArrayList<>();
    List<String> undefined = rowsOfTheManual();
    for (FunctionDescription function : FunctionTable.descriptions()) {
      if (!undefined.remove(row(function))) {
        unlisted.add(row(function));
      }
    }
    assertThat("Rows that the manual lacks", String.join("\n", unlisted), is(""));
    assertThat("Rows that no definition gives", String.join("\n", undefined), is(""));
  }

  @Test
  void noNameHasTwoDefinitions() {
    Set<String> seen = new HashSet<>();
    assertThat(
        FunctionTable.descriptions().stream()
            .flatMap(function -> function.names().stream())
            .filter(name -> !seen.add(name))
            .toList(),
        empty());
  }

  private static String row(FunctionDescription function) {
    String calls =
        Stream.concat(Stream.of(function.usage(function.name())), function.names().stream().skip(1))
            .map(call -> "`" + call.replace("|", "\\|") + "`")
            .collect(Collectors.joining(", "));
    return "| " + calls + " | " + function.summary().replace("|", "\\|") + " |";
  }

  private static List<String> rowsOfTheManual() throws IOException {
    List<String> rows = new ArrayList<>();
    for (Path page : MoreFiles.listFiles(Script.ROOT.resolve("docs"))) {
      if (!page.toString().endsWith(".md")) {
        continue;
      }
      boolean inTable = false;
      for (String line : Files.readAllLines(page)) {
        if (inTable && line.startsWith("| `")) {
          rows.add(line);
        }
        inTable = line.equals(HEADER) || (inTable && line.startsWith("|"));
      }
    }
    return rows;
  }
}
