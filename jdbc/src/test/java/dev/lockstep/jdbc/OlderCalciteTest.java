package dev.lockstep.jdbc;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.containsString;
import static org.junit.jupiter.api.Assertions.assertThrows;

import com.google.common.base.Throwables;
import java.io.File;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.Driver;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Swaps calcite-core for an older one, which the build copies. */
@EnabledIfSystemProperty(named = "olderCalcite", matches = ".+")
class OlderCalciteTest {
  @ParameterizedTest
  @CsvSource({
    "dev.lockstep.jdbc.Driver, jdbc:lockstep:",
    "org.apache.calcite.jdbc.Driver, jdbc:calcite:parserFactory=dev.lockstep.jdbc.LockstepParserFactory",
    "org.apache.calcite.jdbc.Driver, jdbc:calcite:schemaFactory=dev.lockstep.adapter.LockstepSchemaFactory"
  })
  void theFirstUseNamesBothVersions(String driverClass, String url) throws Exception {
    List<URL> jars = new ArrayList<>();
    for (String entry : System.getProperty("java.class.path").split(File.pathSeparator, -1)) {
      String jar = entry.contains("calcite-core") ? System.getProperty("olderCalcite") : entry;
      jars.add(Path.of(jar).toUri().toURL());
    }
    Thread thread = Thread.currentThread();
    ClassLoader usual = thread.getContextClassLoader();
    try (URLClassLoader loader =
        new URLClassLoader(jars.toArray(URL[]::new), ClassLoader.getPlatformClassLoader())) {
      thread.setContextClassLoader(loader);
      Driver driver = (Driver) loader.loadClass(driverClass).getConstructor().newInstance();
      Exception failure =
          assertThrows(
              Exception.class,
              () -> {
                try (Connection connection = driver.connect(url, new Properties());
                    Statement statement = connection.createStatement()) {
                  statement.execute("SELECT timetruncate(now(), 1h)");
                }
              });
      assertThat(
          Throwables.getRootCause(failure).getMessage(),
          containsString("Lockstep needs Calcite 1.42, but the class path has 1.41.0"));
    } finally {
      thread.setContextClassLoader(usual);
    }
  }
}
