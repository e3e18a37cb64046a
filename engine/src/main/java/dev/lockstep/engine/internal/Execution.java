package dev.lockstep.engine.internal;

import com.google.common.base.Suppliers;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One run of a plan: its resources, parameters and clock. All its threads share it. */
public final class Execution {
  private final Resources resources;
  private final List<@Nullable Object> parameters;
  private final Instant now;
  private final Cancellation cancellation;
  private final MemoryPool memory;
  private final Progress progress;
  private final @Nullable Execution parent;
  private final Map<Object, @Nullable Object> bindings;
  private final int threads;
  private final Map<Object, Supplier<?>> shared;

  /** The statement's results that are open, and what to close after the last. */
  private int openResults;

  private final List<Runnable> endings = new ArrayList<>();

  /** Starts a run. Parameters are stored values of the types that the plan gives them. */
  public Execution(
      Resources resources,
      List<@Nullable Object> parameters,
      Instant now,
      Cancellation cancellation) {
    this.resources = resources;
    this.parameters = parameters;
    this.now = now;
    this.cancellation = cancellation;
    this.memory = new MemoryPool(resources, this::checkStopped);
    this.progress = cancellation.progress();
    this.parent = null;
    this.bindings = Collections.emptyMap();
    this.threads = resources.threads();
    this.shared = new ConcurrentHashMap<>();
  }

  private Execution(
      Execution parent,
      int threads,
      Map<Object, @Nullable Object> bindings,
      Map<Object, Supplier<?>> shared) {
    this.resources = parent.resources;
    this.parameters = parent.parameters;
    this.bindings = bindings;
    this.now = parent.now;
    this.cancellation = new Cancellation(Duration.ZERO);
    this.memory = new MemoryPool(parent.memory, this::checkStopped);
    this.progress = parent.progress;
    this.parent = parent;
    this.threads = threads;
    this.shared = shared;
  }

  /** Returns the run as one of {@code parts} threads sees it. It can be stopped by itself. */
  public Execution fork(int parts) {
    return new Execution(this, Math.max(1, threads / parts), bindings, shared);
  }

  /**
   * Returns the run of a subplan on this thread, which sees some more values.
   *
   * @param values more parameters, by their Integer index, or whatever {@link #binding} should find
   */
  public Execution withBindings(Map<Object, ? extends @Nullable Object> values) {
    Map<Object, @Nullable Object> all = new HashMap<>(bindings);
    all.putAll(values);
    return new Execution(this, 1, all, new ConcurrentHashMap<>());
  }

  public @Nullable Object binding(Object key) {
    return bindings.get(key);
  }

  /** Returns the run of the whole statement, of which this may be a part. */
  public Execution statement() {
    return parent == null ? this : parent.statement();
  }

  /**
   * Returns a value that the first caller builds, and all threads with the same parameters then
   * share, such as a join's table when its other input is read in ranges.
   *
   * @param owner the operator that asks; it must always ask for the same class
   */
  public <T> T shared(Object owner, Class<T> type, Supplier<T> builder) {
    return type.cast(shared.computeIfAbsent(owner, key -> Suppliers.memoize(builder::get)).get());
  }

  /** Has something that is {@link #shared} freed when the statement's last result is closed. */
  public void atEnd(Runnable ending) {
    Execution statement = statement();
    synchronized (statement.endings) {
      statement.endings.add(ending);
    }
  }

  void beginResult() {
    Execution statement = statement();
    synchronized (statement.endings) {
      statement.openResults++;
    }
  }

  void endResult() {
    Execution statement = statement();
    synchronized (statement.endings) {
      if (--statement.openResults == 0) {
        statement.shared.clear();
        statement.endings.forEach(Runnable::run);
        statement.endings.clear();
      }
    }
  }

  public int threads() {
    return threads;
  }

  public int batchSize() {
    return resources.batchSize();
  }

  public Path tempDirectory() {
    return resources.tempDirectory();
  }

  public MemoryPool memory() {
    return memory;
  }

  public Progress progress() {
    return progress;
  }

  public @Nullable Object parameter(int index) {
    return index < parameters.size() ? parameters.get(index) : binding(index);
  }

  /** Returns the moment at which the statement began. */
  public Instant now() {
    return now;
  }

  /** Stops this run and its forks, but not the run that it was forked from. */
  public void cancel() {
    cancellation.cancel();
  }

  /** Throws if the query should stop. Every loop calls it at least once per batch. */
  public void checkCancelled() {
    memory.noteProgress();
    checkStopped();
  }

  private void checkStopped() {
    if (parent != null) {
      parent.checkStopped();
    }
    cancellation.check();
  }
}
