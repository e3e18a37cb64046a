package dev.lockstep.spark.internal.run;

import com.google.common.base.Splitter;
import com.google.common.base.Strings;
import dev.lockstep.engine.internal.Cancellation;
import dev.lockstep.engine.internal.Execution;
import dev.lockstep.engine.internal.Resources;
import dev.lockstep.session.internal.settings.SessionSettings;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkEnv;
import org.apache.spark.TaskContext;
import org.apache.spark.util.TaskCompletionListener;

/** Gives all the steps of a query that run in one task the same memory limit and clock. */
final class TaskExecutions {
  /** Spark leaves 40% of the heap to user code; the rest of that is for batches in flight. */
  private static final double SHARE_OF_HEAP = 0.3;

  private static final Map<Key, Execution> RUNNING = new ConcurrentHashMap<>();

  private record Key(PortableQuery query, long taskAttempt) {}

  private TaskExecutions() {}

  static Execution of(PortableQuery query, TaskContext task) {
    Key key = new Key(query, task.taskAttemptId());
    Execution execution = RUNNING.get(key);
    if (execution == null) {
      execution = start(query.settings(), resources(query, task));
      RUNNING.put(key, execution);
      task.addTaskCompletionListener((TaskCompletionListener) finished -> RUNNING.remove(key));
    }
    return execution;
  }

  static Execution start(SessionSettings settings, Resources resources) {
    return new Execution(
        resources, List.of(), settings.clock().instant(), new Cancellation(Duration.ZERO));
  }

  private static Resources resources(PortableQuery query, TaskContext task) {
    SparkConf configuration = SparkEnv.get().conf();
    Resources given = query.settings().resources();
    Runtime runtime = Runtime.getRuntime();
    int cores = configuration.getInt("spark.executor.cores", runtime.availableProcessors());
    long share = (long) (SHARE_OF_HEAP * (double) runtime.maxMemory() * task.cpus() / cores);
    return new Resources(
        1,
        given.batchSize(),
        query.properties().containsKey("memoryLimit") ? given.memoryLimit() : share,
        localDirectory(configuration, task));
  }

  /** Returns one of Spark's directories for scratch space. A cluster's own settings come first. */
  private static Path localDirectory(SparkConf configuration, TaskContext task) {
    return Stream.of(
            variable("CONTAINER_ID").isEmpty() ? "" : variable("LOCAL_DIRS"),
            variable("SPARK_EXECUTOR_DIRS").replace(File.pathSeparatorChar, ','),
            variable("SPARK_LOCAL_DIRS"),
            configuration.get("spark.local.dir", ""))
        .map(TaskExecutions::writableDirectories)
        .filter(directories -> !directories.isEmpty())
        .map(directories -> directories.get(task.partitionId() % directories.size()))
        .findFirst()
        .orElseGet(() -> Path.of(System.getProperty("java.io.tmpdir")));
  }

  private static List<Path> writableDirectories(String names) {
    return Splitter.on(',')
        .trimResults()
        .omitEmptyStrings()
        .splitToStream(names)
        .map(Path::of)
        .filter(Files::isWritable)
        .toList();
  }

  private static String variable(String name) {
    return Strings.nullToEmpty(System.getenv(name));
  }
}
