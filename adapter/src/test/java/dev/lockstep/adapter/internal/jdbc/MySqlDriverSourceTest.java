package dev.lockstep.adapter.internal.jdbc;

import org.junit.jupiter.api.condition.EnabledIfSystemProperty;

/** Tests the JDBC source on MariaDB through MySQL's driver. */
@EnabledIfSystemProperty(named = "mariadb.address", matches = ".+")
class MySqlDriverSourceTest extends MariaDbSourceTest {
  @Override
  String url() {
    return "jdbc:mysql://" + System.getProperty("mariadb.address") + "/mysql_driver?user=root";
  }
}
