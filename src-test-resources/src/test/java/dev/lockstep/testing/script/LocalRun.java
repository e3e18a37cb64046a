package dev.lockstep.testing.script;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.List;
import java.util.Properties;

/** Runs scripts through our own driver, with settings that the script's own override. */
public record LocalRun(String name, String settings) implements Run {
  /** The run that checks plans and fills in results. */
  public static final Run DEFAULT = new LocalRun("default", "threads=2");

  public static final List<Run> RERUNS =
      List.of(
          new LocalRun("batches", "batchSize=1;threads=2"),
          new LocalRun("threads", "batchSize=3;threads=1"),
          new LocalRun("rules", "optionalRules=false"),
          new LocalRun("spill", "batchSize=2;memoryLimit=1"));

  @Override
  public Connection connect(Properties properties) throws SQLException {
    Properties all = ScriptRunner.parseProperties(settings);
    all.putAll(properties);
    return DriverManager.getConnection("jdbc:lockstep:", all);
  }
}
