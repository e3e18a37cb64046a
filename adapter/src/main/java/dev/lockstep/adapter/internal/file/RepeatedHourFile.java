package dev.lockstep.adapter.internal.file;

import dev.lockstep.adapter.internal.io.DataFile;
import dev.lockstep.adapter.internal.io.DecodeBuffers;
import dev.lockstep.adapter.internal.io.FileMemo;
import dev.lockstep.adapter.internal.io.FileThreads;
import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import dev.lockstep.engine.LongVector;
import dev.lockstep.engine.TimeRange;
import dev.lockstep.engine.Vector;
import dev.lockstep.engine.internal.Resources;
import dev.lockstep.engine.internal.time.OpenEnds;
import dev.lockstep.engine.internal.time.Timestamps;
import java.time.Instant;
import java.time.ZoneId;
import java.time.zone.ZoneOffsetTransition;
import java.time.zone.ZoneRules;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A log that runs through the hour that clocks show twice in autumn. By itself such a time is the
 * first of the two, but where the log otherwise ascends, the order of its rows tells which are not.
 */
final class RepeatedHourFile extends ForwardingDataFile {
  private static final FileMemo<List<Shift>> SHIFTS = new FileMemo<>();

  private final List<Shift> shifts;
  private final long[] firstRows;

  /**
   * The rows of the file from {@code from} up to, but without, {@code to} are later by some ticks.
   */
  private record Shift(long from, long to, long ticks) {}

  private RepeatedHourFile(DataFile file, int time, List<Shift> shifts) {
    super(file, time);
    this.shifts = shifts;
    this.firstRows = firstRows(file);
  }

  /** Returns a file with its repeated hours settled, which mostly is the file itself. */
  static DataFile settle(DataFile file, int time, FileThreads threads) {
    ZoneId zone = file.localZone(time);
    if (zone == null || zone.getRules().isFixedOffset()) {
      return file;
    }
    List<Shift> shifts =
        SHIFTS.get(file.stamp(), file.interpretation(time), () -> find(file, time, zone, threads));
    return shifts.isEmpty() ? file : new RepeatedHourFile(file, time, shifts);
  }

  private static List<Shift> find(DataFile file, int time, ZoneId zone, FileThreads threads) {
    int digits = file.columns().get(time).type().precision();
    List<TimeRange> ascending = PieceTimes.of(file, time, threads).orElse(null);
    long[] firstRows = firstRows(file);
    Walk walk = new Walk(zone.getRules(), digits);
    DecodeBuffers buffers = new DecodeBuffers.Pool().borrow();
    try (Handle handle = file.open(new int[] {time}, Resources.DEFAULT_BATCH_SIZE)) {
      for (int piece = 0; piece < file.pieces(); piece++) {
        if (ascending != null) {
          // Only rows that are written once an hour can repeat without going back.
          long last = ascending.get(Math.min(piece + 1, file.pieces() - 1)).last();
          if (walk.nextRepeat(ascending.get(piece).first()).first() > last) {
            continue;
          }
        }
        long row = firstRows[piece];
        BatchReader times = handle.read(piece, buffers);
        for (Batch batch = times.next(); batch != null; batch = times.next()) {
          threads.checkCancelled().run();
          if (!walk.add((LongVector) batch.column(0), row)) {
            return List.of();
          }
          row += batch.size();
        }
      }
    } catch (LockstepException e) {
      if (e.code() == Code.CANCELLED || e.code() == Code.TIMED_OUT) {
        throw e;
      }
      // The fault is reported to the queries that read this column, and spares the others.
      return List.of();
    }
    return walk.finish();
  }

  private static long[] firstRows(DataFile file) {
    long[] firstRows = new long[file.pieces() + 1];
    for (int piece = 0; piece < file.pieces(); piece++) {
      firstRows[piece + 1] = firstRows[piece] + file.rows(piece);
    }
    return firstRows;
  }

  @Override
  public Object interpretation(int column) {
    return column == time
        ? List.of(file.interpretation(column), shifts)
        : file.interpretation(column);
  }

