package dev.lockstep.engine.internal.join;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.TimeRange;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.Execution;
import dev.lockstep.engine.internal.MemoryPool;
import dev.lockstep.engine.internal.Readers;
import dev.lockstep.engine.internal.Timeline;
import dev.lockstep.engine.internal.key.KeyTable;
import dev.lockstep.engine.internal.time.TimeGrid;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The inputs and memory of one reader of a join. It presents every join as one on times that are
 * longs, opens nothing before it is needed, and closes all that it opened.
 */
final class JoinRun implements AutoCloseable {
  private static final TimeWindow.Time NO_TIME = new TimeWindow.Time(-1, null);

  private final JoinSpec join;
  private final Execution execution;
  private final TimeRange range;
  private final List<BatchReader> readers = new ArrayList<>();
  private final List<MemoryPool.Reservation> reservations = new ArrayList<>();
  private final List<Integer> driverKeys;
  private final List<Integer> probeKeys;
  private final @Nullable Timeline probeTimeline;
  private final @Nullable TimeCodes codes;
  private final TimeWindow window;
  private final List<Type> driverTypes;
  private final List<Type> probeTypes;
  private @Nullable BatchReader driver;

  JoinRun(JoinSpec join, Execution execution, TimeRange range) {
    this.join = join;
    this.execution = execution;
    this.range = range;
    this.driverKeys = join.keys().stream().map(JoinSpec.Key::driver).toList();
    this.probeKeys = join.keys().stream().map(JoinSpec.Key::probe).toList();
    this.probeTimeline = join.probeTimeline();
    this.driverTypes = new ArrayList<>(join.driver().types());
    this.probeTypes = new ArrayList<>(join.probe().types());
    TimeWindow given = join.window();
    if (given != null && probeTypes.get(given.probe().column()).storage() == Type.Storage.LONG) {
      this.codes = null;
      this.window = given;
      return;
    }
    if (given == null) {
      given = new TimeWindow(NO_TIME, NO_TIME, null, null, ZoneOffset.UTC);
    }
    this.codes = new TimeCodes(given, probeTypes, execution, reserve());
    this.window =
        given.withTimes(
            new TimeWindow.Time(driverTypes.size(), null),
            new TimeWindow.Time(probeTypes.size(), null));
    driverTypes.add(Type.BIGINT);
    probeTypes.add(Type.BIGINT);
  }

  JoinSpec join() {
    return join;
  }

  Execution execution() {
    return execution;
  }

  TimeWindow window() {
    return window;
  }

  List<Type> driverTypes() {
    return driverTypes;
  }

  List<Type> probeTypes() {
    return probeTypes;
  }

  Batch driverKeys(Batch rows) {
    return rows.select(driverKeys);
  }

  Batch probeKeys(Batch rows) {
    return rows.select(probeKeys);
  }

  boolean isTimeOrKey(int probeColumn) {
    return probeColumn == window.probe().column() || probeKeys.contains(probeColumn);
  }

  KeyTable newKeyTable() {
    return new KeyTable(
        probeKeys.stream().map(probeTypes::get).toList(),
        join.keys().stream().map(JoinSpec.Key::nullsMatch).toList());
  }

  MemoryPool.Reservation reserve() {
    MemoryPool.Reservation reservation = execution.memory().reserve("The join");
    reservations.add(reservation);
    return reservation;
  }

  /** Returns the grid whose buckets count as ties, if the pick wants ties and there is one. */
  @Nullable TimeGrid tieGrid() {
    return join.pick().withTies() ? window.probe().grid() : null;
  }

  /** Returns whether the probe's batches cost nothing to skip or to keep. */
  boolean probeIsResident() {
    return probeTimeline != null && probeTimeline.resident();
  }

  boolean canReadProbeAgain() {
    return codes == null || !codes.needsWholeProbe();
  }

  /** Returns whether opening the probe for a short range of time costs little. */
  boolean probeSeeks() {
    return probeTimeline != null
        && (probeTimeline.resident() || probeTimeline.cuts().apply(2).length > 0);
  }

  /** Returns a time before which the probe is not expected to have rows. */
  long likelyFirstProbeTime() {
    return probeTimeline == null ? Long.MIN_VALUE : probeTimeline.span().first();
  }

  /** Returns the last time that the driver can have in this run. */
  long lastDriverTime() {
    Timeline timeline = join.driver().timeline();
    return timeline != null && timeline.column() == window.driver().column()
        ? range.last()
        : Long.MAX_VALUE;
  }

  @Nullable Batch nextDriver() {
    execution.checkCancelled();
    if (driver == null) {
      if (codes != null && codes.needsWholeProbe()) {
        codes.readProbe(track(join.probe().open(execution, TimeRange.ALL)));
      }
      driver = track(join.driver().open(execution, range));
    }
    Batch batch = driver.next();
    return batch == null || codes == null ? batch : codes.addToDriver(batch);
  }

  /**
   * Starts reading the probe. Unless it {@linkplain #probeSeeks seeks}, other rows may come too.
   */
  TimedRows readProbe(TimeRange times, @Nullable Consumer<Batch> timeless) {
    BatchReader reader = times.isEmpty() ? Readers.EMPTY : openProbe(times);
    return new TimedRows(reader, window.probe().column(), execution, timeless);
  }

  private BatchReader openProbe(TimeRange times) {
    if (codes != null && codes.needsWholeProbe()) {
      return codes.probe();
    }
    BatchReader reader =
        track(join.probe().open(execution, probeTimeline == null ? TimeRange.ALL : times));
    return codes == null ? reader : Readers.map(reader, codes::addToProbe);
  }

  @Override
  public void close() {
    reservations.forEach(MemoryPool.Reservation::close);
    while (!readers.isEmpty()) {
      readers.remove(readers.size() - 1).close();
    }
  }

  private BatchReader track(BatchReader reader) {
    readers.add(reader);
    return reader;
  }
}
