package dev.lockstep.testing;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.is;

import com.google.common.collect.Maps;
import dev.lockstep.adapter.ScanRequest;
import dev.lockstep.adapter.Source;
import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.Column;
import dev.lockstep.engine.Dictionary;
import dev.lockstep.engine.TextVector;
import dev.lockstep.engine.Vector;
import dev.lockstep.engine.internal.MemoryBudget;
import dev.lockstep.engine.internal.Readers;
import dev.lockstep.jdbc.internal.driver.LockstepConnection;
import dev.lockstep.session.internal.Session;
import dev.lockstep.session.internal.settings.SessionSettings;
import dev.lockstep.testing.script.Run;
import dev.lockstep.testing.script.Script;
import dev.lockstep.testing.script.ScriptRunner;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/**
 * Runs every SQL script in a budget of a few megabytes, where each batch of a table's text pins a
 * dictionary of long, distinct strings of its own, as a few rows picked from a log file do. Nothing
 * may be left reserved afterwards.
 */
class TinyBudgetScriptTest {
  private static final long BUDGET_BYTES = 8 << 20;
  private static final List<String> OTHER_ROWS =
      IntStream.range(0, 32).mapToObj(i -> (i + " of many words ").repeat(500)).toList();

  @TestFactory
  Stream<DynamicTest> scripts() {
    return ScriptRunner.tests(Script.all(), List.of(new TinyBudgetRun()));
  }

  private static final class TinyBudgetRun implements Run {
    @Override
    public String name() {
      return "budget";
    }

    @Override
    public Connection connect(Properties properties) {
      Session session =
          Session.open(
              SessionSettings.defaults()
                  .with(Map.of("batchSize", "2", "memoryLimit", "64KB", "threads", "2"))
                  .with(Maps.fromProperties(properties))
                  .with(new MemoryBudget(BUDGET_BYTES)));
      session.readTablesThrough(AmongLongText::new);
      return new LockstepConnection("jdbc:lockstep:", session);
    }

    @Override
    public void disconnect(Connection connection) throws SQLException {
      Session session = connection.unwrap(LockstepConnection.class).session();
      connection.close();
      assertThat(session.settings().resources().budget().used(), is(0L));
    }
  }

  /** A table's rows, two at a time. */
  private record AmongLongText(Source table) implements Source {
    @Override
    public List<Column> columns() {
      return table.columns();
    }

    @Override
    public int timeColumn() {
      return table.timeColumn();
    }

    @Override
    public boolean isOrdered() {
      return table.isOrdered();
    }

    @Override
    public long rowCount() {
      return table.rowCount();
    }

    @Override
    public boolean isCurrent() {
      return table.isCurrent();
    }

    @Override
    public BatchReader read(ScanRequest request) {
      BatchReader rows = table.read(request);
      return Readers.concat(() -> Readers.iterator(rows), AmongLongText::pairs);
    }

    private static BatchReader pairs(Batch batch) {
      Iterable<Batch> pairs =
          () ->
              IntStream.iterate(0, row -> row < batch.size(), row -> row + 2)
                  .mapToObj(row -> padded(batch.slice(row, Math.min(batch.size(), row + 2))))
                  .iterator();
      return BatchReader.of(pairs);
    }

    private static Batch padded(Batch batch) {
      Vector[] columns = new Vector[batch.width()];
      Arrays.setAll(
          columns,
          i -> batch.column(i) instanceof TextVector text ? padded(text) : batch.column(i));
      return new Batch(batch.size(), columns);
    }

    private static Vector padded(TextVector text) {
      Dictionary dictionary = new Dictionary();
      OTHER_ROWS.forEach(dictionary::add);
      int[] codes = new int[text.size()];
      Arrays.setAll(codes, row -> dictionary.add(text.dictionary().get(text.codes()[row])));
      return new TextVector(codes, dictionary, text.nulls(), codes.length);
    }
  }
}
