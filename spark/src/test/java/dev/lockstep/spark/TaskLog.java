package dev.lockstep.spark;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.spark.SparkContext;
import org.apache.spark.scheduler.AccumulableInfo;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerJobStart;
import org.apache.spark.scheduler.SparkListenerTaskEnd;
import org.apache.spark.sql.SparkSession;
import scala.jdk.javaapi.CollectionConverters;

/** Notes what a Spark context does from now until it is closed. */
final class TaskLog extends SparkListener implements AutoCloseable {
  private final SparkContext context;
  private final AtomicInteger jobs = new AtomicInteger();
  private final AtomicLong scannedRows = new AtomicLong();
  private final AtomicLong scannedBytes = new AtomicLong();
  private final AtomicLong shuffledBytes = new AtomicLong();
  private final AtomicLong resultBytes = new AtomicLong();
  private final Map<Integer, List<Long>> rowsByStage = new TreeMap<>();

  TaskLog(SparkSession session) {
    context = session.sparkContext();
    settle();
    context.addSparkListener(this);
  }

  @Override
  public void onJobStart(SparkListenerJobStart start) {
    jobs.incrementAndGet();
  }

  @Override
  public void onTaskEnd(SparkListenerTaskEnd end) {
    scannedRows.addAndGet(end.taskMetrics().inputMetrics().recordsRead());
    scannedBytes.addAndGet(end.taskMetrics().inputMetrics().bytesRead());
    shuffledBytes.addAndGet(end.taskMetrics().shuffleWriteMetrics().bytesWritten());
    resultBytes.addAndGet(end.taskMetrics().resultSize());
    for (AccumulableInfo counter : CollectionConverters.asJava(end.taskInfo().accumulables())) {
      if (counter.name().contains("Lockstep rows read")) {
        rowsByStage
            .computeIfAbsent(end.stageId(), stage -> new ArrayList<>())
            .add(Long.valueOf(counter.update().get().toString()));
      }
    }
  }

  int jobs() {
    settle();
    return jobs.get();
  }

  long scannedRows() {
    settle();
    return scannedRows.get();
  }

  long scannedBytes() {
    settle();
    return scannedBytes.get();
  }

  long shuffledBytes() {
    settle();
    return shuffledBytes.get();
  }

  /** Returns how much the tasks have sent to the driver. */
  long resultBytes() {
    settle();
    return resultBytes.get();
  }

  /** Returns the rows that each task read after the first shuffle, fewest first. */
  List<Long> rowsPerTask() {
    settle();
    return rowsByStage.values().iterator().next().stream().sorted().toList();
  }

  private void settle() {
    try {
      context.listenerBus().waitUntilEmpty();
    } catch (TimeoutException e) {
      throw new IllegalStateException(e);
    }
  }

  @Override
  public void close() {
    context.removeSparkListener(this);
  }
}
