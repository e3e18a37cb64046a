package dev.lockstep.adapter.internal.jdbc;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.is;

import dev.lockstep.adapter.Source;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Tests the JDBC source on H2, which stands for the databases that have no flavor of their own. */
class H2SourceTest extends JdbcSourceContract {
  @Override
  String url() {
    return "jdbc:h2:mem:source;DB_CLOSE_DELAY=-1";
  }

  @Override
  String slowQuery() {
    return "SELECT x AS n FROM SYSTEM_RANGE(1, 1000000000000) WHERE MOD(x, 7) = 8";
  }

  @Override
  Source endless() throws Exception {
    String sql = "SELECT x AS n FROM SYSTEM_RANGE(1, 1000000000000)";
    return open(BERLIN, Map.of("url", url() + ";LAZY_QUERY_EXECUTION=TRUE", "query", sql));
  }

  @Override
  List<DrawnColumn> timeColumns() {
    return List.of(
        DrawnColumn.clocks("TIMESTAMP(9)"),
        DrawnColumn.clocks("TIMESTAMP(0)").with("NULL"),
        DrawnColumn.instants("TIMESTAMP(3) WITH TIME ZONE"));
  }

  @Override
  List<DrawnColumn> keyColumns() {
    return List.of(
        DrawnColumn.text("VARCHAR(9)"),
        DrawnColumn.text("VARCHAR_IGNORECASE(9)"),
        DrawnColumn.text("CHAR(9)"),
        DrawnColumn.of("TINYINT", "-128", "0", "7"));
  }

  @Test
  void readsItsOwnTypes() throws Exception {
    assertReads("SMALLINT", "-3", "SMALLINT", "-3");
    assertReads("REAL", "0.1", "REAL", "0.1");
    assertReads("DECIMAL(6, 2)", "12.5", "DECIMAL(6, 2)", "12.50");
    assertReads("CHAR(5)", "'ab'", "VARCHAR", "ab");
    assertReads("BYTEA", "'hi'", "VARBINARY", "6869");
    String uuid = "123e4567-e89b-12d3-a456-426614174000";
    assertReads("UUID", "'" + uuid + "'", "VARCHAR", uuid);
    assertReads(
        "TIMESTAMP WITH TIME ZONE",
        "'2024-01-01 08:00:00+08'",
        "TIMESTAMP(6)",
        "2024-01-01 00:00:00.000000");
  }

  @Test
  void triesANameInTheDatabasesLetterCase() throws Exception {
    execute("CREATE TABLE a_b (n INT)", "CREATE TABLE \"Axb\" (other INT)");
    assertThat(open("A_b").columns().get(0).name(), is("N"));
  }
}
