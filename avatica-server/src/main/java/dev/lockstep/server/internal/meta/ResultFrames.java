package dev.lockstep.server.internal.meta;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.Column;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import dev.lockstep.session.internal.serving.ServedQuery;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.avatica.AvaticaStatement;
import org.apache.calcite.avatica.Meta.Frame;

/** Cuts the result of a query into the frames that a client fetches. */
record ResultFrames(ServedQuery query, List<Column> columns, ZoneId zone) {
  /** Enough to hide the cost of a request, and few enough to keep a frame at a few megabytes. */
  private static final int FRAME_CELLS = 50_000;

  private static final long FRAME_BYTES = 4 << 20;

  /** Returns the next rows. The client's default of 100 is taken as no wish at all. */
  Frame fetch(long offset, int wantedRows) {
    boolean chosen = wantedRows > 0 && wantedRows != AvaticaStatement.DEFAULT_FETCH_SIZE;
    int most = 1 + FRAME_CELLS / Math.max(1, columns.size());
    FrameRows frame = new FrameRows(chosen ? Math.min(wantedRows, most) : most);
    return query.step(
        () -> {
          if (offset != query.rowsSent()) {
            // A request that was repeated after a lost reply would otherwise skip rows unnoticed.
            throw new LockstepException(
                Code.INVALID_VALUE,
                "Rows were asked for from offset "
                    + offset
                    + ", but the result is at "
                    + query.rowsSent());
          }
          return new Frame(
              offset, query.send((batch, from) -> frame.add(batch, from, this)), frame.rows);
        });
  }

  /** The rows of the frame that is being filled. */
  private static final class FrameRows {
    private final List<Object> rows = new ArrayList<>();
    private final int limit;
    private long bytes;

    FrameRows(int limit) {
      this.limit = limit;
    }

    int add(Batch batch, int from, ResultFrames result) {
      long rowBytes = batch.bytes() / batch.size();
      int row = from;
      for (; row < batch.size() && rows.size() < limit && bytes < FRAME_BYTES; row++) {
        rows.add(AvaticaValues.row(batch, row, result.columns, result.zone));
        bytes += rowBytes;
      }
      return row - from;
    }
  }
}
