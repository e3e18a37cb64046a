package dev.lockstep.adapter.internal.jdbc;

/** Tests the JDBC source on H2. */
class H2SourceTest extends JdbcSourceContract {
  @Override
  String url() {
    return "jdbc:h2:mem:source;DB_CLOSE_DELAY=-1";
  }

  @Override
  String slowQuery() {
    return "SELECT x AS n FROM SYSTEM_RANGE(1, 1000000000000) WHERE MOD(x, 7) = 8";
  }
}
