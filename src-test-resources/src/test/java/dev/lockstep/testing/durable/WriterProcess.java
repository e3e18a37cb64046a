package dev.lockstep.testing.durable;

import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.List;
import java.util.Random;

/**
 * A process that inserts into the table {@code t} until it is killed, and prints the id of each
 * batch that has returned. Its arguments are the directory, its first id, and how often a statement
 * is large.
 */
final class WriterProcess {
  static final String COLUMNS =
      "(ts TIMESTAMP, id BIGINT, size BIGINT, n BIGINT, noise DOUBLE) TIMESTAMP(ts)";
  static final String FAILED = "failed: ";

  /** More than a statement may have and still be merged with the last file. */
  private static final int LARGE = 60_000;

  private WriterProcess() {}

  public static void main(String[] arguments) throws Exception {
    long id = Long.parseLong(arguments[1]);
    Random random = new Random(id);
    // Without its parent it must not fill the disk.
    ProcessHandle parent = ProcessHandle.current().parent().orElseThrow();
    try (Connection connection =
            DriverManager.getConnection("jdbc:lockstep:directory=" + arguments[0]);
        PreparedStatement insert =
            connection.prepareStatement("INSERT INTO t VALUES (?, ?, ?, ?, ?)")) {
      for (; parent.isAlive(); id++) {
        boolean isLarge = random.nextInt(Integer.parseInt(arguments[2])) == 0;
        int size = isLarge ? LARGE : 1 << random.nextInt(12);
        long start = random.nextInt(1_000_000);
        for (int n = 0; n < size; n++) {
          insert.setLong(1, start + n);
          insert.setLong(2, id);
          insert.setLong(3, size);
          insert.setLong(4, n);
          insert.setDouble(5, random.nextDouble());
          insert.addBatch();
        }
        try {
          insert.executeBatch();
          System.out.println(id);
        } catch (SQLException e) {
          System.out.println(FAILED + e.getMessage());
        }
      }
    }
  }

  /** Returns the command that starts one. */
  static List<String> command(Path directory, long firstId, int largeEvery) {
    return List.of(
        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
        "-XX:TieredStopAtLevel=1",
        "-XX:+UseSerialGC",
        "-XX:-UsePerfData",
        "-Xmx256m",
        "-cp",
        System.getProperty("java.class.path"),
        WriterProcess.class.getName(),
        directory.toString(),
        "" + firstId,
        "" + largeEvery);
  }
}
