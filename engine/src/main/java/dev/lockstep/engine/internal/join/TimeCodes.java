package dev.lockstep.engine.internal.join;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.DoubleVector;
import dev.lockstep.engine.LongVector;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.Vector;
import dev.lockstep.engine.internal.Execution;
import dev.lockstep.engine.internal.Footprint;
import dev.lockstep.engine.internal.MemoryPool;
import dev.lockstep.engine.internal.time.Values;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Appends to both inputs a column of longs that compare as their times do, for times that are not
 * longs. A double is coded by its bits, text and decimals by their rank among the probe's values,
 * and a join without times gets zeros.
 */
final class TimeCodes {
  private final int driverTime;
  private final int probeTime;
  private final Type type;
  private final Execution execution;
  private final MemoryPool.Reservation memory;
  private final List<Object> distinct = new ArrayList<>();
  private final Deque<Batch> probe = new ArrayDeque<>();
  private long[] zeros = {};

  TimeCodes(
      TimeWindow window,
      List<Type> probeTypes,
      Execution execution,
      MemoryPool.Reservation memory) {
    this.driverTime = window.driver().column();
    this.probeTime = window.probe().column();
    this.type = probeTime < 0 ? Type.BIGINT : probeTypes.get(probeTime);
    this.execution = execution;
    this.memory = memory;
  }

  /** Returns whether {@link #readProbe} must come first. */
  boolean needsWholeProbe() {
    return type.storage() == Type.Storage.TEXT || type.storage() == Type.Storage.OBJECT;
  }

  void readProbe(BatchReader reader) {
    Footprint footprint = new Footprint(execution);
    for (Batch batch = reader.next(); batch != null; batch = reader.next()) {
      execution.checkCancelled();
      Vector times = batch.column(probeTime);
      long[] codes = new long[batch.size()];
      for (int row = 0; row < codes.length; row++) {
        Object time = times.get(row);
        if (time != null
            && (distinct.isEmpty() || compare(distinct.get(distinct.size() - 1), time) != 0)) {
          distinct.add(time);
        }
        codes[row] = 2L * (distinct.size() - 1);
      }
      probe.add(footprint.keep(append(batch, codes, times.nulls())));
      memory.resize(footprint.bytes(), footprint.inFlightBytes());
    }
  }

  /** Returns the rows that {@link #readProbe} read, once. */
  BatchReader probe() {
    return probe::poll;
  }

  Batch addToProbe(Batch batch) {
    return add(batch, probeTime);
  }

  Batch addToDriver(Batch batch) {
    return add(batch, driverTime);
  }

  private Batch add(Batch batch, int column) {
    if (column < 0) {
      zeros = zeros.length < batch.size() ? new long[batch.size()] : zeros;
      return append(batch, zeros, null);
    }
    Vector times = batch.column(column);
    long[] codes = new long[batch.size()];
    for (int row = 0; row < codes.length; row++) {
      if (times instanceof DoubleVector doubles) {
        long bits = Double.doubleToLongBits(doubles.values()[row] + 0.0);
        codes[row] = bits < 0 ? bits ^ Long.MAX_VALUE : bits;
      } else {
        codes[row] = rank(times.get(row));
      }
    }
    return append(batch, codes, times.nulls());
  }

  /**
   * The probe's values have the even codes; a value between two of them has the odd one between.
   */
  private long rank(@Nullable Object time) {
    int place = time == null ? 0 : Collections.binarySearch(distinct, time, this::compare);
    return place >= 0 ? 2L * place : 2L * ~place - 1;
  }

  private int compare(Object left, Object right) {
    return Values.compare(left, right, type);
  }

  private static Batch append(Batch batch, long[] codes, boolean @Nullable [] nulls) {
    return JoinColumns.append(batch, new LongVector(codes, nulls, batch.size()));
  }
}
