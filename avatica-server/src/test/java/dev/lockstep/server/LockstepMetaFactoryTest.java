package dev.lockstep.server;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.containsString;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.lockstep.engine.LockstepException;
import java.util.List;
import java.util.Map;
import org.apache.calcite.avatica.Meta;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Checks what the factory's arguments allow, with no web server in between. */
class LockstepMetaFactoryTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          threads=1                      | SELECT * FROM read_csv('pom.xml') | may name no file
          directory=src fileAccess=none  | SELECT * FROM read_csv('a.csv')   | may name no file
          directory=src                  | SELECT * FROM read_csv('../a.csv') | is outside
          jdbc:lockstep:readOnly=true    | CREATE TABLE t (i INT)            | read-only
          """)
  void refusesWhatItWasNotGiven(String arguments, String sql, String message) throws Exception {
    Meta meta = new LockstepMetaFactory().create(List.of(arguments.split(" ")));
    try (AutoCloseable closing = (AutoCloseable) meta) {
      Meta.ConnectionHandle connection = new Meta.ConnectionHandle("c");
      meta.openConnection(connection, Map.of());
      Exception refusal = assertThrows(Exception.class, () -> meta.prepare(connection, sql, -1));
      assertThat(refusal.toString(), containsString(message));
    }
  }

  @ParameterizedTest
  @CsvSource({"readOnli=true, no argument 'readOnli'", "data, name=value", "readOnly=1, true or"})
  void aMistypedArgumentStopsTheStart(String argument, String message) {
    Exception refusal =
        assertThrows(
            LockstepException.class, () -> new LockstepMetaFactory().create(List.of(argument)));
    assertThat(refusal.getMessage(), containsString(message));
  }
}
