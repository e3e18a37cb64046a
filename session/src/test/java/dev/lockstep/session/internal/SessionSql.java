package dev.lockstep.session.internal;

import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.internal.Cancellation;
import dev.lockstep.engine.internal.time.Values;
import dev.lockstep.session.internal.command.ParameterValue;
import dev.lockstep.session.internal.command.StatementOutcome;
import java.time.Duration;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;

/** Runs statements in a session, and shows each row as its cells with spaces between them. */
final class SessionSql {
  private SessionSql() {}

  static List<String> run(Session session, String sql, ParameterValue... arguments) {
    return run(session.prepare(sql), arguments);
  }

  static List<String> run(PreparedSql statement, ParameterValue... arguments) {
    return rows(start(statement, arguments));
  }

  static StatementOutcome start(PreparedSql statement, ParameterValue... arguments) {
    return statement.execute(List.of(arguments), new Cancellation(Duration.ZERO));
  }

  static List<String> rows(StatementOutcome outcome) {
    List<String> rows = new ArrayList<>();
    if (outcome instanceof StatementOutcome.Rows result) {
      try (BatchReader reader = result.reader()) {
        for (Batch batch = reader.next(); batch != null; batch = reader.next()) {
          for (int row = 0; row < batch.size(); row++) {
            StringJoiner cells = new StringJoiner(" ");
            for (int i = 0; i < batch.width(); i++) {
              Object value = batch.column(i).get(row);
              cells.add(
                  value == null
                      ? "NULL"
                      : Values.format(value, result.columns().get(i).type(), ZoneOffset.UTC));
            }
            rows.add(cells.toString());
          }
        }
      }
    }
    return rows;
  }

  static LockstepException failure(Session session, String sql) {
    return assertThrows(LockstepException.class, () -> run(session, sql));
  }
}