  @Override
  public Handle open(int[] wanted, int batchSize) {
    return map(
        file.open(wanted, batchSize),
        piece -> {
          long[] next = {firstRows[piece]};
          return batch -> {
            long first = next[0];
            next[0] += batch.size();
            return new Batch(
                batch.size(),
                IntStream.range(0, wanted.length)
                    .mapToObj(
                        i ->
                            wanted[i] == time
                                ? shift((LongVector) batch.column(i), first)
                                : batch.column(i))
                    .toArray(Vector[]::new));
          };
        });
  }

  private Vector shift(LongVector times, long first) {
    long[] values = times.values();
    for (Shift shift : shifts) {
      for (long row = Math.max(shift.from(), first);
          row < Math.min(shift.to(), first + times.size());
          row++) {
        values = values == times.values() ? values.clone() : values;
        values[(int) (row - first)] += shift.ticks();
      }
    }
    return new LongVector(values, times.nulls(), times.size());
  }

  /** Follows the times of a file, each of which is the first with its reading. */
  private static final class Walk {
    private final ZoneRules rules;
    private final int digits;
    private final List<Shift> shifts = new ArrayList<>();

    /** The next times whose readings come again, or the current ones. */
    private TimeRange repeat = new TimeRange(Long.MIN_VALUE, Long.MIN_VALUE);

    private long previous = Long.MIN_VALUE;
    private long previousRow;

    // How many rows in sequence have the previous time, and the same for the time before it.
    private long equalRows;
    private long earlier;
    private long earlierRows;

    /** The row at which the clocks went back within the current repeat, or -1. */
    private long turn = -1;

    Walk(ZoneRules rules, int digits) {
      this.rules = rules;
      this.digits = digits;
    }

    /** Returns the first times at or after one whose readings are shown again. */
    TimeRange nextRepeat(long time) {
      Instant from = Timestamps.toInstant(time, digits);
      ZoneOffsetTransition change =
          OpenEnds.fitsNanoseconds(from.getEpochSecond()) || time < 0
              ? rules.nextTransition(from)
              : null;
      while (change != null && change.isGap()) {
        change = rules.nextTransition(change.getInstant());
      }
      if (change == null || !OpenEnds.fitsNanoseconds(change.toEpochSecond())) {
        return new TimeRange(Long.MAX_VALUE, Long.MAX_VALUE);
      }
      long end = Timestamps.fromInstant(change.getInstant(), digits);
      return new TimeRange(
          end + change.getDuration().toSeconds() * Timestamps.ticksPerSecond(digits), end - 1);
    }

    /** Returns false if the times go back where no repeated hour explains it. */
    boolean add(LongVector times, long firstRow) {
      for (int i = 0; i < times.size(); i++) {
        if (times.isNull(i)) {
          continue;
        }
        long time = times.values()[i];
        if (time > repeat.last()) {
          leaveRepeat();
          repeat = nextRepeat(time);
        } else if (time < previous) {
          if (time < repeat.first() || turn >= 0) {
            return false;
          }
          turn = firstRow + i;
        }
        if (time != previous) {
          earlier = previous;
          earlierRows = equalRows;
          equalRows = 0;
        }
        equalRows++;
        previous = time;
        previousRow = firstRow + i;
      }
      return true;
    }

    List<Shift> finish() {
      leaveRepeat();
      return List.copyOf(shifts);
    }

    private void leaveRepeat() {
      long length = repeat.last() - repeat.first() + 1;
      // Rows that are written once an hour show the same time twice as often as the hour before.
      boolean doubled =
          previous >= repeat.first()
              && previous - earlier == length
              && equalRows == 2 * earlierRows;
      if (turn >= 0 || (doubled && equalRows > 0)) {
        shifts.add(
            new Shift(turn >= 0 ? turn : previousRow + 1 - earlierRows, previousRow + 1, length));
      }
      turn = -1;
    }
  }
}
