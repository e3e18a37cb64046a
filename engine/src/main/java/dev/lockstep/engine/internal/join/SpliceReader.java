package dev.lockstep.engine.internal.join;

import static dev.lockstep.engine.internal.join.RetainedRows.NONE;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.TimeRange;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.MemoryPool;
import dev.lockstep.engine.internal.key.KeyTable;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Merges both inputs by time, and returns each row with the other side's latest row of its key.
 * Rows of both sides with the same time and key are paired off in order, one output row for each
 * pair. At one time, the driver's rows come first and then the probe's that are left over.
 */
final class SpliceReader implements BatchReader {
  private final JoinRun run;
  private final PairColumns output;
  private final DriverRows driver;
  private final KeyTable keys;
  private final Side left;
  private final Side right;
  private final TiedRows tied = new TiedRows();
  private final Deque<Batch> timeless = new ArrayDeque<>();
  private final MemoryPool.Reservation memory;
  private @Nullable TimedRows stream;
  private long tiedTime;
  private boolean collectingTies;
  private int count;

  SpliceReader(JoinRun run, PairColumns output) {
    this.run = run;
    this.output = output;
    this.driver = new DriverRows(run);
    this.keys = run.newKeyTable();
    this.memory = run.reserve();
    this.left = new Side(run.driverTypes());
    this.right = new Side(run.probeTypes());
  }

  @Override
  public @Nullable Batch next() {
    while (timeless.isEmpty()) {
      count = 0;
      fill();
      if (count > 0) {
        return output.gather(
            left.latest.store().columns(left.output, count),
            right.latest.store().columns(right.output, count),
            count);
      }
      if (!nextBatches() && timeless.isEmpty()) {
        return null;
      }
    }
    return output.padDriver(timeless.remove());
  }

  @Override
  public void close() {
    run.close();
  }

  /** Lists output rows until the batch is full or an input needs its next batch. */
  private void fill() {
    int timeColumn = run.window().driver().column();
    long[] anchors = driver.anchors();
    while (count < left.output.length && !left.needsBatch() && !right.needsBatch()) {
      boolean hasLeft = left.row < left.size;
      boolean hasRight = right.row < right.size;
      if (collectingTies) {
        collectingTies = hasRight && right.times[right.row] == tiedTime;
        if (collectingTies) {
          tied.add(right.ids[right.row], right.base + right.row++);
        }
      } else if (hasLeft && driver.batch().column(timeColumn).isNull(left.row)) {
        add(left.base + left.row++, NONE);
      } else if (!tied.isEmpty()) {
        stepAmongTies(hasLeft && anchors[left.row] == tiedTime && driver.fraction(left.row) == 0);
      } else if (hasLeft && (!hasRight || anchors[left.row] < right.times[right.row])) {
        addLeft(right.latest.get(left.ids[left.row]));
      } else if (!hasRight) {
        return;
      } else if (hasLeft && anchors[left.row] == right.times[right.row]) {
        tiedTime = right.times[right.row];
        collectingTies = true;
      } else {
        addRight(right.ids[right.row], right.base + right.row++);
      }
    }
  }

  private void stepAmongTies(boolean leftIsTied) {
    if (leftIsTied) {
      int id = left.ids[left.row];
      long partner = id == KeyTable.ABSENT ? NONE : tied.takeFirstOf(id);
      if (partner != NONE) {
        right.table[id + 1] = partner;
      }
      addLeft(right.latest.get(id));
    } else {
      int index = tied.takeFirst();
      addRight(tied.id(index), tied.reference(index));
    }
  }

  private void addLeft(long partner) {
    long reference = left.base + left.row;
    left.table[left.ids[left.row++] + 1] = reference;
    add(reference, partner);
  }

  private void addRight(int id, long reference) {
    right.table[id + 1] = reference;
    add(left.latest.get(id), reference);
  }

  private void add(long leftRow, long rightRow) {
    left.output[count] = leftRow;
    right.output[count++] = rightRow;
  }

  /** Gives a batch to each side that has used up its own; returns false if neither needed one. */
  private boolean nextBatches() {
    boolean needed = left.needsBatch() || right.needsBatch();
    if (left.needsBatch()) {
      left.ended = !driver.next();
      left.latest.compactIfWasteful();
      left.start(driver.batch(), driver.keys());
    }
    if (right.needsBatch()) {
      if (stream == null) {
        stream = run.readProbe(TimeRange.ALL, timeless::add);
      }
      stream.moveTo(right.size);
      right.ended = !stream.hasRow();
      right.latest.compactIfWasteful(tied.references());
      right.times = stream.times();
      right.start(stream.batch(), right.ended ? stream.batch() : run.probeKeys(stream.batch()));
    }
    left.table = left.latest.table(keys.size());
    right.table = right.latest.table(keys.size());
    memory.resizeGrowing(
        keys.bytes() + left.bytes() + right.bytes() + tied.bytes(),
        left.latest.store().inFlightBytes() + right.latest.store().inFlightBytes());
    return needed;
  }

  /** The state of one input. */
  private final class Side {
    private final LatestRows latest;
    private final long[] output = new long[run.execution().batchSize()];
    private final int[] ids = new int[output.length];
    private long[] table = {};
    private long[] times = {};
    private long base;
    private int row;
    private int size;
    private boolean ended;

    Side(List<Type> types) {
      latest = new LatestRows(types, run.execution());
    }

    boolean needsBatch() {
      return row == size && !ended;
    }

    void start(Batch batch, Batch batchKeys) {
      row = 0;
      size = ended ? 0 : batch.size();
      if (!ended) {
        base = latest.store().add(batch);
        keys.add(batchKeys, ids);
      }
    }

    long bytes() {
      return latest.store().bytes() + latest.tableBytes();
    }
  }
}
