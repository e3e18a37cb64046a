package dev.lockstep.testing.script;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.containsString;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Proves that each kind of expectation can fail. In the scripts, a tilde is a line break. */
class ScriptRunnerTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      quoteCharacter = '"',
      textBlock =
          """
          a.sql # SELECT 1 AS a;~--> b~--> 1                       # expected the columns
          a.sql # SELECT 1 AS a;~--> a                             # expected 0 rows, got 1
          a.sql # SELECT 1.00001e0 AS a;~--> a~--> 1               # expected row 1
          a.sql # SELECT 'NULL' AS a;~--> a~--> NULL               # expected row 1
          a.sql # SELECT * FROM (VALUES 1, 2) t (a);~--> a~--> 2~--> 1 # expected row 1
          a.sql # SELECT * FROM (VALUES 1, 2) t (a);~--> a~--> 1~--> 1~--! unordered # row 2
          a.sql # SELECT 1;                                        # no expected rows
          a.sql # SELECT 1;~--! error: x                           # expected an error
          a.sql # SELECT x;~--! error: other                       # expected an error with
          a.sql # CREATE TABLE t (i INT);~--! count: 1             # expected a count of 1
          a.sql # SELECT 1;~--! plan has: Join                     # the plan should have
          a.sql # SELECT 1;~--! plan lacks: Values                 # the plan should lack
          a.md  # Prose~```sql~SELECT x FROM trades~```            # a.md:3
          """)
  void aWrongExpectationFails(String name, String text, String fault, @TempDir Path folder)
      throws Exception {
    Script script = new Script(Files.writeString(folder.resolve(name), text.replace('~', '\n')));
    AssertionError failure =
        assertThrows(AssertionError.class, () -> ScriptRunner.check(script, LocalRun.DEFAULT));
    assertThat(failure.getMessage(), containsString(fault));
  }
}
