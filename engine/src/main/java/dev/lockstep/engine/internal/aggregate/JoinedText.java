package dev.lockstep.engine.internal.aggregate;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.VectorBuilder;
import java.util.Objects;

/**
 * LISTAGG: the texts that are not NULL, each but the first after its row's separator. That is the
 * second argument, by default a comma.
 */
public final class JoinedText extends StateAccumulator<JoinedText.Joined> {
  private static final int BYTES = 64;

  /** The text so far, with the separator of its first row, since other rows may come before it. */
  protected static final class Joined {
    private final StringBuilder text = new StringBuilder(0);

    /** Where the first value starts, or -1 if there is none. */
    private int start = -1;
  }

  private JoinedText() {
    super(Type.TEXT);
  }

  public static AggregateFunction function() {
    return new AggregateFunction(Type.TEXT, JoinedText::new, false);
  }

  @Override
  protected Joined newState() {
    return new Joined();
  }

  @Override
  protected void addRow(Joined joined, Batch rows, int row) {
    Object value = rows.column(0).get(row);
    if (value != null) {
      joined.text.append(rows.width() == 1 ? "," : Objects.toString(rows.column(1).get(row), ""));
      joined.start = joined.start < 0 ? joined.text.length() : joined.start;
      joined.text.append(value);
    }
  }

  @Override
  protected void mergeState(Joined joined, Joined later) {
    joined.start = joined.start < 0 ? later.start : joined.start;
    joined.text.append(later.text);
  }

  @Override
  protected void result(Joined joined, VectorBuilder output) {
    output.add(joined.start < 0 ? null : joined.text.substring(joined.start));
  }

  @Override
  protected long bytesOf(Joined joined) {
    return BYTES + (long) Character.BYTES * joined.text.capacity();
  }
}
